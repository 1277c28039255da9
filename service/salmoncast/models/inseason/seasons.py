"""Lines this season's days up with the same days of earlier seasons."""

from typing import NamedTuple

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import SeasonCounts
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.models.inseason.counts import DAYS, Counts, Reading
from salmoncast.models.shared.recency import current_ages, whole_totals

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
UNFISHED = 0.9
"""A season with no catch on record was closed if its count makes up this much of what both usually do."""
QUIET_COUNT = 0.0025
"""On a day when the count usually brings less than this share of a season, the catch alone will do."""
NEGLIGIBLE = 0.001
"""Of a season."""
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
    """The fish of each day, counted or caught. `history` is cut, so this season ends at its date."""

    def __init__(
        self,
        history: History,
        series: str,
        year: int,
        since: int | None = None,
        counts_run: bool | None = None,
        reading: Reading | None = None,
    ) -> None:
        self.year, self.calendar = year, history.calendars[series]
        self.counts = counts = Counts(history, series, year, reading or Reading())
        self.day_of, self.date_of = counts.days.day_of, counts.days.date_of
        years = counts.days.years

        totals = whole_totals(history, years, current_ages(history, year))
        runs = np.where((years != year) & (years >= (since or 0)), totals, np.nan)
        if (runs > 0).any():
            runs[runs < min(FEWEST_FISH, np.median(runs[runs > 0]) / UNRELATED)] = 0
        related = self._choose(runs)
        counts.read_periods(np.flatnonzero(related), runs[related])
        self.years, self.runs = years[related], runs[related]
        self._counted, self._caught = counts.counted[related], counts.caught[related]
        sums = np.nansum(self._counted, axis=1) + self._caught.sum(axis=1)
        self.usual_ratio = float(np.median(sums / self.runs)) if len(sums) else 1.0
        """Of a season's sum to its run."""
        self.counts_run = self.usual_ratio <= COUNT_TOLERANCE if counts_run is None else counts_run
        self._escaped, self._guessed = self._fill_gaps()
        self._filled = self._escaped + self._caught
        self._curve = _mean_shares(self._filled)

        self._own_count, self._own_landed = counts.counted[counts.days.now], counts.landed[counts.days.now]
        self.now, self._catch_alone = self._this_season()

    @property
    def has_catch(self) -> bool:
        return self.counts.reading.catch is not None

    @property
    def duration(self) -> int:
        """The days in which the middle half of the fish usually pass."""
        first, last = np.searchsorted(np.cumsum(self._curve), [0.25, 0.75])
        return max(int(last - first), 1)

    @property
    def end(self) -> int:
        """The last day of this season."""
        return self.day_of(self.calendar.last_day(self.year))

    def days_counted(self, day: int = DAYS) -> Ints:
        """This season's, up to and including `day`."""
        return np.flatnonzero(~np.isnan(self.now[: day + 1]))

    def days_reported(self, day: int = DAYS) -> Ints:
        """Those that end a period, which every day of a daily count does."""
        days = self.days_counted(day)
        if (periods := self.counts.periods) is None:
            return days
        return days[np.isin(days, np.minimum(periods.days, self.end))]

    def days_of_the_count(self, day: int = DAYS) -> Ints:
        """Those on which the count itself has a value, whatever is known of the catch."""
        return np.flatnonzero(~np.isnan(self._own_count[: day + 1]))

    def last_catch(self) -> int | None:
        return int(days[-1]) if len(days := np.flatnonzero(~np.isnan(self._own_landed))) else None

    def to_date(self, day: int) -> float:
        return _sum(self._own_count[: day + 1], shared_out=self.counts.periods is not None)

    def caught_by(self, day: int) -> float:
        return _sum(self._own_landed[: day + 1], shared_out=self.counts.catch_step > 1)

    def usual_share(self, days: Ints) -> float:
        """How much of a season usually comes on these days."""
        return float(self._curve[days].sum())

    def usual_catch(self, days: Ints) -> float:
        """How much of a season is usually caught on these days."""
        moved = days + self.counts.reading.travel_days
        return float(np.mean(self._caught[:, moved[moved < DAYS]].sum(axis=1) / self._filled.sum(axis=1)))

    def usual_escapement(self) -> Floats:
        """The share of a season's count that has usually passed by each day."""
        return np.cumsum(_mean_shares(self._escaped[-SHOWN_SEASONS:]))

    def finished(self, day: int) -> bool:
        """Whether the season has a stated end, and is counted up to it."""
        days = self.days_counted(day)
        return bool(self.calendar.end and day >= self.end and self.usual_share(days) > 1 - NEGLIGIBLE)

    def compare(self, day: int) -> Comparison:
        """A day that this season missed is left out of every season, so it is never taken for a zero."""
        days = self.days_counted(day)
        then = np.where(self._catch_alone[days], self._caught[:, days], self._filled[:, days])
        sums = self._filled.sum(axis=1)
        usable = self._guessed[:, days].sum(axis=1) <= MOST_GUESSED * np.abs(then).sum(axis=1)
        usable &= (self._guessed.sum(axis=1) <= MOST_GUESSED * sums) & (sums > 0)
        now, then = self.now[days], then[usable]
        if (periods := self.counts.periods) is not None:  # the others must show no more detail than this one
            period = np.arange(DAYS)
            period[periods.covered] = np.repeat(periods.days, periods.lengths)
            alike = period[days, None] == period[days]
            now, then = (fish @ (alike / alike.sum(axis=0)) for fish in (now, then))
        return Comparison(days, now, self.years[usable], then, sums[usable], self.runs[usable])

    def running_totals(self) -> list[SeasonCounts]:
        """The latest other seasons and then this one, as counted and caught, for a plot of their timing."""
        own = self.counts.days.now
        last = self.days_counted().max(initial=-1)
        shown = [
            *list(zip(self.years.tolist(), self._counted, self._caught, strict=True))[-SHOWN_SEASONS:],
            (self.year, self._own_count, self.counts.caught[own] * (np.arange(DAYS) <= last)),
        ]
        totals = []
        for year, counted, caught in shown:
            if len(days := np.flatnonzero(~np.isnan(counted) | (caught != 0))):
                cumulative = np.cumsum((np.nan_to_num(counted) + caught)[days[0] : days[-1] + 1]).tolist()
                totals.append(SeasonCounts(year, self.date_of(int(days[0])), cumulative))
        return totals

    def day_of_the_run(self) -> int | None:
        """The day on which every recent count added up to its run, if more fish were counted afterwards."""
        shares = np.nancumsum(self._counted[-SHOWN_SEASONS:], axis=1) / self.runs[-SHOWN_SEASONS:, None]
        misses = np.median(np.abs(shares - 1), axis=0)
        beyond = np.median(shares[:, -1]) > COUNT_TOLERANCE
        return int(np.argmin(misses)) if beyond and misses.min() < NEGLIGIBLE else None

    def _choose(self, runs: Floats) -> Mask:
        """The seasons to compare. Notes those that had a run and were left out."""
        counts, years = self.counts, self.counts.days.years
        has_run = (runs > 0) & ~np.isnan(counts.counted).all(axis=1)
        sums = np.nansum(counts.counted, axis=1) + counts.caught.sum(axis=1)
        ratios = np.divide(sums, runs, out=np.zeros(len(runs)), where=has_run)
        recorded = ~np.isnan(counts.landed).all(axis=1) | (not self.has_catch)
        known = recorded & (ratios > 0)
        usual = float(np.median(ratios[known])) if known.any() else 1.0
        lacks_catch = has_run & ~recorded & (ratios < UNFISHED * usual)
        related = (usual / UNRELATED < ratios) & (ratios < usual * UNRELATED) & ~lacks_catch
        self.years_without_catch: list[int] = years[lacks_catch].tolist()
        self.unrelated_years: list[int] = years[has_run & ~related & ~lacks_catch].tolist()
        return np.asarray(related)

    def _this_season(self) -> tuple[Floats, Mask]:
        """Each day's fish, and the days on which they are the catch alone, as before a tower is put in."""
        counts = self.counts
        caught = counts.caught[counts.days.now]
        usual = (self._escaped / self._filled.sum(axis=1, keepdims=True)).sum(axis=0) / max(len(self.runs), 1)
        alone = np.isnan(self._own_count) & (caught > 0) & (usual < QUIET_COUNT)
        now = np.where(alone, caught, self._own_count + caught)
        if counts.catch_step > 1 and (last := self.last_catch()) is not None:
            unreported = last + counts.reading.travel_days + 1
            if np.isnan(now[unreported + counts.catch_step - 1 :]).all():  # the next report is not yet due
                now[unreported:] = np.nan
        return now, alone

    def _fill_gaps(self) -> tuple[Floats, Floats]:
        """Every earlier season's count whole, and the part of that which is a guess."""
        counted = np.nan_to_num(self._counted)
        bridged = np.array([_bridge_short_gaps(row) for row in self._counted]).reshape(-1, DAYS)
        known, fish = ~np.isnan(bridged), np.maximum(np.nan_to_num(bridged), 0)
        rates = (fish / self.runs[:, None]).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        # In a long gap, and beyond its ends, a season follows the usual timing at its own level.
        guessed = np.outer(fish.sum(axis=1) / np.maximum(known @ rates, np.finfo(float).tiny), rates) * ~known
        added = np.nan_to_num(bridged) - counted + guessed
        kept = np.ones(len(counted))
        if self.counts_run:  # a count that already makes up its run has missed nothing
            room = np.maximum(self.runs - counted.sum(axis=1) - self._caught.sum(axis=1), 0)
            wanted = added.sum(axis=1)
            np.divide(room, wanted, out=kept, where=wanted > room)
        return counted + kept[:, None] * added, kept[:, None] * guessed


def _sum(values: Floats, shared_out: bool) -> float:
    """Sums that were shared out among their days add up to themselves again, to the last digit."""
    total = float(np.nansum(values))
    return float(f"{total:.13g}") if shared_out else total


def _mean_shares(seasons: Floats) -> Floats:
    fish = np.maximum(seasons, 0)[seasons.max(axis=1, initial=0) > 0]
    return np.asarray((fish / fish.sum(axis=1, keepdims=True)).sum(axis=0) / max(len(fish), 1))


def _bridge_short_gaps(season: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(season))
    days = np.arange(DAYS)
    gaps = np.concatenate([[DAYS], np.diff(known) - 1, [DAYS]])
    short: Mask = gaps[np.searchsorted(known, days)] <= LONGEST_BRIDGE
    return np.where(short, np.interp(days, known, season[known]), season)
