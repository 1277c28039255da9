"""Cells, and a grid of them, whatever file they came from."""

import datetime as dt
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from salmoncast.tables.limits import MAX_COLUMNS

Cell = str | float | dt.date
Cells = tuple[Cell, ...]
LONGEST_CELL = 300
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]")
# Normalising would turn a raised footnote number into one more digit.
_RAISED = re.compile("[\u00b9\u00b2\u00b3\u2070-\u2079\u1d43-\u1d5b\u1d9c†‡]+")


@dataclass(frozen=True)
class Grid:
    name: str | None
    """The sheet's; None for a text file."""
    rows: Sequence[Cells]
    delimiter: str | None = None
    """None for a workbook's sheet."""


def clean(text: str) -> str:
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFKC", _RAISED.sub("*", _INVISIBLE.sub("", text)))
    return " ".join(text.split())[:LONGEST_CELL]


def as_text(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def at(cells: Cells, index: int) -> Cell:
    """Rows of a text file may stop short."""
    return cells[index] if index < len(cells) else ""


def filled(cells: Cells) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def line_of(cells: Cells) -> str:
    return " ".join(map(as_text, filled(cells)))


@lru_cache(maxsize=MAX_COLUMNS)
def letter(column: int) -> str:
    """A spreadsheet's name for a column that is counted from zero."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_at(letters: str) -> int:
    """The reverse of `letter`."""
    return sum((ord(one) - ord("A") + 1) * 26**place for place, one in enumerate(reversed(letters))) - 1


def same(name: str, wanted: str) -> bool:
    return name.casefold() == " ".join(wanted.split()).casefold()
