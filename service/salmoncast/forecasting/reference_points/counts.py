"""A stock's series, lined up by year and total age as both models read them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import Age, list_ages, parse_age
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.measure import FISHABLE, noun
from salmoncast.domain.series import RETURNS, SPAWNERS, Floats, Ints, Mask, Series
from salmoncast.forecasting.reference_points.options import ReferencePointOptions
from salmoncast.models.shared.covariates import PINK_AGE

MAIN_SHARE = 0.05
"""A year without a row for an age of this share has missing returns. For a lesser age, it has none."""


class Counted(NamedTuple):
    """A value for each year, and its standard error; NaN where either is unknown."""

    values: Floats
    se: Floats


@dataclass(frozen=True, eq=False)
class Counts:
    history: History
    options: ReferencePointOptions

    @classmethod
    def of(cls, history: History, options: ReferencePointOptions) -> "Counts":
        return cls(
            history.without_years(options.exclude_years) if RETURNS in history.series else history, options
        )

    def has(self, name: str) -> bool:
        return name in self.history.series and bool(self.history.annual(name).columns)

    def series(self, name: str) -> Series:
        series = self.history.annual(name)
        if (negative := (series.values < 0).any(axis=1)).any():
            raise InvalidInput(f"Series {name!r} is negative in {series.years[negative][0]}.")
        return series.as_fish()

    def total(self, name: str, years: Ints) -> Counted:
        """Of the chosen ages, where the series has ages."""
        if not self.has(name):
            return Counted(*np.full((2, len(years)), np.nan))
        series = self.series(name)
        chosen = self._chosen(series) if self.options.ages and series.ages else None
        variance = np.zeros(len(years))
        for age in chosen or series.columns:
            variance += np.where(series.at(years, age) > 0, series.se_at(years, age) ** 2, 0)
        return Counted(series.total(years, chosen), np.sqrt(variance))

    @cached_property
    def returns(self) -> Series:
        if not self.has(RETURNS):
            raise InsufficientData(
                "Reference points need `returns` by age beside the spawners. For the model `brood_table`, a "
                "series `recruits` by brood year will do."
            )
        if self.history.measure not in FISHABLE:
            raise InvalidInput(
                f"Recruits are catch plus escapement, but this stock's returns count its "
                f"{noun(self.history.measure)}. Store the whole run as `returns` with the measure `run`, or "
                "store `recruits` by brood year for the model `brood_table`."
            )
        return self.series(RETURNS)

    @cached_property
    def classes(self) -> tuple[Age | None, ...]:
        """The columns of the returns that count."""
        if self.returns.ages and self.options.return_age:
            raise InvalidInput("return_age: the returns have ages of their own, so leave it out.")
        if self.options.ages:
            return self._chosen(self.returns)
        return self.returns.ages or (None,)

    @cached_property
    def class_ages(self) -> Ints:
        """The years from spawning to return of each of `classes`."""
        stated = self.options.return_age or (PINK_AGE.total if self.history.species == "pink" else None)
        if None in self.classes and stated is None:
            raise InsufficientData(
                "Series 'returns' has no ages, so its fish cannot be traced to their spawners. Give "
                "`return_age` or the species `pink`, or store `recruits` by brood year."
            )
        return np.array(
            [age.years_from_brood(self.history.age_rule) if age else stated for age in self.classes]
        )

    @cached_property
    def class_shares(self) -> Floats:
        """Each class's part of a usual run, going by the years in which it has a row."""
        means = np.array([self.returns.mean(age) for age in self.classes])
        if not means.sum():
            raise InsufficientData("Series 'returns' has no fish in any year.")
        return np.asarray(means / means.sum())

    def by_class(self, years: Ints) -> Floats:
        """Returns by year and class. In a year with all its main ages, a lesser one with no row is zero."""
        table = np.column_stack([self.returns.at(years, age) for age in self.classes])
        absent, ages = np.isnan(table), self.class_ages
        same_age = ages[:, None] == ages
        main, main_age = self.class_shares >= MAIN_SHARE, same_age @ self.class_shares >= MAIN_SHARE
        lacking = (absent & main) | (~(~absent @ same_age) & main_age)
        whole = ~lacking.any(axis=1) & ~absent.all(axis=1)
        return np.where(absent & whole[:, None], 0, table)

    @cached_property
    def spawning_years(self) -> Ints:
        """Those with spawners, among the broods that were asked for."""
        if not self.has(SPAWNERS):
            raise InsufficientData("Reference points need the series `spawners`. Store it first.")
        years = self.series(SPAWNERS).years
        years = years[self.asked_for(years) & (self.total(SPAWNERS, years).values > 0)]
        if not len(years):
            raise InsufficientData("Series 'spawners' has no fish in the brood years that were asked for.")
        return years

    def asked_for(self, broods: Ints) -> Mask:
        options = self.options
        keep = ~np.isin(broods, options.exclude_broods)
        keep &= broods >= (options.first_brood or -np.inf)
        keep &= broods <= (options.last_brood or np.inf)
        return keep & (broods % 2 == (options.line == "odd")) if options.line else keep

    @cached_property
    def two_year_cycle(self) -> bool:
        """Whether odd and even years are separate lines."""
        if self.history.species == "pink" or self.options.return_age == PINK_AGE.total:
            return True
        return self.has(RETURNS) and {age.total for age in self.history.annual(RETURNS).ages} == {
            PINK_AGE.total
        }

    def step(self, years: Ints) -> int:
        """The years from one brood to the next: 2 for a single line, which these `years` are of."""
        if self.options.line and not self.two_year_cycle:
            raise InvalidInput(
                "line: only fish that all return at two have odd and even lines. If these are pink salmon, "
                "give the stock's `species`."
            )
        return 2 if len(set((years % 2).tolist())) == 1 else 1

    def _chosen(self, series: Series) -> tuple[Age, ...]:
        chosen = tuple(dict.fromkeys(series.column_of(parse_age(age)) for age in self.options.ages or ()))
        if unknown := [age for age in chosen if age not in series.ages]:
            has = f"Its ages are {list_ages(series.ages)}." if series.ages else "It has no ages."
            raise InvalidInput(f"ages: series {series.name!r} has no age {list_ages(unknown)}. {has}")
        return chosen
