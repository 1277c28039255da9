"""Lays a count, and any catch below it, out as tables of seasons by days."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from salmoncast.domain.daily import impossible
from salmoncast.domain.history import History
from salmoncast.domain.season import SeasonCalendar
from salmoncast.domain.series import DailySeries, Floats, Ints, Mask
from salmoncast.models.inseason import periods
from salmoncast.models.inseason.periods import DatedBy, Spacing

DAYS = 367
"""A season's 365, with room for a leap day on either side of March 1."""


class Reading(NamedTuple):
    """What the user has said of the daily series."""

    catch: str | None = None
    travel_days: int = 0
    dated_by: DatedBy | None = None
    date: str | None = None
    """The last day to use, as `MM-DD`."""


class Days:
    """Numbers the days of each season, so that one date is the same day in all of them."""

    def __init__(self, calendar: SeasonCalendar, daily: DailySeries, year: int) -> None:
        self.calendar, self.year = calendar, year
        seasons = calendar.years_of(daily)
        self.years, rows = np.unique(np.append(seasons, year), return_inverse=True)
        # A leap day puts the dates on one side of it out by a day. That should be the side with fewer fish.
        marches = np.array([calendar.day_in(one, "03-01") for one in self.years.tolist()], "datetime64[D]")
        before_march = np.where(daily.dates < marches[rows[:-1]], 1, -1) * (seasons != year)
        self._anchor = calendar.start if before_march @ daily.values > 0 else "03-01"
        self._zeros = np.array([self._day_zero(one) for one in self.years.tolist()], "datetime64[D]")
        self.now = int(rows[-1])
        """The row of the season that is forecast."""

    def day_of(self, date: dt.date) -> int:
        return (date - self._day_zero(self.year)).days

    def date_of(self, day: int) -> dt.date:
        return self._day_zero(self.year) + dt.timedelta(day)

    def day_named(self, month_day: str) -> int:
        return self.day_of(self.calendar.day_in(self.year, month_day))

    def table(self, daily: DailySeries) -> Floats:
        """A row for each of `years`. A day without a value is NaN."""
        daily = daily.only(np.isin(self.calendar.years_of(daily), self.years))
        rows = np.searchsorted(self.years, self.calendar.years_of(daily))
        table = np.full((len(self.years), DAYS), np.nan)
        table[rows, (daily.dates - self._zeros[rows]).astype(np.int64)] = daily.values
        return table

    def after_end(self) -> Mask:
        """Whether each cell of a table lies beyond its season's last day."""
        lasts = np.array([self.calendar.last_day(one) for one in self.years.tolist()], "datetime64[D]")
        return np.asarray(np.arange(DAYS) > (lasts - self._zeros).astype(np.int64)[:, None])

    def _day_zero(self, year: int) -> dt.date:
        """The anchor is the same day of every season, leap year or not."""
        common_year = 2002
        lead = self.calendar.day_in(common_year, self._anchor) - self.calendar.first_day(common_year)
        return self.calendar.day_in(year, self._anchor) - lead - dt.timedelta(1)


class Counts:
    """Each day's count, and the catch of the fish that would have reached the count on that day."""

    def __init__(self, history: History, series: str, year: int, reading: Reading) -> None:
        self.series, self.reading = series, reading
        self.left_out: list[tuple[str, dt.date]] = []
        """This season's values that cannot be fish."""
        calendar = history.calendars[series]
        daily = self._possible(history.daily(series), calendar, year)
        self.days = Days(calendar, daily, year)
        self._stored = self.days.table(daily)
        self._after_end = self.days.after_end()
        self.counted = np.where(self._after_end, np.nan, self._stored)
        self.periods: Spacing | None = None
        """This season's, where its values are sums."""
        self.landed = np.full_like(self._stored, np.nan)
        """The catch on the day that it was taken."""
        self.caught = np.zeros_like(self._stored)
        """The same, moved to the day of the count. No value means no catch."""
        self.catch_step = 1
        if reading.catch:
            self._add_catch(self._possible(history.daily(reading.catch), calendar, year))

    def read_periods(self, earlier: Ints, runs: Floats) -> None:
        """Share out any sums. `earlier` are the rows of the seasons to go by, and `runs` are theirs."""
        stated, now = self.reading.dated_by, self.days.now
        if stated == "day" or not len(earlier):
            return
        seasons = [Spacing.of((self._stored if stated else self.counted)[row], stated) for row in earlier]
        nearest = int(np.argmin(np.abs(earlier - now)))
        step = seasons[nearest].step
        own = Spacing.of(self._stored[now], stated, periods.WEEK if stated and step == 1 else step)
        if stated:
            summed, own_summed = np.ones(len(earlier), bool), True
        else:
            summed = periods.summed_seasons(self.series, seasons, self.caught[earlier].sum(axis=1), runs)
            own_summed = bool(summed[nearest])
        for row in earlier[summed].tolist():
            self.counted[row] = Spacing.of(self._stored[row], stated).shared_out(DAYS, smooth=True)
        if not own_summed and step == 1 and own.spaced:
            own_summed = periods.sums_among_days(self.series, own, self.counted[earlier])
        if own_summed and own.spaced:
            self.periods = own.until(self.days.day_named(self.reading.date)) if self.reading.date else own
            self.counted[now] = self.periods.shared_out(DAYS)
        self.counted[self._after_end] = np.nan

    def _possible(self, daily: DailySeries, calendar: SeasonCalendar, year: int) -> DailySeries:
        bad = impossible(daily)
        own = daily.dates[bad & (calendar.years_of(daily) == year)]
        self.left_out += [(daily.name, date) for date in own.tolist()]
        return daily.only(~bad)

    def _add_catch(self, daily: DailySeries) -> None:
        """A catch that is reported at steady intervals is the sum of each."""
        self.landed = self.days.table(daily)
        spacings = [Spacing.of(row) for row in self.landed]
        steps = [one.step if one.even else 1 for one in spacings if len(one.days) > periods.FEWEST_STEPS]
        if steps and self.reading.dated_by != "day" and (step := int(np.median(steps))) >= periods.WIDE_STEP:
            self.catch_step = step
            for row in self.landed:
                spacing = Spacing.of(row, self.reading.dated_by, step)
                if len(spacing.days) and spacing.step % step == 0:
                    row[:] = spacing._replace(lengths=np.minimum(spacing.lengths, step)).shared_out(DAYS)
        travel = self.reading.travel_days
        self.landed[:, : DAYS - travel][self._after_end[:, travel:]] = np.nan
        self.caught[:, travel:] = np.nan_to_num(self.landed[:, : DAYS - travel])
