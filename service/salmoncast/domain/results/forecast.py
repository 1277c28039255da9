"""What a model returns. `summary.summarise` turns it into the JSON that users get."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.results.season_result import SeasonFigures
from salmoncast.domain.results.workings import Workings
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Notice

PointStatistic = Literal["median", "mean", "mode", "sum_of_medians", "combined"]
Diagnostic = float | int | bool | str | None
Residuals = tuple[Ints, Floats]
"""Return years, and the errors in them (observed minus fitted) on the model's own scale."""


def known_residuals(years: Ints, errors: Floats) -> Residuals | None:
    known = ~np.isnan(errors)
    return (years[known], errors[known]) if known.any() else None


class AgeForecast(NamedTuple):
    age: Age
    point: float
    distribution: Distribution
    residuals: Residuals | None = None
    """None for an age that was not fitted. A one-pass hindcast may leave them out."""

    def scaled(self, factor: float) -> "AgeForecast":
        """A negative point counts as zero."""
        return self._replace(point=max(self.point, 0) * factor, distribution=self.distribution.scaled(factor))


class Parameter(NamedTuple):
    name: str
    estimate: float
    se: float | None = None
    age: Age | None = None


class Fit(NamedTuple):
    """One fitted relationship, in the data's own units, for plots of the fit and its residuals."""

    age: Age | None
    predictor: str
    """What `x` is, as an axis label."""
    response: str
    years: Ints
    x: Floats
    observed: Floats
    fitted: Floats
    next_x: float | None = None
    """The predictor's value behind this forecast."""
    log: bool = False
    """Whether the residuals are on the log scale."""
    statistics: Mapping[str, float] | None = None
    """Such as `r_squared`, `f_p_value` and `residual_autocorrelation`."""


class Member(NamedTuple):
    """One ingredient of a combined forecast. `dropped` says why it was given no weight."""

    name: str
    point: float | None
    weight: float
    age: Age | None = None
    dropped: str | None = None


class Adjustment(NamedTuple):
    """What a combination did to the average of its members."""

    age: Age | None
    average: float
    point: float
    reason: str
    """A clause that follows "because"."""


class Blend(NamedTuple):
    """How our forecast was mixed with somebody else's."""

    series: str
    own_point: float
    other_point: float
    other_weight: float
    years: int


class Scenario(NamedTuple):
    """What the forecast would be if the season's indicator came in at `value`."""

    value: float
    point: float
    distribution: Distribution
    discrepancy: float


class SeasonDay(NamedTuple):
    date: dt.date
    to_date: float
    distribution: Distribution


class SeasonCounts(NamedTuple):
    """One season's running total, day by day from `first_date`, which is in the forecast's own season."""

    year: int
    first_date: dt.date
    cumulative: Sequence[float]


class Update(NamedTuple):
    """How a season's counts moved the preseason forecast."""

    date: dt.date
    to_date: float
    prior: "Forecast"
    path: Sequence[SeasonDay] = ()
    seasons: Sequence[SeasonCounts] = ()
    """Earlier seasons whole, then this one up to `date`."""
    figures: SeasonFigures = SeasonFigures()
    to_come: Distribution | None = None


class StockForecast(NamedTuple):
    """One stock's part of a regional total."""

    stock: str
    point: float
    distribution: Distribution


@dataclass(frozen=True, slots=True)
class Forecast:
    """The total over the history's ages in `year`. Numbers that are not finite are reported as null."""

    year: int
    point: float
    distribution: Distribution
    point_statistic: PointStatistic = "median"
    ages: Sequence[AgeForecast] = ()
    parameters: Sequence[Parameter] = ()
    diagnostics: Mapping[str, Diagnostic] = field(default_factory=dict)
    warnings: Sequence[Notice] = ()
    fits: Sequence[Fit] = ()
    members: Sequence[Member] = ()
    adjustments: Sequence[Adjustment] = ()
    blend: Blend | None = None
    workings: Workings | None = None
    scenarios: Sequence[Scenario] = ()
    update: Update | None = None
    stocks: Sequence[StockForecast] = ()
    engine: str | None = None
    """The Stan engine and its version, where one ran."""
