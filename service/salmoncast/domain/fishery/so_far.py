"""A run part of the way through its season: the fish escaped, caught and still to come."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.distribution import KNOTS, Distribution, Tabulated
from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.results.season_result import SeasonFigures


def still_to_come(run: Distribution, escaped: float, figures: SeasonFigures) -> Distribution:
    """The fish that the count and the catch have yet to show."""
    seen = escaped + (figures.catch_to_date or 0)
    left = np.maximum((figures.counted_share or 1) * run.table() - seen, 0)
    return Tabulated.from_cdf(left * (not figures.finished), KNOTS)


@dataclass(frozen=True)
class SoFar:
    """In the fish that a goal counts."""

    escaped: float
    caught: float
    to_come: Distribution
    reachable_share: float
    """Of `to_come`, that has yet to pass the fishery."""

    @classmethod
    def of(cls, result: ForecastResult, run: Distribution) -> "SoFar | None":
        """None unless the forecast counts the catch. `run` is its distribution, or that of the goal's ages.

        Daily counts have no ages, so the goal's fish are taken to be the same share of them as of the run.
        """
        season = result.inseason
        if season is None or season.catch_to_date is None:
            return None
        of_run = run.median / result.median if run.median and result.median else 1.0
        of_counts = of_run / max(season.counted_share or 1, 1)
        return cls(
            of_counts * season.to_date,
            of_counts * season.catch_to_date,
            still_to_come(run.scaled(1 / of_run), season.to_date, season).scaled(of_counts),
            1.0 if season.reachable_share is None else season.reachable_share,
        )
