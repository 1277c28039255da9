"""Log-scale distributions whose upper tail is held near the record."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from salmoncast.domain.distribution import Distribution, StudentT, Tabulated
from salmoncast.domain.series import Floats

TIMES_THE_RECORD = 10
"""Where a tail on the log scale stops. Chosen: left alone, it reaches billions of fish on a short series."""
LARGEST_LOG = 300.0
"""Keeps a far tail, and its square, finite."""


@dataclass(slots=True, eq=False)
class AtMost(Distribution):
    """`inner`, with whatever would pass `ceiling` sitting at it. `moments` are its mean and SD."""

    inner: Distribution
    ceiling: float
    moments: tuple[float, float]

    def quantile(self, p: ArrayLike) -> Floats:
        return np.minimum(self.inner.quantile(p), self.ceiling)

    def table(self) -> Floats:
        return np.minimum(self.inner.table(), self.ceiling)

    def cdf(self, x: ArrayLike) -> Floats:
        return np.where(np.asarray(x) >= self.ceiling, 1.0, self.inner.cdf(x))

    def scaled(self, factor: float) -> "AtMost":
        return AtMost(
            self.inner.scaled(factor), self.ceiling * factor, (self.mean * factor, self.sd * factor)
        )

    def to_json(self) -> dict[str, Any]:
        return Tabulated(self.table(), self.moments).to_json()

    @property
    def median(self) -> float:
        return min(self.inner.median, self.ceiling)

    @property
    def mean(self) -> float:
        return self.moments[0]

    @property
    def sd(self) -> float:
        return self.moments[1]


def bounded_log_t(
    location: float, scale: float, df: float, shift: float, record: float, mean: float | None = None
) -> AtMost:
    """Student's t on ln(count + `shift`), stopped at ten times the `record` count or its own median.

    The mean and SD are those of the lognormal between the same limits, unless the method has its own `mean`.
    """
    inner = StudentT(location, scale, df, True, shift)
    ceiling = TIMES_THE_RECORD * max(record, inner.median)
    own_mean, sd = lognormal_moments(location, scale, shift, ceiling)
    return AtMost(inner, ceiling, (own_mean if mean is None else mean, sd))


def lognormal_moments(location: float, scale: float, shift: float, ceiling: float) -> tuple[float, float]:
    """The mean and SD of exp(N(location, scale^2)) - shift, held between zero and `ceiling`."""
    top = ceiling + shift
    if scale < 1e-6 or ceiling <= 0:
        median = min(math.exp(min(location, LARGEST_LOG)), top)
        return max(median - shift, 0.0), median * scale * (ceiling > 0)
    low = (math.log(shift) - location) / scale if shift else -math.inf
    high = (math.log(top) - location) / scale
    under, over = _normal_cdf(low), _normal_cdf(-high)

    def moment(k: int) -> float:
        inside = _normal_cdf(high - k * scale) - _normal_cdf(low - k * scale)
        size = math.exp(min(k * location + (k * scale) ** 2 / 2, 2 * LARGEST_LOG))
        return min(size * inside + under * shift**k + over * top**k, top**k)

    first = moment(1)
    return max(first - shift, 0.0), math.sqrt(max(moment(2) - first**2, 0.0))


def _normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2
