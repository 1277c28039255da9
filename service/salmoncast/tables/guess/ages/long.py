"""Tables with a row for each age: which columns hold shares, and which only repeat a year's value."""

from dataclasses import replace

from salmoncast.domain.series import RETURNS
from salmoncast.tables.meaning.arithmetic import mostly, whole_of
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.meaning.row_ages import read_row_ages
from salmoncast.tables.options import YearType
from salmoncast.tables.spelling.headings import is_share
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import speaks_of_ocean_age
from salmoncast.tables.spelling.words import NEUTRAL, tokens

_YEARLY = frozenset({"year", "yr", "yearly", "season", "brood", "ages", "grand"})
FEWEST_REPEATS = 3
"""Years that must show a pattern, where no heading speaks for it."""


def find_row_ages(meaning: Meaning) -> Meaning:
    if meaning.row_ages:
        return meaning
    around = (*(column.text for column in meaning.having("age")), *meaning.table.titles[-2:])
    return read_row_ages(meaning, any(map(speaks_of_ocean_age, around)) and not meaning.having("ocean_age"))


def find_repeats(meaning: Meaning) -> Meaning:
    """Marks the shares, and the columns that repeat one value on each of a brood's or a year's rows."""
    if not any(meaning.row_ages) or meaning.having("series"):
        return meaning
    shares = [c for c in meaning.columns if c.role == "age_share" or _holds_shares(meaning, c)]
    free = [
        column
        for column in meaning.having("value", "total", "other")
        if column not in shares and not column.prelagged and meaning.table.is_numeric(column.index)
    ]
    changed = [column.as_role("age_share") for column in shares]
    for column in free:
        is_run = column.series in (None, RETURNS) and column.role != "other"
        alone = len(free) == 1 and not shares
        if alone and "total" not in tokens(column.text):
            continue  # with no other column, equal ages are likelier than ages that say nothing
        if not (is_run and meaning.is_forecastr) and (by := _repeats_by(meaning, column, alone, is_run)):
            is_sum = (
                column.role == "other"
                and NEUTRAL.issuperset(set(tokens(column.text)) - _YEARLY)
                and "total" in tokens(column.text)
            )
            changed.append(replace(column, role="total" if is_run or is_sum else column.role, repeats_by=by))
    return meaning.changed(changed)


def _year_columns(meaning: Meaning) -> dict[YearType, Column]:
    """A bare `Year` may be either kind."""
    brood, run, year = meaning.the("brood_year"), meaning.the("return_year"), meaning.the("year")
    columns: dict[YearType, Column | None] = {"brood": brood, "return": run}
    if not brood and not run:
        columns["return"] = year
    return {kind: column for kind, column in columns.items() if column}


def _holds_shares(meaning: Meaning, column: Column) -> bool:
    """Whether it sums to one over a year's ages, or over those of each part of a year."""
    if column.given or column.prelagged or not (column.role in ("value", "other") or is_share(column.text)):
        return False
    numbers, ages = meaning.numbers(column), meaning.row_ages
    for year in _year_columns(meaning).values():
        for parts in ([], meaning.having("sum_over")):
            sums = [sum(numbers[i] or 0 for i in rows if ages[i]) for rows in meaning.rows_by([year, *parts])]
            if whole_of(sums, at_least=1 if is_share(column.text) else FEWEST_REPEATS):
                return True
    return False


def _repeats_by(meaning: Meaning, column: Column, alone: bool, is_run: bool) -> YearType | None:
    """Beside other columns, it is enough that no year has two values. Alone, the repeats must be seen."""
    numbers = meaning.numbers(column)
    for kind, year in _year_columns(meaning).items():
        years = meaning.table.cells(year.index)
        if any(number is not None and is_unknown(cell) for number, cell in zip(numbers, years, strict=True)):
            continue
        groups = meaning.rows_by([year, *meaning.having("sum_over")])
        values = [[number for i in rows if (number := numbers[i]) is not None] for rows in groups]
        several = [found for found in values if len(found) > 1]
        seen = [len(set(found)) == 1 for found in several if any(found)]
        on_first_row = not several and any(
            found and len(rows) > 1 for found, rows in zip(values, groups, strict=True)
        )
        if alone and len(seen) < FEWEST_REPEATS:
            continue
        if (mostly(seen) or on_first_row) if is_run else all(seen):
            return kind
    return None
