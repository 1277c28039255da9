"""Finds a table's header among titles and notes, and works out what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.domain.series import NAME_PATTERN
from salmoncast.tables.dates import MONTHS, is_day
from salmoncast.tables.headings import DAY_ROLES, ROLES, YEAR_ROLES, Column, age_in, interpret, key, unit_in
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.numbers import is_number, parse_year
from salmoncast.tables.sheet import Cell, Sheet, as_text, letter

SEARCHED_ROWS = 200
TALLEST = 4
_ABOVE_YEAR = ("brood", "return", "run", "parent", "calendar")


@dataclass(frozen=True)
class Header:
    top: int
    end: int
    """The index of the first row below it."""
    columns: list[Column]
    titles: list[list[str]]
    """By column, the texts above its own heading, such as `Percent` over a block of ages."""
    missing: list[str]
    """Headings that the user gave a role, and that are not here."""

    @property
    def headings(self) -> str:
        return ", ".join(column.heading for column in self.columns if column.heading)[:600]


def find_header(sheet: Sheet, given: Sequence[str]) -> Header | None:
    """The first row that names a year or date column, and has years or dates below that name."""
    rows, wishes = sheet.rows, _wishes(given)
    for anchor, row in enumerate(rows[:SEARCHED_ROWS]):
        if any(row[MAX_COLUMNS:]):
            raise TooLarge(f"Row {anchor + 1} has over {MAX_COLUMNS:,} columns.")
        if sum(cell != "" for cell in row) < 2 and not _continues(rows, anchor + 1):
            continue
        for index, cell in enumerate(row[:MAX_COLUMNS]):
            probe = Column(index, as_text(cell))
            if (
                cell == ""
                or not isinstance(cell, str)
                or not (_apply(probe, [cell], wishes) or interpret(probe, cell))
            ):
                continue
            if probe.role in (*YEAR_ROLES, *DAY_ROLES) and (end := _end_of_header(rows, anchor, index)):
                header = _read_header(rows, anchor, end, wishes)
                if any(column.role in (*YEAR_ROLES, *DAY_ROLES) for column in header.columns):
                    return header
    return None


def is_time(cell: Cell) -> bool:
    try:
        return bool(parse_year(cell))
    except ValueError:
        return as_text(cell).lower() in MONTHS or (
            cell != "" and (not is_number(cell) or len(as_text(cell)) >= 5) and is_day(cell)
        )


def _continues(rows: list[list[Cell]], index: int) -> bool:
    """Whether the row is more header: it has words, or only ages, and no counts."""
    cells = [as_text(cell) for cell in rows[index][:MAX_COLUMNS] if cell != ""] if index < len(rows) else []
    numbers = [cell for cell in cells if is_number(cell)]
    if len(numbers) > 1 and len(set(numbers)) > 1:
        return all(age_in(cell) for cell in numbers) or all(map(is_time, numbers))
    return bool(cells) and not numbers and not cells[0].startswith("#")


def _end_of_header(rows: list[list[Cell]], anchor: int, index: int) -> int | None:
    def cell(row: int) -> Cell:
        return rows[row][index] if index < len(rows[row]) else ""

    end = anchor + 1
    while end < min(anchor + TALLEST, len(rows)) and _continues(rows, end):
        if is_time(cell(end)) or is_number(cell(end)):
            break
        below = Column(index, as_text(cell(end)))
        if (
            sum(one != "" for one in rows[anchor]) < 2
            and interpret(below, below.heading)
            and below.role != "year"
        ):
            return None  # the anchor was a title
        end += 1
    following = [cell(row) for row in range(end, min(end + 50, len(rows))) if cell(row) != ""][:5]
    small = key(as_text(cell(anchor))) not in ("year", "yr") and following and all(map(is_number, following))
    return end if small or any(map(is_time, following)) else None


def _read_header(rows: list[list[Cell]], anchor: int, end: int, wishes: dict[str, str]) -> Header:
    top = anchor
    while top and anchor - top < 2 and _is_upper_row(rows[top - 1], rows[anchor]):
        top -= 1
    width = min(max(len(row) for row in rows[anchor:end]), MAX_COLUMNS)
    columns, titles, unused = [], [], dict(wishes)
    for index in range(width):
        stack = [as_text(row[index]) if index < len(row) else "" for row in rows[top:end]]
        parts, lower = [part for part in stack if part], [part for part in stack[anchor - top :] if part]
        column = Column(index, " ".join(parts), unit=unit_in(" ".join(parts)))
        endings = [" ".join(parts[start:]) for start in range(len(parts))]
        if wish := _apply(column, endings + parts, wishes):
            unused.pop(wish, None)
        elif ages := [part for part in parts if age_in(part)]:
            interpret(column, ages[-1])
        else:
            readings = [*endings[: len(parts) - len(lower) + 1], *lower[::-1]]
            column.heading = next(
                (one for one in readings if interpret(column, one)), (lower or parts or [""])[0]
            )
        if (
            stack[anchor - top]
            and column.role == "value"
            and not column.series
            and not column.age
            and len(lower) > 1
        ):
            column.role, column.heading = "other", lower[0]  # the row below only gave its unit
        columns.append(column)
        titles.append([part for part in parts if not age_in(part)])
    return Header(top, end, columns, titles, list(unused))


def _is_upper_row(row: list[Cell], anchor: list[Cell]) -> bool:
    """A title or comment starts at the left edge and stands alone. A header's upper row does not."""
    filled = [i for i, cell in enumerate(row) if cell != ""]
    left = next(i for i, cell in enumerate(anchor) if cell != "")
    if not filled or as_text(row[filled[0]]).startswith("#") or as_text(row[filled[0]]).endswith(":"):
        return False
    return filled[-1] > left or key(as_text(row[filled[0]])) in _ABOVE_YEAR


def _wishes(given: Sequence[str]) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in given]
    for text, (heading, _, role) in zip(given, pairs, strict=True):
        if not heading.strip() or not (age_in(role.strip()) or re.fullmatch(NAME_PATTERN, role.strip())):
            raise InvalidInput(
                f"columns: write {text!r} as heading=role, such as `Esc=spawners` or `#C=1.3`."
            )
    return {heading.strip().lower(): role.strip().lower() for heading, _, role in pairs}


def _apply(column: Column, headings: Sequence[str], wishes: dict[str, str]) -> str | None:
    """Give the column the role that the user asked for, and say by which name they asked."""
    names = [*(heading.lower() for heading in headings), f"#{letter(column.index).lower()}"]
    name = next((name for name in names if name in wishes), None)
    if name is None:
        return None
    role, column.given = wishes[name], True
    if role == "ignore":
        column.ignore("`columns` says so")
    elif role in ROLES:
        column.role = role
    else:
        column.role, column.age = "value", age_in(role)
        column.series = None if column.age else role
    return name
