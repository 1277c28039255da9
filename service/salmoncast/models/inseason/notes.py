"""What a reader should know about an in-season update."""

from itertools import groupby
from operator import itemgetter

import numpy as np

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.measure import FISHABLE, Measure
from salmoncast.domain.results.season_result import ASSUMES_USUAL_HARVEST, CATCH_TAKEN_AS_NONE, SeasonFigures
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import year_spans
from salmoncast.models.inseason.periods import FEWEST_STEPS
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import FEWEST_SEASONS, Updated

NOTICEABLE_MISSED = 0.01
"""Of the usual sum so far."""
NOTICEABLE_LULL = 0.05
"""Of a usual season, on closing days that show no fish."""
TOO_EARLY = 0.25
"""A weight of the pace under this leaves the forecast close to its prior."""
SURPRISING = 0.99
"""The prior's interval that an update seldom leaves."""
WELL_UNDER = 0.9
"""A count that is usually less than this share of the run leaves room for a fishery."""
_HARVEST = (
    "This assumes the usual harvest: series {series!r} counts about {share:.0%} of the run, and the other "
    "{rest:.0%} is taken to be caught or to pass uncounted this year too. If the fishery is shut or cut "
    "back, the forecast is too high, up to {most:.1f} times the run. "
)

NO_DAYS_YET = Kind(
    "no_days_yet",
    "Nothing has been counted this season, so the preseason forecast stands.",
    "Series {series!r} has no days in {year} by {date:%m-%d}, so this is the prior.",
    "Series {series!r} has no days in {year} by {date:%B} {date.day}, so this is the preseason forecast.",
)
FEW_SEASONS = Kind(
    "few_seasons",
    "Too few earlier seasons were counted on the same days.",
    "Fewer than {seasons} other seasons were counted on these days, so they add nothing.",
)
MISSING_DAYS = Kind(
    "missing_days",
    "Some days of this season have no value.",
    "Days without a value usually bring {share:.0%} of the sum so far. They are left out of every season, "
    "not taken as zero.",
)
COUNT_ENDS_EARLY = Kind(
    "count_ends_early",
    "The latest count is before the date that was asked for.",
    "Series {series!r} ends on {date}, so the update is as of that day.",
)
EARLY_IN_SEASON = Kind(
    "early_in_season",
    "It is too early for the count to say much.",
    "Few fish have usually passed by this date, so the count says little about the run yet.",
)
CLOSING_ZEROS = Kind(
    "closing_zeros",
    "The latest days all show zero, when fish usually pass.",
    "Every day from {date} on shows zero, though {share:.0%} of a season usually passes then. If nobody was "
    "counting, delete those days, because a zero means no fish.",
)
FAR_FROM_PRESEASON = Kind(
    "far_from_preseason",
    "The counts put the run far outside the preseason forecast.",
    "The counts put the forecast outside the preseason {level:.0%} interval. Check that this season's values "
    "are daily, not cumulative, and in the same unit as the others.",
)
UNRELATED_SEASONS = Kind(
    "unrelated_seasons",
    "An earlier season's count bears no relation to its run, and is left out.",
    "Series {series!r} is out of all proportion to the run in {years:list}, which is left out of the "
    "comparison.",
)
USUAL_HARVEST = Kind(
    ASSUMES_USUAL_HARVEST,
    "The count is usually well under the run, and the update takes the usual share to be caught this year "
    "too.",
    _HARVEST + "Give the daily `catch` to count it.",
    _HARVEST + "Add the daily catch to count it.",
)
NO_CATCH_YET = Kind(
    CATCH_TAKEN_AS_NONE,
    "The catch has no values on the latest days, when fish are usually caught.",
    "Series {series!r} has no value {since}, which is taken as no catch. If there was fishing, the forecast "
    "is too low until that catch is stored. Store a zero for a closed day.",
)
SEASONS_WITHOUT_CATCH = Kind(
    "seasons_without_catch",
    "Some earlier seasons have no daily catch, and are left out.",
    "Series {series!r} has no values in {years}, when the count alone fell short of the run. That is left "
    "out of the comparison.",
)
PART_OF_RUN = Kind(
    "counts_differ_from_run",
    "The count and the catch together do not usually make up the run.",
    "The count and the catch usually add up to {share:.0%} of the run. The rest is in the forecast, but not "
    "among the fish escaped, caught or still to come.",
)
MORE_THAN_RUN = PART_OF_RUN.variant(
    "The count and the catch usually add up to {share:.0%} of the run, so they hold other fish too. Harvest "
    "risk scales them down by that much."
)
_SUMS = (
    "The values of series {series!r} are about {days} days apart. Each is taken as the sum of the days up to "
    "and including its date. If that is not so, "
)
READ_AS_PERIODS = Kind(
    "read_as_periods",
    "The values were recognised as sums of weeks or other periods.",
    _SUMS + "give `dated_by`.",
    _SUMS + "set “Dated by”.",
)
CATCH_BY_PERIOD = READ_AS_PERIODS.variant(
    "The values of series {series!r} are {days} days apart. Each is taken as the catch of that many days."
)
_DAYS = (
    "The values of series {series!r} are about {days} days apart, and each is taken as one day's. If they "
    "are sums, "
)
READ_AS_DAYS = Kind(
    "read_as_days",
    "Values that are some days apart were taken as single days.",
    _DAYS + "give `dated_by`.",
    _DAYS + "set “Dated by”.",
)
NEGATIVES_LEFT_OUT = Kind(
    "negative_days_left_out",
    "Values of this season that are too far below zero to be fish were left out.",
    "Series {series!r} is below zero on {dates:list}, which cannot be fish. That is read as no value.",
)
_ENDS = "Earlier counts add up to their runs on {date:%B} {date.day}, and then go on. If the run ends then, "
LIKELY_END = Kind(
    "count_outlasts_run",
    "The count goes on after the day on which earlier runs were complete.",
    _ENDS + "give `season_end` as {date:%m-%d}.",
    _ENDS + "set “Season end” to that day.",
)


def warnings_about(
    seasons: Seasons, day: int, prior: Distribution, now: Updated, figures: SeasonFigures, measure: Measure
) -> list[Notice]:
    series, counted = seasons.counts.series, seasons.days_counted(day)
    if not len(counted):
        return [NO_DAYS_YET(series=series, year=seasons.year, date=seasons.date_of(day)), *_left_out(seasons)]
    notes = [*_about_harvest(seasons, day, figures.counted_share, measure), *_left_out(seasons)]
    if now.fit is None:
        notes.append(FEW_SEASONS(seasons=FEWEST_SEASONS))
    last = int(counted[-1])
    usual = seasons.usual_share(np.arange(last + 1))
    if usual and (missed := 1 - seasons.usual_share(counted) / usual) > NOTICEABLE_MISSED:
        notes.append(MISSING_DAYS(share=missed))
    if last < day:
        ended = (
            seasons.counts.reading.catch if last < seasons.days_of_the_count(day).max(initial=0) else series
        )
        notes.append(COUNT_ENDS_EARLY(series=ended, date=seasons.date_of(last)))
    if now.fit and now.fit[0].weight < TOO_EARLY and now.fit[0].usual_share < TOO_EARLY:
        notes.append(EARLY_IN_SEASON())
    lull = counted[counted > counted[seasons.now[counted] != 0].max(initial=-1)]
    if len(lull) > 1 and (share := seasons.usual_share(lull)) > NOTICEABLE_LULL:
        notes.append(CLOSING_ZEROS(date=seasons.date_of(int(lull[0])), share=share))
    lower, upper = prior.interval(SURPRISING)
    if lower < upper and not lower <= now.distribution.median <= upper:
        notes.append(FAR_FROM_PRESEASON(level=SURPRISING))
    if seasons.unrelated_years:
        notes.append(UNRELATED_SEASONS(series=series, years=tuple(seasons.unrelated_years)))
    if seasons.calendar.end is None and (end := seasons.day_of_the_run()) is not None:
        notes.append(LIKELY_END(date=seasons.date_of(end)))
    return [*notes, *_about_spacing(seasons, day, figures.period_days)]


def _about_harvest(seasons: Seasons, day: int, share: float | None, measure: Measure) -> list[Notice]:
    if (catch := seasons.counts.reading.catch) is None:
        fished = share is not None and share < WELL_UNDER and measure in FISHABLE
        return (
            [USUAL_HARVEST(series=seasons.counts.series, share=share, rest=1 - share, most=1 / share)]
            if share and fished
            else []
        )
    notes, last = [], seasons.last_catch()
    silent = np.arange(0 if last is None else last + seasons.counts.catch_step, day + 1)
    if seasons.usual_catch(silent) > NOTICEABLE_MISSED:
        since = f"in {seasons.year}" if last is None else f"after {seasons.date_of(last)}"
        notes.append(NO_CATCH_YET(series=catch, since=since))
    if share and abs(share - 1) > NOTICEABLE_LULL:
        notes.append((PART_OF_RUN if share < 1 else MORE_THAN_RUN)(share=share))
    if seasons.years_without_catch:
        notes.append(SEASONS_WITHOUT_CATCH(series=catch, years=year_spans(seasons.years_without_catch)))
    return notes


def _about_spacing(seasons: Seasons, day: int, period_days: int) -> list[Notice]:
    counts, notes = seasons.counts, []
    if counts.catch_step > 1:
        notes.append(CATCH_BY_PERIOD(series=counts.reading.catch, days=counts.catch_step))
    if counts.reading.dated_by:
        return notes
    steps = np.diff(seasons.days_of_the_count(day))
    if counts.periods is not None:
        notes.append(
            READ_AS_PERIODS(
                series=counts.series, days=max(period_days, int(counts.periods.lengths[-1:].sum()))
            )
        )
    elif len(steps) >= FEWEST_STEPS and (step := int(np.median(steps))) > 1:
        notes.append(READ_AS_DAYS(series=counts.series, days=step))
    return notes


def _left_out(seasons: Seasons) -> list[Notice]:
    return [
        NEGATIVES_LEFT_OUT(series=series, dates=tuple(str(date) for _, date in days))
        for series, days in groupby(seasons.counts.left_out, itemgetter(0))
    ]
