"""The in-season model."""

import math
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import AgeForecast, Fit, Forecast, Parameter, SeasonDay, Update
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Model
from salmoncast.domain.series import SeriesName, Year
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.inseason.likelihood import FEWEST_SEASONS, Likelihood
from salmoncast.models.inseason.seasons import Seasons, date_of, day_index
from salmoncast.models.inseason.update import evidence_weight, update
from salmoncast.models.preseason import PreseasonModel
from salmoncast.models.shared.combination import past_outcomes

RECORD_SEASONS = 12
"""How many earlier updates are replayed to weight the series. Each costs a forecast by the prior."""


class Inseason(Model):
    """A preseason forecast, updated by daily counts or a test-fishery index up to a date.

    Earlier seasons show how the sum to that date depends on the size of the run and on how late it is.
    """

    name: Literal["inseason"] = "inseason"
    series: SeriesName = Field(description="The daily values, not cumulative.")
    date: str = Field(pattern=r"^[0-9]{2}-[0-9]{2}$", description="The last day to use, as `MM-DD`.")
    prior: PreseasonModel = Field(
        default_factory=Ensemble, description="Any preseason model; default `ensemble`."
    )
    path: bool = Field(default=False, description="Also give the forecast as it stood on each earlier day.")
    break_year: Year | None = Field(
        default=None,
        description="The first year of new gear or a new site. From then on, earlier seasons are not "
        "compared.",
    )
    counts_run: bool | None = Field(
        default=None,
        description="Whether the series counts fish of the run itself, which then cannot be smaller than the "
        "count. By default, true if earlier seasons add up to no more than their runs.",
    )

    @field_validator("date")
    @classmethod
    def _is_a_day(cls, date: str) -> str:
        try:
            day_index(*map(int, date.split("-")))
        except ValueError:
            raise ValueError(f"{date} is no day of the year; write the month first, as in 06-25") from None
        return date

    @model_validator(mode="before")
    @classmethod
    def _default_prior(cls, options: Any) -> Any:
        if isinstance(options, dict) and "prior" not in options and "target" in options:
            return options | {"prior": {"name": "ensemble", "target": options["target"]}}
        return options

    @model_validator(mode="after")
    def _same_target(self) -> Self:
        if self.prior.target != self.target:
            raise ValueError(f"the prior forecasts {self.prior.target!r}, but the target is {self.target!r}")
        return self

    def inputs(self) -> Inputs:
        return self.prior.inputs() | Inputs(frozenset({self.series}), to_date={self.series: self.date})

    def check(self, history: History, year: int) -> None:
        self.prior.check(history, year)
        self._seasons(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        seasons, prior = self._seasons(history, year), self.prior.forecast(history, year, rng)
        counts_run = seasons.counts_the_run if self.counts_run is None else self.counts_run

        earlier = seasons.years[seasons.years < year][-RECORD_SEASONS:].tolist()
        (outcomes,) = past_outcomes(
            [self.prior], history, [] if self.prior.inputs().one_season else earlier, rng
        )
        past_priors = {one.year: one.distribution for one in outcomes if isinstance(one, Forecast)}

        def on(day: int) -> tuple[Distribution, float]:
            compared = seasons.compare(day)
            weight = evidence_weight(compared, past_priors, counts_run)
            floor = seasons.to_date(day) if counts_run else 0.0
            return update(prior.distribution, Likelihood.fit(compared), weight, floor), weight

        day = day_index(*map(int, self.date.split("-")))
        counted = np.flatnonzero(seasons.days_counted(day)).tolist()
        path = (
            [SeasonDay(date_of(year, i), seasons.to_date(i), on(i)[0]) for i in counted] if self.path else []
        )
        (distribution, weight), compared = on(day), seasons.compare(day)
        likelihood = Likelihood.fit(compared)
        parameters, fits = list(prior.parameters), list(prior.fits)
        if likelihood:
            se = np.sqrt(likelihood.variance * np.diag(likelihood.covariance))
            parameters += [
                Parameter("index_slope", likelihood.coefficients[1], se[1]),
                Parameter("index_lateness", likelihood.coefficients[2], se[2]),
                Parameter("index_weight", weight),
                Parameter("index_sigma", math.sqrt(likelihood.variance)),
            ]
            rows = compared.years[:-1], compared.runs, compared.sums[:-1], likelihood.fitted
            fits.insert(
                0, Fit(None, self.target, f"{self.series} to {self.date}", *rows, distribution.median, True)
            )
        whole = sum(max(age.point, 0) for age in prior.ages)
        factor = distribution.median / whole if whole else 0.0
        return Forecast(
            year,
            distribution.median,
            distribution,
            ages=[AgeForecast(a, max(p, 0) * factor, d.scaled(factor)) for a, p, d in prior.ages if factor],
            parameters=parameters,
            diagnostics={
                **prior.diagnostics,
                "seasons_compared": len(compared.runs),
                "counts_run": counts_run,
            },
            warnings=[*prior.warnings, *self._warnings(seasons, counted, day, likelihood is not None)],
            fits=fits,
            members=prior.members,
            update=Update(date_of(year, day), seasons.to_date(day), prior, path),
            engine=prior.engine,
        )

    def _seasons(self, history: History, year: int) -> Seasons:
        since = self.break_year if self.break_year and self.break_year <= year else None
        seasons = Seasons(history, self.series, year, since)
        if len(seasons.years) < FEWEST_SEASONS:
            raise InsufficientData(
                f"inseason needs at least {FEWEST_SEASONS} other "
                f"seasons{f' from {since} on' if since else ''} "
                f"with both {self.series!r} and a whole run, and has {len(seasons.years)}."
            )
        return seasons

    def _warnings(self, seasons: Seasons, counted: list[int], day: int, updated: bool) -> list[str]:
        if not counted:
            return [
                f"Series {self.series!r} has no days in {seasons.year} by {self.date}, so this is the prior."
            ]
        notes = []
        if not updated:
            notes.append(
                f"Fewer than {FEWEST_SEASONS} other seasons had fish on these days, so they add nothing."
            )
        if (missed := seasons.share_missed(counted[-1])) > 0.01:
            notes.append(
                f"Days without a value usually bring {missed:.0%} of the sum so far. They are left out of "
                "every season, not taken as zero."
            )
        last = date_of(seasons.year, counted[-1])
        if last < date_of(seasons.year, day):
            notes.append(f"Series {self.series!r} ends on {last}, so the update is as of that day.")
        return notes
