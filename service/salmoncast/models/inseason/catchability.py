"""How a season's whole sum follows the run: exactly for a full count, loosely for a test fishery."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from salmoncast.domain.distribution import standard_quantile
from salmoncast.domain.series import Floats
from salmoncast.models.inseason.pace import faded
from salmoncast.models.inseason.seasons import Comparison

FADE = 0.85
"""Gear, sites and harvest rates drift, so old seasons count for less."""
SLOPE_PENALTY = 2.0
"""Holds the slope on the log run toward 1, where the sum is a fixed share of the run."""
SMALLEST_SD = 0.0005
FEWEST_DEGREES_OF_FREEDOM = 3.0
_SLICES = special.ndtr(np.linspace(-4.5, 4.5, 37))
"""The error's distribution is cut into slices at these probabilities."""


@dataclass(frozen=True)
class Catchability:
    """ln(season's sum) = intercept + slope (ln(run) - centre) + a t error, with parameter uncertainty."""

    intercept: float
    slope: float
    centre: float
    sigma: float
    df: float
    covariance: Floats
    """Of the intercept and slope, over the error variance."""

    @classmethod
    def fit(cls, seasons: Comparison, year: int) -> "Catchability":
        weights = faded(seasons.years, year, FADE)
        centre = float(np.average(np.log(seasons.runs), weights=weights))
        x = np.column_stack([np.ones(len(weights)), np.log(seasons.runs) - centre])
        y = np.log(seasons.sums) - x[:, 1]
        penalty = np.diag([0, SLOPE_PENALTY])
        inverse = np.linalg.inv((x.T * weights) @ x + penalty)
        coefficients = inverse @ (x.T * weights) @ y
        leverage = weights * np.einsum("ni,ij,nj->n", x, inverse, x)
        variance = weights @ (y - x @ coefficients) ** 2 / (weights @ (1 - leverage))
        return cls(
            float(coefficients[0]),
            float(coefficients[1]) + 1,
            centre,
            max(float(np.sqrt(variance)), SMALLEST_SD),
            max(float(weights.sum() ** 2 / (weights @ weights) - leverage.sum()), FEWEST_DEGREES_OF_FREEDOM),
            inverse @ ((x.T * weights**2) @ x + penalty) @ inverse,
        )

    @property
    def slope_se(self) -> float:
        return self.sigma * float(np.sqrt(self.covariance[1, 1]))

    @property
    def is_full_count(self) -> bool:
        """Whether the seasons' sums have been their runs, apart from rounding."""
        return max(self.sigma, abs(self.intercept - self.centre)) <= 2 * SMALLEST_SD

    def log_sum(self, log_runs: Floats) -> Floats:
        return self.intercept + self.slope * (log_runs - self.centre)

    def likelihood(self, log_runs: Floats, log_sums: Floats, integral: Floats) -> Floats:
        """Of each run, from the `integral` of the likelihood over a grid of `log_sums`.

        Taking the mean over each slice of the error holds whichever of the two is the narrower.
        """
        rows = np.column_stack([np.ones(len(log_runs)), log_runs - self.centre])
        scales = self.sigma * np.sqrt(1 + np.einsum("ni,ij,nj->n", rows, self.covariance, rows))
        edges = self.log_sum(log_runs)[:, None] + scales[:, None] * standard_quantile(self.df, _SLICES)
        return np.asarray(np.diff(np.interp(edges, log_sums, integral)) / np.diff(edges) @ np.diff(_SLICES))
