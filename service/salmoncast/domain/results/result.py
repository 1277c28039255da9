"""A forecast as users get it. These shapes are stored and served, so fields are only ever added."""

import datetime as dt
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from salmoncast.build import VERSION, build
from salmoncast.domain.measure import MEASURES_HELP, Measure, measure_of
from salmoncast.domain.results.forecast import Diagnostic, PointStatistic
from salmoncast.domain.results.records import (
    Extended,
    MaybeNumber,
    Record,
    Title,
    Warned,
    finite_or_none,
)
from salmoncast.domain.results.rule_result import RuleResult
from salmoncast.domain.results.season_result import SeasonFigures
from salmoncast.domain.results.workings import Odds, Workings

DEFAULT_LEVELS = (0.5, 0.8, 0.9)
DEFAULT_QUANTILES = (0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975)


class Interval(Record):
    """A central prediction interval."""

    level: float = Field(description="The probability that it holds, such as 0.8.")
    lower: float = Field(description="Its lower end, in fish.")
    upper: float = Field(description="Its upper end, in fish.")


class Quantile(Record):
    p: float = Field(description="The probability of `value` or less.")
    value: float = Field(description="In fish.")


class Probability(Extended):
    name: str | None = Field(description="The stock's name for this target; null for a plain threshold.")
    threshold: float = Field(description="In fish.")
    above: float = Field(description="The probability of reaching the threshold or more.")
    below: float = Field(description="The probability of falling short of it.")
    ages: list[str] | None = Field(
        default=None,
        exclude_if=lambda ages: ages is None,
        description="The ages that this target counts. Present only where they are not the forecast's.",
    )


class Estimate(Record):
    point: float = Field(description="The forecast, in fish.")
    median: float = Field(description="The size with even odds of being passed, in fish.")
    intervals: list[Interval] = Field(description="One for each level that was asked for.")


class AgeEstimate(Estimate):
    age: str = Field(description="European (`1.3`) or total (`4`).")


class GoalEstimate(Estimate):
    ages: list[str] = Field(description="The ages that the stock's targets and goal count.")


class StockEstimate(Estimate, Extended):
    stock: str = Field(description="The stock's id.")
    name: str | None = Field(default=None, description="The stock's name.")
    species: str | None = Field(default=None, description="The stock's species, if it has one.")
    model: str | None = Field(default=None, description="The model that forecast it, with its options.")
    model_title: Title = None
    ages: list[str] | None = Field(default=None, description="The ages that were added up; null for all.")
    measure: Measure = Field(default="run", description="What its forecast counts.")


class Subtotal(Estimate):
    species: str | None = Field(description="Null for the stocks that have none.")
    stocks: list[str] = Field(description="The ids of the stocks in it.")


class PastTotal(Estimate):
    year: int = Field(description="The return year, forecast from the years before it.")
    observed: float = Field(description="The total that came, in fish.")


class TotalHindcast(Record):
    """How the same total would have been forecast in earlier years."""

    years: list[PastTotal] = Field(description="Those in which every stock has a forecast and a count.")
    mpe: float | None = Field(description="Mean percent error, forecast minus observed.")
    mape: float | None = Field(description="Mean absolute percent error.")
    mean_abs_log_error: float | None = Field(description="Mean of |ln(forecast / observed)|.")
    coverage_80: float | None = Field(description="The share of those years inside their 80% interval.")


class ScenarioEstimate(Estimate):
    value: float = Field(description="A possible value of the season's indicator, in its own unit.")
    discrepancy: float = Field(description="The probability between the point and the preseason forecast.")


class DayEstimate(Estimate):
    date: dt.date = Field(description="The last day that this forecast used.")
    to_date: float = Field(description="The daily series summed up to that day, in its own unit.")


class SeasonTiming(Record):
    year: int = Field(description="The season's return year.")
    first_date: dt.date = Field(description="The day of the first value, moved into the forecast's season.")
    cumulative: list[float] = Field(
        description="The running total on each day from then, in the series' unit."
    )


class InseasonResult(SeasonFigures):
    date: dt.date = Field(description="The last day that was used.")
    to_date: float = Field(description="The daily series summed through `date`, in its own unit.")
    still_to_come: Estimate | None = Field(
        default=None, description="With `catch`, the fish that are neither counted nor caught yet."
    )
    prior: Estimate = Field(description="The preseason forecast that was updated.")
    path: list[DayEstimate] = Field(description="The forecast as it stood on each day, if asked for.")
    seasons: list[SeasonTiming] = Field(
        default=[], description="Earlier seasons whole, then this one so far."
    )


class ParameterResult(Record):
    name: str = Field(description="As the model's equations call it.")
    title: Title = None
    age: str | None = Field(description="The age whose fit it belongs to; null for the total's.")
    estimate: MaybeNumber = Field(description="On the scale of the model's equations.")
    se: MaybeNumber = Field(description="Its standard error or posterior SD, on the same scale.")


class MemberResult(Record):
    name: str = Field(description="What the member forecasts from, or its model.")
    title: Title = None
    age: str | None = Field(description="The age that it forecast; null for the total.")
    point: MaybeNumber = Field(description="Its own forecast, in fish.")
    weight: float = Field(description="Its share of the average, from 0 to 1.")
    dropped: str | None = Field(description="Why the member has no weight.")
    dropped_plain: Title = None


class AdjustmentResult(Record):
    age: str | None = Field(description="The age that was adjusted; null for the total.")
    average: float = Field(description="The members' weighted average, in fish.")
    point: float = Field(description="The forecast after the adjustment, in fish.")
    reason: str = Field(description="Why it was moved, in words.")


class BlendResult(Record):
    series: str = Field(description="The series that holds the other forecasts.")
    own_point: float = Field(description="The forecast without the blend, in fish.")
    other_point: float = Field(description="The other forecast, in fish.")
    other_weight: float = Field(description="Its share of the blend, from 0 to 1.")
    years: int = Field(description="The earlier years in which both were scored.")


class FittedYear(Record):
    year: int = Field(description="The return year.")
    x: float = Field(description="The predictor, in its own unit.")
    observed: float = Field(description="The response, in its own unit.")
    fitted: float = Field(description="What the fit gives for it, in the same unit.")


class FitResult(Record):
    age: str | None = Field(description="The age that was fitted; null for the total.")
    predictor: str = Field(description="What `x` is, in words.")
    predictor_title: Title = None
    response: str = Field(description="What is forecast, in words.")
    log: bool = Field(description="Whether errors are modelled on the log scale.")
    next_x: MaybeNumber = Field(description="The predictor behind this forecast, in its own unit.")
    statistics: dict[str, MaybeNumber] = Field(description="Such as `r_squared` and `f_p_value`.")
    years: list[FittedYear] = Field(description="The years in the fit.")


class PastRun(Record):
    year: int = Field(description="The return year.")
    value: float = Field(description="In fish.")
    line: Literal["odd", "even"] | None = Field(
        default=None,
        exclude_if=lambda line: line is None,
        description="Present where odd and even years are separate populations, as for pink salmon.",
    )


DailyCheckCode = Literal["negative_count", "future_date", "zero_days", "daily_outlier"]
CheckCode = Literal[
    "outlier",
    "unit_shift",
    "zero_run",
    "repeated_year",
    "incomplete_year",
    "parts_exceed_run",
    "stray_year",
    DailyCheckCode,
]


class DataCheck(Record):
    """Something in the data that may be a slip. It is a warning: the value was used as it stands."""

    code: CheckCode = Field(description="The kind of slip that it looks like.")
    series: str = Field(description="The series that holds it.")
    year: int = Field(description="Its year; for a shift, the first year at the new level.")
    age: str | None = Field(description="Its age; null where it concerns the whole year.")
    dates: list[dt.date] = Field(
        default=[], exclude_if=lambda dates: not dates, description="In a daily series, the days it concerns."
    )
    value: float = Field(description="The value, or the year's total, in fish.")
    usual_lower: float | None = Field(description="The lower end of what is usual, in fish.")
    usual_upper: float | None = Field(description="The upper end of what is usual, in fish.")
    message: str = Field(description="What was seen and what to do, in a sentence or two.")
    finding: str | None = Field(
        default=None, exclude_if=lambda text: text is None, description="What was seen, without the advice."
    )
    stock: str | None = Field(default=None, description="Whose data it is, in a total of several stocks.")


class Provenance(Record):
    """What it takes to get the same numbers again."""

    version: str = Field(description="Of Salmoncast.")
    build: str | None = Field(
        default=None,
        exclude_if=lambda build: build is None,
        description="Changes whenever the code or a learned constant does. Version 0.1.0 had none.",
    )
    model: dict[str, object] = Field(
        description="The model, with every option resolved; empty in a hindcast."
    )
    seed: int = Field(description="Of the random numbers.")
    engine: str | None = Field(default=None, description="The Stan engine, where one ran.")
    stock: str | None = Field(default=None, description="The stock's id; null for a file or a total.")
    revision: int | None = Field(default=None, description="The stock's data revision.")
    stock_revisions: dict[str, int] = Field(default={}, description="Each stock's, in a regional total.")
    covariate_revisions: dict[str, int] = Field(default={}, description="Those of shared covariates.")

    @classmethod
    def of(cls, model: dict[str, object], seed: int, **source: object) -> "Provenance":
        return cls.model_validate(
            {"version": VERSION, "build": build(), "model": model, "seed": seed, **source}
        )


class ForecastResult(Warned):
    """The forecast of the total over the requested ages. Sizes are in fish, or in an index's own unit."""

    year: int = Field(description="The return year that is forecast.")
    measure: Measure = Field(default="run", description=f"What is counted: {MEASURES_HELP}")
    point: float = Field(description="The figure that the method's authors recommend, in fish.")
    point_statistic: PointStatistic = Field(description="What kind of figure `point` is.")
    odds: Odds = Field(
        default="model", description="Whether the distribution is the `model`'s own, or from its `record`."
    )
    mean: float = Field(description="The expected size, in fish.")
    median: float = Field(description="The size with even odds of being passed, in fish.")
    sd: float = Field(description="The standard deviation, in fish.")
    intervals: list[Interval] = Field(description="One for each level that was asked for.")
    quantiles: list[Quantile] = Field(description="One for each probability that was asked for.")
    probabilities: list[Probability] = Field(
        description="The request's thresholds, then the stock's targets."
    )
    ages: list[AgeEstimate] = Field(description="Each age's part, for models that forecast by age.")
    goal_ages: GoalEstimate | None = Field(
        default=None, description="The forecast that answers the stock's targets, if they count other ages."
    )
    goal_answered: bool = Field(
        default=True,
        description="False if the stock's targets and goal count ages that could not be forecast.",
    )
    rule: RuleResult | None = Field(default=None, description="What the stock's harvest rule allows.")
    parameters: list[ParameterResult] = Field(description="The model's estimates.")
    diagnostics: dict[str, Annotated[Diagnostic, BeforeValidator(finite_or_none)]] = Field(
        description="Checks of the fit, such as `r_hat` and `ess_bulk` for a Stan model."
    )
    checks: list[DataCheck] = Field(default=[], description="Possible slips in the data that was used.")
    excluded_years: list[int] = Field(default=[], description="Return years that were left out of every fit.")
    provenance: Provenance = Field(description="What it takes to get the same numbers again.")
    history: list[PastRun] = Field(description="The same total in the earlier years where it is whole.")
    fits: list[FitResult] = Field(description="The fitted relationships, for plots.")
    members: list[MemberResult] = Field(description="What a combined forecast was made of.")
    adjustments: list[AdjustmentResult] = Field(default=[], description="What was done to their average.")
    series_titles: dict[str, str] = Field(
        default={}, description="Their owner's spelling of the series that the model read, by name."
    )
    workings: Workings | None = Field(
        default=None, description="The equations and the tables of candidates of an agency's own method."
    )
    blend: BlendResult | None = Field(default=None, description="How another's forecast was mixed in.")
    scenarios: list[ScenarioEstimate] = Field(description="The forecast over a range of indicator values.")
    inseason: InseasonResult | None = Field(description="How the season's counts moved the forecast.")
    region: str | None = Field(default=None, description="The region that a total is of.")
    stocks: list[StockEstimate] = Field(description="The parts of a regional total.")
    sum_of_points: float | None = Field(
        default=None,
        description="The stocks' points added up, in fish. Runs are skewed, so a total's median is higher.",
    )
    subtotals: list[Subtotal] = Field(default=[], description="A regional total's parts by species.")
    hindcast: TotalHindcast | None = Field(default=None, description="A regional total's own record.")

    @model_validator(mode="after")
    def _measure_of_an_older_result(self) -> Self:
        if "measure" not in self.model_fields_set and "target" in self.provenance.model:
            self.measure = measure_of(str(self.provenance.model["target"]), "run")
        return self
