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

from salmoncast.domain.series import Floats, Ints
from salmoncast.models.inseason.seasons import Comparison


class Tuning(NamedTuple):
    """The constants that `benchmarks/skill_inseason.py` chooses again without the river that it scores."""

    memory: float = 0.18
    """A day's weight in the pace falls by a factor of e over this share of the run's duration."""
    fade: float = 0.8
    """The weight of a season against the next one's in the ratio, since run timing drifts."""
    few_fish: float = 0.004
    """This share of a season is added to every pace, so that a handful of fish say little."""


OLDEST_DAY_WEIGHT = 0.02
"""What every day keeps, so that a lull of a few days does not end the run."""
REST_SHIFT = 0.02
"""This share of a season is added to its rest, which may be nothing."""
ERROR_FADE = 0.95
TYPICAL_ERROR = 0.6
"""The error's SD on other rivers. It counts as one season of the series' own record."""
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
        days_ago = seasons.days[-1] - seasons.days
        recency = np.exp(-days_ago / (tuning.memory * duration)) + OLDEST_DAY_WEIGHT
        paces = np.maximum(seasons.then @ recency, 0) / seasons.sums
        shares = np.clip(seasons.then.sum(axis=1) / seasons.sums, 0, 1)
        ratios = np.log((paces + tuning.few_fish) / (1 - shares + REST_SHIFT))
        weights = faded(seasons.years, year, tuning.fade)
        weights /= weights.sum()

        so_far, usual_share = max(float(seasons.now.sum()), 0.0), float(weights @ shares)
        # Once much of a run should have passed, "few" is measured against the count and not the prior.
        size = min(expected, FAR_SHORT * so_far + (1 + REST_SHIFT - usual_share) ** 2 * expected)
        pace = max(float(seasons.now @ recency), 0.0) + tuning.few_fish * size
        return cls(
            so_far,
            math.log(pace) - float(weights @ ratios),
            _error_of(ratios, seasons.years, year, tuning.fade),
            float(weights @ (paces / (paces + tuning.few_fish))) ** 2,
            usual_share,
        )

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


def _error_of(ratios: Floats, years: Ints, year: int, fade: float) -> float:
    """The root mean square of each season's miss, when its ratio is taken from the seasons before it."""
    lags = np.subtract.outer(np.arange(1, len(ratios)), np.arange(len(ratios)))
    earlier = np.where(lags > 0, fade ** np.abs(lags), 0.0)
    misses = ratios[1:] - earlier @ ratios / earlier.sum(axis=1)
    weights = faded(years[1:], year, ERROR_FADE)
    return math.sqrt((weights @ misses**2 + TYPICAL_ERROR**2) / (weights.sum() + 1))
