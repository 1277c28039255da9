"""The forecast of one age, and the ways in which ages are added up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution, StudentT, sum_of
from salmoncast.domain.results.forecast import (
    AgeForecast,
    Fit,
    Forecast,
    Parameter,
    PointStatistic,
    Residuals,
)
from salmoncast.domain.results.workings import Equation, Workings
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import FEWEST_MERGED, Kind, Notice, merged
from salmoncast.models.shared.wording import short_series_warnings

CORRELATION_PRIOR_YEARS = 10
"""Correlations between ages shrink toward zero, as if this many more years had shown none."""
MATERIAL_PART = 0.1
"""A short or doubtful fit is worth a warning only for an age that makes up this share of the forecast."""

NEGATIVE_TOTAL = Kind(
    "negative",
    "A straight line gives fewer than no fish.",
    "The total comes out negative ({point:,.0f}), so the forecast stops at zero.",
)


class Part(NamedTuple):
    """The forecast of one age, or of a total without ages."""

    age: Age | None
    point: float
    distribution: Distribution
    parameters: Sequence[Parameter] = ()
    fit: Fit | None = None
    warnings: Sequence[Notice] = ()
    residuals: Residuals | None = None
    years: int | None = None
    """How many years were fitted."""
    doubts: Sequence[Notice] = ()
    """Warnings about the fit, which are passed on only if this part is a material share of the forecast."""
    equation: Equation | None = None

    def warn(self, *warnings: Notice) -> "Part":
        return self._replace(warnings=(*self.warnings, *warnings)) if warnings else self


def normal_total(year: int, parts: Sequence[Part]) -> Forecast:
    """A normal total with summed variances, as Hyun et al. and Brannian et al. give it."""
    point = variance = 0.0
    for part in parts:
        point += part.point
        variance += part.distribution.sd**2
    distribution = parts[0].distribution if len(parts) == 1 else StudentT(point, math.sqrt(variance))
    if point < 0:
        parts = [*parts[:-1], parts[-1].warn(NEGATIVE_TOTAL(point=point))]
    return assemble(year, parts, max(point, 0.0), distribution)


def correlated_total(year: int, parts: Sequence[Part], statistic: PointStatistic = "median") -> Forecast:
    """The sum of the parts' own distributions, with the correlation of their residuals."""
    distribution = sum_of([part.distribution for part in parts], residual_correlation(parts))
    if statistic == "median" and len(parts) > 1:
        statistic = "sum_of_medians"
    return assemble(year, parts, sum(part.point for part in parts), distribution, statistic)


def assemble(
    year: int,
    parts: Sequence[Part],
    point: float,
    distribution: Distribution,
    statistic: PointStatistic = "median",
) -> Forecast:
    """A forecast with this total, and with the ages, parameters, fits and warnings of its parts."""
    warnings: list[Notice] = []
    fewest, material = None, MATERIAL_PART * point
    for part in parts:
        warnings += part.warnings
        if abs(part.point) >= material:
            warnings += part.doubts
            if part.years and (not fewest or part.years < fewest):
                fewest = part.years
    if len(warnings) >= FEWEST_MERGED:
        warnings = merged(warnings)
    if fewest:
        warnings += short_series_warnings(fewest)
    equations = [part.equation for part in parts if part.equation]
    return Forecast(
        year,
        point,
        distribution,
        statistic,
        [AgeForecast(part.age, part.point, part.distribution, part.residuals) for part in parts if part.age],
        [parameter for part in parts for parameter in part.parameters],
        warnings=warnings,
        fits=[part.fit for part in parts if part.fit],
        workings=Workings(equations=equations) if equations else None,
    )


def residual_correlation(parts: Sequence[Part]) -> Floats:
    known = {i: part.residuals for i, part in enumerate(parts) if part.residuals}
    if len(known) < 2:
        return np.eye(len(parts))
    first = min(years[0] for years, _ in known.values())
    span = max(years[-1] for years, _ in known.values()) - first + 1
    unit, fitted = np.zeros((len(parts), span)), np.zeros(span, bool)
    for i, (years, errors) in known.items():
        unit[i, years - first] = errors / (math.sqrt(errors @ errors) or 1)
        fitted[years - first] = True
    n = np.count_nonzero(fitted)
    correlation: Floats = unit @ unit.T * (n / (n + CORRELATION_PRIOR_YEARS))
    np.fill_diagonal(correlation, 1)
    return correlation
