"""How far the forecasts of several stocks miss together."""

from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats

PRIOR_CORRELATION = 0.45
"""Between the errors of two stocks of one region, as measured on the skill benchmark."""
PRIOR_YEARS = 5
"""The weight of `PRIOR_CORRELATION` in the group's mean correlation, in years."""
GROUP_YEARS = 15
"""The weight of the group's mean in one pair's correlation, in years."""


class Correlation(NamedTuple):
    matrix: Floats
    years: int
    """Years in which at least two of the stocks have an error."""
    fewest_years: int
    """The years shared by the pair that shares fewest."""

    @property
    def mean(self) -> float | None:
        """Over all pairs; None for a single stock."""
        pairs = self.matrix[np.triu_indices(len(self.matrix), 1)]
        return float(pairs.mean()) if len(pairs) else None


def error_correlation(scores: Floats) -> Correlation:
    """Shrink each pair's correlation toward the group's mean, and that toward `PRIOR_CORRELATION`.

    `scores` has a row for each year and a column for each stock; NaN is unknown. They are not centred,
    because a bias that two stocks share makes them miss together too.
    """
    known = np.isfinite(scores)
    present, filled = known.astype(float), np.where(known, scores, 0.0)
    squares = (filled**2).T @ present
    scale = np.sqrt(squares * squares.T)
    shared = np.where(scale > 0, present.T @ present, 0)
    sample = np.divide(filled.T @ filled, scale, out=np.zeros_like(scale), where=scale > 0)

    pairs = np.triu_indices(scores.shape[1], 1)
    years = int((known.sum(axis=1) > 1).sum())
    group = PRIOR_CORRELATION
    if shared[pairs].any():
        measured = np.average(sample[pairs], weights=shared[pairs])
        weight = shared[pairs].mean()
        group = (weight * measured + PRIOR_YEARS * PRIOR_CORRELATION) / (weight + PRIOR_YEARS)
    matrix = (shared * sample + GROUP_YEARS * group) / (shared + GROUP_YEARS)
    np.fill_diagonal(matrix, 1)
    return Correlation(_positive_semidefinite(matrix), years, int(shared[pairs].min(initial=len(scores))))


def _positive_semidefinite(matrix: Floats) -> Floats:
    """Pairs measured in different years can contradict each other."""
    eigenvalues, vectors = np.linalg.eigh(matrix)
    repaired = (vectors * np.maximum(eigenvalues, 0)) @ vectors.T
    scale = np.sqrt(np.diag(repaired))
    return np.asarray(repaired / np.outer(scale, scale))
