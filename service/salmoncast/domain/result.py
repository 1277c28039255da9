"""A forecast as users get it. These shapes are stored and served, so fields are only ever added."""

import datetime as dt
import math
from collections.abc import Sequence
from importlib.metadata import version
from typing import Annotated, TypedDict

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.forecast import Diagnostic, Fit, Forecast, PointStatistic, Update
from salmoncast.domain.history import History

VERSION = version("salmoncast")
DEFAULT_LEVELS = (0.5, 0.8, 0.9)
DEFAULT_QUANTILES = (0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975)


def _finite_or_none(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


MaybeNumber = Annotated[float | None, BeforeValidator(_finite_or_none)]


class Record(BaseModel):
    """Anything we send: it cannot hold NaN or Infinity."""

    model_config = ConfigDict(allow_inf_nan=False, json_schema_serialization_defaults_required=True)


class Interval(Record):
    """A central prediction interval."""

    level: float
    lower: float
    upper: float


class Quantile(Record):
    p: float
    value: float


class Probability(Record):
    name: str | None = Field(description="The stock's name for this target; null for a plain threshold.")
    threshold: float
    above: float = Field(description="The probability of reaching the threshold or more.")
    below: float


class Estimate(Record):
    point: float
    median: float
    intervals: list[Interval]


class AgeEstimate(Estimate):
    age: str


class StockEstimate(Estimate):
    stock: str


class ScenarioEstimate(Estimate):
    value: float = Field(description="A possible value of the season's indicator.")
    discrepancy: float = Field(description="The probability between the point and the preseason forecast.")


class DayEstimate(Estimate):
    date: dt.date
    to_date: float


class InseasonResult(Record):
    date: dt.date
    to_date: float = Field(description="The daily series summed up to and including `date`.")
    prior: Estimate = Field(description="The preseason forecast that was updated.")
    path: list[DayEstimate] = Field(description="The forecast as it stood on each day, if asked for.")


class ParameterResult(Record):
    name: str
    age: str | None
    estimate: MaybeNumber
    se: MaybeNumber


class MemberResult(Record):
    name: str
    age: str | None
    point: MaybeNumber
    weight: float
    dropped: str | None = Field(description="Why the member has no weight.")


class FittedYear(Record):
    year: int
    x: float
    observed: float
    fitted: float


class FitResult(Record):
    age: str | None
    predictor: str
    response: str
    log: bool = Field(description="Whether errors are modelled on the log scale.")
    next_x: MaybeNumber = Field(description="The predictor's value behind this forecast.")
    statistics: dict[str, MaybeNumber]
    years: list[FittedYear]


class PastRun(Record):
    year: int
    value: float


class Provenance(Record):
    """What it takes to get the same numbers again."""

    version: str
    model: dict[str, object] = Field(
        description="The model, with every option resolved; empty in a hindcast."
    )
    seed: int
    engine: str | None = Field(default=None, description="The Stan engine, where one ran.")
    stock: str | None = None
    revision: int | None = Field(default=None, description="The stock's data revision.")
    stock_revisions: dict[str, int] = Field(default={}, description="Each stock's, in a regional total.")
    covariate_revisions: dict[str, int] = Field(default={}, description="Those of shared covariates.")

    @classmethod
    def of(cls, model: dict[str, object], seed: int, **source: object) -> "Provenance":
        return cls.model_validate({"version": VERSION, "model": model, "seed": seed, **source})


class ForecastResult(Record):
    """The forecast of the total over the requested ages."""

    year: int
    point: float = Field(description="The figure that the method's authors recommend.")
    point_statistic: PointStatistic
    mean: float
    median: float
    sd: float
    intervals: list[Interval]
    quantiles: list[Quantile]
    probabilities: list[Probability]
    ages: list[AgeEstimate]
    parameters: list[ParameterResult]
    diagnostics: dict[str, Annotated[Diagnostic, BeforeValidator(_finite_or_none)]]
    warnings: list[str]
    provenance: Provenance
    history: list[PastRun] = Field(description="The same total in the earlier years where it is whole.")
    fits: list[FitResult]
    members: list[MemberResult]
    scenarios: list[ScenarioEstimate] = Field(description="The forecast over a range of indicator values.")
    inseason: InseasonResult | None
    stocks: list[StockEstimate] = Field(description="The parts of a regional total.")


Threshold = tuple[str | None, float]


def intervals(distribution: Distribution, levels: Sequence[float]) -> list[Interval]:
    bounds = ((level, *distribution.interval(level)) for level in levels)
    return [Interval(level=level, lower=lower, upper=upper) for level, lower, upper in bounds]


def quantiles(distribution: Distribution, ps: Sequence[float]) -> list[Quantile]:
    return [Quantile(p=p, value=float(distribution.quantile(p))) for p in ps]


def probabilities(distribution: Distribution, thresholds: Sequence[Threshold]) -> list[Probability]:
    odds = ((name, threshold, float(distribution.below(threshold))) for name, threshold in thresholds)
    return [Probability(name=name, threshold=at, above=1 - below, below=below) for name, at, below in odds]


def past_runs(history: History) -> list[PastRun]:
    years = history.run.years
    totals = zip(years.tolist(), history.totals(years).tolist(), strict=True)
    return [PastRun(year=year, value=value) for year, value in totals if not math.isnan(value)]


def summarise(
    forecast: Forecast,
    provenance: Provenance,
    past: Sequence[PastRun] = (),
    levels: Sequence[float] = DEFAULT_LEVELS,
    ps: Sequence[float] = DEFAULT_QUANTILES,
    thresholds: Sequence[Threshold] = (),
) -> ForecastResult:
    total = forecast.distribution
    return ForecastResult(
        **_estimate(forecast.point, total, levels),
        year=forecast.year,
        point_statistic=forecast.point_statistic,
        mean=total.mean,
        sd=total.sd,
        quantiles=quantiles(total, ps),
        probabilities=probabilities(total, thresholds),
        ages=[
            AgeEstimate(age=str(age), **_estimate(point, distribution, levels))
            for age, point, distribution in forecast.ages
        ],
        parameters=[
            ParameterResult(name=name, age=_text(age), estimate=estimate, se=se)
            for name, estimate, se, age in forecast.parameters
        ],
        diagnostics=dict(forecast.diagnostics),
        warnings=list(forecast.warnings),
        provenance=provenance.model_copy(update={"engine": forecast.engine}),
        history=list(past),
        fits=[_fit(fit) for fit in forecast.fits],
        members=[
            MemberResult(name=name, age=_text(age), point=point, weight=weight, dropped=dropped)
            for name, point, weight, age, dropped in forecast.members
        ],
        scenarios=[
            ScenarioEstimate(value=value, discrepancy=discrepancy, **_estimate(point, distribution, levels))
            for value, point, distribution, discrepancy in forecast.scenarios
        ],
        inseason=_inseason(forecast.update, levels) if forecast.update else None,
        stocks=[
            StockEstimate(stock=stock, **_estimate(point, distribution, levels))
            for stock, point, distribution in forecast.stocks
        ],
    )


class _EstimateFields(TypedDict):
    point: float
    median: float
    intervals: list[Interval]


def _estimate(point: float, distribution: Distribution, levels: Sequence[float]) -> _EstimateFields:
    return {"point": point, "median": distribution.median, "intervals": intervals(distribution, levels)}


def _inseason(update: Update, levels: Sequence[float]) -> InseasonResult:
    return InseasonResult(
        date=update.date,
        to_date=update.to_date,
        prior=Estimate(**_estimate(update.prior.point, update.prior.distribution, levels)),
        path=[
            DayEstimate(date=date, to_date=to_date, **_estimate(distribution.median, distribution, levels))
            for date, to_date, distribution in update.path
        ],
    )


def _fit(fit: Fit) -> FitResult:
    rows = zip(fit.years.tolist(), fit.x.tolist(), fit.observed.tolist(), fit.fitted.tolist(), strict=True)
    return FitResult(
        age=_text(fit.age),
        predictor=fit.predictor,
        response=fit.response,
        log=fit.log,
        next_x=fit.next_x,
        statistics=dict(fit.statistics or {}),
        years=[FittedYear(year=year, x=x, observed=y, fitted=fitted) for year, x, y, fitted in rows],
    )


def _text(age: Age | None) -> str | None:
    return None if age is None else str(age)
