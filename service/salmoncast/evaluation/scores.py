"""Scores: plain functions of forecasts and observations.

Years run along the last axis, and NaN marks a year that is not scored. Errors are forecast minus observed.
"""

import numpy as np

from salmoncast.domain.series import Floats

CRPS_GRID: Floats = (np.arange(100) + 0.5) / 100
SMALLEST_RATIO = 1e-3
"""A forecast of zero has no log error, so none counts as less than this share of the observed run."""
CRPS_CEILING = 10
"""CRPS takes no account of how a forecast is spread above this many times the largest run on record."""


def stand_in_for_zero(runs: Floats) -> Floats:
    """What a run of zero counts as in a ratio: one fish, or half the smallest value of a small index."""
    smallest = np.fmin.reduce(np.where(runs > 0, runs, np.nan), axis=-1, keepdims=True)
    return np.asarray(np.fmin(smallest / 2, 1))


def ratios(point: Floats, observed: Floats, zero: Floats) -> Floats:
    """Forecast over observed, in every year. Against a run of zero, any forecast under `zero` is right."""
    return np.where(observed == 0, np.maximum(point / zero, 1), _divide(point, observed))


def log_errors(point: Floats, observed: Floats, zero: Floats) -> Floats:
    return np.asarray(np.abs(np.log(np.maximum(ratios(point, observed, zero), SMALLEST_RATIO))))


def mean(values: Floats) -> Floats:
    """The mean over the scored years; NaN where there are none."""
    return _divide(np.nansum(values, axis=-1), np.sum(~np.isnan(values), axis=-1))


def crps(quantiles: Floats, observed: Floats, ceiling: Floats) -> Floats:
    """Twice the mean pinball loss of the quantiles at `CRPS_GRID`.

    A t on the log scale has no finite CRPS. Stopping at a `ceiling` above any run gives the
    threshold-weighted score, which is still proper.
    """
    miss = np.minimum(quantiles, ceiling[..., None])
    miss -= observed[..., None]
    weighted = miss @ CRPS_GRID
    over = np.maximum(miss, 0, out=miss) @ np.ones(len(CRPS_GRID))
    return np.asarray(2 * (over - weighted) / len(CRPS_GRID))


def point_scores(
    point: Floats, observed: Floats, previous: Floats, zero: Floats | None = None
) -> dict[str, Floats]:
    """`previous` is the run of the year before, whose error as a forecast scales MASE."""
    zero = stand_in_for_zero(observed) if zero is None else zero
    error = point - observed
    n = np.sum(~np.isnan(error), axis=-1).astype(float)
    percent = 100 * _divide(error, observed)
    naive_error = np.abs(previous - observed) + 0 * error
    centred = error - mean(error)[..., None]
    return {
        "n": n,
        "n_percent": np.sum(~np.isnan(percent), axis=-1).astype(float),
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
        "mean_abs_log_error": mean(log_errors(point, observed, zero)),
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
