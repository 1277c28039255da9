"""Adds up ages that each have a model of their own."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import sum_of
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import AgeForecast, Forecast, PointStatistic
from salmoncast.domain.results.workings import AgeModel, Workings
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice, Who, frame, merged
from salmoncast.models.choice.trials import Past
from salmoncast.models.shared.part import MATERIAL_PART

RECORD_YEARS = 20
"""How far back the ages' errors are compared."""
LARGEST_SCORE = 2.5
"""Keeps one wild miss from setting a correlation by itself."""
USUAL_CORRELATION, USUAL_YEARS = 0.3, 3
"""Ages share their last year at sea and their count, so a short record leans toward this. Chosen."""
PAIR_YEARS = 10
"""Each pair's correlation leans toward that of all pairs, as if this many more years had shown that."""
FEW_YEARS = 5

FEW_JOINT_YEARS = Kind(
    "assumed_age_correlation",
    "The ages' models have too short a record to show how their errors go together.",
    "The ages' models could be tried together in only {years:of past year}, so the interval of their sum "
    "leans on an assumed correlation of {usual} between their errors.",
)
OF_AGE = frame("{who}: {notice}")


class Tried(NamedTuple):
    model: Model
    forecast: Forecast
    past: Past


def correlation_of(pasts: list[Past]) -> Floats:
    """Between the normal scores of one-step errors. They are not centred: a shared bias is a shared error."""
    years = np.unique(np.concatenate([past.years for past in pasts]))
    scores, known = np.zeros((2, len(pasts), len(years)))
    for i, past in enumerate(pasts):
        at = np.searchsorted(years, past.years)
        scores[i, at], known[i, at] = (
            np.clip(special.ndtri(past.percentiles), -LARGEST_SCORE, LARGEST_SCORE),
            1,
        )
    squares = scores**2 @ known.T
    sizes, pairs = np.sqrt(squares * squares.T), ~np.eye(len(pasts), dtype=bool)
    shared = known @ known.T * (sizes > 0)
    seen = scores @ scores.T / np.where(sizes > 0, sizes, 1)
    usual_weight = USUAL_YEARS * pairs.sum()
    common = ((shared * seen)[pairs].sum() + usual_weight * USUAL_CORRELATION) / (
        shared[pairs].sum() + usual_weight
    )
    correlation = np.where(pairs, (shared * seen + PAIR_YEARS * common) / (shared + PAIR_YEARS), 1.0)
    # Pairs that rest on different years need not agree with one another.
    lift = max(-np.linalg.eigvalsh(correlation)[0], 0)
    return np.asarray((correlation + lift * np.eye(len(pasts))) / (1 + lift))


def added_up(year: int, ages: Mapping[Age, Tried], notes: list[Notice]) -> Forecast:
    forecasts = {age: tried.forecast for age, tried in ages.items()}
    point = sum(forecast.point for forecast in forecasts.values())
    correlation = correlation_of([tried.past for tried in ages.values()]) if len(ages) > 1 else None
    material = [
        set(tried.past.years) for tried in ages.values() if tried.forecast.point >= MATERIAL_PART * point
    ]
    if len(material) > 1 and (years := len(set.intersection(*material))) < FEW_YEARS:
        notes = [*notes, FEW_JOINT_YEARS(years=years, usual=USUAL_CORRELATION)]
    warnings = [
        notice if notice.age else OF_AGE(who=Who.of(age), notice=notice)
        for age, forecast in forecasts.items()
        for notice in forecast.warnings
    ]
    return Forecast(
        year,
        point,
        sum_of([forecast.distribution for forecast in forecasts.values()], correlation),
        _statistic([forecast.point_statistic for forecast in forecasts.values()]),
        [_as_age(age, forecast) for age, forecast in forecasts.items()],
        [one._replace(age=age) for age, forecast in forecasts.items() for one in forecast.parameters],
        warnings=merged([*warnings, *notes]),
        fits=[one._replace(age=age) for age, forecast in forecasts.items() for one in forecast.fits],
        members=[one._replace(age=age) for age, forecast in forecasts.items() for one in forecast.members],
        adjustments=[one._replace(age=age) for age, own in forecasts.items() for one in own.adjustments],
        engine=next((forecast.engine for forecast in forecasts.values() if forecast.engine), None),
        workings=_workings(ages),
    )


def _as_age(age: Age, forecast: Forecast) -> AgeForecast:
    return AgeForecast(
        age, forecast.point, forecast.distribution, forecast.ages[0].residuals if forecast.ages else None
    )


def _statistic(statistics: list[PointStatistic]) -> PointStatistic:
    if len(statistics) == 1 or set(statistics) == {"mean"}:
        return statistics[0]
    return "sum_of_medians" if set(statistics) == {"median"} else "combined"


def _workings(ages: Mapping[Age, Tried]) -> Workings:
    own = [tried.forecast.workings for tried in ages.values() if tried.forecast.workings]
    return Workings(
        ages=[_age_model(age, tried) for age, tried in ages.items()],
        choices=[choice for workings in own for choice in workings.choices],
        equations=[equation for workings in own for equation in workings.equations],
    )


def _age_model(age: Age, tried: Tried) -> AgeModel:
    past, some = tried.past, tried.past.observed > 0
    errors = np.abs(past.points[some] / past.observed[some] - 1)
    return AgeModel(
        age=str(age),
        name=tried.model.full_title,
        point=tried.forecast.point,
        mape=100 * float(errors.mean()) if some.any() else None,
        years=past.years[some].tolist(),
    )
