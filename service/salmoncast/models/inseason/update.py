"""Bayes' rule on a grid of runs."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from salmoncast.domain.distribution import KNOTS, Distribution, StudentT, Tabulated
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.series import Floats
from salmoncast.models.inseason.catchability import SMALLEST_SD, Catchability
from salmoncast.models.inseason.pace import REST_SHIFT, WITH_CATCH, Pace, Tuning
from salmoncast.models.inseason.seasons import Comparison, Seasons

FEWEST_SEASONS = 5
SURPRISE = 0.001
"""A prior made of draws ends somewhere, and the fish may not. This share goes to a thin, wide tail."""
_REACH, _STEPS = 8.0, 400
"""The grid of runs, each way from the prior on the log scale."""
_PEAK_STEPS = 150
_FLATTEST_SLOPE = 0.2
"""Below this, the season's sum points to no particular run."""


class Updated(NamedTuple):
    distribution: Distribution
    compared: Comparison
    fit: tuple[Pace, Catchability] | None
    """None where there is no count yet, or too few other seasons were counted on the same days."""


def update(prior: Distribution, seasons: Seasons, day: int, tuning: Tuning | None = None) -> Updated:
    """The forecast as it stands at the end of `day`."""
    compared = seasons.compare(day)
    seen = max(seasons.to_date(day) + seasons.caught_by(day), 0.0)
    floor = seen if seasons.counts_run else 0.0
    if not len(compared.days) or len(compared.years) < FEWEST_SEASONS:
        return Updated(posterior(prior, np.ones_like, np.empty(0), floor) if floor else prior, compared, None)
    catchability = Catchability.fit(compared, seasons.year)
    expected = math.exp(catchability.log_sum(np.array(_centre(prior))))
    tuning = tuning or (WITH_CATCH if seasons.has_catch else Tuning())
    pace = Pace.fit(compared, seasons.year, seasons.duration, expected, tuning)
    log_sums, integral = pace.likelihood()
    peak = log_sums[:: len(log_sums) // _PEAK_STEPS]
    if seasons.finished(day):
        if seasons.counts_run and catchability.is_full_count:
            return Updated(Tabulated(np.full(len(KNOTS), seen), (seen, 0.0)), compared, (pace, catchability))
        if seen:  # the season's sum is known
            log_sums, integral = math.log(seen) + SMALLEST_SD * np.array([-1, 1]), np.array([0.0, 1.0])
            peak = math.log(seen) + catchability.sigma * np.linspace(-_REACH, _REACH, _PEAK_STEPS)
    likely = np.empty(0)
    if catchability.slope > _FLATTEST_SLOPE:
        likely = catchability.centre + (peak - catchability.intercept) / catchability.slope
    distribution = posterior(
        prior, lambda log_runs: catchability.likelihood(log_runs, log_sums, integral), likely, floor
    )
    return Updated(distribution, compared, (pace, catchability))


def posterior(
    prior: Distribution, likelihood: Callable[[Floats], Floats], likely: Floats, floor: float
) -> Distribution:
    """`likelihood` is a function of ln(run), and `likely` holds points that trace its peak.

    No run is smaller than `floor`. The probability just under it is that of no more fish, and sits on it.
    """
    centre = _centre(prior)
    lowest = math.log(floor / (1 + REST_SHIFT)) if floor > 0 else -math.inf
    around_prior = np.linspace(centre - _REACH, max(centre, lowest) + _REACH, _STEPS)
    logs = np.unique(np.maximum(np.append(around_prior, likely), lowest))
    tail = StudentT(centre, 1.0, 3, log=True)

    def cdf_on(logs: Floats) -> Floats:
        below = (1 - SURPRISE) * prior.cdf(np.exp(logs)) + SURPRISE * tail.cdf(np.exp(logs))
        masses = np.maximum(np.diff(below if floor > 0 else np.append(0, below[1:])), 0)
        weighted = masses * likelihood((logs[1:] + logs[:-1]) / 2)
        if not weighted.sum() > 0:
            raise ModelFailure(
                "inseason finds no size of run that fits this season's counts. Check their unit, and that "
                "`counts_run` is true only of a series that counts fish of the run itself."
            )
        return np.append(0, np.cumsum(weighted) / weighted.sum())

    # A first, coarse pass finds where the posterior lies, so that the second can be fine there.
    logs = np.union1d(logs, np.interp(np.linspace(0, 1, _STEPS)[1:-1], cdf_on(logs), logs))
    return Tabulated.from_cdf(np.maximum(np.exp(logs), floor), cdf_on(logs))


def _centre(prior: Distribution) -> float:
    return math.log(prior.median or float(prior.quantile(0.99)) or 1.0)
