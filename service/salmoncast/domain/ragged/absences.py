"""What an absent row means. This alone decides whether a year is whole.

An absent row is an unknown count, unless the table shows that it lists an age only when it has fish, as a
database's GROUP BY does. Tables here have a row for each year with ages, and a column for each age.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

MATERIAL_SHARE = 0.02
"""A total is whole unless the ages that it lacks usually make up more than this share of it."""
LAPSE_YEARS = 5
"""An age that has gone unrecorded for this many aged years is no longer expected in the whole run.

It is one more than a four-year cycle, and longer than the ragged end of a brood table.
"""
USUAL_YEARS = 10
"""An age's usual share is its median over this many earlier years in which it is known."""
MOST_STRAY_YEARS, STRAY_ONE_IN = 2, 4
"""Fish that come in no more than two years, and in no more than one year of four, are strays."""
FEWEST_ABSENCES, ABSENT_ONE_IN = 3, 4
"""A minor age comes and goes if it is absent this often between its first year and its last."""
DWINDLING = 0.1
"""A few absences are enough for ages that have also fallen to this part of their mean share."""
BROODS_IN_A_WHOLE_YEAR = 3
"""A table whose first year has so many broods was kept by return year, and has no ragged start."""
NEAR_NONE = 0.05
"""An age can have had no fish in one year only if it has been under this share of the run in another."""


class Reading(NamedTuple):
    implied: Mask
    """The absent cells that stand for no fish."""
    usual: Floats
    """The share of the run that each cell is expected to hold."""


def are_strays(years_with_fish: ArrayLike, years: ArrayLike) -> Mask:
    years_with_fish = np.asarray(years_with_fish)
    return np.asarray(
        (years_with_fish <= MOST_STRAY_YEARS) & (STRAY_ONE_IN * years_with_fish <= np.asarray(years))
    )


def is_whole(usual: Floats, lacking: Mask) -> Mask:
    """For each row, whether the cells that it is `lacking` are too small a part of it to matter."""
    return np.asarray((usual * lacking).sum(axis=1) <= MATERIAL_SHARE * usual.sum(axis=1))


def lapsed(known: Mask) -> Mask:
    """The cells of an age that has lapsed, going only by the years before."""
    aged_years = np.cumsum(known.any(axis=1))[:, None]
    last_seen = np.maximum.accumulate(known * aged_years)
    return np.asarray((last_seen > 0) & (aged_years - last_seen > LAPSE_YEARS))


def read(counts: Floats, broods: Ints, vouched: Mask, of_fish: bool) -> Reading:
    """`broods` has each cell's brood year, and `vouched` the years that somebody has confirmed.

    Only a table `of_fish` has zeros to leave out.
    """
    return _remembered(counts.tobytes(), broods.tobytes(), vouched.tobytes(), of_fish)


@lru_cache(maxsize=512)  # a hindcast's models cut the same table at the same years
def _remembered(counts: bytes, broods: bytes, vouched: bytes, of_fish: bool) -> Reading:
    years = len(vouched)
    tables = np.frombuffer(counts).reshape(years, -1), np.frombuffer(broods, np.int64).reshape(years, -1)
    return _read(*tables, np.frombuffer(vouched, bool), of_fish)


def _read(counts: Floats, broods: Ints, vouched: Mask, of_fish: bool) -> Reading:
    absent, sizes = np.isnan(counts), np.abs(counts)
    run = np.nansum(sizes, axis=1, keepdims=True)
    shares = sizes / np.where(run > 0, run, 1)
    appeared = np.logical_or.accumulate(~absent)
    gone = ~np.logical_or.accumulate(~absent[::-1])[::-1]
    # The ragged ends of a brood table, and a brood that it skips, belong to broods with no row at all.
    no_brood = ~np.isin(broods, broods[~absent])
    if len(set(broods[0, ~absent[0]].tolist())) >= BROODS_IN_A_WHOLE_YEAR:
        no_brood &= broods > broods[~absent].min()
    between = absent & appeared & ~gone & ~no_brood

    may_be_zero = absent & _left_out_if_zero(shares, between, no_brood) & of_fish
    # An age that has not come back yet may not have been counted yet.
    doubtful = no_brood | gone
    implied = may_be_zero & ~doubtful
    stray = _strays(shares, no_brood) & of_fish
    implied |= absent & stray & ~no_brood

    usual = _usual_shares(np.where(implied, 0, shares))
    usual[~appeared & ~appeared[:LAPSE_YEARS].any(axis=0)] = 0  # an age is not missing before it appears
    lacking = absent & ~implied & ~lapsed(~absent)
    whole = is_whole(usual, lacking)[:, None]
    implied |= may_be_zero & whole & appeared & (usual <= MATERIAL_SHARE) & (between.any(axis=0) | stray)
    implied |= lacking & (usual > 0) & vouched[:, None] & ~whole & of_fish
    usual[absent & vouched[:, None]] = 0
    return Reading(implied, usual)


def _strays(shares: Floats, no_brood: Mask) -> Mask:
    """The ages that have a row in hardly any of the years in which they could."""
    return are_strays((~np.isnan(shares)).sum(axis=0), (~no_brood).sum(axis=0))


def _left_out_if_zero(shares: Floats, between: Mask, no_brood: Mask) -> Mask:
    """The cells that would have no row if they had no fish. `between` are absences that an age ended."""
    zeros, absences = shares == 0, between.sum(axis=0)
    often = ABSENT_ONE_IN * absences >= absences + (shares > 0).sum(axis=0)
    minor = 2 * (shares > MATERIAL_SHARE).sum(axis=0) < (~no_brood).sum(axis=0)
    least = np.fmin.reduce(shares)
    near_none, never_zero = least <= NEAR_NONE, least > 0
    comes_and_goes = (absences >= FEWEST_ABSENCES) & often & minor & near_none & never_zero
    dwindles = (least <= DWINDLING * np.nanmean(shares, axis=0)) & near_none & never_zero
    shown = comes_and_goes.any() or absences[dwindles].sum() >= FEWEST_ABSENCES
    # Such ages show how the table was made, but a year that states a zero was made otherwise.
    like_it = near_none & ~zeros.any(axis=1, keepdims=True) & shown
    return np.asarray(comes_and_goes | like_it | _strays(shares, no_brood))


def _usual_shares(shares: Floats) -> Floats:
    """An age's first years go by those that follow them."""
    known = ~np.isnan(shares)
    packed = np.take_along_axis(shares, np.argsort(~known, axis=0, kind="stable"), axis=0)
    length = np.minimum(known.sum(axis=0), USUAL_YEARS)
    start = np.maximum(np.cumsum(known, axis=0) - known - USUAL_YEARS, 0)
    rows = start[..., None] + np.arange(min(USUAL_YEARS, len(shares)))
    ages = np.arange(shares.shape[1])
    windows = np.sort(packed[rows, ages[:, None]], axis=-1)
    return np.asarray((windows[:, ages, (length - 1) // 2] + windows[:, ages, length // 2]) / 2)
