"""Many small regressions with a drifting level, all run through one Kalman filter.

    y[t]         = level[t] + lingering[t] + slopes . x[t] + noise
    level[t]     = level[t - 1] + trend[t - 1] + noise
    trend[t]     = trend[t - 1] + noise
    lingering[t] = persistence * lingering[t - 1] + noise

Every variance is a multiple of that of the first noise, which therefore drops out of the forecast.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.running import faded_count, first_known, or_zero, rows_since_known, steps

LEVEL, LINGERING, TREND, FIRST_SLOPE = range(4)
"""Places in the state."""
MEANS = -1
"""The state's means are kept as a last row under its covariance, since most steps treat the two alike."""
UNKNOWN_LEVEL = 1e4
"""A prior variance so large that the first observation sets the level."""


class Dynamics(NamedTuple):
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


class Problem(NamedTuple):
    """Each of the `regressions` is fitted to each column of `y`."""

    y: Floats
    regressions: Sequence[Regression]


def one_step_forecasts(problems: Sequence[Problem], outliers: OutlierRule) -> list[Floats]:
    """For each problem, forecasts by year, column and regression, each from earlier years.

    A forecast is NaN where a predictor is unknown. The problems must have the same years. A pass through
    the years costs about the same however many regressions are in it, so they all share one.
    """
    size = FIRST_SLOPE + max(len(one.terms) for problem in problems for one in problem.regressions)
    laid_out = zip(*(_lay_out(problem, size) for problem in problems), strict=True)
    y, design, priors, dynamics = (np.concatenate(parts, axis=-1) for parts in laid_out)
    design[:, FIRST_SLOPE:] -= first_known(design[:, FIRST_SLOPE:])
    known, origin = ~np.isnan(design).any(axis=1), first_known(y)
    usable, unseen = known & ~np.isnan(y), np.maximum(rows_since_known(y) - 1, 0)
    centred = _filter(or_zero(y - origin), or_zero(design), usable, unseen, priors, dynamics, outliers)
    widths = [problem.y.shape[1] * len(problem.regressions) for problem in problems]
    each = np.split(np.where(known, centred + origin, np.nan), np.cumsum(widths)[:-1], axis=1)
    return [one.reshape(*problem.y.shape, -1) for one, problem in zip(each, problems, strict=True)]


def _lay_out(problem: Problem, size: int) -> tuple[Floats, Floats, Floats, Floats]:
    """The responses, designs, slopes' priors and dynamics, with a last axis over columns and regressions."""
    (years, columns), count = problem.y.shape, len(problem.regressions)
    design, priors = np.zeros((years, size, columns, count)), np.zeros((2, size, count))
    design[:, LEVEL] = design[:, LINGERING] = 1
    for r, regression in enumerate(problem.regressions):
        for place, term in enumerate(regression.terms, FIRST_SLOPE):
            design[:, place, :, r], priors[:, place, r] = term.values, (term.mean, term.variance)
    dynamics = np.array([regression.dynamics for regression in problem.regressions]).T
    responses = problem.y.repeat(count, axis=1)
    return responses, design.reshape(years, size, -1), np.tile(priors, columns), np.tile(dynamics, columns)


def _filter(
    y: Floats,
    design: Floats,
    usable: Mask,
    unseen: Floats,
    priors: Floats,
    dynamics: Floats,
    outliers: OutlierRule,
) -> Floats:
    """`unseen` has the years of any gap so far. Every array's last axis runs over the regressions."""
    moments, transition = _start(priors, dynamics), _Transition.of(design.shape[1], dynamics)
    unseen_drift = Dynamics(*dynamics).unseen_drift * unseen**2
    in_gap = set(unseen.nonzero()[0].tolist())
    # The noise variance is the faded mean of the squared errors, and of one that is assumed.
    fades = np.where(steps(usable), outliers.fade, 1)
    assumed = outliers.first_weight * outliers.first_variance
    strictness = outliers.limit**2 / (faded_count(usable, outliers.fade) + outliers.first_weight)
    used, passed_over = usable.astype(float), (~usable).astype(float)
    forecasts, (squares, last_side) = np.empty(y.shape), np.zeros((2, y.shape[1]))
    for t, x in enumerate(design):
        along_x = np.einsum("ijn,jn->in", moments, x)
        spread, forecasts[t] = along_x[:MEANS], along_x[MEANS]
        error_variance = np.einsum("in,in->n", spread, x) + 1
        error, precision = y[t] - along_x[MEANS], used[t] / error_variance
        square, most = error * error * precision, (squares + assumed) * strictness[t]
        if np.count_nonzero(far := square > most):  # outliers, which most years lack
            side = far * np.sign(error)
            stepped = side * last_side > 0
            step_variance = stepped * error**2 * outliers.limit**2 / most
            error = np.where(far & ~stepped, side * np.sqrt(most * error_variance), error)
            moments[LEVEL, LEVEL] += step_variance
            spread[LEVEL] += step_variance
            precision, square = used[t] / (error_variance + step_variance), np.minimum(square, most)
            last_side = last_side * passed_over[t] + side
        else:
            last_side *= passed_over[t]
        squares = fades[t] * squares + square

        along_x[MEANS] = -error  # so that the one subtraction updates the covariance and the means
        moments -= along_x[:, None] * (spread * precision)
        moments = transition.after(moments)
        if t in in_gap:
            moments[LEVEL, LEVEL] += unseen_drift[t]
    return forecasts


def _start(priors: Floats, dynamics: Floats) -> Floats:
    (means, variances), moves = priors, Dynamics(*dynamics)
    variances[LEVEL], variances[TREND] = UNKNOWN_LEVEL, moves.trend_variance
    variances[LINGERING] = moves.lingering_variance
    return np.concatenate([np.eye(len(means))[..., None] * variances, means[None]])


class _Transition(NamedTuple):
    """What a year does to the state's moments."""

    adding_trend: Floats
    fading: Floats
    drift: Floats

    @classmethod
    def of(cls, size: int, dynamics: Floats) -> "_Transition":
        moves = Dynamics(*dynamics)
        shear, kept = np.eye(size + 1), np.ones((size + 1, dynamics.shape[1]))
        shear[LEVEL, TREND], kept[LINGERING] = 1, moves.persistence
        drift = np.zeros((size + 1, size, dynamics.shape[1]))
        drift[LEVEL, LEVEL], drift[TREND, TREND] = moves.level_drift, moves.trend_drift
        drift[LINGERING, LINGERING] = moves.lingering_variance * (1 - moves.persistence**2)
        on_both_axes = np.asarray(np.kron(shear, shear[:MEANS, :MEANS]), float)
        return cls(on_both_axes, kept[:, None] * kept[:MEANS], drift)

    def after(self, moments: Floats) -> Floats:
        moved: Floats = self.adding_trend.dot(moments.reshape(len(self.adding_trend), -1))
        return moved.reshape(moments.shape) * self.fading + self.drift
