"""Averages members on the log scale, by their records so far."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.series import Floats, Mask
from salmoncast.models.ensemble.predictors import faded_sums, lagged

ERROR_FADE = 0.96
FIRST_SQUARED_ERROR = 0.5
"""Each record starts with one made-up error, so that a lucky first year does not take all the weight."""
WILD = np.log(10)


@dataclass(frozen=True)
class Average:
    """Arrays are by year and column, and then by member."""

    forecasts: Floats
    weights: Floats
    wild: Mask
    logs: Floats
    """NaN where no member forecast."""
    mse: Floats
    """The members' mean squared error so far, weighted as they are."""

    @classmethod
    def of(cls, forecasts: Floats, observed: Floats) -> "Average":
        squares, years = map(before, faded_sums((observed[..., None] - forecasts) ** 2, ERROR_FADE))
        mse = (squares + FIRST_SQUARED_ERROR) / (years + 1)
        weights = np.where(np.isnan(forecasts), 0, mse**-2)
        wild = _wild(forecasts, observed, weights, mse)
        weights = shares(np.where(wild, 0, weights))
        logs = np.where(weights.any(axis=-1), np.nansum(weights * forecasts, axis=-1), np.nan)
        return cls(forecasts, weights, wild, logs, (weights * mse).sum(axis=-1))


def before(running: Floats) -> Floats:
    """A running sum as it stood before each year."""
    return np.nan_to_num(lagged(running, 1))


def shares(weights: Floats) -> Floats:
    total = weights.sum(axis=-1, keepdims=True)
    return np.asarray(weights / np.where(total > 0, total, 1))


def _wild(forecasts: Floats, observed: Floats, weights: Floats, mse: Floats) -> Mask:
    """Ten times the largest count on record, or far further from the others than its own errors explain."""
    largest = lagged(np.fmax.accumulate(observed, axis=0), 1)[..., None]
    unheard_of = forecasts > largest + WILD
    unheard_of &= ((weights > 0) & ~unheard_of).any(axis=-1, keepdims=True)
    order = np.argsort(forecasts, axis=-1)
    passed = np.cumsum(np.take_along_axis(shares(np.where(unheard_of, 0, weights)), order, axis=-1), axis=-1)
    middle = np.take_along_axis(order, np.argmax(passed >= 0.5, axis=-1)[..., None], axis=-1)
    median = np.take_along_axis(forecasts, middle, axis=-1)
    return np.asarray(unheard_of | (np.abs(forecasts - median) > np.maximum(WILD, 4 * np.sqrt(mse))))
