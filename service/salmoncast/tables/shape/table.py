"""A table: its headings, its rows of data, and the text around it."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables.cells import Cell, Cells, as_text, at
from salmoncast.tables.notes import Noted
from salmoncast.tables.options import DecimalMark
from salmoncast.tables.spelling.headings import Sense
from salmoncast.tables.spelling.numbers import (
    decimal_mark,
    is_dash,
    is_number,
    lacks_value,
    nines_in,
    parse_number,
    usual_mark,
    without_percent,
)

T = TypeVar("T")


@dataclass(frozen=True)
class Heading:
    index: int
    place: str
    """Where a person finds it: `column C`, or `row 4` in a table that was turned."""
    text: str
    sense: Sense
    titles: tuple[str, ...] = ()
    """The header's texts in this column that are not an age, such as `Percent` over a block of ages."""
    over: str = ""
    """The nearest text above it or to its left, in the header's upper row."""

    @property
    def label(self) -> str:
        return self.place + (f" ({self.text})" if self.text else "")


class Row(NamedTuple):
    place: str
    """Where a person finds it: `row 4`, or `column C` in a table that was turned."""
    cells: Cells


@dataclass(frozen=True)
class SheetTable(Noted):
    sheet: str | None
    delimiter: str | None
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()
    name: str | None = None
    """What tells it from the file's other tables: its sheet, or the title of one of several on a sheet."""
    guessed: bool = False
    """Whether it was found by its cells alone, with no usual heading for a year or date."""

    @property
    def listed_headings(self) -> str:
        return ", ".join(heading.text for heading in self.headings if heading.text)[:600]

    def cells(self, index: int) -> list[Cell]:
        return [at(row.cells, index) for row in self.rows]

    def texts(self, index: int) -> list[str]:
        return [as_text(cell) for cell in self.cells(index)]

    def is_numeric(self, index: int) -> bool:
        """Whether most of what the column holds is numbers."""
        times = {cell: n for cell, n in Counter(self.cells(index)).items() if not lacks_value(cell)}
        return 2 * sum(n for cell, n in times.items() if is_number(cell)) > sum(times.values())

    def is_text(self, index: int) -> bool:
        """Whether the column has words, and no numbers."""
        cells = set(self.cells(index))
        return not any(map(is_number, cells)) and not all(map(lacks_value, cells))

    def numbers(self, index: int) -> Sequence[float | None]:
        """The column read leniently, as evidence of what it means. What is stored is read strictly."""
        if index not in self._numbers:
            cells = [without_percent(cell) for cell in self.cells(index)]
            decimal = usual_mark(self.delimiter)
            with suppress(Ambiguous):
                decimal = decimal_mark(cells, self.delimiter)
            self._numbers[index] = [_evidence(cell, decimal) for cell in cells]
        return self._numbers[index]

    def parse(self, row: Row, heading: Heading, parser: Callable[[Cell], T]) -> T:
        try:
            return parser(at(row.cells, heading.index))
        except ValueError as error:
            raise InvalidInput(self.fault(row, heading, str(error))) from None

    def fault(self, row: Row, heading: Heading, fault: str) -> str:
        place = f"sheet {self.sheet!r}, {row.place}" if self.sheet else row.place
        text = as_text(at(row.cells, heading.index))[:40]
        return f"{sentence(place)}, {heading.label}: {text!r} {fault}."

    @cached_property
    def _numbers(self) -> dict[int, list[float | None]]:
        return {}


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _evidence(cell: Cell, decimal: DecimalMark) -> float | None:
    try:
        value = 0.0 if is_dash(cell) else parse_number(cell, decimal)
    except ValueError:
        return None
    return None if value < 0 and nines_in(value) > 1 else value
