"""Running summaries of yearly tables. Years run down the first axis, and NaN is unknown.

Each summary's row holds what was known *before* that row, so a forecast made from it cannot see its answer.
The tables are small, so the cost lies in the number of calls to NumPy. Its general helpers, such as
`nan_to_num` and `take_along_axis`, each cost as much as ten plain operations, and are kept rare.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from salmoncast.domain.series import Floats, Ints, Mask


def or_zero(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0.0, values)


def picked(values: Floats, places: Ints) -> Floats:
    """As `take_along_axis` on the last axis. `places` has as many axes as `values`."""
    return values.take(places + _starts(values.shape))


def lagged(values: Floats, lag: int = 1) -> Floats:
    """Each row as it was `lag` rows earlier; NaN at the start."""
    moved = np.empty(values.shape)
    moved[:lag], moved[lag:] = np.nan, values[: max(len(values) - lag, 0)]
    return moved


def lagged_columns(values: Floats, lags: Ints) -> Floats:
    """As `lagged`, with a lag for each column."""
    rows = np.arange(len(values))[:, None] - lags
    return np.where(rows >= 0, values[np.maximum(rows, 0), np.arange(len(lags))], np.nan)


def count_before(happened: Mask) -> Ints:
    return np.asarray(happened.cumsum(axis=0) - happened)


def steps(known: Mask) -> Mask:
    """The rows at which time passes: all but the first of a gap, as some series skip every other row."""
    passing = known.copy()
    passing[:1] = True
    passing[1:] |= ~known[:-1]
    return passing


def rows_since_known(values: Floats) -> Floats:
    """Zero in a row that is known, and before the first that is."""
    rows = np.arange(1.0, len(values) + 1).reshape(-1, *[1] * (values.ndim - 1))
    latest = np.maximum.accumulate(rows * np.isfinite(values))
    return np.asarray((rows - latest) * (latest > 0))


def ends_gap(values: Floats, length: int) -> Mask:
    """The known cells that follow a gap of at least `length` rows."""
    ends = np.zeros(values.shape, bool)
    ends[1:] = (rows_since_known(values[:-1]) >= length) & ~np.isnan(values[1:])
    return ends


def afresh_after_gaps(summary: Callable[[Floats], Floats], values: Floats, length: int) -> Floats:
    """A running `summary` of a column or a table, which starts again once a gap of `length` rows ends."""
    result = summary(values)
    for row, *column in zip(*ends_gap(values, length).nonzero(), strict=True):
        own = tuple(column)
        result.T[own][row + 1 :] = summary(values.T[own][row:])[1:]
    return result


def faded_totals(tables: Sequence[Floats | float], known: Mask, fade: float) -> Floats:
    """For each table, the sum of its earlier `known` values, which fade with each of the `steps`."""
    # Growing the newer values is the same as fading the older ones, and needs no loop.
    growth = _growth(fade, len(known)).take(steps(known).cumsum(axis=0))
    totals = np.zeros((len(tables), len(known) + 1, *known.shape[1:]))
    grown = totals[:, 1:]
    for table, own in zip(tables, grown, strict=True):
        np.multiply(table, growth, out=own, where=known)
    np.divide(grown.cumsum(axis=1), growth, out=grown)
    return totals[:, :-1]


def faded_count(known: Mask, fade: float) -> Floats:
    """How many years the earlier `known` rows are worth."""
    return np.asarray(faded_totals([1.0], known, fade)[0])


def faded_mean(values: Floats, fade: float) -> Floats:
    """The mean of the earlier values, weighted as in `faded_totals`; NaN where there are none."""
    sums, weights = faded_totals([values, 1.0], ~np.isnan(values), fade)
    return np.asarray(sums / np.where(weights > 0, weights, np.nan))


def line_mean(values: Floats, period: int, fade: float) -> Floats:
    """The faded mean of the rows that lie a whole number of periods earlier."""
    padded = np.empty((len(values) + -len(values) % period, *values.shape[1:]))
    padded[: len(values)], padded[len(values) :] = values, np.nan
    by_line = padded.reshape(-1, period, *values.shape[1:])
    return faded_mean(by_line, fade).reshape(padded.shape)[: len(values)]


def sorted_windows(values: Floats, length: int) -> Floats:
    """The `length` earlier values of each cell, ascending along a new last axis, with the unknown last."""
    windows = np.append(values, np.nan).take(_window_places(values.shape, length))
    windows.sort(axis=-1)
    return windows


def carried_forward(values: Floats) -> Floats:
    """Each unknown value replaced by the latest known one above it."""
    places = np.arange(values.size).reshape(values.shape)
    places[1:] *= ~np.isnan(values[1:])
    return values.take(np.maximum.accumulate(places))


def first_known(values: Floats) -> Floats:
    """A single row, which holds each column's first known value."""
    return np.take_along_axis(values, np.isnan(values).argmin(axis=0)[None], axis=0)


@lru_cache(maxsize=256)
def _growth(fade: float, rows: int) -> Floats:
    return np.asarray(fade ** -np.arange(rows + 1.0))


@lru_cache(maxsize=64)
def _starts(shape: tuple[int, ...]) -> Ints:
    """Where each run along the last axis begins in the flattened array."""
    return np.arange(0, math.prod(shape), shape[-1]).reshape(*shape[:-1], 1)


@lru_cache(maxsize=16)
def _window_places(shape: tuple[int, ...], length: int) -> Ints:
    """The places of each cell's earlier values in the flattened array; -1 for those before the first row."""
    places = np.arange(math.prod(shape)).reshape(*shape, 1) - math.prod(shape[1:]) * np.arange(1, length + 1)
    return np.asarray(np.maximum(places, -1))
