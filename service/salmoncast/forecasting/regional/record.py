"""What each stock's method would have forecast in earlier years, at a bounded cost."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.evaluation.origins import forecast_each

RECORD_YEARS = 25
"""How far back each stock is forecast again."""
SLOW_FITS = 600
"""What the Stan, ARIMA and ETS methods of one total may spend on earlier years: a minute or two."""
STAN_DRAWS = 2000
"""Enough to place a past run in its forecast to about a percentile."""
LARGEST_SCORE = 3.0
"""Keeps one wild miss from setting a correlation or a spread by itself."""


@dataclass(frozen=True)
class Tried:
    """A forecast of an earlier year, and what came."""

    distribution: Distribution
    observed: float

    @cached_property
    def score(self) -> float:
        """Where the run fell in the forecast, as a standard normal score."""
        # The midpoint, because a run of zero can land on a lump of probability.
        percentile = (self.distribution.below(self.observed) + self.distribution.cdf(self.observed)) / 2
        return float(np.clip(special.ndtri(percentile), -LARGEST_SCORE, LARGEST_SCORE))


def slow_fits(model: Model, forecast: Forecast) -> int:
    """What one more year costs. Fits are counted, not timed, so that a job can be repeated exactly."""
    stan_fits = max(len(forecast.ages), 1) if forecast.engine else 0
    return stan_fits + model.slow_fits


def affordable_years(fits_a_year: int) -> int:
    """The length of each slow method's record."""
    return min(RECORD_YEARS, SLOW_FITS // max(fits_a_year, 1))


def record_of(
    model: Model, known: History, origins: Sequence[Origin], seed: int, advance: Callable[[float], None]
) -> dict[int, Tried]:
    """By year, leaving out those in which the run is unknown or could not have been forecast."""
    if model.inputs().one_season:
        return {}
    observed = known.totals(np.array([origin.year for origin in origins], int)).tolist()
    runs = {origin: run for origin, run in zip(origins, observed, strict=True) if not math.isnan(run)}
    outcomes = forecast_each(model.for_hindcast(STAN_DRAWS), known, list(runs), seed, advance)
    return {
        origin.year: Tried(outcome.distribution, run)
        for (origin, run), outcome in zip(runs.items(), outcomes, strict=True)
        if isinstance(outcome, Forecast)
    }
