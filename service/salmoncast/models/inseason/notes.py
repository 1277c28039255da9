"""What a reader should know about an in-season update."""

import numpy as np

from salmoncast.domain.distribution import Distribution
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


def warnings_about(series: str, seasons: Seasons, day: int, prior: Distribution, now: Updated) -> list[str]:
    counted = seasons.days_counted(day)
    if not len(counted):
        date = seasons.date_of(day)
        return [f"Series {series!r} has no days in {seasons.year} by {date:%m-%d}, so this is the prior."]
    notes = []
    if now.fit is None:
        notes.append(
            f"Fewer than {FEWEST_SEASONS} other seasons were counted on these days, so they add nothing."
        )
    last = int(counted[-1])
    usual = seasons.usual_share(np.arange(last + 1))
    if usual and (missed := 1 - seasons.usual_share(counted) / usual) > NOTICEABLE_MISSED:
        notes.append(
            f"Days without a value usually bring {missed:.0%} of the sum so far. They are left out of "
            "every season, not taken as zero."
        )
    if last < day:
        notes.append(f"Series {series!r} ends on {seasons.date_of(last)}, so the update is as of that day.")
    if now.fit and now.fit[0].weight < TOO_EARLY and now.fit[0].usual_share < TOO_EARLY:
        notes.append("Few fish have usually passed by this date, so the count says little about the run yet.")
    lull = counted[counted > counted[seasons.now[counted] != 0].max(initial=-1)]
    if len(lull) > 1 and (share := seasons.usual_share(lull)) > NOTICEABLE_LULL:
        notes.append(
            f"Every day from {seasons.date_of(int(lull[0]))} on shows zero, though {share:.0%} of a season "
            "usually passes then. If nobody was counting, delete those days, because a zero means no fish."
        )
    lower, upper = prior.interval(SURPRISING)
    if lower < upper and not lower <= now.distribution.median <= upper:
        notes.append(
            f"The counts put the forecast outside the preseason {SURPRISING:.0%} interval. Check that this "
            "season's values are daily, not cumulative, and in the same unit as the others."
        )
    if seasons.unrelated_years:
        notes.append(
            f"Series {series!r} is out of all proportion to the run in "
            f"{', '.join(map(str, seasons.unrelated_years))}, which is left out of the comparison."
        )
    return notes
