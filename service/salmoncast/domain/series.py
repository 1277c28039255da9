"""Observations, and the validated series made from them. Unknown is NaN, never zero."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field

from salmoncast.domain.age import Age, list_ages, sorted_ages
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.ragged import absences
from salmoncast.domain.ragged.absences import LAPSE_YEARS as LAPSE_YEARS
from salmoncast.domain.ragged.absences import MATERIAL_SHARE as MATERIAL_SHARE
from salmoncast.domain.ragged.relabels import Relabel, find_relabels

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
MOST_OBSERVATIONS = 200_000
"""In one series."""
Species = Literal["chinook", "chum", "coho", "pink", "sockeye", "steelhead"]

NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$"
Identifier = Annotated[str, Field(pattern=NAME_PATTERN)]
SeriesName = Annotated[Identifier, AfterValidator(str.lower)]
"""Letter case is ignored, as it is in the headings of a file."""
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
_UNKNOWN = np.array([np.nan])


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
    implied: Mask
    """The zeros that have no row. `absences` says when an absent row stands for no fish."""
    usual: Floats
    """Each cell's usual share of its year, by which a year that lacks it is whole or not."""
    vouched: frozenset[int] = frozenset()
    """The years with a confirmed row, which are whole as they stand."""
    of_fish: bool = False
    relabels: tuple[Relabel, ...] = ()
    """The pairs of ages that share a column."""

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
        """The sum over `ages` (default: the whole run); NaN in a year that is not whole."""
        key = None if ages is None else frozenset(map(self.column_of, ages))
        if key not in self._totals:
            self._totals[key] = self._sum(key)
        return self._by_year(self._totals[key], years)

    def lacks(self, year: int, ages: Sequence[Age] | None = None) -> tuple[Age, ...]:
        """The ages for want of which a year with other ages has no total."""
        row = year - self.first_year
        if not (
            0 <= row < len(self.values) and self.aged[row] and np.isnan(self.total(np.array([year]), ages))
        ):
            return ()
        wanted = None if ages is None else frozenset(map(self.column_of, ages))
        lacking = self._lacking(wanted)[row]
        expected = lacking & (self.usual[row] > 0)
        return tuple(self.ages[i] for i in np.flatnonzero(expected if expected.any() else lacking))

    def why_no_total(self, year: int, ages: Sequence[Age] | None = None) -> str:
        if lacking := self.lacks(year, ages):
            return f"The observed total of {year} is not whole: it lacks age {list_ages(lacking)}."
        if not math.isnan(self.value(year)):
            return f"The total of {year} is not split by age."
        return f"Nothing was observed in {year}."

    def column_of(self, age: Age) -> Age:
        """The label under which an age's fish are held."""
        return next((relabel.kept for relabel in self.relabels if relabel.dropped == age), age)

    def stored_label(self, year: int, age: Age) -> Age:
        """The label of the row that a cell came from."""
        labels = (one.new if year >= one.year else one.old for one in self.relabels if one.kept == age)
        return next(labels, age)

    @cached_property
    def aged(self) -> Mask:
        """The years that have ages."""
        return np.asarray((~np.isnan(self.values[:, : len(self.ages)])).any(axis=1))

    @cached_property
    def counted(self) -> Mask:
        """The years that have any value."""
        return np.asarray((~np.isnan(self.values)).any(axis=1))

    @cached_property
    def is_unbroken(self) -> bool:
        """Whether every year has all its rows."""
        return bool(self.counted.all()) and not self.is_ragged

    @cached_property
    def is_ragged(self) -> bool:
        """Whether a year with ages has no row for one of them."""
        return bool(np.isnan(self._stored[self.aged, : len(self.ages)]).any())

    def mean(self, age: Age | None) -> float:
        """The mean size of one column's known values; 0 for a column that is not there."""
        return self._means.get(age, 0.0)

    def only(self, keep: Mask) -> "Series":
        """Forget the years where `keep` is false, and any age seen only then. The rest reads as before."""
        if keep.all():
            return self
        stored = keep[:, None] & ~np.isnan(self._stored)
        rows, columns = np.flatnonzero(stored.any(axis=1)), np.flatnonzero(stored.any(axis=0))
        span = slice(rows[0], rows[-1] + 1) if len(rows) else slice(0, 0)
        kept = keep[span, None]
        return replace(
            self,
            first_year=self.first_year + int(span.start),
            columns=tuple(self.columns[i] for i in columns),
            values=np.where(kept, self.values[span, columns], np.nan),
            se=np.where(kept, self.se[span, columns], np.nan),
            implied=kept & self.implied[span, columns],
            usual=self.usual[span, columns],
        )

    def as_known(self, keep: Mask) -> "Series":
        """As `only`, but read afresh, since the other years showed what an absent row means."""
        return self.only(keep)._read() if self.is_ragged and not keep.all() else self.only(keep)

    def as_fish(self) -> "Series":
        """As counts of fish, whose ages may have been relabelled and whose zeros may have been left out."""
        if self.of_fish:
            return self
        relabels = find_relabels(self.years, self.ages, self.values[:, : len(self.ages)]) if self.ages else []
        if not (relabels or self.is_ragged):
            return replace(self, of_fish=True)
        values, se = self.values.copy(), self.se.copy()
        for relabel in relabels:
            pair = [self.columns.index(age) for age in (relabel.kept, relabel.dropped)]
            for table, power in ((values, 1), (se, 2)):
                unknown = np.isnan(table[:, pair]).all(axis=1)
                table[:, pair[0]] = np.where(
                    unknown, np.nan, np.nansum(table[:, pair] ** power, 1) ** (1 / power)
                )
        dropped = [relabel.dropped for relabel in relabels]
        left = [i for i, age in enumerate(self.columns) if age not in dropped]
        return replace(
            self,
            columns=tuple(self.columns[i] for i in left),
            values=values[:, left],
            se=se[:, left],
            implied=self.implied[:, left],
            of_fish=True,
            relabels=tuple(relabels),
        )._read()

    def _read(self) -> "Series":
        implied, usual = np.zeros(self.values.shape, bool), np.zeros(self.values.shape)
        if self.is_ragged:
            cells, years = (self.aged, slice(len(self.ages))), self.years[self.aged]
            broods = years[:, None] - np.array([age.total for age in self.ages])
            vouched = np.array([year in self.vouched for year in years.tolist()])
            implied[cells], usual[cells] = absences.read(self._stored[cells], broods, vouched, self.of_fish)
        return replace(self, values=np.where(implied, 0.0, self._stored), implied=implied, usual=usual)

    @cached_property
    def _stored(self) -> Floats:
        return np.where(self.implied, np.nan, self.values)

    @cached_property
    def _totals(self) -> dict[frozenset[Age] | None, Floats]:
        return {}

    def _sum(self, ages: frozenset[Age] | None) -> Floats:
        wanted = np.array([ages is None or age in ages for age in self.columns], bool)
        values = self.values[:, wanted]
        if values.size and not np.isnan(values).any():
            return np.asarray(values.sum(axis=1))
        whole = absences.is_whole(self.usual[:, wanted], self._lacking(ages)[:, wanted])
        return np.where(whole & ~np.isnan(values).all(axis=1), np.nansum(values, axis=1), np.nan)

    def _lacking(self, ages: frozenset[Age] | None) -> Mask:
        """By year and column. An age that is asked for by name never lapses."""
        wanted = np.array([age is not None and (ages is None or age in ages) for age in self.columns], bool)
        unknown = np.isnan(self.values) & wanted & self.aged[:, None]
        if ages is None:
            unknown &= ~absences.lapsed(~np.isnan(self.values) & wanted)
        return np.asarray(unknown)

    @cached_property
    def _means(self) -> dict[Age | None, float]:
        if not self.columns:
            return {}
        return dict(zip(self.columns, np.nanmean(np.abs(self.values), axis=0).tolist(), strict=True))

    def _lookup(self, table: Floats, years: Ints, age: Age | None) -> Floats:
        if age not in self.columns:
            return np.full(len(years), np.nan)
        return self._by_year(table[:, self.columns.index(age)], years)

    def _by_year(self, column: Floats, years: Ints) -> Floats:
        return np.concatenate((_UNKNOWN, column, _UNKNOWN)).take(years - (self.first_year - 1), mode="clip")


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
    if not observations or _plainly_sound(name, observations):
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


def _plainly_sound(name: str, observations: Sequence[Observation]) -> bool:
    """A check by the column, which is quicker. Any doubt is settled row by row."""
    years, values, ages, errors, dates, _ = zip(*observations, strict=True)
    sizes, kinds = np.array(values), set(ages)
    if all(dates):
        keys, one_kind = set(dates), kinds == {None} and name not in COUNTS
    else:
        notations = {age and age.freshwater is None for age in kinds}
        keys, one_kind = set(zip(years, ages, strict=True)), not any(dates) and len(notations) == 1
    return bool(
        one_kind
        and len(keys) == len(observations)
        and FIRST_YEAR <= min(years) <= max(years) <= LAST_YEAR
        and (0 if name in COUNTS else -LARGEST_VALUE) <= sizes.min() <= sizes.max() <= LARGEST_VALUE
        and all(0 <= se <= LARGEST_VALUE for se in set(errors) - {None})
    )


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
    listed_years, listed_values, ages, errors, _, confirmed = zip(*observations, strict=True)
    found = set(ages)
    columns = (*sorted_ages(age for age in found if age), *([None] if None in found else []))
    position = {age: i for i, age in enumerate(columns)}
    years = np.array(listed_years)
    cells = years - years.min(), np.array([position[age] for age in ages])
    values, se = np.full((2, np.ptp(years) + 1, len(columns)), np.nan)
    values[cells] = listed_values
    if errors.count(None) < len(errors):
        se[cells] = np.array(errors, float)
    vouched_years = frozenset(compress(listed_years, confirmed))
    unread = np.zeros(values.shape, bool), np.zeros(values.shape)
    series = Series(name, int(years.min()), columns, values, se, *unread, vouched_years)
    return series.as_fish() if name in COUNTS else series._read()
