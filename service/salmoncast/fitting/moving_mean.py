"""The mean of earlier values, at every step of a series."""

import numpy as np

from salmoncast.domain.series import Floats


def moving_mean(values: Floats, count: int, step: int, ahead: int) -> tuple[Floats, Floats]:
    """At each position in each row, the mean of `count` values `step` apart, the last `ahead` steps before.

    Gaps are NaN. The second array says how many of the values were known.
    """
    sums, found = np.zeros((2, *values.shape))
    known = ~np.isnan(values)
    filled = np.where(known, values, 0)
    for lag in range(step * ahead, min(step * (ahead + count), values.shape[1]), step):
        sums[:, lag:] += filled[:, :-lag]
        found[:, lag:] += known[:, :-lag]
    return sums / np.where(found > 0, found, np.nan), found
