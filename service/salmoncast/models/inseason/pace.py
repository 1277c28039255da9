"""What the counts so far say about the season's whole sum.

The pace is the count so far with the latest days weighing most. It tells a late run from a weak one,
since the first is still building when the second is not. In each season

    ln(pace) = ln(rest of the season) + ratio + error,

and the series' own earlier seasons give the ratio on this date and the size of the error.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats, Ints
from salmoncast.models.inseason.seasons import Comparison


class Tuning(NamedTuple):
    """`benchmarks/skill_inseason.py` chooses the first three again without the river that it scores."""

    memory: float = 0.18
    """A day's weight in the pace falls by a factor of e over this share of the run's duration."""
    fade: float = 0.8
    """The weight of a season against the next one's in the ratio, since run timing drifts."""
    few_fish: float = 0.004
    """This share of a season is added to every pace, so that a handful of fish say little."""
    oldest_day: float = 0.02
    """The weight that every day keeps, so that a lull of a few days does not end the run."""


WITH_CATCH = Tuning(oldest_day=0.005)
"""An opening makes a lull in the count above it, but none in the count and the catch together."""


MEMORY_MULTIPLES, MEMORY_ODDS = (1.0, math.inf), (9.0, 1.0)
"""Where timing is steady and single days are noisy, the plain count does better than the latest days.

Both are tried, and the series' own record moves these odds, which hold across rivers.
"""
REST_SHIFT = 0.02
"""This share of a season is added to its rest, which may be nothing."""
ERROR_FADE = 0.95
TYPICAL_ERROR, TYPICAL_SEASONS = 0.6, 2
"""The error's SD on other rivers, and its weight against the series' own record, in seasons."""
SMALLEST_ERROR = 0.1
"""Stands for one more miss in a record, which keeps a flawless one from claiming certainty."""
FAR_SHORT = 4
"""Where a late count is this many times under the expected season, `few_fish` shrinks with it."""
_LOGISTIC_SCALE = math.sqrt(3) / math.pi
"""Gives an SD of 1. Its tails are long, and yet more fish always favour a larger run, as a t's do not."""
_REACH, _STEPS = 12.0, 6000
"""The grid of rests, each way on the log scale."""


@dataclass(frozen=True)
class Pace:
    """This season's pace, and how the paces of others stood to their rests."""

    so_far: float
    log_rest: float
    """The rest that the pace points to, with its shift."""
    sigma: float
    weight: float
    """The power on the likelihood: near 0 on opening days, and soon near 1.

    Only a share of the usual pace is real fish, and a signal so diluted holds that share squared of its
    information.
    """
    usual_share: float
    """Of a season, on the days counted so far."""

    @classmethod
    def fit(cls, seasons: Comparison, year: int, duration: int, expected: float, tuning: Tuning) -> "Pace":
        """`expected` is this season's sum if the run comes in as the prior says."""
        memories = tuning.memory * duration * np.array(MEMORY_MULTIPLES)
        recency = np.exp(-np.outer(seasons.days[-1] - seasons.days, 1 / memories)) + tuning.oldest_day
        paces = np.maximum(seasons.then @ recency, 0) / seasons.sums[:, None]
        shares = np.clip(seasons.then.sum(axis=1) / seasons.sums, 0, 1)
        ratios = np.log((paces + tuning.few_fish) / (1 - shares[:, None] + REST_SHIFT))
        weights = faded(seasons.years, year, tuning.fade)
        weights /= weights.sum()
        mix, sigma = _record_of(ratios, seasons.years, year, tuning)

        so_far, usual_share = max(float(seasons.now.sum()), 0.0), float(weights @ shares)
        # Once much of a run should have passed, "few" is measured against the count and not the prior.
        size = min(expected, FAR_SHORT * so_far + (1 + REST_SHIFT - usual_share) ** 2 * expected)
        pace = np.maximum(seasons.now @ recency, 0) + tuning.few_fish * size
        log_rest = float((np.log(pace) - weights @ ratios) @ mix)
        # On opening days the added fish make every season look alike, so the record understates the error.
        real_fish = float(weights @ (paces / (paces + tuning.few_fish)) @ mix)
        sigma = math.hypot(sigma, TYPICAL_ERROR * (1 - real_fish))
        return cls(so_far, log_rest, sigma, real_fish**2, usual_share)

    def likelihood(self) -> tuple[Floats, Floats]:
        """A grid of ln(season's sum), and the likelihood's integral from the grid's start to each point."""
        steps = np.sinh(np.linspace(-4, 4, _STEPS)) / math.sinh(4)  # closest together at the peak
        log_rests = self.log_rest + _REACH * steps
        log_sums = np.log((self.so_far + np.exp(log_rests)) / (1 + REST_SHIFT))
        middle = (log_rests[1:] + log_rests[:-1]) / 2
        half_error = (middle - self.log_rest) / (2 * self.sigma * _LOGISTIC_SCALE)
        # The second term is the Jacobian from the error to the count, which is what was observed.
        log_density = -2 * np.logaddexp(half_error, -half_error) + np.log1p(self.so_far * np.exp(-middle))
        areas = np.exp(self.weight * log_density) * np.diff(log_sums)
        return log_sums, np.append(0, np.cumsum(areas))


def faded(years: Ints, year: int, fade: float) -> Floats:
    """Weights that fall with each season further from `year`. Years without a season do not count."""
    order = np.argsort(np.abs(years - year), kind="stable")
    return np.asarray(fade ** np.argsort(order), float)


def _record_of(ratios: Floats, years: Ints, year: int, tuning: Tuning) -> tuple[Floats, float]:
    """The weight of each memory, which are the columns of `ratios`, and the error's SD for that mix.

    Both come from how each season would have been missed, with its ratio taken from the seasons before it.
    """
    lags = np.subtract.outer(np.arange(1, len(ratios)), np.arange(len(ratios)))
    earlier = np.where(lags > 0, tuning.fade ** np.abs(lags), 0.0)
    misses = ratios[1:] - earlier @ ratios / earlier.sum(axis=1, keepdims=True)
    weights = faded(years[1:], year, ERROR_FADE)

    def variance(errors: Floats) -> Floats:
        own = (weights @ errors**2 + SMALLEST_ERROR**2) / weights.sum()
        return np.asarray(
            own * (TYPICAL_ERROR**2 / own) ** (TYPICAL_SEASONS / (weights.sum() + TYPICAL_SEASONS))
        )

    # Each memory's posterior probability, if its errors are normal.
    mix = special.softmax(np.log(MEMORY_ODDS) - weights.sum() / 2 * np.log(variance(misses)))
    return mix, math.sqrt(variance(misses @ mix))
