"""The in-season model."""

import datetime as dt
import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import AgeForecast, Fit, Forecast, Parameter, SeasonDay, Update
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Model
from salmoncast.domain.season import FiledUnder, SeasonCut, find_calendar
from salmoncast.domain.series import SeriesName, Year
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.inseason.likelihood import FEWEST_SEASONS, Likelihood
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import evidence_weight, update
from salmoncast.models.preseason import PreseasonModel
from salmoncast.models.shared.combination import past_outcomes

RECORD_SEASONS = 12
"""How many earlier updates are replayed to weight the series. Each costs a forecast by the prior."""


def _is_a_day(month_day: str) -> str:
    try:
        dt.date.fromisoformat(f"2000-{month_day}")  # a leap year
    except ValueError:
        raise ValueError(f"{month_day} is no day of the year; write the month first, as in 06-25") from None
    return month_day


MonthDay = Annotated[str, Field(pattern=r"^[0-9]{2}-[0-9]{2}$"), AfterValidator(_is_a_day)]


class Inseason(Model):
    """A preseason forecast, updated by daily counts or a test-fishery index up to a date.

    Earlier seasons show how the sum to that date depends on the size of the run and on how late it is.
    """

    name: Literal["inseason"] = "inseason"
    series: SeriesName = Field(description="The daily values, not cumulative.")
    date: MonthDay | None = Field(
        default=None, description="The last day to use, as `MM-DD`. By default, that of the latest count."
    )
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
    season_start: MonthDay | None = Field(
        default=None,
        description="A day between two seasons, as `MM-DD`, on which each begins. By default `01-01`, or "
        "the quietest time of year if fish pass at New Year.",
    )
    filed_under: FiledUnder | None = Field(
        default=None,
        description="For a season that crosses New Year, whether its run is filed under the year of its "
        "`start` or its `end`. By default, whichever matches the stored runs to the counts.",
    )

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
        return self.prior.inputs() | Inputs(frozenset({self.series}), to_date={self.series: self._cut})

    def settled(self, history: History, year: int | None) -> tuple[Self, int | None]:
        """Without a `date`, take the latest count's: of the season of `year`, or else of any season."""
        daily = history.daily(self.series)
        calendar = find_calendar(daily, history.run, self._cut)
        found: dict[str, str] = {}
        if calendar.crosses_new_year:
            found = {"season_start": calendar.start, "filed_under": calendar.filed_under}
        if self.date is None:
            seasons = calendar.years_of(daily)
            year = int(seasons[-1]) if year is None else year
            dates = daily.dates[seasons == year]
            found["date"] = f"{dates[-1].item():%m-%d}" if len(dates) else calendar.start
        return self.model_copy(update=found), year

    @property
    def _cut(self) -> SeasonCut:
        return SeasonCut(self.date, self.season_start, self.filed_under)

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

        day = (
            seasons.day_of(seasons.calendar.day_in(year, self.date))
            if self.date
            else int(np.flatnonzero(~np.isnan(seasons.now)).max(initial=1))
        )
        counted = np.flatnonzero(seasons.days_counted(day)).tolist()
        path = (
            [SeasonDay(seasons.date_of(i), seasons.to_date(i), on(i)[0]) for i in counted]
            if self.path
            else []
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
            update=Update(seasons.date_of(day), seasons.to_date(day), prior, path),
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
        last = seasons.date_of(counted[-1])
        if last < seasons.date_of(day):
            notes.append(f"Series {self.series!r} ends on {last}, so the update is as of that day.")
        return notes
