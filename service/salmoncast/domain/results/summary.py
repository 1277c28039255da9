"""Turns a model's `Forecast` into the result that users get."""

import math
from collections.abc import Sequence
from typing import TypedDict

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution, interval_ends
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Fit, Forecast, Update
from salmoncast.domain.results.result import (
    DEFAULT_LEVELS,
    DEFAULT_QUANTILES,
    AdjustmentResult,
    AgeEstimate,
    BlendResult,
    DayEstimate,
    Estimate,
    FitResult,
    FittedYear,
    ForecastResult,
    InseasonResult,
    Interval,
    MemberResult,
    ParameterResult,
    PastRun,
    Probability,
    Provenance,
    Quantile,
    ScenarioEstimate,
    SeasonTiming,
    StockEstimate,
)
from salmoncast.domain.wording.words import plain

Threshold = tuple[str | None, float]


def intervals(distribution: Distribution, levels: Sequence[float]) -> list[Interval]:
    ends = iter(distribution.ordered_quantiles(interval_ends(levels)))
    return [Interval(level=level, lower=next(ends), upper=next(ends)) for level in levels]


def quantiles(distribution: Distribution, ps: Sequence[float]) -> list[Quantile]:
    return [
        Quantile(p=p, value=value) for p, value in zip(ps, distribution.ordered_quantiles(ps), strict=True)
    ]


def probabilities(distribution: Distribution, thresholds: Sequence[Threshold]) -> list[Probability]:
    odds = ((name, threshold, float(distribution.below(threshold))) for name, threshold in thresholds)
    return [Probability(name=name, threshold=at, above=1 - below, below=below) for name, at, below in odds]


def past_runs(history: History) -> list[PastRun]:
    years = history.run.years
    totals = zip(years.tolist(), history.totals(years).tolist(), strict=True)
    lines = ("even", "odd") if history.has_lines else (None, None)
    return [
        PastRun(year=year, value=run, line=lines[year % 2]) for year, run in totals if not math.isnan(run)
    ]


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
            for age, point, distribution, _ in forecast.ages
        ],
        parameters=[
            ParameterResult(name=name, title=_title(name), age=_text(age), estimate=estimate, se=se)
            for name, estimate, se, age in forecast.parameters
        ],
        diagnostics=dict(forecast.diagnostics),
        warnings=[],
        provenance=provenance.model_copy(update={"engine": forecast.engine}),
        history=list(past),
        fits=[_fit(fit) for fit in forecast.fits],
        members=[
            MemberResult(
                name=name,
                title=_title(name),
                dropped_plain=_title(dropped),
                age=_text(age),
                point=point,
                weight=weight,
                dropped=dropped,
            )
            for name, point, weight, age, dropped in forecast.members
        ],
        adjustments=[
            AdjustmentResult(age=_text(age), average=average, point=point, reason=reason)
            for age, average, point, reason in forecast.adjustments
        ],
        workings=forecast.workings,
        blend=BlendResult(**forecast.blend._asdict()) if forecast.blend else None,
        scenarios=[
            ScenarioEstimate(value=value, discrepancy=discrepancy, **_estimate(point, distribution, levels))
            for value, point, distribution, discrepancy in forecast.scenarios
        ],
        inseason=_inseason(forecast.update, levels) if forecast.update else None,
        stocks=[
            StockEstimate(stock=stock, **_estimate(point, distribution, levels))
            for stock, point, distribution in forecast.stocks
        ],
    ).warn(*forecast.warnings)


class _EstimateFields(TypedDict):
    point: float
    median: float
    intervals: list[Interval]


def _estimate(point: float, distribution: Distribution, levels: Sequence[float]) -> _EstimateFields:
    return {"point": point, "median": distribution.median, "intervals": intervals(distribution, levels)}


def _inseason(update: Update, levels: Sequence[float]) -> InseasonResult:
    left = update.to_come
    return InseasonResult(
        **dict(update.figures),
        still_to_come=Estimate(**_estimate(left.median, left, levels)) if left else None,
        date=update.date,
        to_date=update.to_date,
        prior=Estimate(**_estimate(update.prior.point, update.prior.distribution, levels)),
        path=[
            DayEstimate(date=date, to_date=to_date, **_estimate(distribution.median, distribution, levels))
            for date, to_date, distribution in update.path
        ],
        seasons=[SeasonTiming(**season._asdict()) for season in update.seasons],
    )


def _fit(fit: Fit) -> FitResult:
    rows = zip(fit.years.tolist(), fit.x.tolist(), fit.observed.tolist(), fit.fitted.tolist(), strict=True)
    return FitResult(
        age=_text(fit.age),
        predictor=fit.predictor,
        predictor_title=_title(fit.predictor),
        response=fit.response,
        log=fit.log,
        next_x=fit.next_x,
        statistics=dict(fit.statistics or {}),
        years=[FittedYear(year=year, x=x, observed=y, fitted=fitted) for year, x, y, fitted in rows],
    )


def _text(age: Age | None) -> str | None:
    return None if age is None else str(age)


def _title(text: str | None) -> str | None:
    return None if text is None or plain(text) == text else plain(text)
