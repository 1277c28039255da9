"""Tables by date: a row for each date, a column for each year, or a column for each month."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import COUNTS, Observation
from salmoncast.tables.annual import series_named
from salmoncast.tables.blocks import attach_errors
from salmoncast.tables.dates import MONTHS, Day, date_order, parse_day
from salmoncast.tables.headings import YEAR_ROLES, Column, key, slug
from salmoncast.tables.numbers import is_number, parse_year
from salmoncast.tables.report import Layout
from salmoncast.tables.sheet import Cell, as_text
from salmoncast.tables.table import Row, Table

Dating = Callable[[Row, Column], dt.date]


def month_columns(table: Table) -> list[Column]:
    found = [column for column in table.having("other") if key(column.heading) in MONTHS]
    return found if len(found) > 2 else []


def read_daily(table: Table) -> Layout:
    seasons = [c for c in table.having("other") if _season(c)] if not table.having(*YEAR_ROLES) else []
    wide = seasons or month_columns(table)
    if wide:
        for column in table.having("value", "total"):
            column.ignore("it is not one year's or month's column")
        for column in wide:
            column.role, column.series = "value", table.options.series or ("daily" if seasons else "monthly")
    else:
        _name_series(table)
    attach_errors(table.columns)
    date_of, names = _dating(table, bool(seasons)), table.the("series")
    columns = table.having("value")
    for row in table.rows:
        for column in columns:
            series = series_named(table, row, names) if names else column.series or ""
            if measured := table.measure(row, column, series, fish=bool(table.options.unit or column.unit)):
                date = date_of(row, column)
                table.add(series, row, Observation(date.year, measured[0], None, measured[1], date))
    _warn_if_cumulative(table)
    return "daily_wide" if wide else "daily"


def _name_series(table: Table) -> None:
    if aged := table.having("age", "ocean_age"):
        raise InvalidInput(
            f"The file has dates and {aged[0].label}, but a dated series has no ages. Add the ages up."
        )
    values = [
        c
        for c in table.having("value", "total", "other")
        if c.role != "other" or (slug(c.heading) and table.numeric(c))
    ]
    given = [column for column in values if column.given]
    if table.options.series and len(given or values) > 1:
        raise InvalidInput(
            f"series: the file has {len(values)} columns of values. Name the one you want with `columns`."
        )
    for column in values:
        name = (
            column.series if column.given and column.series else table.options.series or slug(column.heading)
        )
        column.role, column.series = "value", f"daily_{name}" if name in COUNTS else name
        if table.options.series and given and not column.given:
            column.ignore("`series` names another column")


def _dating(table: Table, by_season: bool) -> Dating:
    date, month, day, day_of_year = (table.the(role) for role in ("date", "month", "day", "day_of_year"))
    years = next(iter(table.having(*YEAR_ROLES)), None)
    if day and not month and not date:  # a lone `Day` holds dates, or days of the year
        date, day_of_year = (
            (None, day) if all(is_number(row.cell(day)) for row in table.rows) else (day, None)
        )
    order = table.options.date_order or date_order(row.cell(date) for row in table.rows if date)

    def date_of(row: Row, column: Column) -> dt.date:
        year = _season(column) if by_season else years and table.parse(row, years, parse_year)
        source = date or day_of_year or day or month or column
        if date:
            found = table.parse(row, date, lambda cell: parse_day(cell, order))
            year = year if by_season else found.year or year
        elif day_of_year:
            found = Day(None, 1, 1)
        else:
            number = table.parse(row, month, _month) if month else MONTHS[key(column.heading)]
            found = Day(None, number, table.parse(row, day, _whole) if day else 1)
        if not year:
            raise table.bad_cell(row, source, "has no year, and no column gives one")
        start = table.parse(row, source, lambda _: found.in_year(year))
        if date or not day_of_year:
            return start
        dated = start + dt.timedelta(table.parse(row, day_of_year, _whole) - 1)
        if dated.year != year:
            raise table.bad_cell(row, day_of_year, f"is no day of {year}")
        return dated

    return date_of


def _season(column: Column) -> int | None:
    try:
        return parse_year(column.heading.lower().lstrip("xy").removeprefix("ear").strip(" _"))
    except ValueError:
        return None


def _whole(cell: Cell) -> int:
    text = as_text(cell).removesuffix(".0")
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= 366):
        raise ValueError("is not a day or month")
    return int(text)


def _month(cell: Cell) -> int:
    return MONTHS.get(key(as_text(cell))) or _whole(cell)


def _warn_if_cumulative(table: Table) -> None:
    for name, found in table.found.items():
        seasons = defaultdict(list)
        for row in sorted((row for _, row in found.values()), key=lambda row: row.date or dt.date.min):
            seasons[row.year].append(row.value)
        steps = [after - before for values in seasons.values() for before, after in pairwise(values)]
        if sum(step > 0 for step in steps) >= 10 and min(steps) >= 0:
            table.warnings.append(
                f"Series {name!r} never falls within a year. If it is cumulative, import each day's "
                "own value instead."
            )
