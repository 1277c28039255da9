"""What the checks and the in-season model both need to know of a daily series."""

import datetime as dt

import numpy as np

from salmoncast.domain.series import DailySeries, Floats, Mask

NO_DATA_MARKS = (-99, -999, -9999, -99999, -999999)
MOST_NEGATIVE = 0.25
"""A series with a larger share of values below zero is an anomaly, and no count."""
LONGEST_STEP = 16
"""Values that are usually more days apart than this are readings, such as a monthly index."""
LARGEST_FALLBACK, BUSY_DAY = 0.005, 0.01
"""Shares of a season. Fish do drop back past a weir, but in small numbers and on quiet days."""
FEW_FISH = 10
NEIGHBOURS = 3
"""The values on each side that show a day's level."""


def in_future(daily: DailySeries, today: dt.date) -> Mask:
    return daily.dates > np.datetime64(today)


def vouched_for(daily: DailySeries) -> Mask:
    return np.isin(daily.dates, np.array(list(daily.confirmed), "datetime64[D]"))


def looks_counted(daily: DailySeries) -> bool:
    """Whether it could be a count or an index of fish."""
    values = daily.values[~np.isin(daily.values, NO_DATA_MARKS)]
    steps = np.diff(daily.dates).astype(np.int64)
    often = not len(steps) or np.median(steps) <= LONGEST_STEP
    return bool(often and (values < 0).sum() <= MOST_NEGATIVE * len(values))


def impossible(daily: DailySeries) -> Mask:
    """The unconfirmed negative values that cannot be fish dropping back, such as -999 for "no data"."""
    found = daily.values < 0
    if not found.any():
        return found
    fish, season = np.maximum(daily.values, 0), np.unique(daily.years, return_inverse=True)[1]
    sums = np.bincount(season, fish)
    for i in np.flatnonzero(found & ~np.isin(daily.values, NO_DATA_MARKS)).tolist():
        size = max(sums[season[i]], float(np.median(sums)))
        found[i] = -daily.values[i] > max(LARGEST_FALLBACK * size, min(FEW_FISH, size / FEW_FISH)) or (
            _level_around(fish, i) > max(BUSY_DAY * size, FEW_FISH)
        )
    return found & ~vouched_for(daily)


def _level_around(fish: Floats, i: int) -> float:
    around = np.append(fish[max(i - NEIGHBOURS, 0) : i], fish[i + 1 : i + 1 + NEIGHBOURS])
    return float(np.median(around)) if len(around) else 0.0
