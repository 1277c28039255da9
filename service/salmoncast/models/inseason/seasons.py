"""Lines this season's days up with the same days of earlier seasons."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from salmoncast.domain.forecast import SeasonCounts
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.models.shared.recency import current_ages, whole_totals

DAYS = 367
"""A season's 365, with room for a leap day on either side of March 1."""
LONGEST_BRIDGE = 6
"""A gap of more days than this is filled by the usual timing, not by a straight line."""
MOST_GUESSED = 0.5
"""An earlier season is compared if no more than this share of its fish, whole or so far, are filled in."""
UNRELATED = 100
"""A season whose sum per fish of the run is this many times off the usual was not a count of that run."""
FEWEST_FISH = 50
"""A run under this, and as far below the usual run, shows no more of the timing than a run of none."""
COUNT_TOLERANCE = 1.01
"""Rounding lets a full count exceed its run by this much."""
SHOWN_SEASONS = 20


class Comparison(NamedTuple):
    """This season and the earlier ones, on the days on which this one was counted."""

    days: Ints
    now: Floats
    years: Ints
    then: Floats
    """A row for each of `years`, a column for each of `days`."""
    sums: Floats
    """Of each earlier season, whole."""
    runs: Floats


class Seasons:
    """A daily series as a table of seasons by days. `history` is cut, so this season ends at its date."""

    def __init__(
        self,
        history: History,
        series: str,
        year: int,
        since: int | None = None,
        counts_run: bool | None = None,
    ) -> None:
        self.year, self.calendar = year, history.calendars[series]
        daily = history.daily(series)
        years, rows = np.unique(np.append(self.calendar.years_of(daily), year), return_inverse=True)
        # A leap day puts the dates on one side of it out by a day. That should be the side with fewer fish.
        marches = np.array([self.calendar.day_in(one, "03-01") for one in years.tolist()], "datetime64[D]")
        before_march = np.where(daily.dates < marches[rows[:-1]], 1, -1) * (rows[:-1] != rows[-1])
        self._anchor = self.calendar.start if before_march @ daily.values > 0 else "03-01"
        zeros = np.array([self._day_zero(one) for one in years.tolist()], "datetime64[D]")
        table = np.full((len(years), DAYS), np.nan)
        table[rows[:-1], (daily.dates - zeros[rows[:-1]]).astype(np.int64)] = daily.values
        self.now = table[rows[-1]]

        totals = whole_totals(history, years, current_ages(history, year))
        runs = np.where((years != year) & (years >= (since or 0)), totals, np.nan)
        if (runs > 0).any():
            runs[runs < min(FEWEST_FISH, np.median(runs[runs > 0]) / UNRELATED)] = 0
        ratios = np.divide(np.nansum(table, axis=1), runs, out=np.zeros(len(runs)), where=runs > 0)
        usual = float(np.median(ratios[ratios > 0])) if (ratios > 0).any() else 1.0
        related = (usual / UNRELATED < ratios) & (ratios < usual * UNRELATED)
        self.unrelated_years: list[int] = years[(runs > 0) & ~related].tolist()
        self.years, self.runs, self._counted = years[related], runs[related], table[related]
        self.counts_run = usual <= COUNT_TOLERANCE if counts_run is None else counts_run
        self._curve, self._filled, self._guessed = self._fill_gaps()

    @property
    def duration(self) -> int:
        """The days in which the middle half of the fish usually pass."""
        first, last = np.searchsorted(np.cumsum(self._curve), [0.25, 0.75])
        return max(int(last - first), 1)

    def day_of(self, date: dt.date) -> int:
        return (date - self._day_zero(self.year)).days

    def date_of(self, day: int) -> dt.date:
        return self._day_zero(self.year) + dt.timedelta(day)

    def days_counted(self, day: int = DAYS) -> Ints:
        """This season's, up to and including `day`."""
        return np.flatnonzero(~np.isnan(self.now[: day + 1]))

    def to_date(self, day: int) -> float:
        return float(np.nansum(self.now[: day + 1]))

    def usual_share(self, days: Ints) -> float:
        """How much of a season usually comes on these days."""
        return float(self._curve[days].sum())

    def compare(self, day: int) -> Comparison:
        """A day that this season missed is left out of every season, so it is never taken for a zero."""
        days = self.days_counted(day)
        then, sums = self._filled[:, days], self._filled.sum(axis=1)
        usable = self._guessed[:, days].sum(axis=1) <= MOST_GUESSED * np.abs(then).sum(axis=1)
        usable &= (self._guessed.sum(axis=1) <= MOST_GUESSED * sums) & (sums > 0)
        return Comparison(
            days, self.now[days], self.years[usable], then[usable], sums[usable], self.runs[usable]
        )

    def running_totals(self) -> list[SeasonCounts]:
        """The latest other seasons and then this one, as counted, for a plot of their timing."""
        shown = list(zip(self.years.tolist(), self._counted, strict=True))[-SHOWN_SEASONS:]
        totals = []
        for year, counts in (*shown, (self.year, self.now)):
            if len(days := np.flatnonzero(~np.isnan(counts))):
                cumulative = np.nancumsum(counts[days[0] : days[-1] + 1]).tolist()
                totals.append(SeasonCounts(year, self.date_of(int(days[0])), cumulative))
        return totals

    def _day_zero(self, year: int) -> dt.date:
        """The anchor is the same day of every season, leap year or not."""
        common_year = 2002
        lead = self.calendar.day_in(common_year, self._anchor) - self.calendar.first_day(common_year)
        return self.calendar.day_in(year, self._anchor) - lead - dt.timedelta(1)

    def _fill_gaps(self) -> tuple[Floats, Floats, Floats]:
        """The usual share of each day; every earlier season whole; and the part of that which is a guess."""
        counted = np.nan_to_num(self._counted)
        bridged = np.array([_bridge_short_gaps(row) for row in self._counted]).reshape(-1, DAYS)
        known, fish = ~np.isnan(bridged), np.maximum(np.nan_to_num(bridged), 0)
        rates = (fish / self.runs[:, None]).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        # In a long gap, and beyond its ends, a season follows the usual timing at its own level.
        guessed = np.outer(fish.sum(axis=1) / (known @ rates), rates) * ~known
        added = np.nan_to_num(bridged) - counted + guessed
        kept = np.ones(len(counted))
        if self.counts_run:  # a count that already makes up its run has missed nothing
            room, wanted = np.maximum(self.runs - counted.sum(axis=1), 0), added.sum(axis=1)
            np.divide(room, wanted, out=kept, where=wanted > room)
        filled = counted + kept[:, None] * added
        shares = np.maximum(filled, 0) / np.maximum(filled, 0).sum(axis=1, keepdims=True)
        return shares.sum(axis=0) / max(len(shares), 1), filled, kept[:, None] * guessed


def _bridge_short_gaps(season: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(season))
    days = np.arange(DAYS)
    gaps = np.concatenate([[DAYS], np.diff(known) - 1, [DAYS]])
    short: Mask = gaps[np.searchsorted(known, days)] <= LONGEST_BRIDGE
    return np.where(short, np.interp(days, known, season[known]), season)
