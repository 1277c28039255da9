"""A sibling regression whose coefficients drift."""

import math
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.forecast import Parameter
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.least_squares import check_design
from salmoncast.models.shared.by_age import Part, log_shift, shift_warnings, subject
from salmoncast.models.sibling.pairs import Pairs, SiblingModel

_INTERCEPT_DRIFTS = (0.0, 0.01, 0.04, 0.15, 0.5)
_SLOPE_DRIFTS = (0.0, 0.005, 0.04)
_DIFFUSE = 1e7


class SiblingDynamic(SiblingModel):
    """`sibling_power` with an intercept and a slope that follow random walks, tracked by a Kalman filter.

    For stocks whose age at maturity is changing. It reads only earlier years, even in a jackknife.
    """

    name: Literal["sibling_dynamic"] = "sibling_dynamic"
    intercept_drift: float | None = Field(
        default=None,
        ge=0,
        le=10,
        description="The variance of the intercept's yearly step, over the error variance. "
        "By default, the most likely of a few values.",
    )
    slope_drift: float | None = Field(default=None, ge=0, le=10, description="The same for the slope.")

    def parts(self, history: History, year: int) -> list[Part]:
        return self.each_pair(history, year, lambda pairs: self._part(history, year, pairs))

    def _part(self, history: History, year: int, every: Pairs) -> Part:
        age, pairs = every.age, every.only(every.years < year)
        x = np.append(pairs.x, pairs.next_x)
        x_shift, shift = log_shift(x), log_shift(pairs.y)
        x, y = np.log(x + x_shift), np.log(pairs.y + shift)
        check_design(np.column_stack([np.ones(len(y)), x[:-1]]), subject(age))
        centre = float(x[:-1].mean())
        drifts = product(
            _INTERCEPT_DRIFTS if self.intercept_drift is None else [self.intercept_drift],
            _SLOPE_DRIFTS if self.slope_drift is None else [self.slope_drift],
        )
        steps = np.diff(np.append(pairs.years, year), prepend=pairs.years[0])
        rows = list(zip(steps.tolist(), (x - centre).tolist(), [*y.tolist(), math.nan], strict=True))
        best = min((_filter(rows, *drift) for drift in drifts), key=lambda run: run.deviance)
        distribution = StudentT(best.location, math.sqrt(best.variance), len(y) - 2, True, shift)
        fitted = np.array(best.fitted)
        estimates = {
            "intercept": best.location - best.slope * x[-1],
            "slope": best.slope,
            "sigma": best.sigma,
            "intercept_drift": best.drifts[0],
            "slope_drift": best.drifts[1],
        }
        residuals: tuple[Ints, Floats] = pairs.years, y - fitted
        return Part(
            age,
            distribution.median,
            distribution,
            [Parameter(name, value, None, age) for name, value in estimates.items()],
            pairs.fit(history, np.maximum(np.exp(fitted) - shift, 0), True, {"n": len(y), "terms": 2}),
            shift_warnings(age, x_shift, shift),
            residuals,
        )


class _Filtered(NamedTuple):
    deviance: float
    drifts: tuple[float, float]
    location: float
    variance: float
    slope: float
    sigma: float
    fitted: list[float]


def _filter(rows: list[tuple[int, float, float]], level_drift: float, slope_drift: float) -> _Filtered:
    """Rows are (years since the last, x, y), ending with the forecast's. The error variance is profiled out.

    With two states, plain floats are several times faster than arrays.
    """
    level = slope = covariance = squares = determinant = 0.0
    level_variance = slope_variance = _DIFFUSE
    fitted = []
    for step, x, y in rows:
        level_variance += step * level_drift
        slope_variance += step * slope_drift
        with_level, with_slope = level_variance + covariance * x, covariance + slope_variance * x
        location, variance = level + slope * x, 1 + with_level + with_slope * x
        if math.isnan(y):
            break
        gain = (y - location) / variance
        squares += gain * (y - location)
        determinant += math.log(variance)
        level, slope = level + with_level * gain, slope + with_slope * gain
        level_variance -= with_level * with_level / variance
        covariance -= with_level * with_slope / variance
        slope_variance -= with_slope * with_slope / variance
        fitted.append(level + slope * x)
    df = len(fitted) - 2
    mse = max(squares / df, 1e-300)
    deviance = df * math.log(mse) + determinant
    return _Filtered(
        deviance, (level_drift, slope_drift), location, mse * variance, slope, math.sqrt(mse), fitted
    )
