"""Places the cells of a table by date, and gives each day of a season that crosses New Year its own year."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables.cells import Cell, as_text, at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.records.labels import row_parts, row_series
from salmoncast.tables.records.record import CellRecord, CellRecords
from salmoncast.tables.shape.table import Row
from salmoncast.tables.spelling.dates import (
    MONTHS,
    Day,
    date_order,
    month_in,
    nth_day,
    parse_day,
)
from salmoncast.tables.spelling.headings import DAY_ROLES, YEAR_ROLES
from salmoncast.tables.spelling.numbers import is_number, lacks_value, parse_number
from salmoncast.tables.spelling.words import dated_name, key
from salmoncast.tables.spelling.years import season_in, year_in

MonthDay = tuple[int, int]
MIDSUMMER, WATER_YEAR_START, LEAP_DAY = (7, 1), (10, 1), (2, 29)
_NUMBERED = 0
"""As a Day's month: its day is a day of the year."""


class _Cell(NamedTuple):
    position: int
    column: Column
    label: str
    """The year or season, as its row or column has it."""
    day: Day


class _Calendar(NamedTuple):
    """For a year's or season's label: its first calendar year, and the day on which it starts."""

    year: int
    start: MonthDay = (_NUMBERED, 0)


def place_dated(meaning: Meaning) -> CellRecords:
    cells = _cells(meaning)
    calendars, notes = _calendars(meaning, [cell for cell in cells if cell.day.year is None])
    rows, series, parts = meaning.table.rows, row_series(meaning), row_parts(meaning)
    source = next(iter(meaning.having(*DAY_ROLES)), None)
    records, skipped = [], []
    for position, column, label, day in cells:
        row, named = rows[position], series[position]
        try:
            date = _date(day, calendars.get(label))
        except ValueError as error:
            cell = at(row.cells, column.index)
            if day[1:] == LEAP_DAY and label in calendars and as_text(cell) == "0":
                skipped.append(label)
            elif not lacks_value(cell):
                raise InvalidInput(meaning.table.fault(row, (source or column).heading, str(error))) from None
            continue
        name = dated_name(named or column.series or "")
        records.append(CellRecord(row, column, name, date.year, date=date, part=parts[position]))
    ignored = [f"The zeros for 29 February of {a_few(skipped)}, which have no such day."] if skipped else []
    return CellRecords(meaning, tuple(records)).after(meaning).warn(*notes).leave_out(*ignored)


def _date(day: Day, calendar: _Calendar | None) -> dt.date:
    if day.year:
        return day.in_year(day.year)
    if calendar is None:
        raise ValueError("has no year, and no column gives one")
    year = calendar.year + (day[1:] < calendar.start)
    return nth_day(year, day.day) if day.month == _NUMBERED else day.in_year(year)


def _cells(meaning: Meaning) -> list[_Cell]:
    years, columns = next(iter(meaning.having(*YEAR_ROLES)), None), meaning.having("value")
    by_month = not meaning.having("date", "day_of_year", "month")
    if by_month and not all(column.month for column in columns):
        raise InvalidInput("The file has days of the month, but no column says which month.")
    cells = []
    for position, (row, day) in enumerate(zip(meaning.table.rows, _days(meaning), strict=True)):
        label = as_text(at(row.cells, years.index)) if years else ""
        for column in columns:
            own = day._replace(month=column.month or 0) if by_month else day
            cells.append(
                _Cell(position, column, column.year or label, own._replace(year=None) if column.year else own)
            )
    return cells


def _days(meaning: Meaning) -> list[Day]:
    """What each row says of its day."""
    table = meaning.table
    date, numbered, day, month = map(meaning.the, DAY_ROLES)
    if date:
        order = meaning.options.date_order or date_order(table.cells(date.index))
        return [
            table.parse(row, date.heading, lambda cell: parse_day(_padded(cell), order)) for row in table.rows
        ]

    def of(row: Row) -> Day:
        if numbered:
            return Day(None, _NUMBERED, table.parse(row, numbered.heading, _whole))
        number = table.parse(row, month.heading, _month) if month else 1
        return Day(None, number, table.parse(row, day.heading, _whole) if day else 1)

    return [of(row) for row in table.rows]


def _padded(cell: Cell) -> Cell:
    """624 is the 24th of June."""
    match = re.fullmatch(r"([0-9]{1,2})([0-9]{2})", as_text(cell))
    return (
        f"{[name for name in MONTHS if len(name) == 3][int(match[1]) - 1]} {match[2]}"
        if match and 1 <= int(match[1]) <= 12
        else cell
    )


def _whole(cell: Cell) -> int:
    number = parse_number(cell, "point") if is_number(cell) and "," not in as_text(cell) else 0
    if number != round(number) or not 1 <= number <= 366:
        raise ValueError("is not a day or month")
    return int(number)


def _month(cell: Cell) -> int:
    number = month_in(key(as_text(cell))) or _whole(cell)
    if number > 12:
        raise ValueError("is not a month")
    return number


def _first_year(label: str) -> int | None:
    return year_in(label) or season_in(label)


def _calendars(meaning: Meaning, cells: Sequence[_Cell]) -> tuple[Mapping[str, _Calendar], list[str]]:
    days: dict[str, dict[MonthDay, None]] = defaultdict(dict)
    for cell in cells:
        days[cell.label][cell.day[1:]] = None
    years = {label: year for label in days if (year := _first_year(label))}
    crossing = {label: list(days[label]) for label in years if _crosses_new_year(list(days[label]))}
    spans = [label for label in years if not year_in(label)]
    by_water = meaning.water_years
    if not years or not (crossing or spans or by_water):
        return {label: _Calendar(year) for label, year in years.items()}, []
    named_for = meaning.options.season_year or ("end" if by_water else None)
    if named_for is None and len(spans) < len(years):
        raise Ambiguous(
            f"The season of {next(label for label in years if label not in spans)} runs across New Year, so "
            "that could be the year of its December or of its January. Set `season_year` to `start` or "
            "`end`.",
            "season_year",
            ["start", "end"],
        )
    numbered = next(iter(days[next(iter(years))]))[0] == _NUMBERED
    usual = (_NUMBERED, 182) if numbered else WATER_YEAR_START if by_water else MIDSUMMER
    usual = min(usual, *(found[0] for found in crossing.values())) if crossing and not by_water else usual
    usual = max([usual, *((month, day + 1) for month, day in (found[-1] for found in crossing.values()))])
    calendars = {
        label: _Calendar(
            year - (label not in spans and named_for == "end"),
            crossing[label][0] if label in crossing else usual,
        )
        for label, year in years.items()
    }
    label, (first, _) = next(iter(calendars.items()))
    return calendars, [
        f"The seasons cross New Year. In {label}, the days up to December were dated in {first}, and those "
        f"from January in {first + 1}."
    ]


def _crosses_new_year(days: Sequence[MonthDay]) -> bool:
    """They rise, but for one step from the end of a year to the start, and stop short of where they began."""
    falls = [(before, after) for before, after in pairwise(days) if after < before]
    if len(falls) != 1 or days[-1] > days[0]:
        return False
    ((before, after),) = falls
    return before[1] > 300 and after[1] < 90 if before[0] == _NUMBERED else before[0] >= 10 and after[0] <= 4
