"""The season's sum to date, given the run."""

import math
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.models.inseason.seasons import Comparison
from salmoncast.models.shared.by_age import log_shift

FEWEST_SEASONS = 5
FADE = 0.85
"""Run timing and catchability drift, so old seasons count for less."""
SLOPE_PENALTY = 2.0
"""Holds the slope on the log run toward 1, where the sum is a fixed share of the run."""
TIMING_PENALTY = 1.0
"""Holds the effect of lateness toward 0; in years, as lateness is standardised."""
SMALLEST_SD = 0.003


@dataclass(frozen=True)
class Likelihood:
    """ln(sum) = intercept + slope ln(run) + timing x lateness + a t error, with parameter uncertainty."""

    coefficients: Floats
    covariance: Floats
    """Over the error variance."""
    variance: float
    df: float
    centre: float
    log_sum: float
    lateness: float
    fitted: Floats

    @classmethod
    def fit(cls, seasons: Comparison) -> "Likelihood | None":
        """None if too few earlier seasons had anything to count by this date."""
        n = len(seasons.runs)
        if np.count_nonzero(seasons.sums[:-1]) < FEWEST_SEASONS:
            return None
        shift = log_shift(seasons.sums)
        logs, centre = np.log(seasons.sums + shift), float(np.log(seasons.runs).mean())
        spread = seasons.lateness[:-1].std()
        lateness = (seasons.lateness - seasons.lateness[:-1].mean()) / (spread if spread > 1e-6 else math.inf)
        x = np.column_stack([np.ones(n), np.log(seasons.runs) - centre, np.clip(lateness[:-1], -3, 3)])
        y = logs[:-1] - x[:, 1]
        weights = FADE ** np.abs(seasons.years[-1] - seasons.years[:-1])
        weights /= weights.max()
        penalty = np.diag([0, SLOPE_PENALTY, TIMING_PENALTY])
        inverse = np.linalg.inv((x.T * weights) @ x + penalty)
        coefficients = inverse @ (x.T * weights) @ y
        residuals, leverage = y - x @ coefficients, weights * np.einsum("ni,ij,nj->n", x, inverse, x)
        variance = weights @ residuals**2 / (weights @ (1 - leverage))
        return cls(
            coefficients + np.array([0, 1, 0]),
            inverse @ ((x.T * weights**2) @ x + penalty) @ inverse,
            max(float(variance), SMALLEST_SD**2),
            max(float(weights.sum() ** 2 / (weights @ weights) - leverage.sum()), 2.0),
            centre,
            float(logs[-1]),
            float(np.clip(lateness[-1], -3, 3)),
            np.maximum(np.exp(logs[:-1] - residuals) - shift, 0),
        )

    def log_density(self, log_runs: Floats) -> Floats:
        rows = np.column_stack([np.ones(len(log_runs)), log_runs - self.centre, 0 * log_runs + self.lateness])
        variance = self.variance * (1 + np.einsum("ni,ij,nj->n", rows, self.covariance, rows))
        misfit = (self.log_sum - rows @ self.coefficients) ** 2 / variance / self.df
        return np.asarray(-np.log(variance) / 2 - (self.df + 1) / 2 * np.log1p(misfit))
