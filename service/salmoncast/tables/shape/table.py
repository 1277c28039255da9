"""A table: its headings, its rows of data, and the text around it."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple, TypeVar, cast

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables.cells import Cell, Cells, as_text, at
from salmoncast.tables.mapping import Area
from salmoncast.tables.notes import Noted
from salmoncast.tables.options import DecimalMark
from salmoncast.tables.spelling.headings import Sense
from salmoncast.tables.spelling.numbers import (
    are_plain,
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
    source: str
    """Its column's letters, or its row's number in a table that was turned. Empty if the mapping fixes it."""
    text: str
    sense: Sense
    titles: tuple[str, ...] = ()
    """The header's texts in this column that are not an age, such as `Percent` over a block of ages."""
    over: str = ""
    """The nearest text above it or to its left, in the header's upper row."""

    @property
    def place(self) -> str:
        return (
            f"{'row' if self.source.isdigit() else 'column'} {self.source}" if self.source else "the mapping"
        )

    @property
    def label(self) -> str:
        return self.place + (f" ({self.text})" if self.text else "")


class Row(NamedTuple):
    place: str
    """Where a person finds it: `row 4`, or `column C` in a table that was turned."""
    cells: Cells


class Frame(NamedTuple):
    """Where a table lies in its grid."""

    area: Area
    header_rows: int
    across: bool = False
    key: int | None = None
    """Where the years run across, the column whose labels became headings."""
    above: Sequence[Cells] = ()
    """The grid's rows before the header."""


@dataclass(frozen=True)
class SheetTable(Noted):
    sheet: str | None
    delimiter: str | None
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    frame: Frame
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()
    name: str | None = None
    """What tells it from the file's other tables: its sheet, or the title of one of several on a sheet."""
    guessed: bool = False
    """Whether it was found by its cells alone, with no usual heading for a year or date."""
    worked: bool = False
    """Whether it only holds figures that were worked out from a table above it."""

    @property
    def listed_headings(self) -> str:
        return ", ".join(heading.text for heading in self.headings if heading.text)[:600]

    def cells(self, index: int) -> Sequence[Cell]:
        return self._columns[index] if index < len(self._columns) else ("",) * len(self.rows)

    def distinct(self, index: int) -> Counter[Cell]:
        """How often the column has each cell, in the order of their first rows."""
        return self._remembered("distinct", index, lambda: Counter(self.cells(index)))

    def texts(self, index: int) -> Sequence[str]:
        return self._each("texts", index, as_text)

    def keys(self, index: int) -> Sequence[str]:
        """Its texts, to be compared whatever their letter case."""
        return self._each("keys", index, lambda cell: as_text(cell).casefold())

    def is_numeric(self, index: int) -> bool:
        """Whether most of what the column holds is numbers."""

        def test() -> bool:
            if self.is_plain(index):
                return True
            times = self.distinct(index).items()
            return sum(n if is_number(cell) else 0 if lacks_value(cell) else -n for cell, n in times) > 0

        return self._remembered("numeric", index, test)

    def is_text(self, index: int) -> bool:
        """Whether the column has words, and no numbers."""
        cells = self.distinct(index)
        return not any(map(is_number, cells)) and not all(map(lacks_value, cells))

    def is_plain(self, index: int) -> bool:
        """Whether no cell needs more than `float`, as in most large files."""
        return self._remembered("plain", index, lambda: are_plain(self.cells(index)))

    def numbers(self, index: int) -> Sequence[float | None]:
        """The column read leniently, as evidence of what it means. What is stored is read strictly."""

        def read() -> Sequence[float | None]:
            if self.is_plain(index):
                return [None if cell == "" else float(cell) for cell in self.cells(index)]  # type: ignore[arg-type]
            decimal = usual_mark(self.delimiter)
            with suppress(Ambiguous):
                decimal = decimal_mark(map(without_percent, self.cells(index)), self.delimiter)
            return self._each("evidence", index, lambda cell: _evidence(without_percent(cell), decimal))

        return self._remembered("numbers", index, read)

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
    def _columns(self) -> list[Cells]:
        return list(zip_longest(*(row.cells for row in self.rows), fillvalue=""))

    @cached_property
    def _memory(self) -> dict[tuple[str, int], Any]:
        return {}

    def _remembered(self, name: str, index: int, work_out: Callable[[], T]) -> T:
        """Many steps ask the same of a column."""
        if (name, index) not in self._memory:
            self._memory[name, index] = work_out()
        return cast(T, self._memory[name, index])

    def _each(self, name: str, index: int, convert: Callable[[Cell], T]) -> Sequence[T]:
        def converted() -> list[T]:
            known = {cell: convert(cell) for cell in self.distinct(index)}
            return list(map(known.__getitem__, self.cells(index)))

        return self._remembered(name, index, converted)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _evidence(cell: Cell, decimal: DecimalMark) -> float | None:
    try:
        value = 0.0 if is_dash(cell) else parse_number(cell, decimal)
    except ValueError:
        return None
    return None if value < 0 and nines_in(value) > 1 else value
