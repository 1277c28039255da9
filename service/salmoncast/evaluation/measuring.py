"""Sets one model's forecasts beside what happened."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import AtMost
from salmoncast.domain.distribution import Distribution, evaluate
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.series import Floats, Ints
from salmoncast.evaluation import scores
from salmoncast.evaluation.plan import Schedule
from salmoncast.evaluation.rows import Estimates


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
    def of(cls, planned: Schedule) -> "Truth":
        history, span = planned.history, np.arange(planned.years[0] - 1, planned.years[-1] + 1)
        table, record = (
            np.array([history.totals(years), *(history.run.at(years, age) for age in history.ages)])
            for years in (span, history.run.years)
        )
        ceiling = scores.CRPS_CEILING * np.fmax(np.fmax.reduce(record, axis=1), 1)
        parts = {age: i for i, age in enumerate((None, *history.ages))}
        return cls(
            planned.years[0], parts, table[:, 1:], table[:, :-1], scores.stand_in_for_zero(record), ceiling
        )


def measure(
    forecasts: Sequence[Forecast], windows: Ints, count: int, truth: Truth, levels: Sequence[float]
) -> tuple[Estimates, Floats]:
    """The forecasts as estimates, and a table to score. Each belongs to one of `count` `windows`.

    The table holds the point, the CRPS and each interval's hit, by window, part and year.
    """
    entries = [
        entry
        for forecast in forecasts
        for entry in ((None, forecast.point, forecast.distribution), *forecast.ages)
    ]
    ages, points, distributions = zip(*entries, strict=True) if entries else ((), (), ())
    sizes = [1 + len(forecast.ages) for forecast in forecasts]
    years, starts = [forecast.year for forecast in forecasts], np.cumsum([0, *sizes])
    parts = np.array(list(map(truth.parts.__getitem__, ages)), int)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    columns = np.array(years, int)[owners] - truth.first_year
    observed = truth.observed[parts, columns]

    ends = [end for level in levels for end in ((1 - level) / 2, (1 + level) / 2)]
    quantiles, cdf = _evaluate(distributions, np.array([0.5, *ends, *scores.CRPS_GRID]), observed)
    np.minimum(quantiles, quantiles[starts[owners]], out=quantiles)  # no age outnumbers its total
    median, bounds, grid = np.split(quantiles, [1, 1 + len(ends)], axis=1)
    inside = (bounds[:, ::2] <= observed[:, None]) & (observed[:, None] <= bounds[:, 1::2])
    table = np.full((2 + len(levels), count, *truth.observed.shape), np.nan)
    crps = scores.crps(grid, observed, truth.ceiling[parts])
    table[:, windows[owners], parts, columns] = np.vstack([points, crps, inside.T]) + 0 * observed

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
