"""Scores: plain functions of forecasts and observations.

Years run along the last axis, and NaN marks a year that is not scored. Errors are forecast minus observed.
"""

import numpy as np

from salmoncast.domain.series import Floats

CRPS_GRID: Floats = (np.arange(100) + 0.5) / 100
SMALLEST_RATIO = 1e-3
"""A forecast of zero or less has no log error, so it counts as this share of the observed run."""


def mean(values: Floats) -> Floats:
    """The mean over the scored years; NaN where there are none."""
    return _divide(np.nansum(values, axis=-1), np.sum(~np.isnan(values), axis=-1))


def crps(quantiles: Floats, observed: Floats) -> Floats:
    """Twice the mean pinball loss of the quantiles at `CRPS_GRID`, which stays finite for a log-t."""
    miss = quantiles - observed[..., None]
    return np.asarray(2 * (np.maximum(miss, 0).sum(axis=-1) - miss @ CRPS_GRID) / len(CRPS_GRID))


def point_scores(point: Floats, observed: Floats, previous: Floats) -> dict[str, Floats]:
    """`previous` is the run of the year before, whose error as a forecast scales MASE."""
    error = point - observed
    n = np.sum(~np.isnan(error), axis=-1).astype(float)
    percent = 100 * _divide(error, observed)
    ratio = _divide(point, observed)
    naive_error = np.abs(previous - observed) + 0 * error
    centred = error - mean(error)[..., None]
    return {
        "n": n,
        "mpe": mean(percent),
        "mape": mean(np.abs(percent)),
        "max_percent_error": np.fmax.reduce(percent, axis=-1),
        "min_percent_error": np.fmin.reduce(percent, axis=-1),
        "max_error": np.fmax.reduce(error, axis=-1),
        "min_error": np.fmin.reduce(error, axis=-1),
        "mean_error": mean(error),
        "mae": mean(np.abs(error)),
        "rmse": np.sqrt(mean(error**2)),
        "mase": _divide(mean(np.abs(error) + 0 * naive_error), mean(naive_error)),
        "mean_abs_log_error": mean(np.abs(np.log(np.where(ratio <= 0, SMALLEST_RATIO, ratio)))),
        "sum_percent_error": np.nansum(percent, axis=-1),
        "sum_abs_percent_error": np.nansum(np.abs(percent), axis=-1),
        "rvf": _divide(np.nansum(error**2, axis=-1), n - 1),
        "error_autocorrelation": np.where(
            n > 2,
            _divide(np.nansum(centred[..., 1:] * centred[..., :-1], axis=-1), np.nansum(centred**2, axis=-1)),
            np.nan,
        ),
    }


def years_best(errors: Floats) -> tuple[Floats, Floats]:
    """Brannian's counts for models along the first axis, over the years in which all are scored.

    They are the years with the smallest absolute error, and the years with the lowest RVF so far.
    """
    shared = ~np.isnan(errors).any(axis=0)
    squared = np.where(shared, errors, 0) ** 2
    so_far = np.cumsum(squared, axis=-1)
    return (
        np.sum((squared == squared.min(axis=0)) & shared, axis=-1),
        np.sum((so_far == so_far.min(axis=0)) & shared, axis=-1),
    )


def _divide(top: Floats, bottom: Floats) -> Floats:
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), np.nan)
    np.divide(top, bottom, out=result, where=bottom > 0)
    return result
