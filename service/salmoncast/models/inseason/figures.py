"""What an update says of the fishery, besides the size of the run."""

import numpy as np

from salmoncast.domain.measure import Measure
from salmoncast.domain.results.season_result import EscapementDay, SeasonFigures
from salmoncast.models.inseason.counts import DAYS
from salmoncast.models.inseason.seasons import COUNT_TOLERANCE, NEGLIGIBLE, Seasons
from salmoncast.models.inseason.update import Updated

SMALLEST_COUNT = 0.02
"""A series that adds up to less of the run than this is an index, whatever its unit."""


def figures_of(seasons: Seasons, day: int, now: Updated, measure: Measure) -> SeasonFigures:
    share, periods = counted_share(seasons, now), seasons.counts.periods
    is_escapement = seasons.has_catch or (measure == "escapement" and share == 1)
    return SeasonFigures(
        catch_to_date=seasons.caught_by(day) if seasons.has_catch else None,
        counted_share=share,
        reachable_share=_reachable(seasons, day, now, share or 1) if seasons.has_catch else None,
        finished=seasons.finished(day),
        period_days=int(np.median(periods.lengths)) if periods and len(periods.days) else 1,
        escapement=_escapement(seasons, day) if is_escapement else [],
    )


def counted_share(seasons: Seasons, now: Updated) -> float | None:
    """Of a run of the size that is forecast. None for an index."""
    if not (seasons.counts_run or seasons.has_catch):
        return None
    share = seasons.usual_ratio
    if now.fit and (run := now.distribution.median) > 0:
        share = float(np.exp(now.fit[1].log_sum(np.log(np.array(run))))) / run
    if share < SMALLEST_COUNT and not seasons.has_catch:
        return None
    return 1.0 if share > 1 / COUNT_TOLERANCE and seasons.usual_ratio <= COUNT_TOLERANCE else share


def _reachable(seasons: Seasons, day: int, now: Updated, share: float) -> float:
    """The rest of the season is shared by the usual timing between days past the fishery and days to come."""
    ahead = seasons.usual_share(np.arange(day + seasons.counts.reading.travel_days + 1, DAYS))
    unseen = 1 - seasons.usual_share(now.compared.days)
    season = share * now.distribution.median
    to_come = season - seasons.to_date(day) - seasons.caught_by(day)
    if unseen - ahead < NEGLIGIBLE or to_come <= 0:
        return 1.0
    return min(ahead / unseen * (season - float(now.compared.now.sum())) / to_come, 1.0)


def _escapement(seasons: Seasons, day: int) -> list[EscapementDay]:
    usual, counted = seasons.usual_escapement(), seasons.days_of_the_count(day)
    busy = np.flatnonzero((usual > NEGLIGIBLE) & (np.append(0, usual[:-1]) < 1 - NEGLIGIBLE))
    shown = np.append(busy, counted[-1:])
    return [
        EscapementDay(
            date=seasons.date_of(i),
            usual_share=min(float(usual[i]), 1.0),
            escaped=seasons.to_date(i) if i in counted else None,
        )
        for i in (range(shown.min(), shown.max() + 1) if len(shown) else ())
    ]
