"""The in-season model."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.forecast import Fit, Forecast, Parameter, SeasonDay, Update
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.season import FiledUnder, SeasonCut, find_calendar
from salmoncast.domain.series import SeriesName, Year
from salmoncast.domain.words import joined
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.inseason.notes import warnings_about
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import FEWEST_SEASONS, Updated, update
from salmoncast.models.preseason import PreseasonModel


def _is_a_day(month_day: str) -> str:
    try:
        dt.date.fromisoformat(f"2000-{month_day}")  # a leap year
    except ValueError:
        raise ValueError(f"{month_day} is no day of the year; write the month first, as in 06-25") from None
    return month_day


MonthDay = Annotated[str, Field(pattern=r"^[0-9]{2}-[0-9]{2}$"), AfterValidator(_is_a_day)]


class Inseason(Model):
    """A preseason forecast, updated by daily counts or a test-fishery index up to a date.

    Earlier seasons show how much is still to come after counts like the latest days', and how a season's
    sum follows its run.
    """

    title: ClassVar[str] = "in-season update"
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

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        return self.model_copy(update={"prior": change(self.prior)})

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
        return self._updated(self._seasons(history, year), self.prior.forecast(history, year, rng))

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        """The prior is most of the work, so this takes one pass wherever the prior does."""
        priors = self.prior.forecast_many(history, origins, rng)
        if priors is None:
            return None
        outcomes: list[Outcome] = []
        for origin, prior in zip(origins, priors, strict=True):
            try:
                seasons = self._seasons(history.known_at(origin, self.inputs()), origin.year)
                outcomes.append(self._updated(seasons, prior) if isinstance(prior, Forecast) else prior)
            except SalmoncastError as refusal:
                outcomes.append(refusal.with_traceback(None))
        return outcomes

    def _updated(self, seasons: Seasons, prior: Forecast) -> Forecast:
        year, day = seasons.year, self._last_day(seasons)
        now = update(prior.distribution, seasons, day)
        path = [
            SeasonDay(
                seasons.date_of(i), seasons.to_date(i), update(prior.distribution, seasons, i).distribution
            )
            for i in (seasons.days_counted(day).tolist() if self.path else ())
        ]
        point, whole = now.distribution.median, sum(max(age.point, 0) for age in prior.ages)
        factor = point / whole if whole else 0.0
        return Forecast(
            year,
            point,
            now.distribution,
            ages=[age.scaled(factor) for age in prior.ages if factor],
            parameters=[*prior.parameters, *_parameters(now)],
            diagnostics={
                **prior.diagnostics,
                "seasons_compared": len(now.compared.years),
                "counts_run": seasons.counts_run,
                "usual_share": now.fit[0].usual_share if now.fit else None,
                "season_first_day": str(seasons.calendar.first_day(year)),
            },
            warnings=[*prior.warnings, *warnings_about(self.series, seasons, day, prior.distribution, now)],
            fits=[*self._fits(now, seasons.date_of(day)), *prior.fits],
            members=prior.members,
            update=Update(seasons.date_of(day), seasons.to_date(day), prior, path, seasons.running_totals()),
            engine=prior.engine,
        )

    def _seasons(self, history: History, year: int) -> Seasons:
        since = self.break_year if self.break_year and self.break_year <= year else None
        seasons = Seasons(history, self.series, year, since, self.counts_run)
        if len(seasons.years) < FEWEST_SEASONS:
            why = (
                f"needs at least {FEWEST_SEASONS} other "
                f"seasons{f' from {since} on' if since else ''} "
                f"with both {self.series!r} and a whole run, and has {len(seasons.years)}."
            )
            raise InsufficientData(joined(" ", [self.named, why]))
        return seasons

    def _last_day(self, seasons: Seasons) -> int:
        if self.date is None and len(counted := seasons.days_counted()):
            return int(counted[-1])
        return seasons.day_of(seasons.calendar.day_in(seasons.year, self.date or seasons.calendar.start))

    def _fits(self, now: Updated, date: dt.date) -> list[Fit]:
        """Other seasons' sums to date against their runs, with the line that usual timing would give."""
        if now.fit is None:
            return []
        (pace, catchability), then = now.fit, now.compared
        usual = pace.usual_share * np.exp(catchability.log_sum(np.log(then.runs)))
        rows = then.years, then.runs, np.maximum(then.then.sum(axis=1), 0), usual
        return [
            Fit(None, self.target, f"{self.series} to {date:%m-%d}", *rows, now.distribution.median, True)
        ]


def _parameters(now: Updated) -> list[Parameter]:
    if now.fit is None:
        return []
    pace, catchability = now.fit
    return [
        Parameter("index_slope", catchability.slope, catchability.slope_se),
        Parameter("index_weight", pace.weight),
        Parameter("index_sigma", catchability.sigma),
        Parameter("pace_sigma", pace.sigma),
    ]
