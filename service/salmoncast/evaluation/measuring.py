"""Sets one model's forecasts beside what happened."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import AtMost
from salmoncast.domain.distribution import Distribution, evaluate, in_order, interval_ends
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import Floats, Ints
from salmoncast.evaluation import scores
from salmoncast.evaluation.rows import Estimates

ROUNDING = 1e-12
"""Sizes that differ by less than this share are the same: an interval of no width still holds a constant."""


@dataclass(frozen=True)
class Truth:
    """What happened, by part (the total, then each age) and calendar year."""

    first_year: int
    parts: dict[Age | None, int]
    observed: Floats
    previous: Floats
    zero: Floats
    """What each part's zeros count as in a ratio."""
    ceiling: Floats
    """Where each part's CRPS stops."""

    @classmethod
    def of(cls, history: History, years: Sequence[int]) -> "Truth":
        """For forecasts of these `years`. `history` is aimed, and not cut."""
        span = np.arange(min(years) - 1, max(years) + 1)
        table, record = (
            np.array([history.totals(some), *(history.run.at(some, age) for age in history.ages)])
            for some in (span, history.run.years)
        )
        return cls._of(min(years), history.ages, table, record)

    @classmethod
    def of_totals(cls, totals: Mapping[int, float]) -> "Truth":
        """For forecasts of a total without ages, in the years that are given."""
        table = np.array([[totals.get(year, np.nan) for year in range(min(totals) - 1, max(totals) + 1)]])
        return cls._of(min(totals), (), table, table)

    @classmethod
    def _of(cls, first_year: int, ages: Sequence[Age], table: Floats, record: Floats) -> "Truth":
        """`table` begins a year before the first, and `record` has every year that is known."""
        ceiling = scores.CRPS_CEILING * np.fmax(np.fmax.reduce(record, axis=1), 1)
        parts = {age: i for i, age in enumerate((None, *ages))}
        return cls(first_year, parts, table[:, 1:], table[:, :-1], scores.stand_in_for_zero(record), ceiling)


def measure(
    forecasts: Sequence[Forecast], records: Ints, count: int, truth: Truth, levels: Sequence[float]
) -> tuple[Estimates, Floats]:
    """The forecasts as estimates, and a table to score. Each belongs to one of `count` `records`.

    The table holds the point, the CRPS and each interval's hit, by record, part and year.
    """
    entries = [
        entry
        for forecast in forecasts
        for entry in ((None, forecast.point, forecast.distribution, None), *forecast.ages)
    ]
    ages, points, distributions, _ = zip(*entries, strict=True) if entries else ((),) * 4
    sizes = [1 + len(forecast.ages) for forecast in forecasts]
    years, starts = [forecast.year for forecast in forecasts], np.cumsum([0, *sizes])
    parts = np.array(list(map(truth.parts.__getitem__, ages)), int)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    columns = np.array(years, int)[owners] - truth.first_year
    observed = truth.observed[parts, columns]

    ends = interval_ends(levels)
    quantiles, cdf = _evaluate(distributions, np.array([0.5, *ends, *scores.CRPS_GRID]), observed)
    np.minimum(quantiles, quantiles[starts[owners]], out=quantiles)  # no age outnumbers its total
    median, bounds, grid = np.split(quantiles, [1, 1 + len(ends)], axis=1)
    centres = np.array(points, float)[:, None]
    median = np.where(np.abs(median - centres) <= ROUNDING * median, centres, median)
    bounds = in_order(np.array(ends), bounds, median[:, 0])
    slack = ROUNDING * observed[:, None]
    inside = (bounds[:, ::2] - slack <= observed[:, None]) & (observed[:, None] <= bounds[:, 1::2] + slack)
    table = np.full((2 + len(levels), count, *truth.observed.shape), np.nan)
    crps = scores.crps(grid, observed, truth.ceiling[parts])
    table[:, records[owners], parts, columns] = np.vstack([points, crps, inside.T]) + 0 * observed

    labels = [str(age) for age in truth.parts]
    estimates = Estimates(
        levels,
        years,
        [forecast.warnings or () for forecast in forecasts],
        starts,
        [labels[part] for part in parts.tolist()],
        np.column_stack([points, median, observed, 100 * cdf + 0 * observed, bounds]),
        *_statistics(forecasts),
    )
    return estimates, table


def _statistics(forecasts: Sequence[Forecast]) -> tuple[list[tuple[str, ...]], Floats, Ints]:
    """The names of each row's fit statistics, all their values, and where each row's begin."""
    names: list[tuple[str, ...]] = []
    values: list[float] = []
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    for forecast in forecasts:
        by_age = {fit.age: fit.statistics for fit in forecast.fits}
        names.append(())
        for part in forecast.ages:
            statistics = by_age.get(part.age) or {}
            own = tuple(statistics)
            names.append(shared.setdefault(own, own))
            values += statistics.values()
    return names, np.fromiter(values, float, len(values)), np.cumsum([0, *map(len, names)])


def _evaluate(distributions: Sequence[Distribution], p: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Ceilings are taken off and put back, so that the distributions under them are evaluated together."""
    capped = {i: one.ceiling for i, one in enumerate(distributions) if type(one) is AtMost}
    if not capped:
        return evaluate(distributions, p, x)
    quantiles, cdf = evaluate([one.inner if type(one) is AtMost else one for one in distributions], p, x)
    rows, ceilings = list(capped), np.array(list(capped.values()))
    quantiles[rows] = np.minimum(quantiles[rows], ceilings[:, None])
    cdf[rows] = np.where(x[rows] >= ceilings, 1.0, cdf[rows])
    return quantiles, cdf
