"""A straight line whose level and slope follow random walks, tracked by a Kalman filter."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.series import Floats, Ints

DIFFUSE = 1e7
"""The variance of the level and the slope before any data, over the error variance."""
STATES = 2


@dataclass(frozen=True)
class DriftingLines:
    """For each series, the filter with the most likely pair of drifts."""

    drifts: Floats
    location: Floats
    """The prediction for the step after the last."""
    scale: Floats
    df: Ints
    slope: Floats
    sigma: Floats
    fitted: Floats
    """The line as it stood after each step."""


def drifting_lines(x: Floats, y: Floats, coming: Floats, drifts: Floats) -> DriftingLines:
    """Filter each row of `y` on that row of `x`, with NaN for gaps, and predict at `coming`.

    `drifts` has a row for each candidate: the variances of the level's and the slope's steps, over the error
    variance, which is profiled out. The level is the line's height at the mean of `x`.
    """
    known = ~np.isnan(x + y)
    n = known.sum(axis=1)
    x, y = np.where(known, x, 0.0), np.where(known, y, 0.0)
    centre = x.sum(axis=1) / np.maximum(n, 1)
    x, coming = x - centre[:, None], (coming - centre)[:, None]
    level, slope, covariance, squares, determinant = np.zeros((5, len(x), len(drifts)))
    level_variance, slope_variance = np.full((2, *level.shape), DIFFUSE)
    started = np.maximum.accumulate(known, axis=1)
    fitted = np.empty((x.shape[1], *level.shape))
    for step, (at, observed, seen, under_way) in enumerate(
        zip(*(table.T[..., None].astype(float) for table in (x, y, known, started)), strict=True)
    ):
        with_level, with_slope = level_variance + covariance * at, covariance + slope_variance * at
        variance = 1 + with_level + with_slope * at
        error, precision = observed - level - slope * at, seen / variance
        gain = error * precision
        squares += gain * error
        determinant += seen * np.log(variance)
        level += with_level * gain
        slope += with_slope * gain
        level_variance += under_way * drifts[:, 0] - with_level * with_level * precision
        covariance -= with_level * with_slope * precision
        slope_variance += under_way * drifts[:, 1] - with_slope * with_slope * precision
        fitted[step] = level + slope * at
    df = n - STATES
    mse = np.maximum(squares / np.maximum(df, 1)[:, None], np.finfo(float).tiny)
    best = np.arange(len(x)), np.argmin(df[:, None] * np.log(mse) + determinant, axis=1)
    variance = mse * (1 + level_variance + 2 * covariance * coming + slope_variance * coming**2)
    return DriftingLines(
        drifts[best[1]],
        (level + slope * coming)[best],
        np.sqrt(variance[best]),
        df,
        slope[best],
        np.sqrt(mse[best]),
        fitted[:, best[0], best[1]].T,
    )
