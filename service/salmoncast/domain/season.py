"""Which return year a dated count belongs to. A season may cross New Year, as winter steelhead's do."""

import calendar
import datetime as dt
from typing import Literal, NamedTuple

import numpy as np

from salmoncast.domain.series import DailySeries, Floats, Ints, Series

FiledUnder = Literal["start", "end"]
"""Whether a run is filed under the year in which its season starts, or the year in which it ends."""

NEW_YEAR = "01-01"
QUIET_DAYS = 31
"""The length of the stretch of days whose fish are compared to find the time between two seasons."""
CROSSING_SHARE = 0.002
"""A run crosses New Year if those days bring this much more of it than the year's quietest do."""
FEWEST_PAIRS = 3
CLEARLY_CLOSER = 0.8
"""A less usual way to file runs is believed if it cuts their scatter about the counts to this share."""
_COMMON_YEAR = np.datetime64("2001-01-01")


class SeasonCut(NamedTuple):
    """How much of the forecast's own season a model may see. What is None is read from the data."""

    date: str | None = None
    """The last day, as `MM-DD`; None for every count of the season."""
    start: str | None = None
    filed_under: FiledUnder | None = None
    end: str | None = None
    """The season's last day, where later fish belong to another run."""
    catch: bool = False
    """Whether the series is a catch, in which a closure rightly shows as zeros."""


class SeasonCalendar(NamedTuple):
    """Each season lasts from `start` to `end`, which are `MM-DD`, or else for a year."""

    start: str = NEW_YEAR
    filed_under: FiledUnder = "start"
    end: str | None = None

    @property
    def crosses_new_year(self) -> bool:
        return self.start != NEW_YEAR

    def first_day(self, year: int) -> dt.date:
        """Of the season whose run is filed under `year`."""
        return _date(year - self._lag, self.start)

    def last_day(self, year: int) -> dt.date:
        return self.day_in(year, self.end) if self.end else self.first_day(year + 1) - dt.timedelta(1)

    def within(self, series: DailySeries) -> DailySeries:
        """Without the days between one season's end and the next one's start."""
        if self.end is None:
            return series
        years, rows = np.unique(self.years_of(series), return_inverse=True)
        lasts = np.array([self.last_day(year) for year in years.tolist()], "datetime64[D]")
        return series.only(series.dates <= lasts[rows])

    def day_in(self, year: int, month_day: str) -> dt.date:
        """The date of `MM-DD` in the season of `year`."""
        return _date(year - self._lag + (month_day < self.start), month_day)

    def years_of(self, series: DailySeries) -> Ints:
        """The return year of each value."""
        months = series.dates.astype("datetime64[M]")
        month, day = months.astype(np.int64) % 12 + 1, (series.dates - months).astype(np.int64) + 1
        return np.asarray(series.years + self._lag - (100 * month + day < int(self.start.replace("-", ""))))

    @property
    def _lag(self) -> int:
        return int(self.crosses_new_year and self.filed_under == "end")


def find_calendar(daily: DailySeries, runs: Series, cut: SeasonCut) -> SeasonCalendar:
    """Fill in what `cut` leaves open.

    Seasons start at the quietest time of year. Agencies file a winter's run under either of its years, or
    add fish up by calendar year, so the way is taken whose sums follow the stored runs most closely.
    """
    calendar_year = SeasonCalendar(end=cut.end)
    if cut.start == NEW_YEAR:
        return calendar_year
    by_day = _fish_by_day(daily)
    start = cut.start or _quietest_day(by_day)
    if start == NEW_YEAR:
        return calendar_year
    if cut.filed_under:
        return SeasonCalendar(start, cut.filed_under, cut.end)
    by_day = _fish_by_day(SeasonCalendar(start, end=cut.end).within(daily))
    before_new_year = by_day[(np.datetime64(_date(2001, start)) - _COMMON_YEAR).astype(int) :].sum()
    usual, *others = [SeasonCalendar(start, "end", cut.end), SeasonCalendar(start, "start", cut.end)][
        :: -1 if before_new_year > by_day.sum() / 2 else 1
    ]
    if not cut.start:
        others.append(calendar_year)
    scatter = {way: _scatter(daily, runs, way) for way in (usual, *others)}
    best = min(others, key=scatter.__getitem__)
    return best if scatter[best] < CLEARLY_CLOSER * scatter[usual] < np.inf else usual


def seasons_of(daily: DailySeries) -> Ints:
    """The year in which each value's season starts, for a series with no runs to go by."""
    return SeasonCalendar(_quietest_day(_fish_by_day(daily))).years_of(daily)


def _date(year: int, month_day: str) -> dt.date:
    """February 29 stands for the month's last day."""
    month, day = map(int, month_day.split("-"))
    return dt.date(year, month, min(day, calendar.monthrange(year, month)[1]))


def _fish_by_day(daily: DailySeries) -> Floats:
    days = (daily.dates - daily.dates.astype("datetime64[Y]")).astype(np.int64)
    return np.bincount(np.minimum(days, 364), np.maximum(daily.values, 0), minlength=365).astype(float)


def _quietest_day(by_day: Floats) -> str:
    """New Year if that is quiet, and otherwise the middle of the longest quiet time."""
    half = QUIET_DAYS // 2
    around = np.convolve(
        np.concatenate([by_day[-half:], by_day, by_day[:half]]), np.ones(QUIET_DAYS), "valid"
    )
    quiet = around <= around.min() + CROSSING_SHARE * by_day.sum()
    if quiet[0]:
        return NEW_YEAR
    busy = np.append(np.flatnonzero(~quiet), len(by_day))
    longest = np.argmax(np.diff(busy))
    return str(_COMMON_YEAR + (busy[longest] + busy[longest + 1]) // 2)[5:]


def _scatter(daily: DailySeries, runs: Series, way: SeasonCalendar) -> float:
    """Of ln(season's sum / run), by the median, as the first and last seasons may be partial."""
    daily = way.within(daily)
    years, season = np.unique(way.years_of(daily), return_inverse=True)
    sums, totals = np.bincount(season, daily.values), runs.total(years)
    paired = (sums > 0) & (totals > 0)
    if paired.sum() < FEWEST_PAIRS:
        return np.inf
    ratios = np.log(sums[paired] / totals[paired])
    return float(np.median(np.abs(ratios - np.median(ratios))))
