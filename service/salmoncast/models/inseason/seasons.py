"""Lines this season's days up with the same days of earlier seasons."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints, Mask

DAYS = 367
LEAST_COVERED = 0.5
"""An earlier season is compared if it was counted on days that usually bring this share of the sum."""


class Comparison(NamedTuple):
    """Each array ends with this season. Sums are over the days on which this season was counted."""

    years: Ints
    sums: Floats
    lateness: Floats
    """The mean day of passage so far, as a day index."""
    runs: Floats
    """Without this season's."""

    def as_of(self, season: int) -> "Comparison":
        """The same comparison, with an earlier season in the place of this one."""
        end = season + 1
        return Comparison(self.years[:end], self.sums[:end], self.lateness[:end], self.runs[:season])


class Seasons:
    def __init__(self, history: History, series: str, year: int, since: int | None) -> None:
        daily = history.daily(series)
        self.year, self.calendar = year, history.calendars[series]
        seasons = self.calendar.years_of(daily)
        years, rows = np.unique(np.append(seasons, year), return_inverse=True)
        zeros = np.array([self._day_zero(one) for one in years.tolist()], "datetime64[D]")
        table = np.full((len(years), DAYS), np.nan)
        table[rows[:-1], (daily.dates - zeros[rows[:-1]]).astype(np.int64)] = daily.values
        self.now = table[rows[-1]]
        wanted = (years != year) & (years >= (since or 0)) & (history.totals(years) > 0)
        self.years = years[wanted]
        self.runs = history.totals(self.years)
        self._counted = table[wanted]
        self._known = ~np.isnan(self._counted)
        self._filled = np.array([_bridge_gaps(row) for row in self._counted]).reshape(-1, DAYS)
        rates = np.maximum(np.nan_to_num(self._filled), 0) / self.runs[:, None]
        self._curve = rates.sum(axis=0) / np.maximum((~np.isnan(self._filled)).sum(axis=0), 1)

    def day_of(self, date: dt.date) -> int:
        return (date - self._day_zero(self.year)).days

    def date_of(self, day: int) -> dt.date:
        return self._day_zero(self.year) + dt.timedelta(day)

    def _day_zero(self, year: int) -> dt.date:
        """Days are counted back from March 1, so that a leap day shifts no date of the summer."""
        march = self.calendar.day_in(year, "03-01")
        common = self.calendar.day_in(2002, "03-01") - self.calendar.first_day(2002)
        return march - common - dt.timedelta(1)

    @property
    def counts_the_run(self) -> bool:
        """Whether seasons add up to no more than their runs, as fish counted out of those runs must."""
        return bool(np.median(np.nansum(self._counted, axis=1) / self.runs) <= 1.01)

    def days_counted(self, day: int) -> Mask:
        return np.asarray(~np.isnan(self.now) & (np.arange(DAYS) <= day))

    def to_date(self, day: int) -> float:
        return float(self.now[self.days_counted(day)].sum())

    def share_missed(self, day: int) -> float:
        """How much of the usual sum to this day comes on days without a value."""
        usual = self._curve[: day + 1]
        return float(usual @ np.isnan(self.now[: day + 1]) / (usual.sum() or 1))

    def compare(self, day: int) -> Comparison:
        """A day that this season missed is left out of every season, so it is never taken for a zero."""
        days = self.days_counted(day)
        curve, filled = self._curve[days], self._filled[:, days]
        usable = self._known[:, days] @ curve > LEAST_COVERED * curve.sum()
        # Before a season's first count and after its last, it follows the mean curve at its own level.
        filled = filled[usable]
        level = np.nansum(filled, axis=1) / (~np.isnan(filled) @ curve)
        table = np.vstack([np.where(np.isnan(filled), level[:, None] * curve, filled), self.now[days]])
        passage = np.maximum(table, 0) + 0.01 * curve * (self.runs.mean() if len(self.runs) else 0) + 1e-300
        lateness = passage @ np.flatnonzero(days) / np.maximum(passage.sum(axis=1), 1e-300)
        sums = np.maximum(table.sum(axis=1), 0)
        return Comparison(np.append(self.years[usable], self.year), sums, lateness, self.runs[usable])


def _bridge_gaps(season: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(season))
    return np.interp(np.arange(DAYS), known, season[known], left=np.nan, right=np.nan)
