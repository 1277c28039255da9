"""Sets one model's forecasts beside what happened."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import AtMost
from salmoncast.domain.distribution import Distribution, evaluate
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.series import Floats, Ints
from salmoncast.evaluation import scores
from salmoncast.evaluation.plan import Schedule
from salmoncast.evaluation.rows import Estimates

_NO_STATISTICS: Mapping[str, float] = {}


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
    ages: list[Age | None] = []
    points, distributions, fits, sizes = [], [], [], []
    for forecast in forecasts:
        statistics = {fit.age: fit.statistics for fit in forecast.fits}
        sizes.append(1 + len(forecast.ages))
        ages.append(None)
        points.append(forecast.point)
        distributions.append(forecast.distribution)
        fits.append(_NO_STATISTICS)
        for age, point, distribution in forecast.ages:
            ages.append(age)
            points.append(point)
            distributions.append(distribution)
            fits.append(statistics.get(age) or _NO_STATISTICS)
    years, starts = [forecast.year for forecast in forecasts], np.cumsum([0, *sizes])
    parts = np.array([truth.parts[age] for age in ages], int)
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
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    estimates = Estimates(
        levels,
        years,
        [forecast.warnings or () for forecast in forecasts],
        starts,
        [labels[part] for part in parts.tolist()],
        np.column_stack([points, median, observed, 100 * cdf + 0 * observed, bounds]),
        [shared.setdefault(names, names) for names in map(tuple, fits)],
        np.fromiter(chain.from_iterable([fit.values() for fit in fits]), float),
        np.cumsum([0, *map(len, fits)]),
    )
    return estimates, table


def _evaluate(distributions: Sequence[Distribution], p: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Ceilings are taken off and put back, so that the distributions under them are evaluated together."""
    capped = {i: one.ceiling for i, one in enumerate(distributions) if type(one) is AtMost}
    quantiles, cdf = evaluate([one.inner if type(one) is AtMost else one for one in distributions], p, x)
    if capped:
        rows, ceilings = list(capped), np.array(list(capped.values()))
        quantiles[rows] = np.minimum(quantiles[rows], ceilings[:, None])
        cdf[rows] = np.where(x[rows] >= ceilings, 1.0, cdf[rows])
    return quantiles, cdf
