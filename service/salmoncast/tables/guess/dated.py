"""Names the series of a table by date: a row for each date, or a column for each year or month."""

import re
from dataclasses import replace

from salmoncast.tables.cells import as_text, letter
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.dates import MONTHS, RUNNING_MONTHS, month_in
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, YEAR_ROLES
from salmoncast.tables.spelling.words import dated_name, key, slug
from salmoncast.tables.spelling.years import heads_a_year, without_prefix

FEWEST_MONTHS = 3
FEWEST_RUNNING_MONTHS = 10
"""Fewer columns such as `MJJ` are separate yearly series."""
_STATED = re.compile(r"(?i)(year|month) ?(?::|: ?(\w+))?")
_BEFORE_ANOMALY = ("total", "climadjust", "clim", "climatology")
"""In NOAA's files, the temperature itself and its long-term mean."""


def find_months(meaning: Meaning) -> Meaning:
    """A table that has each month twice holds several things, and has a row for each year."""
    free = [column for column in meaning.having("other", "value") if not column.given]
    for names, fewest in ((MONTHS, FEWEST_MONTHS), (RUNNING_MONTHS, FEWEST_RUNNING_MONTHS)):
        found = [replace(c, month=names[key(c.text)]) for c in free if key(c.text) in names]
        if len(found) >= fewest:
            return meaning.changed(found) if len({c.month for c in found}) > len(found) / 2 else meaning
    return meaning


def find_fixed(meaning: Meaning) -> Meaning:
    """`Year:` and `Month:` may stand above a table whose own column counts only the days."""
    days, frame = meaning.having("date", "day", "day_of_year"), meaning.table.frame
    if not meaning.having(*DAY_ROLES) or meaning.having(*YEAR_ROLES) or season_columns(meaning):
        return meaning
    fixed = {}
    for number, row in enumerate(frame.above, frame.area.top - len(frame.above) + 1):
        for index, cell in enumerate(row):
            if stated := _STATED.fullmatch(as_text(cell)):
                beside = next((i for i in range(index + 1, len(row)) if row[i] != ""), None)
                if place := (index + 1 if stated[2] else beside and beside + 1):
                    fixed[stated[1].lower()] = f"{letter(place - 1)}{number}"
    by_day = "month" in fixed and len(days) == 1 and set(meaning.numbers(days[0])) <= set(range(1, 32))
    if by_day and not meaning.having("month"):
        return replace(meaning, fixed=fixed).changed([days[0].as_role("day")])
    return replace(meaning, fixed={"year": fixed["year"]}) if "year" in fixed else meaning


def season_columns(meaning: Meaning) -> list[Column]:
    """Those headed by a year or a season."""
    if meaning.having(*YEAR_ROLES) or meaning.fixed:
        return []
    return [
        column
        for column in meaning.having("other", "value")
        if not column.given and heads_a_year(column.text)
    ]


def name_dated_series(meaning: Meaning) -> Meaning:
    meaning = _one_dating(meaning)
    seasons = [replace(column, year=without_prefix(column.text)) for column in season_columns(meaning)]
    wide = seasons or [column for column in meaning.having("other", "value") if column.month]
    if not wide:
        meaning = _name_columns(meaning)
        if meaning.having("date", "day_of_year", "month") or "month" in meaning.fixed:
            return meaning
        return meaning.changed(replace(c, month=month_in(key(c.text))) for c in meaning.having("value"))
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
    why = f"the dates come from {a_few(column.label for column in used)}"
    return meaning.changed(column.ignored(why) for column in meaning.having(*DAY_ROLES) if column not in used)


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
