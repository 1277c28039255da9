"""Slips in a daily series. Each is judged by the series' other seasons, since some runs come in pulses."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from salmoncast.domain.daily import NEIGHBOURS, impossible, in_future, looks_counted
from salmoncast.domain.model import Model
from salmoncast.domain.results.result import DailyCheckCode, DataCheck
from salmoncast.domain.season import seasons_of
from salmoncast.domain.series import DailySeries, Floats, Ints
from salmoncast.domain.wording.words import figure, listed
from salmoncast.forecasting.checks.wording import CONFIRM
from salmoncast.settings import today

MATERIAL = 0.05
"""The share of a season that must be at stake."""
FEWEST_FISH = 50
"""In a series of whole numbers, fewer than this can come or stay away by chance."""
FEWEST_SEASONS = 5
"""With fewer others to go by, only what would be odd on any river is flagged."""
USUAL_EXTREME = 0.9
"""The quantile of the other seasons' worst days that stands for their record. One slip does not move it."""
SPIKE, SPIKE_ANYWHERE, BEYOND_RECORD = 3.0, 20.0, 3.5
"""A spike is this many times the days around it, and this many times the jumps on record."""
TOTAL_JUMP, TOTAL_BEYOND_RECORD = 2.5, 2.0
"""The same for a value that also matches the running total, against the days before it."""
RISING_DAYS = 10
"""So many values without a fall, that end far above every day on record, are a running total."""
ZEROS_BEYOND_RECORD = 4.0
_CATCH = re.compile(r"catch|harvest|land(ed|ing)")
"""A series that is named so has zeros whenever the fishery is closed."""


class _Season(NamedTuple):
    dates: list[dt.date]
    fish: Floats
    size: float
    """Its sum, or a usual season's if that is larger, as it is while this one is under way."""
    least: float
    """The fewest fish that matter."""

    @property
    def before(self) -> Floats:
        """For each value, the largest of the few before it."""
        return np.asarray(
            sliding_window_view(np.pad(self.fish, (NEIGHBOURS, 0)), NEIGHBOURS)[:-1].max(axis=1)
        )

    @property
    def around(self) -> Floats:
        return np.maximum(self.before, self._replace(fish=self.fish[::-1]).before[::-1])

    def jumps(self, level: Floats) -> Floats:
        """How many times its `level` each value is. One that is too small to matter makes no jump."""
        floor = MATERIAL * self.least
        return np.where(self.fish >= self.least, self.fish / np.maximum(level, floor), 0.0)

    def lulls(self) -> Iterator[tuple[Ints, float]]:
        """Each stretch of zeros after the first fish, with the fish that the days beside it suggest."""
        for is_zero, group in groupby(range(len(self.fish)), lambda i: self.fish[i] == 0):
            days = np.array(list(group))
            if is_zero and days[0]:
                sides = (
                    self.fish[max(days[0] - NEIGHBOURS, 0) : days[0]],
                    self.fish[days[-1] + 1 :][:NEIGHBOURS],
                )
                level = min(float(np.median(side)) for side in sides if len(side))
                yield days, level * min(len(days), 2 * NEIGHBOURS)


def daily_checks(daily: DailySeries) -> list[DataCheck]:
    """By date. A check is dropped once every day that it concerns is confirmed."""
    future = in_future(daily, today())
    if not looks_counted(daily):  # a monthly reading may be dated anywhere in its month
        future &= daily.dates.astype("datetime64[M]") > np.datetime64(today(), "M")
        found = list(_future_dates(daily.only(future)))
    else:
        past = daily.only(~future)
        found = [
            *_future_dates(daily.only(future)),
            *_negatives(past),
            *_odd_days(past.only(~impossible(past))),
        ]
    unvouched = [check for check in found if not daily.confirmed.issuperset(check.dates)]
    return sorted(unvouched, key=lambda check: check.dates[0])


def without_closures(checks: Sequence[DataCheck], models: Sequence[Model]) -> list[DataCheck]:
    """Zeros in a catch are a closed fishery, whatever the series is called."""
    catches = {name for model in models for name, cut in model.inputs().to_date.items() if cut.catch}
    return [check for check in checks if not (check.code == "zero_days" and check.series in catches)]


def _future_dates(daily: DailySeries) -> Iterator[DataCheck]:
    for year in np.unique(daily.years).tolist():
        days = daily.only(daily.years == year)
        finding = ", which is still to come"
        advice = "It never sets the date of an update. Remove it, and store it under the right date."
        yield _check("future_date", daily.name, days.dates.tolist(), days.values, finding, advice)


def _negatives(daily: DailySeries) -> Iterator[DataCheck]:
    """Small ones are fish that dropped back, unless this series has never had any."""
    negative, bad = daily.values < 0, impossible(daily)
    years = np.unique(daily.years[negative & ~bad])
    if len(years) == 1 and len(np.unique(daily.years)) > FEWEST_SEASONS:
        yield from _negative_checks(
            daily.only(negative & ~bad), ", and no other season goes below zero", CONFIRM
        )
    advice = (
        "An update leaves it out. Remove a day that was not counted, or mark it `confirmed` if that many "
        "fish went back downstream."
    )
    yield from _negative_checks(daily.only(bad), ", which cannot be a count of fish", advice)


def _negative_checks(daily: DailySeries, finding: str, advice: str) -> Iterator[DataCheck]:
    for year in np.unique(daily.years).tolist():
        days = daily.only(daily.years == year)
        yield _check("negative_count", daily.name, days.dates.tolist(), days.values, finding, advice)


def _odd_days(daily: DailySeries) -> Iterator[DataCheck]:
    seasons = _seasons(daily)
    worst = np.array(
        [
            (
                one.jumps(one.around).max(),
                one.jumps(one.before)[NEIGHBOURS:].max(initial=0),
                max((missed for _, missed in one.lulls()), default=0) / one.size,
                one.fish.max(),
            )
            for one in seasons
        ]
    )
    for i, season in enumerate(seasons):
        others = np.delete(worst, i, axis=0)
        if len(others) >= FEWEST_SEASONS:
            spike, rise, lull, _ = np.quantile(others, USUAL_EXTREME, axis=0)
            totals = _running_totals(season, max(TOTAL_JUMP, TOTAL_BEYOND_RECORD * rise), others[:, 3].max())
            spike = max(SPIKE, BEYOND_RECORD * spike)
        else:
            totals, spike, lull = _running_totals(season, TOTAL_JUMP**2, np.inf), SPIKE_ANYWHERE, MATERIAL
        if len(totals):
            finding = ", which looks like the season's running total"
            advice = "Store each day's own count, or mark it `confirmed` if it is right."
            yield _of_days("daily_outlier", daily.name, season, totals, finding, advice)
        around = season.around
        for day in np.setdiff1d(np.flatnonzero(season.jumps(around) > spike), totals):
            if len(season.fish) > 1:
                finding = f", while no day around it has more than {figure(around[day])}"
                yield _of_days("daily_outlier", daily.name, season, np.array([day]), finding, CONFIRM)
        for days, missed in () if _CATCH.search(daily.name) else season.lulls():
            if missed > max(season.least, ZEROS_BEYOND_RECORD * lull * season.size):
                finding = f", when the days beside suggest about {figure(float(f'{missed:.2g}'))} or more"
                advice = (
                    "A zero means no fish. If nobody was counting, remove it; otherwise mark it `confirmed`."
                )
                yield _of_days("zero_days", daily.name, season, days, finding, advice)


def _seasons(daily: DailySeries) -> list[_Season]:
    years, fish = seasons_of(daily), np.maximum(daily.values, 0)
    parts = [(daily.dates[years == year].tolist(), fish[years == year]) for year in np.unique(years)]
    parts = [part for part in parts if part[1].any()]
    usual = float(np.median([values.sum() for _, values in parts])) if parts else 0
    fewest = FEWEST_FISH if (fish == np.round(fish)).all() else 0
    sizes = [max(float(values.sum() - values.max()), usual) for _, values in parts]
    return [
        _Season(*part, size, max(MATERIAL * size, fewest)) for part, size in zip(parts, sizes, strict=True)
    ]


def _running_totals(season: _Season, jump: float, largest_day: float) -> Ints:
    """The days whose values are the sum so far: from a sudden day on, or from the season's start."""
    fish, before = season.fish, season.before
    earlier = np.cumsum(fish) - fish
    own = fish - earlier
    matches = (
        (season.jumps(before) > jump) & (earlier > TOTAL_JUMP * before) & (own >= 0) & (own <= SPIKE * before)
    )
    for first in np.flatnonzero(matches[NEIGHBOURS:]) + NEIGHBOURS:
        falls = np.flatnonzero(np.diff(fish[first:]) < 0)
        return np.arange(first, first + falls[0] + 1 if len(falls) else len(fish))
    rising = len(fish) >= RISING_DAYS and (np.diff(fish) >= 0).all()
    return np.flatnonzero(fish * (rising and np.median(fish[-NEIGHBOURS:]) > BEYOND_RECORD * largest_day))


def _of_days(
    code: DailyCheckCode, name: str, season: _Season, days: Ints, finding: str, advice: str
) -> DataCheck:
    return _check(code, name, [season.dates[day] for day in days], season.fish[days], finding, advice)


def _check(
    code: DailyCheckCode, name: str, dates: list[dt.date], values: Floats, finding: str, advice: str
) -> DataCheck:
    """`finding` follows the value in a sentence."""
    first, *_, last = (f"{date:%B} {date.day}" for date in (dates[0], dates[-1]))
    if len(dates) <= NEIGHBOURS:
        when = "on " + listed([f"{date:%B} {date.day}" for date in dates])
    else:
        when = f"on {len(dates)} days from {first} to {last}"
    low, high = figure(values.min()), figure(values.max())
    size = low if low == high else f"{low} to {high}"
    said = f"In {name} {when}, {dates[-1].year}, the value is {size}{finding}."
    return DataCheck(
        code=code,
        series=name,
        year=dates[0].year,
        age=None,
        dates=dates,
        value=float(values[0]),
        usual_lower=None,
        usual_upper=None,
        message=f"{said} {advice}",
        finding=said,
    )
