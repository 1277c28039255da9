"""An issued forecast beside what happened."""

import math

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import ForecastResult, Interval
from salmoncast.domain.series import DailySeries, Series


class ScoredInterval(Interval):
    covered: bool | None = Field(description="Whether what came fell inside it.")


class Verdict(Record):
    """The observed figures are null until the run is in and whole."""

    point: float = Field(description="The forecast, in fish.")
    intervals: list[ScoredInterval] = Field(description="The forecast's intervals.")
    observed: float | None = Field(description="In fish of the forecast's ages, from the latest data.")
    error: float | None = Field(description="Forecast minus observed, in fish.")
    percent_error: float | None = Field(description="That error as a percentage of what came.")
    percentile: float | None = Field(description="Where the run fell in the forecast, from 0 to 100.")


def observed_total(run: Series | DailySeries | None, year: int, ages: list[str] | None) -> float:
    """NaN until it is in and whole."""
    return float(run.total(np.array([year]), _parsed(ages))[0]) if isinstance(run, Series) else math.nan


def why_unobserved(run: Series | DailySeries | None, year: int, ages: list[str] | None) -> str | None:
    """For a year that has no total. None if it has no counts at all."""
    if not isinstance(run, Series) or year not in run.years[run.counted]:
        return None
    return run.why_no_total(year, _parsed(ages))


def verdict(result: ForecastResult, distribution: Distribution, total: float) -> Verdict:
    observed = None if math.isnan(total) else total
    return Verdict(
        point=result.point,
        intervals=[
            ScoredInterval(
                **i.model_dump(), covered=None if observed is None else i.lower <= observed <= i.upper
            )
            for i in result.intervals
        ],
        observed=observed,
        error=None if observed is None else result.point - observed,
        percent_error=100 * (result.point / observed - 1) if observed else None,
        percentile=None if observed is None else 100 * float(distribution.cdf(observed)),
    )


def _parsed(ages: list[str] | None) -> list[Age] | None:
    return None if ages is None else [parse_age(age) for age in set(ages)]
