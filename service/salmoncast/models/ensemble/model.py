"""The default forecast: its options and its refusals. The method itself is `record.default_record`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.age import list_ages
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import SPAWNERS, SeriesName
from salmoncast.domain.wording.plurals import number_of
from salmoncast.evaluation.origins import try_forecast
from salmoncast.models.ensemble.blend import other_forecasts
from salmoncast.models.ensemble.cautions import about_covariate
from salmoncast.models.ensemble.forecast import forecast_from
from salmoncast.models.ensemble.learned import LEARNED, Learned
from salmoncast.models.ensemble.record import EnsembleRecord, Stock, default_record, members_record
from salmoncast.models.ensemble.table import RECENT_YEARS, CountTable
from salmoncast.models.shared.combination import (
    MOST_MEMBERS,
    by_first_year,
    check_members,
    member_inputs,
    past_outcomes,
)
from salmoncast.models.shared.covariates import Covariates, covariate_inputs
from salmoncast.models.single import SingleModel

FEWEST_YEARS = 5
"""Chosen. Fewer years of counts than this are refused."""
SPARED_ON_ONE_LINE = 2
"""Five years hold only three of a line of odd or even years."""


class Ensemble(Model):
    """The default: a weighted average of small regressions on whatever the stock has.

    Each age is forecast from its own level, its siblings, its spawners and its cycle line, and a run without
    ages from its own past and from other stocks of its species. Members are weighted by their past errors,
    and the interval comes from the total's. It needs five years of returns, and reads only earlier years
    even in a jackknife.
    """

    title: ClassVar[str] = "default ensemble"
    name: Literal["ensemble"] = "ensemble"
    covariates: Covariates = ()
    members: tuple[SingleModel, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_MEMBERS,
        description="Models to average in place of its own.",
    )
    blend: SeriesName | None = Field(
        default=None,
        description="A series of somebody else's forecasts to mix in, each filed under the year that it "
        "predicts and in the unit of the target. The weights start even and follow the two records. A year "
        "that the series lacks gets the ensemble's own forecast, with a warning.",
    )

    @model_validator(mode="after")
    def _members_fit(self) -> Self:
        if self.members and self.covariates:
            raise ValueError("with `members`, give covariates to the members that should use them")
        check_members(self.target, self.members or ())
        return self

    @property
    def learned(self) -> Learned:
        """Cross-validation overrides this."""
        return LEARNED

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        return self.model_copy(update={"members": self.members and tuple(map(change, self.members))})

    def inputs(self) -> Inputs:
        own = member_inputs(self.members) if self.members else covariate_inputs(self.covariates)
        spawners = frozenset([] if self.members else [SPAWNERS])
        blended = frozenset([self.blend] if self.blend else [])
        return own | Inputs(required=blended, current=blended, optional=spawners)

    def check(self, history: History, year: int) -> None:
        self._check(history, self._table(history, year), year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        table = self._table(history, year)
        self._check(history, table, year)
        return self._read(history, self._record(history, table, self._outcomes(history, table, rng)), year)

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome]:
        state = rng.bit_generator.state
        results: dict[Origin, Outcome] = {}
        for known, group in by_first_year(self, history, origins):
            rng.bit_generator.state = state
            table = self._table(known, max(group).year)
            outcomes = self._outcomes(known, table, rng)
            records: dict[int | None, EnsembleRecord] = {}
            for origin in sorted(group, reverse=True):
                try:
                    self._check(known, table, origin.year)
                    reading = table.reading_at(origin.year - int(table.years[0]))
                    if reading not in records:
                        records[reading] = self._record(known, CountTable.of(known, origin.year), outcomes)
                    results[origin] = self._read(known, records[reading], origin.year)
                except SalmoncastError:
                    results[origin] = try_forecast(self, history, origin, 0)
        return [results[origin] for origin in origins]

    def _table(self, history: History, year: int) -> CountTable:
        if year <= history.run.first_year:  # a jackknife of the first year
            raise _too_short(history, year, 0)
        return CountTable.of(history, year)

    def _check(self, history: History, table: CountTable, year: int) -> None:
        name, row = history.run.name, max(year - int(table.years[0]), 0)
        counts = table.recorded[:row, table.chosen]
        if table.whole:
            counts = np.column_stack([counts, table.stated[:row]])
        apart = bool(table.lines_apart[row])
        if apart:
            counts = counts[row % 2 :: 2]
        known = int((~np.isnan(counts)).any(axis=1).sum())
        if known < FEWEST_YEARS - apart * SPARED_ON_ONE_LINE:
            raise _too_short(history, year, known, apart)
        if not (counts > 0).any():
            raise InsufficientData(
                f"Series {name!r} has only zeros before "
                f"{year}{' on that line of odd or even years' * apart}, "
                "so there is no run to follow."
            )
        if not table.whole and table.chosen_ages_lapsed[row]:
            raise InsufficientData(
                f"Age {list_ages(history.ages)} is missing from the last {RECENT_YEARS} years of series "
                f"{name!r}, so its forecast would ignore them. Store those years' ages, or leave `ages` out."
            )
        for covariate in self.covariates:
            for age in history.ages if table.by_age[row] else [None]:
                covariate.lag(history, age)
        if self.blend:
            other_forecasts(history, self.blend, table.years[: row + 1])

    def _outcomes(
        self, history: History, table: CountTable, rng: np.random.Generator
    ) -> list[Sequence[Outcome]]:
        return past_outcomes(self.members, history, table.years.tolist(), rng) if self.members else []

    def _record(
        self, history: History, table: CountTable, outcomes: Sequence[Sequence[Outcome]]
    ) -> EnsembleRecord:
        stock = Stock(history, table.for_last_year(), self.learned, self.covariates, self.blend)
        if self.members:
            return members_record(stock, self.members, [row[: len(table.years)] for row in outcomes])
        return default_record(stock)

    def _read(self, history: History, record: EnsembleRecord, year: int) -> Forecast:
        forecast = forecast_from(record, year)
        years = record.table.years[record.table.years <= year]
        notes = [note for one in self.covariates for note in about_covariate(one, history, years, forecast)]
        return replace(forecast, warnings=[*forecast.warnings, *notes]) if notes else forecast


def _too_short(history: History, year: int, known: int, apart: bool = False) -> InsufficientData:
    if apart:
        return InsufficientData(
            f"The odd and even years of {history.run.name!r} are separate lines, and the line of {year} has "
            f"only {number_of(known, 'count')}, too few to forecast from. Ask for a year of the other line."
        )
    return InsufficientData(
        f"The ensemble needs at least {FEWEST_YEARS} years of {history.run.name!r} before {year}, and "
        f"has {known}."
    )
