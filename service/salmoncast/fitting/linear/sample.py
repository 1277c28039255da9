"""What every way of fitting takes, and what it gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.least_squares import least_squares

SMALLEST_SUM_OF_SQUARES = 1e-20
"""Relative to the response's own. Anything less is rounding, and the fit is exact."""


class Sample(NamedTuple):
    """`x` and `times` have one more row than `y`: the one to forecast. `x` has no column of ones."""

    y: Floats
    x: Floats
    times: Ints
    """Steps from the first row. They rise, except that the last may lie anywhere."""

    def design(self, intercept: bool) -> Floats:
        return np.column_stack([np.ones(len(self.x)), self.x]) if intercept else self.x

    def columns(self, chosen: Ints | list[int]) -> "Sample":
        return self._replace(x=self.x[:, chosen])


class Order(NamedTuple):
    """How many AR and MA coefficients there are, and how many seasonal ones."""

    ar: int = 0
    ma: int = 0
    sar: int = 0
    sma: int = 0


class Errors(NamedTuple):
    order: Order
    differences: int
    period: int


@dataclass(frozen=True)
class Fitted:
    mean: float
    sd: float
    """The scale of the forecast's distribution, which is Student's t with `df`."""
    df: float
    variance: float
    """s squared."""
    aicc: float
    constant: bool
    """Whether the coefficients begin with a constant. They end with those of the errors."""
    coefficients: Floats
    se: Floats
    residuals: Floats
    """Of the latest rows, since differencing takes the first."""
    standardised: Floats
    leverage: Floats
    statistics: Mapping[str, float] = field(default_factory=dict)
    errors: Errors | None = None
    drift_sd: Mapping[int, float] = field(default_factory=dict)
    """By the place of each coefficient that may drift."""


def deviance(squares: Floats | float, rows: Ints | int) -> Floats:
    """-2 ln L of independent normal errors with this sum of squares, at their most likely variance."""
    return np.asarray(rows * (np.log(2 * math.pi * squares / rows) + 1))


def aicc(deviances: Floats | float, coefficients: Ints | int, rows: Ints | int) -> Floats:
    """The variance is counted on top of the `coefficients`. It is infinite where the rows are too few."""
    k = np.asarray(coefficients) + 1
    spare = rows - k - 1
    return np.where(spare > 0, deviances + 2 * k + 2 * k * (k + 1) / np.maximum(spare, 1), np.inf)


def least_squares_floor(y: Floats) -> float:
    """Keeps the likelihood of an exact fit finite, and the same for every exact fit."""
    return SMALLEST_SUM_OF_SQUARES * (float(y @ y) or 1.0)


def scales(x: Floats) -> Floats:
    """What brings each column to the order of one."""
    sizes = np.abs(x).max(axis=0, initial=0)
    return np.where(sizes > 0, sizes, 1.0)


def influence(design: Floats, residuals: Floats, variance: float) -> tuple[Floats, Floats]:
    """The standardised residuals, and each row's leverage."""
    leverage = np.minimum((np.linalg.qr(design)[0] ** 2).sum(axis=1), 1.0)
    spread = np.sqrt(variance * (1 - leverage))
    known = (spread > 0) & (leverage < 1 - 1e-9)
    return np.divide(residuals, spread, out=np.full(len(spread), np.nan), where=known), leverage


def fit_least_squares(sample: Sample, intercept: bool, subject: str) -> Fitted:
    y, design = sample.y, sample.design(intercept)
    fit = least_squares(design[:-1], y, subject)
    mean, variance = fit.predict(design[-1])
    statistics = fit.statistics(y, intercept)
    statistics["adjusted_r_squared"] = 1 - (1 - statistics["r_squared"]) * (len(y) - intercept) / fit.df
    squares = max(fit.mse * fit.df, least_squares_floor(y))
    return Fitted(
        mean,
        math.sqrt(variance),
        fit.df,
        fit.mse,
        float(aicc(deviance(squares, len(y)), design.shape[1], len(y))),
        intercept,
        fit.coefficients,
        fit.se,
        fit.residuals,
        *influence(design[:-1] / scales(design), fit.residuals, fit.mse),
        statistics,
    )
