"""Finds a table by its cells, where its years or dates have an unusual heading, or there is no header."""

import datetime as dt
from collections.abc import Sequence
from itertools import pairwise

from salmoncast.tables.cells import Cell, Cells, as_text, at, filled, letter
from salmoncast.tables.shape.header import (
    SEARCHED_ROWS,
    Header,
    Wishes,
    continues_header,
    read_header,
    wished,
)
from salmoncast.tables.shape.rows import is_lumped
from salmoncast.tables.shape.table import Heading
from salmoncast.tables.spelling.dates import MONTHS, is_day, is_time
from salmoncast.tables.spelling.headings import Role, Sense, year_role
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.years import heads_a_year, season_in, year_in

LOOKED_AT = 12
"""How many rows must bear out that a column holds years or dates, where the table has so many."""
SEARCHED_COLUMNS = 20
LONGEST_GAP = 10
"""In years. Counts that happen to be near 2,000 jump about more."""
_MONTH_NAMES = [name for name in MONTHS if len(name) == 3]


def find_unnamed(rows: Sequence[Cells], wishes: Wishes) -> Header | None:
    for first in range(min(len(rows), SEARCHED_ROWS)):
        if len(filled(rows[first])) < 2:
            continue
        sample = [row for row in rows[first : first + LOOKED_AT] if len(filled(row)) > 1]
        for index in range(min(len(rows[first]), SEARCHED_COLUMNS)):
            if is_time(rows[first][index]) and (role := time_role([at(row, index) for row in sample])):
                return _header_above(rows, first - _is_data(rows, first - 1, index), index, role, wishes)
    return None


def _is_data(rows: Sequence[Cells], number: int, index: int) -> bool:
    """A first row whose year or date is lumped or mistyped must not be taken for the header."""
    if number < 1:
        return False
    headed = len(filled(rows[number - 1])) > 1 and continues_header(rows, number - 1)
    counts = any(map(is_number, rows[number][index + 1 :])) and not continues_header(rows, number)
    when = as_text(at(rows[number], index))
    return is_lumped(when) or (headed and counts and any(map(str.isdigit, when)))


def time_role(cells: Sequence[Cell]) -> Role | None:
    """`year` or `date`, if that is what the cells are. The last may be summaries."""
    timed = [cell for cell in cells if is_time(cell)]
    if len(timed) < max(2, 0.7 * len(cells)):
        return None
    years = [year_in(cell) or season_in(cell) or 0 for cell in timed]
    if all(years):
        steps = sorted(abs(after - before) for before, after in pairwise(years))
        return "year" if steps[len(steps) // 2] <= min(LONGEST_GAP, len(steps) + 1) else None
    if all(as_text(cell).lower() in MONTHS for cell in timed):
        return "month"
    # A five-digit count reads as a spreadsheet's day number, and 6.25 as the 25th of June.
    written = (isinstance(cell, dt.date) or not is_number(cell) or _is_packed(cell) for cell in timed)
    return "date" if all(written) and all(map(is_day, timed)) else None


def _is_packed(cell: Cell) -> bool:
    return as_text(cell).isdigit() and len(as_text(cell)) > 5


def _header_above(rows: Sequence[Cells], first: int, index: int, role: Role, wishes: Wishes) -> Header | None:
    above = next((i for i in range(first - 1, max(first - 3, -1), -1) if filled(rows[i])), None)
    width = len(filled(rows[first]))
    named = filled(rows[above]) if above is not None else []
    if above is None or len(named) < width / 2 or (len(named) == 1 and at(rows[above], 0) != ""):
        return _without_header(rows, first, index, role, wishes)
    if role == "year" and sum(map(heads_a_year, named)) > len(named) / 2:
        return None  # the years run across, and these are counts
    if above and _holds_units(rows[above], rows[above - 1]):
        header = read_header(rows, above - 1, first, wishes)
    else:
        header = read_header(rows, above, first, wishes)
    if index >= len(header.headings):
        return None
    return header.with_roles({index: year_role(header.headings[index].text) if role == "year" else role})


def _holds_units(row: Cells, above: Cells) -> bool:
    """Under a full row of headings, another of words gives their units."""
    return len(filled(above)) == len(above) >= max(2, len(filled(row))) and not any(
        map(is_number, above + row)
    )


def _without_header(rows: Sequence[Cells], first: int, index: int, role: Role, wishes: Wishes) -> Header:
    """A year before twelve values is a row of months. Otherwise the cells can show only month and day."""
    sample = [row for row in rows[first : first + SEARCHED_ROWS] if is_time(at(row, index))]
    width = len(rows[first])
    named = {index: (role.title(), Sense(role))}
    if role == "year" and width - index - 1 == len(_MONTH_NAMES):
        named |= {index + 1 + i: (name.title(), Sense()) for i, name in enumerate(_MONTH_NAMES)}
    elif role == "year" and len({row[index] for row in sample}) < len(sample):
        counters: tuple[tuple[Role, int], ...] = (("month", 12), ("day", 31))
        for place, (counter, most) in enumerate(counters, index + 1):
            if place < width - 1 and _counts_to(most, [at(row, place) for row in sample]):
                named[place] = counter.title(), Sense(counter)
            else:
                break
    headings = []
    for i in range(width):
        text, sense = named.get(i, (f"Column {letter(i)}", Sense()))
        headings.append(Heading(i, letter(i), text, wished(i, [text], wishes) or sense))
    return Header(first, first, tuple(headings), guessed=True)


def _counts_to(most: int, cells: Sequence[Cell]) -> bool:
    """Months and days reach their last value, which ages do not."""
    try:
        numbers = {float(as_text(cell)) for cell in cells}
    except ValueError:
        return False
    return numbers <= set(range(1, most + 1)) and max(numbers) >= 0.75 * most
