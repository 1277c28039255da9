"""A file, opened once: its sheets, or its text as each separator splits it."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Grid, column_at, same
from salmoncast.tables.grid.text import decode, separators, split
from salmoncast.tables.grid.workbook import read_sheets, workbook_format
from salmoncast.tables.limits import MAX_BYTES
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.notes import choose
from salmoncast.tables.report import Format

_TEXT_FORMATS: dict[str | None, Format] = {"\t": "tsv", " ": "text"}


class Book:
    """`chosen` may name a sheet, which is then read even if another is too large to open."""

    def __init__(self, content: bytes, encoding: str | None = None, chosen: str | None = None) -> None:
        if len(content) > MAX_BYTES:
            raise TooLarge(f"The file is over the limit of {MAX_BYTES // 2**20} MB.")
        if not content.strip():
            raise InvalidInput("The file is empty.")
        self._workbook = workbook_format(content)
        self._text, self.warnings = ("", []) if self._workbook else decode(content, encoding)
        self._splits: dict[str, Grid] = {}
        self.sheets, self.hidden = read_sheets(content, chosen) if self._workbook else ([], [])

    @property
    def is_text(self) -> bool:
        return self._workbook is None

    def format_of(self, grid: Grid) -> Format:
        return self._workbook or _TEXT_FORMATS.get(grid.delimiter, "csv")

    def splittings(self) -> Iterator[Grid]:
        """The text split by each separator that it has, the likeliest first, and last by spaces."""
        return map(self.split_at, self._separators)

    def grids(self) -> Iterator[Grid]:
        """The sheets, or those splittings that can be made."""
        yield from self.sheets
        for separator in self._separators if self.is_text else ():
            with suppress(InvalidInput):
                yield self.split_at(separator)

    def split_at(self, separator: str) -> Grid:
        if separator not in self._splits:
            self._splits[separator] = split(self._text, separator)
        return self._splits[separator]

    def sheet(self, name: str | None) -> Grid | None:
        return next((sheet for sheet in self.sheets if name and same(sheet.name or "", name)), None)

    def grid_of(self, mapping: Mapping) -> Grid:
        """Without a separator, it is the likeliest that gives the table's first row all its columns."""
        if not self.is_text:
            if found := self.sheet(mapping.sheet):
                return found
            if len(self.sheets) == 1 and not mapping.sheet:
                return self.sheets[0]
            lead = f"No sheet is named {mapping.sheet!r}." if mapping.sheet else "The mapping names no sheet."
            raise choose(lead, "sheet", [sheet.name or "" for sheet in self.sheets])
        if mapping.separator:
            return self.split_at(mapping.separator)
        top = mapping.area.top
        last = max((column_at(one.column) for one in mapping.columns if one.column), default=0)
        fitting = (grid for grid in self.grids() if any(len(row) > last for row in grid.rows[top : top + 2]))
        return next(fitting, None) or next(self.splittings())

    def left_out(self, grid: Grid, most: int) -> list[str]:
        return [
            *(f"Sheet {other.name!r}." for other in self.sheets[:most] if other is not grid),
            *(f"Sheet {name!r}, which is hidden." for name in self.hidden),
        ]

    @cached_property
    def _separators(self) -> list[str]:
        return separators(self._text)
