"""What a reader should know about an in-season update."""

import numpy as np

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.notices import Kind, Notice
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


def warnings_about(
    series: str, seasons: Seasons, day: int, prior: Distribution, now: Updated
) -> list[Notice]:
    counted = seasons.days_counted(day)
    if not len(counted):
        return [NO_DAYS_YET(series=series, year=seasons.year, date=seasons.date_of(day))]
    notes = [FEW_SEASONS(seasons=FEWEST_SEASONS)] if now.fit is None else []
    last = int(counted[-1])
    usual = seasons.usual_share(np.arange(last + 1))
    if usual and (missed := 1 - seasons.usual_share(counted) / usual) > NOTICEABLE_MISSED:
        notes.append(MISSING_DAYS(share=missed))
    if last < day:
        notes.append(COUNT_ENDS_EARLY(series=series, date=seasons.date_of(last)))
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
    return notes
