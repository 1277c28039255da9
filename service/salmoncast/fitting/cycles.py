"""Finds a cycle that is too strong to average over."""

import math
from itertools import islice

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats

PERIODS = 2, 3, 4, 5
WINDOW = 24
"""Only this many of the latest values are judged, since the strong line of a cycle can change."""
SMALLEST_SWING = 2.0
"""The strongest line must be this many times the weakest."""
SMALLEST_SHARE_EXPLAINED = 0.5
LARGEST_P_VALUE = 0.001
"""Strict, because four periods are tried on every series and in every year of a hindcast."""
EMPTY_SHARE = 0.001
"""A value under this share of the mean is as good as none."""
FEWEST_ON_A_LINE = 3

_LINES = np.column_stack([np.arange(WINDOW) % period == line for period in PERIODS for line in range(period)])
"""Whether each step lies on each line of each period."""


def strong_cycle(values: Floats) -> int:
    """The period of the cycle in evenly spaced `values`, or 1. They are not negative, and gaps are NaN.

    Each period is a one-way analysis of variance of the logs by line. Of those that pass, BIC picks.
    """
    if alternates(values):
        return 2
    steps = np.flatnonzero(~np.isnan(values[-WINDOW:]))
    known, n = values[-WINDOW:][steps], len(steps)
    size = float(known.sum())
    if not size:
        return 1
    logs = np.log(known + EMPTY_SHARE * size / n)
    logs -= logs.sum() / n
    total = float(logs @ logs)
    lines = zip(*(np.array([np.ones(n), logs]) @ _LINES[steps]).tolist(), strict=True)
    passed = [(math.inf, 1)]
    for period in PERIODS:
        own = list(islice(lines, period))
        explained = sum(summed**2 / count for count, summed in own if count)
        if explained < SMALLEST_SHARE_EXPLAINED * total or min(own)[0] < 2:
            continue
        means = [summed / count for count, summed in own]
        if max(means) - min(means) < math.log(SMALLEST_SWING):
            continue
        left = max(total - explained, 1e-9 * total)
        f = explained / (period - 1) / (left / (n - period))
        if special.fdtrc(period - 1, n - period, f) < LARGEST_P_VALUE:
            passed.append((n * math.log(left) + period * math.log(n), period))
    return min(passed)[1]


def alternates(values: Floats) -> bool:
    """Whether every other value is missing or as good as none, while those between are not."""
    latest = values[-WINDOW:].tolist()
    present = [value for value in latest if value > 0]
    if len(present) < FEWEST_ON_A_LINE:
        return False
    least = EMPTY_SHARE * sum(present) / len(present)
    lines = [step % 2 for step, value in enumerate(latest) if value > least]
    return len(lines) >= max(FEWEST_ON_A_LINE, len(latest) // 3) and len(set(lines)) == 1


def line_effects(logs: Floats, period: int) -> Floats:
    """How far each value's line lies above the mean of the lines, with one more entry for the next step."""
    lines = np.arange(len(logs) + 1) % period
    means = np.array([np.nanmean(logs[line::period]) for line in range(period)])
    return np.asarray((means - means.mean())[lines])
