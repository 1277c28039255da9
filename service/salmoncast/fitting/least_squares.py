"""Ordinary least squares with prediction variances, for the many small regressions here."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.series import Floats

SPARE_YEARS = 2
"""Residual degrees of freedom that a regression needs before its interval means anything."""
SMALLEST_SINGULAR_VALUE = 1e-7
"""Over the largest. Under this, one column of the design says no more than the others."""


@dataclass(frozen=True, slots=True)
class LeastSquares:
    coefficients: Floats
    covariance: Floats
    residuals: Floats
    mse: float
    df: int

    @property
    def se(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    def predict(self, row: Floats) -> tuple[float, float]:
        """The prediction for one row of predictors, and the variance of a new observation about it."""
        return float(row @ self.coefficients), self.mse + max(float(row @ self.covariance @ row), 0.0)

    def statistics(self, y: Floats, intercept: bool = True) -> dict[str, float]:
        """R squared and the F test, both uncentred without an intercept, and the residuals' lag-1 ACF."""
        total = float(np.sum((y - y.mean() * intercept) ** 2))
        error = self.mse * self.df
        slopes = len(self.coefficients) - intercept
        f = (total - error) / slopes / self.mse if slopes and error else math.nan
        return {
            "n": len(y),
            "terms": len(self.coefficients),
            "r_squared": 1 - error / total if total else math.nan,
            "f_statistic": f,
            "f_p_value": float(special.fdtrc(slopes, self.df, f)),
            "residual_autocorrelation": (
                float(self.residuals[1:] @ self.residuals[:-1]) / error if error else math.nan
            ),
        }


def check_design(x: Floats, subject: str, spare: int = SPARE_YEARS) -> None:
    """Refuse a design that cannot be fitted. `subject` names the regression, as in `Age 1.3`."""
    _decompose(x, subject, spare)


def least_squares(x: Floats, y: Floats, subject: str) -> LeastSquares:
    """Fit `y` on the columns of `x`, which holds its own column of ones if one is wanted."""
    u, inverse = _decompose(x, subject)
    coefficients = inverse @ (u.T @ y)
    residuals = y - x @ coefficients
    df = x.shape[0] - x.shape[1]
    mse = float(residuals @ residuals) / df
    return LeastSquares(coefficients, mse * inverse @ inverse.T, residuals, mse, df)


def _decompose(x: Floats, subject: str, spare: int = SPARE_YEARS) -> tuple[Floats, Floats]:
    years, terms = x.shape
    if years < terms + spare:
        raise InsufficientData(
            f"{subject} needs at least {terms + spare} usable years to fit, and has {years}."
        )
    # Counts in millions sit beside temperatures, so columns are scaled before their rank is judged.
    norms = np.sqrt((x * x).sum(axis=0))
    norms[norms == 0] = 1
    u, singular, vt = np.linalg.svd(x / norms, full_matrices=False)
    if terms and singular[-1] <= SMALLEST_SINGULAR_VALUE * singular[0]:
        raise InsufficientData(
            f"{subject} cannot be fitted: over its {years} usable years a predictor is constant, "
            "or repeats another."
        )
    return u, vt.T / singular / norms[:, None]
