"""What is known about a stock, and the cut that keeps a model from seeing the answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import USUAL_AGE_RULE, Age, AgeRule, list_ages, parse_age, sorted_ages
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.ragged.absences import USUAL_YEARS
from salmoncast.domain.ragged.lines import lines_differ
from salmoncast.domain.season import SeasonCalendar, SeasonCut, find_calendar
from salmoncast.domain.series import (
    COUNTS,
    HARVEST,
    RECRUITS,
    RETURNS,
    SPAWNERS,
    DailySeries,
    Floats,
    Ints,
    Observation,
    Series,
    build_series,
)


@dataclass(frozen=True)
class Inputs:
    """What a model reads besides its target. `returns`, `spawners` and `harvest` come along if stored."""

    required: frozenset[str] = frozenset()
    """Series that must exist."""
    current: frozenset[str] = frozenset()
    """Annual series whose value for the forecast year is known before the run."""
    to_date: Mapping[str, SeasonCut] = field(default_factory=dict)
    """Daily series that are visible in the forecast's own season, up to and including a day."""
    one_season: bool = False
    """Whether an option holds a value that is true of a single year, which rules out hindcasts."""
    optional: frozenset[str] = frozenset()
    """Series that are read if they exist."""

    def __or__(self, other: "Inputs") -> "Inputs":
        return Inputs(
            self.required | other.required,
            self.current | other.current,
            {**self.to_date, **other.to_date},
            self.one_season or other.one_season,
            self.optional | other.optional,
        )


class Cell(NamedTuple):
    """Where one value of an annual series is."""

    series: str
    year: int
    age: Age | None


class Origin(NamedTuple):
    """A year to forecast, and which of the target's other years may be used."""

    year: int
    first_year: int | None = None
    jackknife: bool = False


@dataclass(frozen=True, eq=False)
class History:
    """A stock's series, and which total is wanted from them."""

    series: Mapping[str, Series | DailySeries]
    species: str | None = None
    target: str = RETURNS
    chosen_ages: tuple[Age, ...] | None = None
    """The ages that the user asked for; None means the whole run."""
    request_ages: tuple[Age, ...] | None = None
    """The same, even while other ages are forecast for a goal or one at a time."""
    masked_year: int | None = None
    """The year that a jackknife left out. Later years are then visible."""
    measure: Measure = "run"
    """What `returns` counts."""
    confirmed: frozenset[Cell] = frozenset()
    """The values that somebody has vouched for."""
    calendars: Mapping[str, SeasonCalendar] = field(default_factory=dict)
    """The seasons by which `known_at` cut each series of `Inputs.to_date`."""
    left_out: frozenset[int] = frozenset()
    """The years that `without_years` removed and that had a count, unlike the gaps in the record."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """The user's own spelling of a series' name, where it is known."""
    age_rule: AgeRule = USUAL_AGE_RULE

    @classmethod
    def of(
        cls,
        data: Mapping[str, Sequence[Observation]],
        species: str | None = None,
        measure: Measure = "run",
        titles: Mapping[str, str] | None = None,
        age_rule: AgeRule = USUAL_AGE_RULE,
    ) -> "History":
        series = {name: build_series(name, rows) for name, rows in data.items()}
        vouched = (
            Cell(name, row.year, row.age) for name, rows in data.items() for row in rows if row.confirmed
        )
        return cls(
            series,
            species,
            measure=measure,
            confirmed=frozenset(vouched),
            titles=titles or {},
            age_rule=age_rule,
        )

    def without_years(self, years: Sequence[int]) -> "History":
        """As if the runs of these return years were unknown. Their spawners still parent later runs."""
        kept = {
            name: series.only(~np.isin(series.years, years))
            for name, series in self.series.items()
            if name in (self.target, RETURNS, HARVEST)
        }
        counted = self.run.years[self.run.counted].tolist()
        left_out = self.left_out | set(years).intersection(counted)
        return replace(self, series={**self.series, **kept}, left_out=left_out)

    def aimed_at(self, target: str, ages: Sequence[str] | None = None) -> "History":
        """Choose the series to forecast, and the ages to add up."""
        run = self.annual(target)
        if (run.values < 0).any():
            year = run.years[(run.values < 0).any(axis=1)][0]
            raise InvalidInput(f"Series {target!r} is negative in {year}, so it cannot be a forecast target.")
        aimed = replace(self, series={**self.series, target: run.as_fish()}, target=target).for_ages(ages)
        return replace(aimed, request_ages=aimed.chosen_ages)

    def for_ages(self, ages: Sequence[str] | None) -> "History":
        """Other ages of the same target, within the same request."""
        run = self.run
        chosen = None if ages is None else sorted_ages({run.column_of(parse_age(age)) for age in ages})
        unknown = [age for age in chosen or () if age not in run.ages]
        if unknown:
            has = f"Its ages are {list_ages(run.ages)}." if run.ages else "It has no ages; leave `ages` out."
            raise InvalidInput(f"ages: series {self.target!r} has no age {list_ages(unknown)}. {has}")
        return replace(self, chosen_ages=chosen)

    def for_age(self, age: Age | None) -> "History":
        """One age alone; or as it is, for a run without ages."""
        return replace(self, chosen_ages=(age,)) if age else self

    @property
    def run(self) -> Series:
        """The target series."""
        return self.annual(self.target)

    @property
    def ages(self) -> tuple[Age, ...]:
        """The ages whose total is forecast; empty where the target has none."""
        return self.run.ages if self.chosen_ages is None else self.chosen_ages

    @property
    def has_lines(self) -> bool:
        """Whether the odd years and the even ones are separate populations, as those of pink salmon are."""
        if self.species or len(self.run.ages) > 1:
            return self.species == "pink"
        return lines_differ(self.run.years, self.totals(self.run.years))

    def share_left_out(self) -> float:
        """The part of the latest whole runs that is not of the chosen ages."""
        whole, chosen = self.run.total(self.run.years), self.totals(self.run.years)
        known = np.flatnonzero(whole + chosen > 0)[-USUAL_YEARS:]
        return float(1 - chosen[known].sum() / whole[known].sum()) if len(known) else 0.0

    def totals(self, years: Ints) -> Floats:
        """The observed value of the total that is forecast; NaN in years where it is not whole."""
        return self.run.total(years, self.chosen_ages)

    def years_from_brood(self, age: Age) -> int:
        """How many rows of the target lie between a brood's spawners and its fish of this age."""
        return 0 if self.target == RECRUITS else age.years_from_brood(self.age_rule)

    def annual(self, name: str) -> Series:
        series = self._get(name)
        if not isinstance(series, Series):
            raise InvalidInput(f"Series {name!r} is by date, but a series by year is needed here.")
        return series

    def daily(self, name: str) -> DailySeries:
        series = self._get(name)
        if not isinstance(series, DailySeries):
            raise InvalidInput(f"Series {name!r} is by year, but a series by date is needed here.")
        return series

    def require(self, inputs: Inputs) -> None:
        """Refuse inputs that are not stored, or that would show the answer."""
        for name in sorted(inputs.required):
            self._get(name)
        leaks = sorted(inputs.current & (COUNTS | {self.target}))
        if leaks:
            raise InvalidInput(
                f"Series {leaks[0]!r} is not known for the forecast year until the run is over, so it "
                "cannot predict that year. Use a value from an earlier year."
            )

    def known_at(self, origin: Origin, inputs: Inputs) -> "History":
        """Only what a forecaster at `origin` could know.

        `first_year` shortens the target and the returns. Predictors such as spawners keep their past.
        """
        self.require(inputs)
        year, first_year, jackknife = origin
        cut: dict[str, Series | DailySeries] = {}
        for name, series in self.series.items():
            years = series.years
            keep = years != year if jackknife else years < year
            current = name in inputs.current or (jackknife and name not in COUNTS and name != self.target)
            if self.target == RECRUITS and name not in (RECRUITS, RETURNS, HARVEST):
                # A brood's spawners, and what it meets afterwards, are known before it returns.
                keep |= years == year if name == SPAWNERS else name in inputs.required - inputs.current
            if current and isinstance(series, Series):
                keep |= years == year
            known = series.as_known(keep) if isinstance(series, Series) else series.only(keep)
            if name in (self.target, RETURNS) and first_year is not None:
                known = known.only(known.years >= first_year)
            cut[name] = known
        history = replace(self, series=cut, masked_year=year if jackknife else self.masked_year)
        if not history.run.columns:
            since = "" if first_year is None else f" from {first_year} on and"
            raise InsufficientData(f"Series {self.target!r} has no values{since} before {year}.")
        for name, season in inputs.to_date.items():
            history = history._with_season(self.daily(name), origin, season)
        return history

    def reads_alike(self, year: int) -> bool:
        """Whether the years before `year` read the same without the later ones."""
        for series in self.series.values():
            if isinstance(series, Series) and series.is_ragged:
                before = series.years < year
                then, ages = series.as_known(before), self.chosen_ages if series is self.run else None
                implied = series.implied[before]
                if implied.sum() != then.implied.sum() or (series.only(before).implied != then.implied).any():
                    return False
                if (np.isnan(series.total(then.years, ages)) != np.isnan(then.total(then.years, ages))).any():
                    return False
        return True

    def _with_season(self, daily: DailySeries, origin: Origin, season: SeasonCut) -> "History":
        """Put `daily` into a history that is cut at `origin`, with that year's season up to its date."""
        # Whatever the calendar proves to be, these years hold no day of the season that is forecast.
        apart = daily.years < origin.year - 1
        if origin.jackknife:
            apart |= daily.years > origin.year + 1
        calendar = find_calendar(daily.only(apart), self.run, season)
        years = calendar.years_of(daily)
        so_far = years == origin.year
        if season.date:
            so_far &= daily.dates <= np.datetime64(calendar.day_in(origin.year, season.date))
        others = years != origin.year if origin.jackknife else years < origin.year
        return replace(
            self,
            series={**self.series, daily.name: daily.only(others | so_far)},
            calendars={**self.calendars, daily.name: calendar},
        )

    def _get(self, name: str) -> Series | DailySeries:
        if name not in self.series:
            raise InsufficientData(f"There is no series {name!r}. Store it first, or name another.")
        return self.series[name]
