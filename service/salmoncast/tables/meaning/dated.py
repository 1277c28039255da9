"""Names the series of a table by date: a row for each date, or a column for each year or month."""

import re

from salmoncast.domain.series import COUNTS
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import listed
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, YEAR_ROLES
from salmoncast.tables.spelling.words import key, slug
from salmoncast.tables.spelling.years import heads_a_year

_BEFORE_ANOMALY = ("total", "climadjust", "clim", "climatology")
"""In NOAA's files, the temperature itself and its long-term mean."""


def season_columns(meaning: Meaning) -> list[Column]:
    """Those headed by a year or a season."""
    if meaning.having(*YEAR_ROLES):
        return []
    return [
        column
        for column in meaning.having("other", "value")
        if not column.given and heads_a_year(column.text)
    ]


def name_dated_series(meaning: Meaning) -> Meaning:
    meaning = _one_dating(meaning)
    seasons, months = season_columns(meaning), meaning.month_columns
    wide = seasons or [column for column in meaning.columns if column.index in months]
    if not wide:
        return _name_columns(meaning)
    name = meaning.options.series or ("daily" if seasons else "monthly")
    meaning = meaning.changed(
        c.ignored("it is not one year's or month's column") for c in meaning.having("value", "total")
    )
    return meaning.changed(column.as_series(dated_name(name)) for column in wide)


def _one_dating(meaning: Meaning) -> Meaning:
    """A date, or a month and day, says more than a day of the year, which often leaves out leap days."""
    date, month, day = meaning.the("date"), meaning.the("month"), meaning.the("day")
    numbered = sorted(
        meaning.having("day_of_year"),
        key=lambda column: (column.given, column.heading.sense.role == "day_of_year"),
    )[-1:]
    by_calendar = [date] if date else [month, day] if month and day else []
    used = numbered if not by_calendar or any(column.given for column in numbered) else by_calendar
    if not used:
        return meaning
    why = f"the dates come from {listed(column.label for column in used)}"
    return meaning.changed(column.ignored(why) for column in meaning.having(*DAY_ROLES) if column not in used)


def dated_name(name: str) -> str:
    """The count series are yearly."""
    return f"daily_{name}" if name in COUNTS else name


def _name_columns(meaning: Meaning) -> Meaning:
    if aged := meaning.having(*AGE_ROLES):
        meaning.ask(
            f"The file has dates and {aged[0].label}, but a dated series has no ages.", (aged[0], "sum_over")
        )
    if any(re.match("anom", key(column.text)) for column in meaning.columns):
        raw = [c for c in meaning.having("total", "other") if key(c.text) in _BEFORE_ANOMALY and not c.given]
        meaning = meaning.changed(column.ignored("the index is the anomaly beside it") for column in raw)
    values = [
        column
        for column in meaning.having("value", "total", "other")
        if column.role != "other" or (slug(column.text) and meaning.table.is_numeric(column.index))
    ]
    name, given = meaning.options.series, [column for column in values if column.given]
    if name and len(given or values) > 1:
        meaning.ask(
            f"series: the file has {len(values)} columns of values. Which is {name!r}?",
            *((c, "value") for c in values),
        )
    return meaning.changed(
        column.ignored("`series` names another column")
        if name and given and not column.given
        else column.as_series(
            dated_name((column.given and column.series) or name or slug(column.text) or "value")
        )
        for column in values
    )
