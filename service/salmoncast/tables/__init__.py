"""Files that people saved, read into observations; and series written back as CSV."""

from salmoncast.tables.export import series_csv
from salmoncast.tables.limits import MAX_BYTES
from salmoncast.tables.observations.runs import was_derived
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.reader import read_covariate, read_stocks, read_table
from salmoncast.tables.report import Reading, ReadReport
from salmoncast.tables.spelling.words import RECRUITS

__all__ = [
    "MAX_BYTES",
    "RECRUITS",
    "ReadOptions",
    "ReadReport",
    "Reading",
    "read_covariate",
    "read_stocks",
    "read_table",
    "series_csv",
    "was_derived",
]
