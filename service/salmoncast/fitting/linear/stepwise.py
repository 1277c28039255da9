"""Hyndman and Khandakar's (2008) choice of an ARIMA order, kept to two ARMA coefficients in all."""

import itertools
import math
from collections.abc import Generator
from functools import cache
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.linear.sample import Order

MOST_COEFFICIENTS = 2
KPSS_AT_5_PERCENT = 0.463
_MOVES = (-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)


class Trial(NamedTuple):
    order: Order
    constant: bool


def needs_difference(residuals: Floats) -> Mask:
    """Whether the KPSS test rejects a steady level. Time runs along the last axis."""
    rows = residuals.shape[-1]
    lags = int(3 * math.sqrt(rows) / 13)
    long_run = (residuals**2).sum(axis=-1)
    for lag in range(1, lags + 1):
        long_run += 2 * (1 - lag / (lags + 1)) * (residuals[..., lag:] * residuals[..., :-lag]).sum(axis=-1)
    return np.asarray((np.cumsum(residuals, axis=-1) ** 2).sum(axis=-1) > KPSS_AT_5_PERCENT * rows * long_run)


@cache
def orders(period: int) -> tuple[Order, ...]:
    """All that the search may try. A `period` of one has no seasonal terms."""
    plain = range(MOST_COEFFICIENTS + 1 if period == 1 else period)
    seasonal = range(1 if period == 1 else MOST_COEFFICIENTS + 1)
    every = itertools.product(
        plain[: MOST_COEFFICIENTS + 1], plain[: MOST_COEFFICIENTS + 1], seasonal, seasonal
    )
    return tuple(Order(*order) for order in every if sum(order) <= MOST_COEFFICIENTS)


def search(period: int, intercept: bool) -> Generator[Trial, float, Trial]:
    """Yields each trial once, is sent its AICc, and returns the choice. So many searches can go abreast."""
    seasonal = int(period > 1)
    starts = [Order(), Order(1, 0, seasonal, 0), Order(0, 1, 0, seasonal)]
    scores: dict[Trial, float] = {}
    for trial in dict.fromkeys([*(Trial(order, intercept) for order in starts), Trial(Order(), False)]):
        scores[trial] = yield trial
    best, switch = min(scores, key=scores.__getitem__), intercept
    while True:
        for trial in _neighbours(best.order, switch, period, intercept):
            if trial not in scores:
                scores[trial] = yield trial
            if scores[trial] < scores[best]:
                best, switch = trial, trial.constant
                break
        else:
            return best


@cache
def _neighbours(order: Order, switch: bool, period: int, intercept: bool) -> tuple[Trial, ...]:
    moved = [order._replace(sar=order.sar + ar, sma=order.sma + ma) for ar, ma in _MOVES]
    moved += [order._replace(ar=order.ar + ar, ma=order.ma + ma) for ar, ma in _MOVES]
    trials = [Trial(one, switch) for one in moved if one in orders(period)]
    return (*trials, Trial(order, not switch)) if intercept else tuple(trials)
