"""The in-season model."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from salmoncast.domain.daily import in_future
from salmoncast.domain.errors import InsufficientData, InvalidInput, SalmoncastError
from salmoncast.domain.fishery.so_far import still_to_come
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.measure import FISHABLE, Measure, measure_of, noun
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Fit, Forecast, Parameter, SeasonDay, Update
from salmoncast.domain.season import FiledUnder, SeasonCalendar, SeasonCut, find_calendar
from salmoncast.domain.series import DailySeries, SeriesName, Year
from salmoncast.domain.wording.words import joined, worded
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.inseason.counts import Days, Reading
from salmoncast.models.inseason.figures import figures_of
from salmoncast.models.inseason.notes import warnings_about
from salmoncast.models.inseason.periods import WEEK, DatedBy, Spacing
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import FEWEST_SEASONS, Updated, update
from salmoncast.models.preseason import PreseasonModel
from salmoncast.settings import today

LONGEST_TRAVEL = 60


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
    catch: SeriesName | None = Field(
        default=None,
        description="The daily catch below the count, in fish. `series` then counts the fish that escaped "
        "it. A day without a value had no catch.",
    )
    travel_days: int = Field(
        default=0,
        ge=0,
        le=LONGEST_TRAVEL,
        description="The days that fish take from the fishery to the count.",
    )
    dated_by: DatedBy | None = Field(
        default=None,
        description="Whether each value is of one `day`, or is the sum of a week or other period, dated by "
        "its last day (`period_end`) or its first (`period_start`). By default it is found from the data.",
    )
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
    season_end: MonthDay | None = Field(
        default=None,
        description="The last day of the run at the count, as `MM-DD`. Later fish belong to another run.",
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

    @model_validator(mode="after")
    def _catch_apart_from_count(self) -> Self:
        if self.catch == self.series:
            raise ValueError("`catch` and `series` name the same series, so its fish would be counted twice")
        if self.travel_days and not self.catch:
            raise ValueError("`travel_days` is the time from the fishery to the count, so it needs `catch`")
        return self

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        return self.model_copy(update={"prior": change(self.prior)})

    def inputs(self) -> Inputs:
        daily = {self.series: self._cut} | (
            {self.catch: self._cut._replace(catch=True)} if self.catch else {}
        )
        return self.prior.inputs() | Inputs(frozenset(daily), to_date=daily)

    def settled(self, history: History, year: int | None) -> tuple[Self, int | None]:
        """Without a `date`, take the latest count's: of the season of `year`, or else of any season.

        A value dated after today is a slip, and sets neither.
        """
        stored = [history.daily(name) for name in (self.series, self.catch) if name]
        past = [daily.only(~in_future(daily, today())) for daily in stored]
        calendar = find_calendar(past[0], history.run, self._cut)
        found: dict[str, str] = {}
        if calendar.crosses_new_year:
            found = {"season_start": calendar.start, "filed_under": calendar.filed_under}
        if self.date is None:
            if not len(past[0].dates):
                raise InsufficientData(f"Every value of series {self.series!r} is dated after today.")
            year = year or max(int(calendar.years_of(daily)[-1]) for daily in past if len(daily.dates))
            dates = [date for daily in past if (date := self._latest(daily, calendar, year))]
            found["date"] = f"{max(dates):%m-%d}" if dates else calendar.start
        return self.model_copy(update=found), year

    def _latest(self, daily: DailySeries, calendar: SeasonCalendar, year: int) -> dt.date | None:
        """The last day that the season of `year` has a value for."""
        dates: list[dt.date] = daily.dates[calendar.years_of(daily) == year].tolist()
        if not dates or self.dated_by != "period_start" or daily.name != self.series:
            return max(dates, default=None)
        days = Days(calendar, daily, year)
        end = days.date_of(int(Spacing.of(days.table(daily)[days.now], self.dated_by, WEEK).days[-1]))
        return min(end, today(), calendar._replace(end=None).last_day(year))

    @property
    def _cut(self) -> SeasonCut:
        return SeasonCut(self.date, self.season_start, self.filed_under, self.season_end)

    def check(self, history: History, year: int) -> None:
        self.prior.check(history, year)
        self._seasons(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        seasons = self._seasons(history, year)
        return self._updated(seasons, self.prior.forecast(history, year, rng), _measure(history))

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
                made = isinstance(prior, Forecast) and self._updated(seasons, prior, _measure(history))
                outcomes.append(made or prior)
            except SalmoncastError as refusal:
                outcomes.append(refusal.with_traceback(None))
        return outcomes

    def _updated(self, seasons: Seasons, prior: Forecast, measure: Measure) -> Forecast:
        year, day = seasons.year, self._last_day(seasons)
        now = update(prior.distribution, seasons, day)
        path = [
            SeasonDay(
                seasons.date_of(i), seasons.to_date(i), update(prior.distribution, seasons, i).distribution
            )
            for i in (seasons.days_reported(day).tolist() if self.path else ())
        ]
        point, whole = now.distribution.median, sum(max(age.point, 0) for age in prior.ages)
        factor = point / whole if whole else 0.0
        figures, counted = figures_of(seasons, day, now, measure), seasons.to_date(day)
        notes = warnings_about(seasons, day, prior.distribution, now, figures, measure)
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
            warnings=[*notes, *prior.warnings],
            fits=[*self._fits(now, seasons.date_of(day)), *prior.fits],
            members=prior.members,
            workings=prior.workings,
            update=Update(
                seasons.date_of(day),
                counted,
                prior,
                path,
                seasons.running_totals(),
                figures,
                still_to_come(now.distribution, counted, figures) if self.catch else None,
            ),
            engine=prior.engine,
        )

    def _seasons(self, history: History, year: int) -> Seasons:
        since = self.break_year if self.break_year and self.break_year <= year else None
        if self.catch and _measure(history) not in FISHABLE:
            raise InvalidInput(
                worded(
                    "The catch is added to the count to make up the run, but what is forecast here is the "
                    "{counted}. Leave `catch` out, or correct the stock's `measure`.",
                    "The catch is added to the count to make up the run, but what is forecast here is the "
                    "{counted}. Leave the catch out, or correct what the stock's returns count.",
                    counted=noun(_measure(history)),
                )
            )
        reading = Reading(self.catch, self.travel_days, self.dated_by, self.date)
        seasons = Seasons(history, self.series, year, since, self.counts_run, reading)
        if len(seasons.years) < FEWEST_SEASONS:
            why = (
                f"needs at least {FEWEST_SEASONS} other "
                f"seasons{f' from {since} on' if since else ''}"
                f"{f' ending on {self.season_end}' if self.season_end else ''} "
                f"with {f'{self.catch!r}, ' if self.catch else 'both '}{self.series!r} and a whole run, and "
                f"has {len(seasons.years)}."
            )
            raise InsufficientData(joined(" ", [self.named, why]))
        return seasons

    def _last_day(self, seasons: Seasons) -> int:
        known = [*seasons.days_of_the_count()[-1:].tolist(), *filter(None, [seasons.last_catch()])]
        if self.date is None and known:
            return int(max(known))
        return min(seasons.counts.days.day_named(self.date or seasons.calendar.start), seasons.end)

    def _fits(self, now: Updated, date: dt.date) -> list[Fit]:
        """Other seasons' sums to date against their runs, with the line that usual timing would give."""
        if now.fit is None:
            return []
        (pace, catchability), then = now.fit, now.compared
        usual = pace.usual_share * np.exp(catchability.log_sum(np.log(then.runs)))
        rows = then.years, then.runs, np.maximum(then.then.sum(axis=1), 0), usual
        summed = f"{self.series}{f' plus {self.catch}' if self.catch else ''} to {date:%m-%d}"
        return [Fit(None, self.target, summed, *rows, now.distribution.median, True)]


def _measure(history: History) -> Measure:
    return measure_of(history.target, history.measure)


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
