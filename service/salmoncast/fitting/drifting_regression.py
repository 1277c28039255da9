"""Many small regressions with a drifting level, all run through one Kalman filter.

    y[t]         = level[t] + lingering[t] + slopes . x[t] + noise
    level[t]     = level[t - 1] + trend[t - 1] + noise
    trend[t]     = trend[t - 1] + noise
    lingering[t] = persistence * lingering[t - 1] + noise

Every variance is a multiple of that of the first noise, which therefore drops out of the forecast.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.fitting.running import first_known, rows_since_known, steps

LEVEL, LINGERING, TREND, FIRST_SLOPE = range(4)
"""Places in the state."""
UNKNOWN_LEVEL = 1e4
"""A prior variance so large that the first observation sets the level."""


@dataclass(frozen=True)
class Dynamics:
    """How a regression's level moves from year to year."""

    level_drift: float
    lingering_variance: float
    persistence: float
    trend_variance: float = 0.0
    """The prior variance of the trend, about zero. With none, and no drift, there is no trend."""
    trend_drift: float = 0.0
    unseen_drift: float = 0.0
    """A trend can go unseen in a gap, so the level also drifts by this times the square of its years."""


@dataclass(frozen=True)
class Term:
    """A predictor, by year and column, and the normal prior of its slope."""

    values: Floats
    mean: float
    variance: float


@dataclass(frozen=True)
class Regression:
    dynamics: Dynamics
    terms: Sequence[Term] = ()


@dataclass(frozen=True)
class OutlierRule:
    """An error moves the state no further than one of `limit` standard deviations would.

    A second such error in a row, on the same side, is taken for a step in the level, which then follows it.
    """

    limit: float
    first_variance: float
    """The noise variance that is assumed before there are errors."""
    first_weight: float
    """The weight of that assumption, in years."""
    fade: float


def one_step_forecasts(y: Floats, regressions: Sequence[Regression], outliers: OutlierRule) -> Floats:
    """Forecasts by year, column and regression, each from earlier years. NaN where a predictor is unknown."""
    size = FIRST_SLOPE + max(len(regression.terms) for regression in regressions)
    design = np.zeros((len(y), size, y.shape[1], len(regressions)))
    design[:, [LEVEL, LINGERING]] = 1
    # The state's axes come first, so that each step below works on long rows.
    state, variance, drift = np.zeros((3, *design.shape[1:]))
    persistence = np.array([regression.dynamics.persistence for regression in regressions])
    unseen_drift = np.array([regression.dynamics.unseen_drift for regression in regressions])
    for r, regression in enumerate(regressions):
        moves = regression.dynamics
        variance[LEVEL, :, r], drift[LEVEL, :, r] = UNKNOWN_LEVEL, moves.level_drift
        variance[TREND, :, r], drift[TREND, :, r] = moves.trend_variance, moves.trend_drift
        variance[LINGERING, :, r] = moves.lingering_variance
        drift[LINGERING, :, r] = moves.lingering_variance * (1 - moves.persistence**2)
        for place, term in enumerate(regression.terms, FIRST_SLOPE):
            design[:, place, :, r] = term.values - first_known(term.values)
            state[place, :, r], variance[place, :, r] = term.mean, term.variance
    known = ~np.isnan(design).any(axis=1)
    usable = known & ~np.isnan(y)[..., None]
    origin = first_known(y)
    design, centred = np.nan_to_num(design), np.nan_to_num(y - origin)[..., None]

    covariance = np.eye(size)[..., None, None] * variance
    variances = np.einsum("ii...->i...", covariance)  # a view of the diagonal
    squares, years, last_side = np.zeros((3, *state.shape[1:]))
    forecasts, fades = np.empty(usable.shape), np.where(steps(usable), outliers.fade, 1)
    unseen = np.maximum(rows_since_known(y) - 1, 0)[..., None]
    for t, x in enumerate(design):
        forecasts[t] = (state * x).sum(axis=0)
        spread = np.einsum("ij...,j...->i...", covariance, x)
        error_variance = 1 + (spread * x).sum(axis=0)

        noise = (squares + outliers.first_weight * outliers.first_variance) / (years + outliers.first_weight)
        limit = outliers.limit * np.sqrt(noise * error_variance)
        whole_error = centred[t] - forecasts[t]
        error = np.minimum(np.maximum(whole_error, -limit), limit)
        side = np.sign(whole_error - error)
        squares = fades[t] * squares + usable[t] * error**2 / error_variance
        years = fades[t] * years + usable[t]
        if (stepped := usable[t] & (side * last_side > 0)).any():
            step_variance = stepped * whole_error**2 / noise
            covariance[LEVEL, LEVEL] += step_variance
            spread[LEVEL] += step_variance
            error_variance += step_variance
            error = np.where(stepped, whole_error, error)
        last_side = np.where(usable[t], side, last_side)

        gain = spread * (usable[t] / error_variance)
        state += gain * error
        covariance -= gain * spread[:, None]

        state[LEVEL] += state[TREND]
        covariance[LEVEL] += covariance[TREND]
        covariance[:, LEVEL] += covariance[:, TREND]
        state[LINGERING] *= persistence
        covariance[LINGERING] *= persistence
        covariance[:, LINGERING] *= persistence
        variances += drift
        variances[LEVEL] += unseen_drift * unseen[t] ** 2
    return np.where(known, forecasts + origin[..., None], np.nan)
