"""The season's sum to date, given the run, and the update that follows from it."""

import math
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.distribution import Distribution, StudentT, Tabulated
from salmoncast.domain.series import Floats
from salmoncast.models.by_age import log_shift
from salmoncast.models.inseason.seasons import Comparison

FEWEST_SEASONS = 5
FADE = 0.92
"""Run timing and catchability drift, so old seasons count for less."""
SLOPE_PENALTY = 2.0
"""Holds the slope on the log run toward 1, where the sum is a fixed share of the run."""
TIMING_PENALTY = 1.0
"""Holds the effect of lateness toward 0; in years, as lateness is standardised."""
RECORD_YEARS = 3
"""The weight of the fit's own residual variance, against its errors in seasons that it had not seen."""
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
        # Row i weighs the seasons before season i. The last row is this season's fit, on all the others.
        gaps = seasons.years[:, None] - seasons.years[:-1]
        weights = np.where(gaps > 0, FADE ** np.abs(gaps), 0.0)
        weights[-1] = FADE ** np.abs(gaps[-1])
        weights /= np.maximum(weights.max(axis=1, keepdims=True), 1e-300)
        penalty = np.diag([1e-9, SLOPE_PENALTY, TIMING_PENALTY])
        inverse = np.linalg.inv(np.einsum("sn,ni,nj->sij", weights, x, x) + penalty)
        coefficients = np.einsum("sij,sj->si", inverse, (weights * y) @ x)
        w, residuals = weights[-1], y - x @ coefficients[-1]
        leverage = w * np.einsum("ni,ij,nj->n", x, inverse[-1], x)
        own = w @ residuals**2 / (w @ (1 - leverage))
        tried = np.count_nonzero(weights[:-1], axis=1) >= FEWEST_SEASONS
        errors = (y - (x * coefficients[:-1]).sum(axis=1)) ** 2 / (1 + np.einsum("ni,nij,nj->n", x, inverse[:-1], x))
        variance = (RECORD_YEARS * own + w[tried] @ errors[tried]) / (RECORD_YEARS + w[tried].sum())
        df = max(w.sum() ** 2 / (w @ w) - leverage.sum(), 2.0)
        return cls(
            coefficients[-1] + [0, 1, 0],
            inverse[-1],
            max(float(variance), SMALLEST_SD**2),
            float(df),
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


def update(prior: Distribution, likelihood: Likelihood | None, floor: float) -> Distribution:
    """Bayes' rule on a grid of runs, none of them below `floor`."""
    if likelihood is None and floor <= 0:
        return prior
    typical = max(float(prior.quantile(0.75)) if prior.median == 0 else prior.median, 1e-3 * floor, 1e-9)
    centre = math.log(typical)
    lowest = math.log(floor) if floor > 0 else centre - 8
    logs = np.linspace(lowest, max(centre, lowest) + 8, 1200)
    # A first, coarse pass finds where the posterior lies, so that the second can be fine there.
    for _ in range(2):
        edges, cdf = np.exp(logs), _cumulative(prior, centre, likelihood, logs, floor > 0)
        logs = np.union1d(logs, np.interp(np.linspace(0, 1, 600)[1:-1], cdf, logs))
    edges[0] = max(edges[0], floor)
    return Tabulated.from_cdf(edges, cdf)


def _cumulative(
    prior: Distribution, centre: float, likelihood: Likelihood | None, logs: Floats, floored: bool
) -> Floats:
    # A prior made of draws ends somewhere, and the fish may not. A thin, wide tail covers that.
    below = 0.999 * prior.cdf(np.exp(logs)) + 0.001 * StudentT(centre, 1.0, 3, log=True).cdf(np.exp(logs))
    mass = np.maximum(np.diff(below if floored else np.append(0, below[1:])), 0)
    if likelihood:
        density = likelihood.log_density((logs[1:] + logs[:-1]) / 2)
        mass *= np.exp(density - density.max())
    return np.append(0, np.cumsum(mass) / mass.sum())
