"""Running summaries of yearly tables. Years run down the first axis, and NaN is unknown.

Each summary's row holds what was known *before* that row, so a forecast made from it cannot see its answer.
"""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from salmoncast.domain.series import Floats, Ints, Mask


def lagged(values: Floats, lag: int = 1) -> Floats:
    """Each row as it was `lag` rows earlier; NaN at the start."""
    moved = np.full(values.shape, np.nan)
    moved[lag:] = values[: max(len(values) - lag, 0)]
    return moved


def lagged_columns(values: Floats, lags: Ints) -> Floats:
    """As `lagged`, with a lag for each column."""
    return np.column_stack([lagged(column, lag) for column, lag in zip(values.T, lags.tolist(), strict=True)])


def count_before(happened: Mask) -> Ints:
    return np.asarray(np.cumsum(happened, axis=0) - happened)


def steps(known: Mask) -> Mask:
    """The rows at which time passes: all but the first of a gap, as some series skip every other row."""
    passing = np.ones_like(known)
    passing[1:] = known[1:] | ~known[:-1]
    return passing


def rows_since_known(values: Floats) -> Floats:
    """Zero in a row that is known, and before the first that is."""
    rows = np.arange(len(values), dtype=float).reshape(-1, *[1] * (values.ndim - 1))
    return np.nan_to_num(rows - carried_forward(rows + 0 * values))


def ends_gap(values: Floats, length: int) -> Mask:
    """The known cells that follow a gap of at least `length` rows."""
    return np.asarray((lagged(rows_since_known(values)) >= length) & ~np.isnan(values))


def afresh_after_gaps(summary: Callable[[Floats], Floats], values: Floats, length: int) -> Floats:
    """A running `summary` of a column or a table, which starts again once a gap of `length` rows ends."""
    result = summary(values)
    for row, *column in np.argwhere(ends_gap(values, length)).tolist():
        own = tuple(column)
        result.T[own][row + 1 :] = summary(values.T[own][row:])[1:]
    return result


def faded_sums(values: Floats, fade: float) -> tuple[Floats, Floats]:
    """The sum of the earlier values, and of their weights, which fade with each of the `steps`."""
    known = ~np.isnan(values)
    # Growing the newer values is the same as fading the older ones, and needs no loop.
    growth = (fade ** -np.arange(len(values) + 1.0)).take(np.cumsum(steps(known), axis=0))
    sums, weights = np.zeros((2, *values.shape))
    sums[1:] = (np.cumsum(np.where(known, values, 0) * growth, axis=0) / growth)[:-1]
    weights[1:] = (np.cumsum(known * growth, axis=0) / growth)[:-1]
    return sums, weights


def faded_mean(values: Floats, fade: float) -> Floats:
    """The mean of the earlier values, weighted as in `faded_sums`; NaN where there are none."""
    sums, weights = faded_sums(values, fade)
    return sums / np.where(weights > 0, weights, np.nan)


def line_mean(values: Floats, period: int, fade: float) -> Floats:
    """The faded mean of the rows that lie a whole number of periods earlier."""
    padded = np.concatenate([values, np.full((-len(values) % period, *values.shape[1:]), np.nan)])
    by_line = padded.reshape(-1, period, *values.shape[1:])
    return faded_mean(by_line, fade).reshape(padded.shape)[: len(values)]


def sorted_windows(values: Floats, length: int) -> Floats:
    """The `length` earlier values of each cell, ascending along a new last axis, with the unknown last."""
    padded = np.concatenate([np.full((length, *values.shape[1:]), np.nan), values[:-1]])
    return np.sort(sliding_window_view(padded, length, axis=0), axis=-1)


def carried_forward(values: Floats) -> Floats:
    """Each unknown value replaced by the latest known one above it."""
    rows = np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))
    return np.take_along_axis(values, np.maximum.accumulate(rows * ~np.isnan(values), axis=0), axis=0)


def first_known(values: Floats) -> Floats:
    """A single row, which holds each column's first known value."""
    return np.take_along_axis(values, np.argmax(~np.isnan(values), axis=0)[None], axis=0)
