"""Adds stocks up year after year, so that each year's sum learns only from the years before it."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain.distribution import SCORES, Distribution, Tabulated, sum_of
from salmoncast.domain.series import Floats
from salmoncast.forecasting.regional.correlation import Correlation, error_correlation
from salmoncast.forecasting.regional.record import Tried

SPREAD_PRIOR_YEARS = 5
"""The weight of the sum's own spread against the record of past totals, in years."""
SPREAD_FADE = 0.95
MOMENT_TAIL = 0.005
"""A t on the log scale has no mean, so the mean and SD hold this much of each tail at the tail's edge."""
HIGHEST_MEAN = 0.9
"""The quantile that the stated mean does not pass."""


class Sum(NamedTuple):
    distribution: Distribution
    correlation: Correlation
    spread: float
    """The factor on the normal scores of the correlated sum."""
    past: dict[int, Tried]
    """The same sum in each earlier year in which every stock has a forecast and a count."""


def add_up(
    parts: Sequence[Distribution],
    records: Sequence[Mapping[int, Tried]],
    year: int,
    heartbeat: Callable[[], None] = lambda: None,
) -> Sum:
    """The sum of `parts` in `year`. `records` holds each one's earlier forecasts, by year."""
    years = sorted(set().union(*records))
    scores = np.array([[one[t].score if t in one else np.nan for one in records] for t in years])
    scores = scores.reshape(len(years), len(parts))
    misses: dict[int, float] = {}
    past = {}
    for row, then in enumerate(years):
        if all(then in record for record in records):
            forecasts = [record[then].distribution for record in records]
            run = sum(record[then].observed for record in records)
            plain = sum_of(forecasts, error_correlation(scores[:row]).matrix)
            past[then] = Tried(_corrected(plain, _spread(misses, then), forecasts), run)
            if len(parts) > 1:
                misses[then] = Tried(plain, run).score
            heartbeat()
    correlation, spread = error_correlation(scores), _spread(misses, year)
    return Sum(_corrected(sum_of(parts, correlation.matrix), spread, parts), correlation, spread, past)


def within(part: Distribution, whole: Distribution) -> Distribution:
    """`part`, with no quantile above the same quantile of the `whole` that holds it."""
    if (part.table() <= whole.table()).all():
        return part
    return _tabulated(np.minimum(part.table(), whole.table()))


def _spread(misses: Mapping[int, float], year: int) -> float:
    """How much to widen or narrow the sum, going by where past totals fell in their own forecasts."""
    weights = SPREAD_FADE ** (year - 1 - np.array(list(misses), float))
    squares = weights @ np.square(list(misses.values()))
    return math.sqrt((SPREAD_PRIOR_YEARS + squares) / (SPREAD_PRIOR_YEARS + weights.sum()))


def _corrected(plain: Distribution, spread: float, parts: Sequence[Distribution]) -> Distribution:
    """A whole is never smaller than one of its parts, so neither is any of its quantiles."""
    largest_part = np.max([part.table() for part in parts], axis=0)
    return _tabulated(np.maximum(plain.at_scores(spread * SCORES), largest_part))


def _tabulated(values: Floats) -> Tabulated:
    low, high, highest_mean = Tabulated(values, (0, 0)).quantile([MOMENT_TAIL, 1 - MOMENT_TAIL, HIGHEST_MEAN])
    held, weights = np.clip(values, low, high), np.exp(-(SCORES**2) / 2)
    mean = float(np.average(held, weights=weights))
    sd = math.sqrt(np.average((held - mean) ** 2, weights=weights))
    return Tabulated(values, (min(mean, float(highest_mean)), sd))
