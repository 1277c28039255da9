"""Files that people saved, read into observations; and series written back as CSV.

`guess/` goes from a file to a proposed `Mapping`, and `reading.py` from the file and a `Mapping` to
observations. `reader.py` joins the two.
"""

from salmoncast.domain.series import RECRUITS
from salmoncast.tables.export import series_csv
from salmoncast.tables.limits import MAX_BYTES
from salmoncast.tables.mapping import Mapping, parse_mapping
from salmoncast.tables.meaning.model import Purpose
from salmoncast.tables.notes import naming
from salmoncast.tables.observations.runs import was_derived
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.reader import SavedByStock, covariate_name, read_covariate, read_stocks, read_table
from salmoncast.tables.report import Reading, ReadReport
from salmoncast.tables.reuse.saved import Saved
from salmoncast.tables.sheet_view import SheetView, view_sheet

__all__ = [
    "MAX_BYTES",
    "RECRUITS",
    "Mapping",
    "Purpose",
    "ReadOptions",
    "ReadReport",
    "Reading",
    "Saved",
    "SavedByStock",
    "SheetView",
    "covariate_name",
    "naming",
    "parse_mapping",
    "read_covariate",
    "read_stocks",
    "read_table",
    "series_csv",
    "view_sheet",
    "was_derived",
]
