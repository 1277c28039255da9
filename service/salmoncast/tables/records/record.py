"""One record for each cell of numbers: its series, when it was, and where it came from."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal, NamedTuple

from salmoncast.domain.age import Age
from salmoncast.domain.series import Observation
from salmoncast.tables.cells import Cell, at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import Noted
from salmoncast.tables.options import DecimalMark
from salmoncast.tables.report import Key
from salmoncast.tables.shape.table import Row


class CellRecord(NamedTuple):
    row: Row
    column: Column
    series: str
    year: int
    """The return year of an age; otherwise the year that it is filed under."""
    age: Age | None = None
    date: dt.date | None = None
    kind: Literal["value", "share", "total", "brood_total"] = "value"
    """A total stands beside ages, to check them or to be divided by their shares."""
    part: tuple[str, ...] = ()
    """What tells it from the other records that it is to be added to."""
    value: float | None = None
    """None where it is unknown."""
    se: float | None = None

    def with_value(self, value: float | None, se: float | None = None) -> "CellRecord":
        """Far quicker than `_replace`."""
        return tuple.__new__(CellRecord, (*self[:-2], value, se))

    @property
    def cell(self) -> Cell:
        return at(self.row.cells, self.column.index)

    @property
    def key(self) -> Key:
        return self.year, self.date, self.age

    @property
    def observation(self) -> Observation:
        return Observation(self.year, self.value or 0.0, self.age, self.se, self.date)

    @property
    def address(self) -> str:
        return f"{self.row.place}, {self.column.label}"


@dataclass(frozen=True)
class CellRecords(Noted):
    meaning: Meaning
    records: tuple[CellRecord, ...]
    decimal: DecimalMark = "point"
    """The file's decimal mark, once the values have been read."""
