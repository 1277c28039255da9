"""What can be seen only once all of a table's observations have been read."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import COUNTS, LAST_YEAR, RETURNS, Observation, check_observations
from salmoncast.tables.meaning.model import Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.observations import Observed
from salmoncast.tables.spelling.headings import is_derived
from salmoncast.tables.spelling.words import NOT_FISH, counts_named, tokens

FEWEST_RISES = 10
"""A dated series that has risen so often, and never fallen, is likely a running total."""
FEW_FISH = 200
"""Runs that are all smaller, and have decimals, are likely in thousands or millions."""


def cross_check(observed: Observed, meaning: Meaning) -> Observed:
    if not observed.series:
        why = " ".join(observed.warnings[-2:])
        raise InvalidInput(
            f"The table has no values to read. Its columns are {meaning.table.listed_headings}. "
            f"{why or 'Say what they hold with `columns`.'}"
        )
    for name, rows in observed.series.items():
        check_observations(name, rows)
    if meaning.is_export:
        return observed
    notes = [note for name, rows in observed.series.items() for note in _running_total(name, rows)]
    returns = observed.series.get(RETURNS, ())
    if meaning.measure != "index" and not any(column.unit for column in meaning.columns):
        notes += _small_unit(returns)
    return observed.warn(
        *notes, *_zero_runs(returns), *_steelhead_ages(observed, meaning), *no_counts(observed, meaning)
    )


def _running_total(name: str, rows: Sequence[Observation]) -> Iterator[str]:
    seasons = defaultdict(list)
    for row in sorted((row for row in rows if row.date), key=lambda row: row.date or dt.date.min):
        seasons[row.year].append(row.value)
    steps = [after - before for values in seasons.values() for before, after in pairwise(values)]
    if sum(step > 0 for step in steps) >= FEWEST_RISES and min(steps) >= 0:
        yield (
            f"Series {name!r} never falls within a year. If it is cumulative, import each day's own value "
            "instead."
        )


def _zero_runs(returns: Sequence[Observation]) -> Iterator[str]:
    with_fish = {row.year for row in returns if row.value > 0}
    first = min(with_fish, default=LAST_YEAR)
    if empty := sorted({row.year for row in returns if row.year > first} - with_fish):
        yield f"The return of {a_few(empty)} is zero. If it is unknown instead, leave those cells blank."


def _steelhead_ages(observed: Observed, meaning: Meaning) -> Iterator[str]:
    if meaning.species != "steelhead" or meaning.options.age_rule:
        return
    ages = (row.age for rows in observed.series.values() for row in rows if row.age)
    if age := next((age for age in ages if age.freshwater is not None), None):
        yield (
            f"Age {age} is taken to be {age.total} years from its brood year, as for salmon. Steelhead "
            f"spawn in spring, and some agencies count {age.total - 1}. If yours does, set `age_rule` to "
            "`sum`."
        )


def _small_unit(returns: Sequence[Observation]) -> Iterator[str]:
    values = [row.value for row in returns]
    if values and max(values) < FEW_FISH and 2 * sum(value != round(value) for value in values) > len(values):
        yield (
            f"The largest return is {max(values):g} fish. If the counts are in thousands or millions, set "
            "`unit`."
        )


def no_counts(observed: Observed, meaning: Meaning) -> Iterator[str]:
    if COUNTS & observed.series.keys() or meaning.purpose == "covariate":
        return
    lead = "The file gives no yearly count series (`returns`, `spawners` or `harvest`)"
    if meaning.is_dated:
        yield f"{lead}, only values by date: {a_few(map(repr, observed.series), 10)}."
        return
    numeric = [
        c
        for c in meaning.having("value", "other")
        if c.text and (c.role == "value" or not is_derived(c.text)) and meaning.table.is_numeric(c.index)
    ]
    possible = [c for c in numeric if all(value is None or value >= 0 for value in meaning.numbers(c))]
    possible.sort(key=lambda c: (not counts_named(c.text), bool(NOT_FISH.intersection(tokens(c.text)))))
    if not possible:
        yield f"{lead}, so there is nothing in it to forecast."
        return
    yield (
        f"{lead}, so there is nothing in it to forecast. If {a_few((c.label for c in possible), 10, 'or')} "
        f"counts the fish, say so with `columns`, as in `{possible[0].text}=returns`."
    )
