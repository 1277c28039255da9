"""The default forecast."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.evaluation.origins import try_forecast
from salmoncast.models.ensemble.forecast import forecast_from
from salmoncast.models.ensemble.learned import LEARNED, Learned
from salmoncast.models.ensemble.predictors import Layout
from salmoncast.models.ensemble.record import Record, default_record, members_record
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


class Ensemble(Model):
    """The default: a weighted average of small regressions on whatever the stock has.

    Each age is forecast from its own level, its siblings, its spawners and its cycle line. Members are
    weighted by their past errors, and the interval comes from the total's. It needs five years of returns,
    with or without ages, and reads only earlier years even in a jackknife.
    """

    name: Literal["ensemble"] = "ensemble"
    covariates: Covariates = ()
    members: tuple[SingleModel, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_MEMBERS,
        description="Models to average in place of its own.",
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

    def inputs(self) -> Inputs:
        return member_inputs(self.members) if self.members else covariate_inputs(self.covariates)

    def check(self, history: History, year: int) -> None:
        run = history.run
        years = run.years[run.years < year]
        columns = history.chosen_ages or run.columns
        counts = np.column_stack([run.at(years, age) for age in columns])
        known = int((~np.isnan(counts)).any(axis=1).sum())
        if known < FEWEST_YEARS:
            raise InsufficientData(
                f"The ensemble needs at least {FEWEST_YEARS} years of {run.name!r} before {year}, and "
                f"has {known}."
            )
        if not (counts > 0).any():
            raise InsufficientData(
                f"Series {run.name!r} has only zeros before {year}, so there is no run to follow."
            )
        for covariate in self.covariates:
            for age in history.ages if _by_age(history, year) else [None]:
                covariate.lag(history, age)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        self.check(history, year)
        return self._read(self._record(history, year, rng), history, year)

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        mixed = history.ages and None in history.run.columns
        if mixed or any(covariate.months for covariate in self.covariates):
            return None  # the layout, or the anomalies, change with the cut
        state = rng.bit_generator.state
        outcomes: dict[Origin, Outcome] = {}
        for known, group in by_first_year(self, history, origins):
            rng.bit_generator.state = state
            record = self._record(known, max(group).year, rng)
            for origin in group:
                try:
                    self.check(known, origin.year)
                    outcomes[origin] = self._read(record, known, origin.year)
                except SalmoncastError:
                    outcomes[origin] = try_forecast(self, history, origin, 0)
        return [outcomes[origin] for origin in origins]

    def _record(self, history: History, year: int, rng: np.random.Generator) -> Record:
        if not self.members:
            return default_record(
                Layout.of(history, year, self.covariates, _by_age(history, year)), self.learned
            )
        years = np.arange(history.run.first_year, year + 1)
        outcomes = past_outcomes(self.members, history, years.tolist(), rng)
        return members_record(self.members, outcomes, history, years, self.learned.variance_ratio)

    def _read(self, record: Record, history: History, year: int) -> Forecast:
        forecast = forecast_from(record, year)
        used = {member.name for member in forecast.members}
        notes = [
            f"Covariate {covariate.label} has too few years beside the returns, so it is not used."
            for covariate in self.covariates
            if not any(covariate.label in name for name in used)
        ]
        if history.ages and record.ages == (None,) and not self.members:
            notes.append("Too few recent years have ages, so the run is forecast from its totals.")
        return replace(forecast, warnings=[*forecast.warnings, *notes])


def _by_age(history: History, year: int) -> bool:
    """A series may have ages in some years and totals in others."""
    run = history.run
    if history.chosen_ages or None not in run.columns:
        return True
    years = run.years[run.years < year]
    aged = np.isnan(run.at(years)) & ~np.isnan(run.total(years))
    return bool(run.ages) and bool(aged[-FEWEST_YEARS:].all())
