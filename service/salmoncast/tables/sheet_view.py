"""A file's cells with a mapping for them, for a person to look at and correct."""

from collections.abc import Sequence
from contextlib import suppress

from pydantic import Field

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.results.records import Record
from salmoncast.tables.cells import as_text
from salmoncast.tables.guess import draft
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.meaning.model import Purpose
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.reader import open_book
from salmoncast.tables.reuse.saved import Saved, best_match, relocated

FIRST_ROWS, LAST_ROWS, ROWS_ABOVE = 60, 10, 3
LONGEST_CELL = 80


class SheetRow(Record):
    """One row of a sheet."""

    row: int = Field(description="Its number, from 1.")
    cells: list[str] = Field(description=f"From column A, each cut to {LONGEST_CELL} characters.")


class SheetView(Record):
    """A sheet as it is, whether or not it can be read."""

    sheets: list[str] = Field(description="The names of a workbook's sheets; empty for a text file.")
    row_count: int = Field(description="How many rows the sheet has.")
    rows: list[SheetRow] = Field(
        description=f"Its first {FIRST_ROWS} rows, as many from the top of the range, and the last "
        f"{LAST_ROWS} of the range and of the sheet."
    )
    mapping: Mapping = Field(
        description="The one that was sent, or else the saved one that fits, or else what can be guessed."
    )


def view_sheet(
    content: bytes, options: ReadOptions, mapping: Mapping | None, saved: Sequence[Saved], purpose: Purpose
) -> SheetView:
    book = open_book(content, options, mapping, saved)
    if not mapping and not options.hints and (match := best_match(book, saved)) and match.fits:
        with suppress(InvalidInput):
            mapping = relocated(match)[0]
    mapping = mapping or draft(book, options, purpose)
    grid, area = book.grid_of(mapping), mapping.area
    size = len(grid.rows)
    shown = {*range(FIRST_ROWS), *range(area.top - ROWS_ABOVE, area.top + FIRST_ROWS)}
    shown |= {*range(size - LAST_ROWS, size), *range((area.bottom or 0) - LAST_ROWS, (area.bottom or 0) + 2)}
    shown |= {one.row - 1 for one in mapping.columns if one.row}
    return SheetView(
        sheets=[sheet.name or "" for sheet in book.sheets],
        row_count=size,
        rows=[
            SheetRow(row=i + 1, cells=[as_text(cell)[:LONGEST_CELL] for cell in grid.rows[i][:MAX_COLUMNS]])
            for i in sorted(shown)
            if 0 <= i < size
        ],
        mapping=mapping.but(sheet=grid.name, separator=grid.delimiter),
    )
