"""Generalised least squares under many covariances at once."""

from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats

_AMPLE = 1e100


def whitened(covariances: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """Under each covariance: each row's standardised innovations, and the SD that they were divided by.

    A row's innovation rests on the rows above it alone. The columns ride along as a border of the Cholesky
    factorisation, since NumPy has no triangular solver for a stack of matrices.
    """
    rows, width = columns.shape
    bordered = np.zeros((len(covariances), rows + width, rows + width))
    bordered[:, :rows, :rows] = covariances
    bordered[:, rows:, :rows] = columns.T
    bordered[:, rows:, rows:] = _AMPLE * np.eye(width)
    factors = np.linalg.cholesky(bordered)
    return factors[:, rows:, :rows].transpose(0, 2, 1), np.einsum("gii->gi", factors)[:, :rows]


class Solved(NamedTuple):
    """Each array begins with an axis for the covariances. Their last row is the one to forecast."""

    white: Floats
    """The whitened design, and then the response."""
    spreads: Floats
    triangle: Floats
    """R of the QR factorisation of the fitted rows of `white`."""

    @classmethod
    def of(cls, covariances: Floats, design: Floats, y: Floats) -> "Solved":
        white, spreads = whitened(covariances, np.column_stack([design, np.append(y, 0.0)]))
        return cls(white, spreads, np.asarray(np.linalg.qr(white[:, :-1], mode="r")))

    @property
    def squares(self) -> Floats:
        return self.triangle[:, -1, -1] ** 2

    @property
    def log_determinant(self) -> Floats:
        return np.asarray(2 * np.log(self.spreads[:, :-1]).sum(axis=1))

    @property
    def coefficients(self) -> Floats:
        return np.asarray(np.linalg.solve(self.triangle[:, :-1, :-1], self.triangle[:, :-1, -1:])[..., 0])

    def first(self) -> tuple[Floats, float, Floats, Floats]:
        """Of the first: the coefficients, the forecast, the whitened residuals, and (X' V^-1 X)^-1."""
        coefficients, inverse = self.coefficients[0], np.linalg.inv(self.triangle[0, :-1, :-1])
        residuals = self.white[0, :, -1] - self.white[0, :, :-1] @ coefficients
        # The last response was given as zero, so its innovation is the forecast with its sign turned.
        return coefficients, float(-residuals[-1] * self.spreads[0, -1]), residuals[:-1], inverse @ inverse.T
