"""Checks each heading against its cells, and finds the columns of time and age that have unusual headings."""

import re
from dataclasses import replace

from salmoncast.domain.series import COUNTS, HARVEST, RETURNS, SPAWNERS
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.guess.dated import find_fixed, find_months
from salmoncast.tables.guess.unnamed import time_role
from salmoncast.tables.meaning.arithmetic import is_whole, mostly
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.spelling.dates import is_day, month_in
from salmoncast.tables.spelling.headings import (
    AGE_ROLES,
    DAY_OF_YEAR,
    DAY_ROLES,
    TIME_ROLES,
    YEAR_ROLES,
    Role,
    age_role,
    heading_age,
    spelt_age,
    year_role,
)
from salmoncast.tables.spelling.numbers import is_number, lacks_value
from salmoncast.tables.spelling.words import counts_named, is_total, key, words
from salmoncast.tables.spelling.years import season_in, year_in

LAST_DAY = 366
MOST_WINTERS = 9
LOOKED_AT = 500
"""So many different cells show whether a column holds dates."""
FEWEST_YEARS = 4
"""So many years with one row each make a yearly table, whatever dates it has."""
_MONTH_AND_DAY = re.compile(r"^m?m ?dd$|^date$|^day$")


def check_roles(meaning: Meaning) -> Meaning:
    meaning = meaning.changed(_by_cells(meaning, column) for column in meaning.columns if not column.given)
    steps = (_one_of_each_time, _find_years, _yearly_dates, _find_days, find_fixed, find_months, _find_ages)
    for step in (*steps, _settle_name_column, _find_age_labels):
        meaning = step(meaning)
    return meaning


def _known(meaning: Meaning, column: Column) -> list[Cell]:
    return [cell for cell in meaning.table.distinct(column.index) if not lacks_value(cell)]


def _is_year(cell: Cell) -> bool:
    return bool(year_in(cell) or season_in(cell))


def _by_cells(meaning: Meaning, column: Column) -> Column:
    """`Area` may be a measurement, `Run` a season's name, `Ocean` a catch, and `Date` a year."""
    table, role = meaning.table, column.role
    if role in ("value", "total") and not column.mark and table.is_text(column.index):
        return replace(column, role="other", series=None)
    if role == "stock" and table.is_numeric(column.index):
        return column if _is_code(meaning, column) else column.as_role("other")
    if role in ("freshwater_age", "ocean_age"):
        large = (value > MOST_WINTERS for value in meaning.numbers(column) if value)
        return column.as_role("other") if mostly(large) else column
    if role not in TIME_ROLES or not (cells := _known(meaning, column)):
        return column
    if role == "date" and all(map(year_in, cells)):
        return column.as_role("year")
    if role in YEAR_ROLES and not any(map(_is_year, cells)):
        if all(map(month_in, cells)):
            return column.as_role("month")
        return column.as_role("date" if all(map(is_day, cells)) else "other")
    if role == "month" and all(is_day(cell) and not month_in(cell) for cell in cells):
        return column.as_role("date")
    if role == "day" and meaning.having("date"):
        return column
    if role == "date" and meaning.having("month") and set(meaning.numbers(column)) <= set(range(1, 32)):
        return column.as_role("day")
    if role in ("date", "day") and not meaning.having("month"):
        return column.as_role(_counted_days(meaning, column) or "date")
    return column


def _is_code(meaning: Meaning, column: Column) -> bool:
    """A stock's number stays the same over its years, or is all that tells one year's rows apart."""
    names = [other for other in meaning.having("stock", "species") if meaning.table.is_text(other.index)]
    if key(column.text) == "hatchery":
        return False
    if meaning.groups_by([column, *names]) == meaning.groups_by(names):
        return True
    known = [value for value in meaning.numbers(column) if value is not None]
    places = [*meaning.having(*TIME_ROLES, *AGE_ROLES), *names]
    needed = "id" in key(column.text) or meaning.groups_by(places) < len(meaning.table.rows)
    return needed and is_whole(known) and len(set(known)) <= max(2, len(known) / 2)


def _counted_days(meaning: Meaning, column: Column) -> Role | None:
    """A column of small whole numbers holds days of the year, or a month and day such as 624."""
    if not all(map(is_number, _known(meaning, column))) or not is_whole(meaning.numbers(column)):
        return None
    days = {int(value) for value in meaning.numbers(column) if value is not None}
    if days and max(days) > LAST_DAY and all(is_day(f"2000{day:04}") for day in days):
        return "date" if _MONTH_AND_DAY.search(words(column.text)) else None
    named = key(column.text) in ("date", "day") or DAY_OF_YEAR.search(words(column.text))
    return "day_of_year" if days and max(days) < 10_000 and named else None


def _one_of_each_time(meaning: Meaning) -> Meaning:
    """A wide table often repeats its years further to the right."""
    first: dict[Role, Column] = {}
    again = [
        column.ignored(f"it repeats {first[column.role].label}")
        for column in meaning.having(*TIME_ROLES)
        if first.setdefault(column.role, column) is not column
        and meaning.keys([column]) == meaning.keys([first[column.role]])
    ]
    return meaning.changed(again)


def _find_years(meaning: Meaning) -> Meaning:
    """Beside months or days, any column of years will do."""
    if meaning.having(*YEAR_ROLES) or not meaning.having(*DAY_ROLES):
        return meaning
    for column in meaning.having("other"):
        cells = _known(meaning, column)
        if cells and all(map(_is_year, cells)) and re.search(r"y(?:ea)?r|^y+$|season", words(column.text)):
            return meaning.changed([column.as_role(year_role(column.text))])
    return meaning


def _repeats_years(meaning: Meaning, *more: Column) -> bool:
    known = meaning.having(*TIME_ROLES, *AGE_ROLES, "stock", "species", "series", "sum_over")
    return meaning.groups_by([*known, *more]) < len(meaning.table.rows)


def _yearly_dates(meaning: Meaning) -> Meaning:
    """Beside a year's count, a single date is that of a survey, or of the run's peak."""
    days, years = meaning.having(*DAY_ROLES), meaning.having(*YEAR_ROLES)
    counts = any(column.series in COUNTS for column in meaning.having("value"))
    if not (days and years and counts) or any(column.given for column in days):
        return meaning
    yearly = meaning.changed(column.as_role("other") for column in days)
    return meaning if _repeats_years(yearly) or meaning.groups_by(years) < FEWEST_YEARS else yearly


def _find_days(meaning: Meaning) -> Meaning:
    """With one row for each year and stock, a date is a fact about that year, such as the day of its peak."""
    if meaning.having(*DAY_ROLES) or not _repeats_years(meaning):
        return meaning
    roles = {column: _day_role(meaning, column) for column in meaning.having("other")}
    names = [column for column, role in roles.items() if not role and _holds_names(meaning, column)]
    found = next(((column, role) for column, role in roles.items() if role), None)
    if not found or not _repeats_years(meaning, *names):
        return meaning
    days = [c for c in meaning.having("other") if found[1] == "month" and key(c.text) in ("d", "dd")]
    return meaning.changed([found[0].as_role(found[1]), *(column.as_role("day") for column in days)])


def _day_role(meaning: Meaning, column: Column) -> Role | None:
    cells = _known(meaning, column)
    if len(cells) < 2:
        return None
    numbered = key(column.text) in ("m", "mm", "mnth", "mth") and set(meaning.numbers(column)) <= set(
        range(1, 13)
    )
    if numbered or all(map(month_in, cells)):
        return "month"
    written = time_role(cells[:LOOKED_AT]) == "date" and not any(
        re.fullmatch("[0-9 .]{1,5}", as_text(cell)) for cell in cells
    )
    return _counted_days(meaning, column) or ("date" if written else None)


def _holds_names(meaning: Meaning, column: Column) -> bool:
    return meaning.table.is_text(column.index) and len(_known(meaning, column)) <= len(meaning.table.rows) / 2


def _find_ages(meaning: Meaning) -> Meaning:
    """With several rows for each year, a column of ages tells them apart."""
    if meaning.is_dated or meaning.is_wide:
        return meaning
    for column in meaning.having("other"):
        cells = [as_text(cell) for cell in _known(meaning, column)]
        if all(map(is_total, cells)) or not all(heading_age(cell) or is_total(cell) for cell in cells):
            continue
        if not age_role(column.text) and any(counts_named(cell) & {SPAWNERS, HARVEST} for cell in cells):
            continue  # its totals are other series
        spelt_out = all(spelt_age(cell) for cell in cells if not is_total(cell))
        role = age_role(column.text) or ("age" if spelt_out else None)
        lone_half = role != "age" and len(meaning.having("freshwater_age", "ocean_age")) == 1
        if spelt_out and role == "age" and _repeats_years(meaning):
            coarser = (other for other in meaning.having("age") if not other.given)
            meaning = meaning.changed(other.ignored(f"{column.label} says more") for other in coarser)
        if role and not meaning.having(role) and (lone_half or _repeats_years(meaning)):
            meaning = meaning.changed([column.as_role(role)])
    return meaning


def _find_age_labels(meaning: Meaning) -> Meaning:
    """One column may label a year's rows with ages, such as `AgeClass_1.3`, and with other series as well."""
    plain = any(column.series in (None, RETURNS) and not column.mark for column in meaning.having("value"))
    if meaning.is_dated or meaning.is_wide or meaning.having(*AGE_ROLES, "series") or not plain:
        return meaning
    for column in meaning.having("other"):
        if (
            not meaning.table.is_numeric(column.index)
            and sum(bool(spelt_age(as_text(cell))) for cell in _known(meaning, column)) > 1
        ):
            return meaning.changed([column.as_role("series")])
    return meaning


def _settle_name_column(meaning: Meaning) -> Meaning:
    """A column can name series only beside one of plain values. Beside ages, `Name` is the stock's."""
    plain = any(not column.series and not column.mark for column in meaning.having("value"))
    changed = []
    for column in meaning.having("series"):
        is_name = key(column.text) == "name"
        names_counts = any(counts_named(as_text(cell)) for cell in _known(meaning, column))
        if not column.given and (not plain or (is_name and meaning.having("age") and not names_counts)):
            changed.append(column.as_role("stock" if is_name else "other"))
    return meaning.changed(changed)
