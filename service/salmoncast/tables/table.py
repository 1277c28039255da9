"""A header with its data rows, and the account of what was left out. Every layout reads through it."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.domain.series import COUNTS, LARGEST_VALUE, Observation
from salmoncast.tables.header import Header, is_time
from salmoncast.tables.headings import DAY_ROLES, YEAR_ROLES, Column, Role, unit_in
from salmoncast.tables.limits import MAX_SERIES
from salmoncast.tables.numbers import decimal_mark, is_number, is_unknown, parse_number
from salmoncast.tables.options import FISH_PER, DecimalMark, ReadOptions, Unit
from salmoncast.tables.sheet import Cell, Sheet, as_text

T = TypeVar("T")
_SUMMARY = re.compile(r"(?i)\b(?:totals?|sum|mean|average|avg|median|min\w*|max\w*|sd|st ?dev|cv|goal)\b")
_STATES_UNIT = re.compile(
    r"(?i)\bin (?:thousands|millions)\b|[(\[][^)\]]*(?:thousands|millions|000)[^)\]]*[)\]]"
)


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: list[Cell]

    def cell(self, column: Column) -> Cell:
        return self.cells[column.index] if column.index < len(self.cells) else ""

    @property
    def brief(self) -> str:
        return " ".join(as_text(cell) for cell in self.cells[:20] if cell != "")[:60]


@dataclass
class Table:
    sheet: Sheet
    header: Header
    options: ReadOptions
    rows: list[Row] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    found: dict[str, dict[Hashable, tuple[int, Observation]]] = field(default_factory=dict)
    """By series and key, each observation with the number of its row."""

    @property
    def columns(self) -> list[Column]:
        return self.header.columns

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def the(self, role: Role) -> Column | None:
        """The one column of a role that there cannot be two of."""
        columns = self.having(role)
        if len(columns) > 1:
            raise InvalidInput(
                f"Both {columns[0].label} and {columns[1].label} read as `{role}`. Leave one out with "
                "`columns`, "
                "or save tables that stand side by side as separate files."
            )
        return next(iter(columns), None)

    def parse(self, row: Row, column: Column, parser: Callable[[Cell], T]) -> T:
        try:
            return parser(row.cell(column))
        except ValueError as error:
            raise self.bad_cell(row, column, str(error)) from None

    def bad_cell(self, row: Row, column: Column, fault: str) -> InvalidInput:
        sheet = f"Sheet {self.sheet.name!r}, row" if self.sheet.name else "Row"
        return InvalidInput(
            f"{sheet} {row.number}, {column.label}: {as_text(row.cell(column))[:40]!r} {fault}."
        )

    def measure(self, row: Row, column: Column, series: str, fish: bool) -> tuple[float, float | None] | None:
        """A cell's value and its standard error; None if it is unknown. Counts of `fish` follow the unit."""
        value = self._number(row, column)
        if value is None:
            return None
        if value < 0 and series in COUNTS:
            raise self.bad_cell(row, column, "is negative, which a count cannot be")
        factor, se = FISH_PER[self._unit(column)] if fish else 1, None
        for error in self._errors.get(column.index, ()):
            cell = row.cell(error)
            percent = error.role == "cv" and "%" in as_text(cell) + error.heading
            spread = self.parse(
                row, error, lambda c: parse_number(c.rstrip("% ") if isinstance(c, str) else c, self.decimal)
            )
            if spread is not None:
                if spread < 0 or (error.role == "cv" and spread > 3 and not percent):
                    raise self.bad_cell(row, error, "is negative, or is a percentage without its sign")
                se = factor * (
                    spread if error.role == "se" else abs(value) * spread / (100 if percent else 1)
                )
        return (round(value * factor, 6) if factor > 1 else value), se

    def add(self, series: str, row: Row, observation: Observation, repeats: bool = False) -> None:
        """`repeats` allows the same value on several rows, as a long table has for each age."""
        if series not in self.found and len(self.found) >= MAX_SERIES:
            raise TooLarge(f"The file holds over {MAX_SERIES} series. Split it.")
        rows = self.found.setdefault(series, {})
        if observation.key in rows and not (repeats and rows[observation.key][1] == observation):
            raise InvalidInput(
                f"Series {series!r} has {observation.place} twice, in row {rows[observation.key][0]} and row "
                f"{row.number}. Remove one; or if a column tells stocks apart, name it with `columns`."
            )
        rows.setdefault(observation.key, (row.number, observation))

    def numeric(self, column: Column) -> bool:
        """Whether most of what the column holds is numbers."""
        cells = [cell for row in self.rows if not is_unknown(cell := row.cell(column))]
        return 2 * sum(map(is_number, cells)) > len(cells)

    @cached_property
    def decimal(self) -> DecimalMark:
        columns = self.having("value", "total", "se", "cv")
        cells = (row.cell(column) for row in self.rows for column in columns)
        return self.options.decimal or decimal_mark(cells, self.sheet.delimiter)

    def find_rows(self) -> None:
        """Tell data from notes and summaries. A row that might be data is never dropped in silence."""
        above = [
            Row(i + 1, cells) for i, cells in enumerate(self.sheet.rows[: self.header.top]) if any(cells)
        ]
        self.ignored += [f"Row {row.number}, above the table: {row.brief}" for row in above]
        below = [Row(i + 1, cells) for i, cells in enumerate(self.sheet.rows) if i >= self.header.end]
        below = [row for row in below if not all(map(is_unknown, row.cells))]
        times = self.having(*DAY_ROLES) or self.having(*YEAR_ROLES)
        counted = [column for column in times if column.role in ("day", "day_of_year", "month")]

        def is_dated(row: Row) -> bool:
            return any(is_time(row.cell(c)) for c in times) or any(is_number(row.cell(c)) for c in counted)

        dated = {row.number for row in below if is_dated(row)}
        span = range(min(dated, default=0), max(dated, default=0))
        for row in below:
            labels = " ".join(cell for cell in row.cells if isinstance(cell, str) and not is_number(cell))
            first = as_text(next(cell for cell in row.cells if cell != ""))
            if first.startswith("#") and not first.isupper():
                self.ignored.append(f"Row {row.number}, a comment: {row.brief}")
            elif row.number in dated:
                self._check_width(row)
                self.rows.append(row)
            elif row.cells in self.sheet.rows[self.header.top : self.header.end]:
                self.ignored.append(f"Row {row.number} repeats the header.")
            elif not any(map(is_number, row.cells)) or _SUMMARY.search(labels):
                self.ignored.append(f"Row {row.number}, a note or summary: {row.brief}")
            elif row.number in span or re.search("[0-9]", as_text(row.cell(times[0]))):
                raise self.bad_cell(row, times[0], "is not a year or date, but the row has numbers")
            else:
                self.warnings.append(
                    f"Row {row.number} has numbers but no year or date, and was left out: {row.brief}"
                )

    def _check_width(self, row: Row) -> None:
        if self.sheet.delimiter and any(map(is_number, row.cells[len(self.columns) :])):
            raise InvalidInput(
                f"Row {row.number} has {len(row.cells)} fields, but the header has {len(self.columns)}. "
                "A number with a thousands separator needs quotation marks."
            )

    def _number(self, row: Row, column: Column) -> float | None:
        value = self.parse(row, column, lambda cell: parse_number(cell, self.decimal))
        if value is not None and abs(value) > LARGEST_VALUE:
            raise self.bad_cell(row, column, f"is larger than {LARGEST_VALUE:g}")
        return value

    def _unit(self, column: Column) -> Unit:
        unit = self.options.unit or column.unit or self._stated_unit or "fish"
        note = f"Counts were read as {unit}, as the file says. If that is wrong, set `unit`."
        if unit != "fish" and not self.options.unit and note not in self.warnings:
            self.warnings.append(note)
        return unit

    @cached_property
    def _stated_unit(self) -> Unit | None:
        """From a title or footnote."""
        data = {row.number for row in self.rows}
        outside = (
            cells
            for i, cells in enumerate(self.sheet.rows)
            if not self.header.top <= i < self.header.end
            and i + 1 not in data
            and (i < self.header.top or sum(c != "" for c in cells) == 1)
        )
        phrases = (_STATES_UNIT.search(" ".join(map(as_text, cells))) for cells in outside)
        return next((unit for phrase in phrases if phrase and (unit := unit_in(phrase[0]))), None)

    @cached_property
    def _errors(self) -> dict[int, list[Column]]:
        errors: dict[int, list[Column]] = {}
        for column in sorted(self.having("se", "cv"), key=lambda column: column.role):  # a stated SE wins
            if column.of:
                errors.setdefault(column.of.index, []).append(column)
        return errors
