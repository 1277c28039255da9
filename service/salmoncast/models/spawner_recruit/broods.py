"""What both spawner-recruit models share: broods lined up with their spawners, and harvest forecasts."""

from abc import abstractmethod
from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.age import OLDEST, Age
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.measure import FISHABLE, noun
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.series import HARVEST, RECRUITS, RETURNS, SPAWNERS, Floats, Ints, SeriesName
from salmoncast.domain.wording.notices import Kind
from salmoncast.fitting.cycles import WINDOW, alternates
from salmoncast.models.shared.covariates import PINK_AGE, Covariates, covariate_inputs
from salmoncast.models.shared.wording import counted, subject

RATE_YEARS = 5
BROOD = Age(0)
"""Stands for all of a brood's ages, as its recruits do."""

RATE_TAKEN_AS_KNOWN = Kind(
    "assumes_harvest_rate",
    "A harvest is forecast as a fixed share of the run.",
    "The harvest is {rate:.1%} of the {counted}, and that rate is taken as known.",
)


class BroodModel(Model):
    target: SeriesName = Field(
        default=RETURNS,
        description="The series to forecast. `harvest` is the run times a harvest rate, and "
        "`recruits` all that one brood year produces.",
    )
    covariates: Covariates = ()
    return_age: int | None = Field(
        default=None,
        ge=1,
        le=OLDEST,
        description="Years from spawning to return, for a run without ages. Pink salmon default to 2. "
        "`recruits` are filed by brood year, and do not use it.",
    )
    harvest_rate: float | None = Field(
        default=None,
        gt=0,
        le=1,
        description=f"For `target: harvest`: the share of the run that is caught, from 0 to 1. By default, "
        f"the mean of the last {RATE_YEARS} years' rates.",
    )

    @model_validator(mode="after")
    def _rate_is_for_harvest(self) -> Self:
        if self.harvest_rate is not None and self.target != HARVEST:
            raise ValueError("`harvest_rate` gives a forecast of harvest, so set `target` to `harvest`")
        return self

    @abstractmethod
    def forecast_run(self, history: History, year: int, rng: np.random.Generator) -> Forecast: ...

    @abstractmethod
    def check_run(self, history: History, year: int) -> None: ...

    def inputs(self) -> Inputs:
        needed = {SPAWNERS, RETURNS} if self.target == HARVEST else {SPAWNERS}
        return Inputs(frozenset(needed)) | covariate_inputs(self.covariates)

    def check(self, history: History, year: int) -> None:
        if self.target == HARVEST:
            self._rate(history, year)
        self.check_run(self._run(history), year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        run = self.forecast_run(self._run(history), year, rng)
        if self.target != HARVEST:
            return run
        rate = self._rate(history, year)
        ages = [part.scaled(rate) for part in run.ages]
        return replace(
            run,
            point=run.point * rate,
            distribution=run.distribution.scaled(rate),
            ages=[part for part in ages if part.age in history.ages],
            parameters=[*run.parameters, Parameter("harvest_rate", rate), Parameter("run", run.point)],
            warnings=[
                *run.warnings,
                RATE_TAKEN_AS_KNOWN(rate=rate, counted=counted(self._run(history))),
            ],
        )

    def age_of(self, history: History, column: Age | None) -> Age:
        """The age at which the fish in one of the run's columns return."""
        if column:
            return column
        if history.target == RECRUITS:
            return BROOD
        if self.return_age is None and history.species != "pink":
            raise InsufficientData(
                f"Series {history.target!r} has no ages, so its fish cannot be traced to their spawners. "
                "Give `return_age`, or the species `pink`."
            )
        return Age(self.return_age) if self.return_age else PINK_AGE

    def _run(self, history: History) -> History:
        return replace(history, target=RETURNS) if self.target == HARVEST else history

    def _rate(self, history: History, year: int) -> float:
        if history.measure not in FISHABLE:
            raise InvalidInput(
                f"A harvest is a share of the run, but this stock's returns count its "
                f"{noun(history.measure)}. Store the run as `returns`, or forecast the harvest with another "
                "model."
            )
        if self.harvest_rate is not None:
            return self.harvest_rate
        returns = self._run(history).totals(np.arange(year - WINDOW, year))
        years = year - np.arange(RATE_YEARS, 0, -1) * (2 if alternates(returns) else 1)
        harvest, run = history.totals(years), self._run(history).totals(years)
        known = (run > 0) & ~np.isnan(harvest)
        if not known.all():
            raise InsufficientData(
                f"The mean harvest rate needs harvest and returns for {years[~known][0]}. Store them, "
                "or give `harvest_rate`."
            )
        rate = float(np.mean(harvest / run))
        if not 0 < rate <= 1:
            raise InsufficientData(
                f"The mean harvest rate comes to {rate:.0%} of the run. Give `harvest_rate`."
            )
        return rate


def spawners_of(history: History, brood_years: Ints, age: Age | None, lag: int = 0) -> Floats:
    """The spawners `lag` years before each brood. The last brood is the one to forecast."""
    spawners = history.annual(SPAWNERS).total(brood_years - lag)
    if np.isnan(spawners[-1]) or (lag == 0 and spawners[-1] == 0):
        raise InsufficientData(
            f"{subject(history, age)} needs the spawners of {brood_years[-1] - lag}, and series "
            f"{SPAWNERS!r} has none."
        )
    return spawners
