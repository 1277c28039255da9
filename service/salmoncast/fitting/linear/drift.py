"""A regression whose coefficients are random walks, with their step variances by REML.

A flat prior on the starting coefficients makes it generalised least squares, which gives what a Kalman
filter with a diffuse start would.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.fitting.least_squares import check_design
from salmoncast.fitting.linear.sample import Fitted, Sample, influence, least_squares_floor, scales
from salmoncast.fitting.linear.whitening import Solved, whitened

LEAST, MOST = -16.0, 12.0
"""The log of a step variance over V, for a term whose mean square is one. The least stands for zero."""
LEVELS: Floats = np.arange(LEAST, MOST + 1, 2)
COARSE_LEVELS: Floats = np.array([LEAST, -6, -4, -2, 0, 3])
MOST_ON_A_GRID = 3
"""With more coefficients than this, the search for a start moves one at a time."""
STARTS = 3
"""The likelihood can have a peak for each coefficient that might explain the same drift."""


def fit_drift(sample: Sample, intercept: bool, moving: Sequence[int], subject: str) -> Fitted:
    """`moving` holds the places of the coefficients that drift, counting any intercept."""
    design = sample.design(intercept)
    check_design(design[:-1], subject)
    sizes = scales(np.sqrt((design[:-1] ** 2).mean(axis=0, keepdims=True)))
    walks = _Walks(sample, design / sizes, moving)
    logs = walks.most_likely()
    ratios = np.where(logs > LEAST, np.exp(logs), 0.0)
    covariance = walks.covariances(ratios[None])
    solved = Solved.of(covariance, walks.design, sample.y)
    coefficients, mean, residuals, unit_covariance = solved.first()
    variance = float(solved.squares[0]) / walks.spare
    white, ahead, spreads = solved.white[0, :-1, :-1], solved.white[0, -1, :-1], solved.spreads[0]

    # Each coefficient has walked on from its start, by as much as the residuals show.
    reached, shared = np.zeros(len(sizes)), np.zeros((len(sample.y), len(sizes)))
    reached[walks.moving] = ratios * walks.steps[-1, -1]
    shared[:, walks.moving] = ratios * walks.steps[:-1, -1:] * walks.design[:-1, walks.moving]
    shared = whitened(covariance[:, :-1, :-1], shared)[0][0]
    unexplained = np.eye(len(sizes)) - shared.T @ white
    doubt = reached - (shared**2).sum(axis=0) + np.diag(unexplained @ unit_covariance @ unexplained.T)
    return Fitted(
        mean,
        float(spreads[-1]) * math.sqrt(variance * (1 + ahead @ unit_covariance @ ahead)),
        math.inf,
        variance,
        math.nan,
        intercept,
        (coefficients + shared.T @ residuals) / sizes,
        np.sqrt(variance * np.maximum(doubt, 0)) / sizes,
        residuals * spreads[:-1],
        *influence(white, residuals, variance),
        drift_sd=dict(zip(moving, (np.sqrt(variance * ratios) / sizes[walks.moving]).tolist(), strict=True)),
    )


class _Walks:
    def __init__(self, sample: Sample, design: Floats, moving: Sequence[int]) -> None:
        self.y, self.design, self.moving = sample.y, design, list(moving)
        self.spare, self.floor = len(sample.y) - design.shape[1], least_squares_floor(sample.y)
        times = sample.times - sample.times.min()
        self.steps = np.minimum.outer(times, times).astype(float)
        self.kernels = np.array([self.steps * np.outer(design[:, j], design[:, j]) for j in moving])

    def covariances(self, ratios: Floats) -> Floats:
        return np.asarray(np.eye(len(self.steps)) + np.einsum("gw,wij->gij", ratios, self.kernels))

    def most_likely(self) -> Floats:
        from scipy import optimize  # slow to import

        count = len(self.moving)
        still = np.full(count, LEAST)
        if self._solve(still[None]).squares[0] <= self.floor:
            return still
        settings = {"jac": True, "method": "L-BFGS-B", "bounds": [(LEAST, MOST)] * count}
        options = {"ftol": 1e-12, "gtol": 1e-7}
        peaks = [
            optimize.minimize(self._with_slope, at, options=options, **settings) for at in self._starts()
        ]
        best: Floats = min(peaks, key=lambda peak: peak.fun).x
        # The slope fades as a variance nears zero, so the optimiser stops short of it.
        zeroed = np.where(np.eye(count, dtype=bool), LEAST, best)
        deviances = self._deviances(self._solve(np.vstack([best, zeroed])))
        return np.where(deviances[1:] <= deviances[0], LEAST, best)

    def _starts(self) -> Floats:
        count = len(self.moving)
        if count > MOST_ON_A_GRID:
            alone = np.where(np.eye(count, dtype=bool), -2.0, LEAST)
            points = np.unique([self._one_at_a_time(at) for at in (*alone, np.full(count, -4.0))], axis=0)
        else:
            levels = COARSE_LEVELS if count == MOST_ON_A_GRID else LEVELS
            points = np.array(list(itertools.product(levels, repeat=count)))
        best = points[np.argsort(self._deviances(self._solve(points)), kind="stable")]
        # Starts that have the same coefficients drifting would lead to the same peak.
        firsts = np.unique(best > COARSE_LEVELS[1] - 3, axis=0, return_index=True)[1]
        return np.array(
            [self._one_at_a_time(at) for at in best[np.sort(firsts)[: min(STARTS, 2 * count - 1)]]]
        )

    def _one_at_a_time(self, at: Floats) -> Floats:
        for j in reversed(range(len(at))) if len(at) > MOST_ON_A_GRID - 1 else ():
            line = np.where(np.arange(len(at)) == j, LEVELS[:, None], at)
            at = line[np.argmin(self._deviances(self._solve(line)))]
        return at

    def _solve(self, logs: Floats) -> Solved:
        return Solved.of(self.covariances(np.exp(logs)), self.design, self.y)

    def _deviances(self, solved: Solved) -> Floats:
        """-2 ln of the marginal likelihood, less a constant, with V profiled out."""
        pivots = np.abs(np.einsum("gii->gi", solved.triangle)[:, :-1])
        fit = self.spare * np.log(np.maximum(solved.squares, self.floor))
        return np.asarray(fit + solved.log_determinant + 2 * np.log(pivots).sum(axis=1))

    def _with_slope(self, logs: Floats) -> tuple[float, Floats]:
        rows, ratios = len(self.y), np.exp(logs)
        covariance = self.covariances(ratios[None])[:, :-1, :-1]
        white, spreads = whitened(covariance, np.eye(rows))
        basis, triangle = np.linalg.qr(white[0] @ self.design[:-1])
        projected = white[0] - basis @ (basis.T @ white[0])
        residuals = projected @ self.y
        squares, pull = max(float(residuals @ residuals), self.floor), projected.T @ residuals
        weights = projected.T @ projected - self.spare / squares * np.outer(pull, pull)
        determinants = 2 * (np.log(spreads).sum() + np.log(np.abs(np.diag(triangle))).sum())
        slope = ratios * np.einsum("wij,ij->w", self.kernels[:, :-1, :-1], weights)
        return self.spare * math.log(squares) + float(determinants), slope
