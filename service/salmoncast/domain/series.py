"""Observations, and the validated series made from them. Unknown is NaN, never zero."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field

from salmoncast.domain.age import Age, sorted_ages
from salmoncast.domain.errors import InvalidInput

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

RETURNS, SPAWNERS, HARVEST = "returns", "spawners", "harvest"
COUNTS = frozenset({RETURNS, SPAWNERS, HARVEST})
"""The series that count a run's fish, and so give its size away."""
RECRUITS = "recruits"
"""All that a brood produced. It is the one series that is filed by brood year."""

FIRST_YEAR, LAST_YEAR = 1800, 2200
LARGEST_VALUE = 1e15
MATERIAL_SHARE = 0.02
"""A total is whole unless the ages missing from it make up more than this share of the mean run."""
LAPSE_YEARS = 5
"""An age that has gone unrecorded for this many aged years is no longer expected in the whole run.

It is one more than a four-year cycle, and longer than the ragged end of a brood table.
"""

MOST_OBSERVATIONS = 200_000
"""In one series."""
Species = Literal["chinook", "chum", "coho", "pink", "sockeye", "steelhead"]

NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$"
Identifier = Annotated[str, Field(pattern=NAME_PATTERN)]
SeriesName = Annotated[Identifier, AfterValidator(str.lower)]
"""Letter case is ignored, as it is in the headings of a file."""
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]


class Observation(NamedTuple):
    """One value. A dated observation has its date's `year` and no age."""

    year: int
    value: float
    age: Age | None = None
    se: float | None = None
    date: dt.date | None = None
    confirmed: bool = False
    """Whether somebody has vouched for the value, so that no data check flags it."""

    @property
    def key(self) -> tuple[int, dt.date | None, Age | None]:
        return self.year, self.date, self.age

    @property
    def place(self) -> str:
        when = f"date {self.date}" if self.date else f"year {self.year}"
        return f"{when}, age {self.age}" if self.age else when


@dataclass(frozen=True, eq=False)
class Series:
    """An annual series: a row for each year from `first_year`, a column for each of `columns`.

    The column `None` holds values without an age. A year has either that or values by age.
    """

    name: str
    first_year: int
    columns: tuple[Age | None, ...]
    values: Floats
    se: Floats

    @cached_property
    def ages(self) -> tuple[Age, ...]:
        """Youngest first; empty for a series without ages."""
        return tuple(age for age in self.columns if age is not None)

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.values) - 1

    @property
    def years(self) -> Ints:
        return np.arange(self.first_year, self.last_year + 1)

    def at(self, years: Ints, age: Age | None = None) -> Floats:
        """One column's values in any `years`."""
        return self._lookup(self.values, years, age)

    def se_at(self, years: Ints, age: Age | None = None) -> Floats:
        return self._lookup(self.se, years, age)

    def value(self, year: int, age: Age | None = None) -> float:
        if age in self.columns and self.first_year <= year <= self.last_year:
            return float(self.values[year - self.first_year, self.columns.index(age)])
        return math.nan

    def total(self, years: Ints, ages: Sequence[Age] | None = None) -> Floats:
        """The sum over `ages` (default: the whole run); NaN where a material age is missing."""
        chosen = self.ages if ages is None else ages
        totals = np.full(len(years), np.nan)
        if chosen:
            counts = np.column_stack([self.at(years, age) for age in chosen])
            means = np.array([self.mean(age) for age in chosen])
            missing = np.isnan(counts)
            expected = missing & ~self._lapsed(years) if ages is None else missing
            whole = (expected @ means <= MATERIAL_SHARE * means.sum()) & ~missing.all(axis=1)
            totals[whole] = np.nansum(counts[whole], axis=1)
        if ages is None and None in self.columns:
            stated = self.at(years)
            totals = np.where(np.isnan(stated), totals, stated)
        return totals

    def mean(self, age: Age | None) -> float:
        """The mean size of one column's known values; 0 for a column that is not there."""
        return self._means.get(age, 0.0)

    def only(self, keep: Mask) -> "Series":
        """Forget the years where `keep` is false, and with them any age seen only then."""
        values = np.where(keep[:, None], self.values, np.nan)
        known = ~np.isnan(values)
        rows, columns = np.flatnonzero(known.any(axis=1)), np.flatnonzero(known.any(axis=0))
        span = slice(rows[0], rows[-1] + 1) if len(rows) else slice(0, 0)
        return Series(
            self.name,
            self.first_year + int(span.start),
            tuple(self.columns[i] for i in columns),
            values[span][:, columns],
            np.where(known, self.se, np.nan)[span][:, columns],
        )

    @cached_property
    def _means(self) -> dict[Age | None, float]:
        if not self.columns:
            return {}
        return dict(zip(self.columns, np.nanmean(np.abs(self.values), axis=0).tolist(), strict=True))

    def _lapsed(self, years: Ints) -> Mask:
        """By year and age, going only by the years before."""
        return self._lapsed_by_row[np.clip(years - self.first_year, 0, len(self.values) - 1)]

    @cached_property
    def _lapsed_by_row(self) -> Mask:
        known = ~np.isnan(self.values[:, : len(self.ages)])
        aged_years = np.cumsum(known.any(axis=1))[:, None]
        last_seen = np.maximum.accumulate(known * aged_years)
        return np.asarray((last_seen > 0) & (aged_years - last_seen > LAPSE_YEARS))

    def _lookup(self, table: Floats, years: Ints, age: Age | None) -> Floats:
        found = np.full(len(years), np.nan)
        if age in self.columns:
            rows = years - self.first_year
            inside = (rows >= 0) & (rows < len(table))
            found[inside] = table[rows[inside], self.columns.index(age)]
        return found


@dataclass(frozen=True, eq=False)
class DailySeries:
    """A dated series in date order: daily counts, or monthly readings dated within their month."""

    name: str
    dates: NDArray[np.datetime64]
    values: Floats
    confirmed: frozenset[dt.date] = frozenset()
    """The days whose values somebody has vouched for."""

    @cached_property
    def years(self) -> Ints:
        """The year of each value."""
        return self.dates.astype("datetime64[Y]").astype(np.int64) + 1970

    def only(self, keep: Mask) -> "DailySeries":
        return replace(self, dates=self.dates[keep], values=self.values[keep])


def check_observations(name: str, observations: Sequence[Observation]) -> None:
    """Refuse rows that cannot make up the series `name`."""
    if len(observations) > MOST_OBSERVATIONS:
        raise InvalidInput(
            f"Series {name!r} has {len(observations):,} rows, over the limit of {MOST_OBSERVATIONS:,}."
        )
    if _plainly_sound_daily(name, observations):
        return
    seen = set()
    for row in observations:
        if problem := _problem(name, row):
            raise InvalidInput(f"In series {name!r}, {row.place} {problem}.")
        if row.key in seen:
            raise repeated(name, row)
        seen.add(row.key)
    if len({row.date is None for row in observations}) > 1:
        raise InvalidInput(f"Series {name!r} mixes rows by year with rows by date; store them as two series.")
    ages = {row.age: row for row in observations if row.age}
    for age in sorted_ages(ages):
        for other in ages:
            if age.overlaps(other):
                raise InvalidInput(
                    f"Series {name!r} mixes age notations that count the same fish: {ages[age].place} "
                    f"and {ages[other].place}. Use one notation."
                )
    both = {row.year for row in observations if row.age} & {row.year for row in observations if not row.age}
    if both:
        raise InvalidInput(
            f"In series {name!r}, year {min(both)} has rows by age and a row without an age. "
            "Give one or the other."
        )


def repeated(name: str, row: Observation) -> InvalidInput:
    return InvalidInput(f"In series {name!r}, {row.place} appears twice; keep one of the rows.")


def _plainly_sound_daily(name: str, observations: Sequence[Observation]) -> bool:
    """Daily series are long, so they are first checked by the column. Any doubt is settled row by row."""
    if not observations or name in COUNTS:
        return False
    years, values, ages, errors, dates, _ = zip(*observations, strict=True)
    only_dated = all(dates) and not any(ages) and errors.count(None) == len(errors)
    in_range = min(years) >= FIRST_YEAR and max(years) <= LAST_YEAR and np.abs(values).max() <= LARGEST_VALUE
    return bool(only_dated and in_range and len(set(dates)) == len(dates))


def _problem(name: str, row: Observation) -> str | None:
    if not FIRST_YEAR <= row.year <= LAST_YEAR:
        return f"is outside the years {FIRST_YEAR} to {LAST_YEAR}"
    if not abs(row.value) <= LARGEST_VALUE:
        return f"has the value {row.value}; it must be a number no larger than {LARGEST_VALUE:g}"
    if row.value < 0 and name in COUNTS:
        return f"has the negative count {row.value:g}; leave the row out if it is unknown"
    if row.se is not None and not 0 <= row.se <= LARGEST_VALUE:
        return f"has the standard error {row.se:g}; it must be from 0 to {LARGEST_VALUE:g}"
    if row.date and row.age:
        return "has both a date and an age; dated series have no ages"
    if row.date and name in COUNTS:
        return "has a date, but this series is annual; store daily counts under another name"
    return None


def build_series(name: str, observations: Sequence[Observation]) -> Series | DailySeries:
    check_observations(name, observations)
    if not observations:
        raise InvalidInput(f"Series {name!r} has no observations.")
    if observations[0].date:
        dates = np.array([row.date for row in observations], dtype="datetime64[D]")
        order = np.argsort(dates)
        values = np.array([row.value for row in observations], float)
        vouched = frozenset(row.date for row in observations if row.confirmed and row.date)
        return DailySeries(name, dates[order], values[order], vouched)
    found = {row.age for row in observations}
    columns = (*sorted_ages(age for age in found if age), *([None] if None in found else []))
    position = {age: i for i, age in enumerate(columns)}
    years = np.array([row.year for row in observations])
    cells = years - years.min(), [position[row.age] for row in observations]
    values, se = np.full((2, np.ptp(years) + 1, len(columns)), np.nan)
    values[cells] = [row.value for row in observations]
    se[cells] = [np.nan if row.se is None else row.se for row in observations]
    return Series(name, int(years.min()), columns, values, se)
