"""Finds a header among titles and notes, by a usual heading for a year or date."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from salmoncast.domain.errors import TooLarge
from salmoncast.tables.cells import Cells, as_text, at, filled, letter
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.shape.table import Heading
from salmoncast.tables.spelling.dates import is_time, month_in
from salmoncast.tables.spelling.headings import (
    DAY_ROLES,
    TIME_ROLES,
    YEAR_ROLES,
    Role,
    Sense,
    heading_age,
    sense_of,
    time_role_of,
)
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.words import key
from salmoncast.tables.spelling.years import is_period, season_in, year_in

SEARCHED_ROWS = 200
LOOKED_AT = 50
"""How many rows below a heading may show what it heads."""
TALLEST = 4
_FULL_DATE = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}$")
_ABOVE_YEAR = ("brood", "return", "run", "parent", "calendar")
Wishes = Mapping[str, Sense]


@dataclass(frozen=True)
class Header:
    top: int
    end: int
    """The index of the first row below it."""
    headings: tuple[Heading, ...]
    lines: tuple[Cells, ...] = ()
    """Its rows, to know it again where a page break repeats it."""
    guessed: bool = False

    def with_roles(self, roles: Mapping[int, Role]) -> "Header":
        """By index, what the cells show a column to hold. The user's word stands."""
        headings = (
            replace(one, sense=Sense(roles[one.index])) if one.index in roles and not one.sense.given else one
            for one in self.headings
        )
        return replace(self, headings=tuple(headings), guessed=True)

    @cached_property
    def dating(self) -> list[Heading]:
        """The columns of which a row of data must fill one."""
        return [heading for heading in self.times if heading.sense.role in DAY_ROLES] or self.times

    @cached_property
    def times(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.sense.role in TIME_ROLES]


def find_header(rows: Sequence[Cells], wishes: Wishes) -> Header | None:
    """The first row that names a year or date column, and has years or dates below that name."""
    for anchor, row in enumerate(rows[:SEARCHED_ROWS]):
        if any(row[MAX_COLUMNS:]):
            raise TooLarge(f"Row {anchor + 1} has over {MAX_COLUMNS:,} columns.")
        if header := header_at(rows, anchor, wishes):
            return header
    return None


def find_loose_header(rows: Sequence[Cells], wishes: Wishes) -> Header | None:
    """As `find_header`, by a heading that only has a word such as `year` or `time` in it."""
    for anchor, row in enumerate(rows[:SEARCHED_ROWS]):
        words = [cell for cell in row[:MAX_COLUMNS] if not is_number(cell)]
        if len(filled(row)) < 2 or any(map(is_period, words)) or _states_times(row):
            continue
        found: dict[Role, tuple[int, int]] = {}
        for index, cell in enumerate(row[:MAX_COLUMNS]):
            text = as_text(cell)
            role = None if is_number(cell) else time_role_of(text)
            if not role or wished(index, [text], wishes) or sense_of(text).role != "other":
                continue
            end = _end_of_header(rows, anchor, index, counted=role == "day_of_year")
            if end and (role not in YEAR_ROLES or _holds_years(rows[end : end + LOOKED_AT], index)):
                found.setdefault(role, (index, end))
        # Beside years, a date is a fact about the year unless the rows show otherwise.
        years = {role: place for role, place in found.items() if role in YEAR_ROLES}
        if found := years or dict(islice(found.items(), 1)):
            header = read_header(rows, anchor, min(end for _, end in found.values()), wishes)
            return header.with_roles({index: role for role, (index, _) in found.items()})
    return None


def _holds_years(rows: Sequence[Cells], index: int) -> bool:
    cells = [cell for row in rows if is_number(cell := at(row, index)) or season_in(cell)]
    return 2 * sum(bool(year_in(cell) or season_in(cell)) for cell in cells) > len(cells)


def header_at(rows: Sequence[Cells], anchor: int, wishes: Wishes) -> Header | None:
    if len(filled(rows[anchor])) < 2 and not continues_header(rows, anchor + 1):
        return None
    if _states_times(rows[anchor]):
        return None
    for index, cell in enumerate(rows[anchor][:MAX_COLUMNS]):
        if not isinstance(cell, str) or cell == "" or is_number(cell):
            continue
        sense = wished(index, [cell], wishes) or sense_of(cell)
        if sense.role in TIME_ROLES and not is_time(cell):
            end = _end_of_header(rows, anchor, index, counted=sense.role in DAY_ROLES)
            if end and (header := read_header(rows, anchor, end, wishes)).times:
                return header
    return None


def _states_times(row: Cells) -> bool:
    """`Year: 2021` and `Month: May` give the time of a table, and `End date` that of each column."""
    name, *values = [as_text(cell) for cell in islice(filter(lambda cell: cell != "", row), LOOKED_AT)] or [
        ""
    ]
    role = sense_of(name).role
    if len(values) == 1 and role in ("year", "month"):
        return bool(year_in(values[0]) if role == "year" else month_in(values[0]))
    return bool(values) and all(_FULL_DATE.match(value) for value in values)


def continues_header(rows: Sequence[Cells], index: int) -> bool:
    """Whether the row is more header: it has words, or only ages, and no counts."""
    cells = [as_text(cell) for cell in filled(rows[index][:MAX_COLUMNS])] if index < len(rows) else []
    numbers = [cell for cell in cells if is_number(cell)]
    if len(set(numbers)) > 1:
        return all(map(heading_age, numbers)) or all(map(is_time, numbers))
    return bool(cells) and not numbers and not cells[0].startswith("#")


def read_header(rows: Sequence[Cells], anchor: int, end: int, wishes: Wishes) -> Header:
    top = anchor
    while top and anchor - top < 2 and _is_upper_row(rows[top - 1], rows[anchor]):
        top -= 1
    headings, over = [], ""
    for index in range(min(max(len(row) for row in rows[anchor:end]), MAX_COLUMNS)):
        stack = [as_text(at(row, index)) for row in rows[top:end]]
        over = (stack[0] or over) if any(stack[1:]) else ""
        text, sense = _read_stack(index, stack, anchor - top, wishes)
        titles = tuple(part for part in stack if part and not heading_age(part))
        headings.append(Heading(index, letter(index), text, sense, titles, over))
    return Header(top, end, _told_apart(headings), tuple(rows[top:end]))


def _told_apart(headings: Sequence[Heading]) -> tuple[Heading, ...]:
    """`Jacks` under `Natural`, and again under `Hatchery`, are two things."""
    uses = Counter(heading.titles[-1] for heading in headings if heading.titles)
    return tuple(
        replace(one, text=f"{one.over} {one.titles[-1]}")
        if one.sense == Sense()
        and one.over
        and one.titles
        and uses[one.titles[-1]] > 1
        and one.over != one.titles[-1]
        else one
        for one in headings
    )


def wished(index: int, texts: Sequence[str], wishes: Wishes) -> Sense | None:
    """What the user said that the column holds."""
    names = [*(text.lower() for text in texts), f"#{letter(index).lower()}"]
    return next((wishes[name] for name in names if name in wishes), None)


def _read_stack(index: int, stack: Sequence[str], anchor: int, wishes: Wishes) -> tuple[str, Sense]:
    """One column of a header of several rows. The longest ending that means something is its heading."""
    parts, lower = [part for part in stack if part], [part for part in stack[anchor:] if part]
    endings = [" ".join(parts[start:]) for start in range(len(parts))]
    if sense := wished(index, endings + parts, wishes):
        return " ".join(parts), sense
    if ages := [part for part in parts if heading_age(part)]:
        return " ".join(parts), sense_of(ages[-1])
    for text in [*endings[: len(parts) - len(lower) + 1], *lower[::-1]]:
        sense = sense_of(text)
        if sense == Sense("value") and stack[anchor] and len(lower) > 1:
            return lower[0], Sense()  # the row below only gave its unit
        if sense.role != "other":
            return text, sense
    return (lower or parts or [""])[0], Sense()


def _end_of_header(rows: Sequence[Cells], anchor: int, index: int, counted: bool) -> int | None:
    """`counted` is for days and months, which are small numbers."""
    end = anchor + 1
    while end < min(anchor + TALLEST, len(rows)) and continues_header(rows, end):
        cell = at(rows[end], index)
        if is_time(cell) or is_number(cell):
            break
        if len(filled(rows[anchor])) < 2 and sense_of(as_text(cell)).role not in ("other", "year"):
            return None  # the anchor was a title
        alone = filled(rows[end]) == [rows[end][0]] and len(filled(rows[anchor])) > 1
        if alone and sense_of(as_text(rows[end][0])).role != "year":
            break  # the title of the first section of rows
        end += 1
    following = filled(tuple(at(row, index) for row in rows[end : end + LOOKED_AT]))[:20]
    small = counted and following and all(map(is_number, following[:5]))
    return end if small or any(map(is_time, following)) else None


def _is_upper_row(row: Cells, anchor: Cells) -> bool:
    """A title or comment starts at the left edge and stands alone. A header's upper row does not."""
    places = [i for i, cell in enumerate(row) if cell != ""]
    left = next((i for i, cell in enumerate(anchor) if cell != ""), 0)
    first = as_text(row[places[0]]) if places else "#"
    if first.startswith("#") or first.endswith(":") or (is_time(first) and len(places) > 2):
        return False
    return places[-1] > left or key(first) in _ABOVE_YEAR
