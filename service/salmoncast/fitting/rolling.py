"""One regression refitted over many windows at once, for hindcasts.

Each array has a row for each window and a column for each consecutive year, with NaN where a year is not
used. The last column is the year before the forecast.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.least_squares import SPARE_YEARS

SMALLEST_PIVOT = 1e-6
"""The share of a column that the columns before it leave unexplained. Normal equations lose digits, so a
window with less is left to the plain fit."""
SMALLEST_ERROR = 1e-12
"""As a share of the total sum of squares. A closer fit is left to the plain fit as well."""


@dataclass(frozen=True)
class RollingFits:
    sound: Mask
    """Windows whose figures can be used."""
    used: Mask
    point: Floats
    scale: Floats
    df: Ints
    residuals: Floats
    """Zero in the years that are not used."""
    statistics: list[dict[str, float]]


def rolling_regressions(
    columns: Sequence[Floats], y: Floats, coming: Floats, intercept: bool, ar1: bool = False
) -> RollingFits:
    """Fit `y` on `columns` in each window, and predict from `coming`, which has a row for each column.

    `intercept` says that one of the columns is all ones. `ar1` takes one Cochrane-Orcutt step.
    """
    table = np.array([*columns, y])
    rows = used = ~np.isnan(table.sum(axis=0))
    table = np.where(used, table, 0.0)
    sound, carried = used[:, -1] & ~np.isnan(coming.sum(axis=0)), np.zeros(len(y))
    with np.errstate(all="ignore"):  # unsound windows yield nonsense, which is not used
        coefficients, inverse, errors, solved = _solve(table, rows)
        if ar1:
            sound &= solved
            rows = used[:, 1:] & used[:, :-1]
            before = errors[:, :-1] * rows
            rho = np.nan_to_num(_dot(errors[:, 1:], before) / _dot(before, before))
            coming, carried = coming - rho * table[:-1, :, -1], rho * table[-1, :, -1]
            table = (table[..., 1:] - rho[:, None] * table[..., :-1]) * rows
            coefficients, inverse, errors, solved = _solve(table, rows)
        n, terms = rows.sum(axis=1), len(columns)
        df, slopes = n - terms, terms - intercept
        centred = (table[-1] - (table[-1].sum(axis=1) / n)[:, None]) * rows if intercept else table[-1]
        error, total = _dot(errors, errors), _dot(centred, centred)
        f = (total - error) / slopes / (error / df)
        figures = n, 1 - error / total, f, special.fdtrc(slopes, df, f), _lag_one(errors, rows) / error
        leverage = np.einsum("iw,ijw,jw->w", coming, inverse, coming)
        return RollingFits(
            sound & solved & (error > SMALLEST_ERROR * total) & (total > 0),
            used,
            (coming * coefficients).sum(axis=0) + carried,
            np.sqrt(error / df * (1 + leverage)),
            df,
            errors,
            [
                {
                    "n": years,
                    "terms": float(terms),
                    "r_squared": r_squared,
                    "f_statistic": statistic,
                    "f_p_value": p_value,
                    "residual_autocorrelation": autocorrelation,
                }
                for years, r_squared, statistic, p_value, autocorrelation in np.array(figures).T.tolist()
            ],
        )


def _solve(table: Floats, rows: Mask) -> tuple[Floats, Floats, Floats, Mask]:
    """Least squares of the last entry of `table` on the others, by sweeping their cross-products."""
    terms = len(table) - 1
    swept = np.einsum("iwt,jwt->ijw", table, table)
    squares = np.einsum("iiw->iw", swept).copy()
    solved = rows.sum(axis=1) >= terms + SPARE_YEARS
    for k in range(terms):
        pivot = swept[k, k].copy()
        solved &= pivot > SMALLEST_PIVOT * squares[k]
        row = swept[k] / pivot
        swept -= swept[:, k, None] * row
        swept[k], swept[:, k], swept[k, k] = row, row, -1 / pivot
    coefficients = swept[:terms, terms]
    errors = table[-1] - np.einsum("iwt,iw->wt", table[:-1], coefficients)
    return coefficients, -swept[:terms, :terms], errors, solved


def _lag_one(errors: Floats, rows: Mask) -> Floats:
    """The summed products of each residual with the one before it, across any gap."""
    if ((rows[:, :-1] & ~rows[:, 1:]).any(axis=1)).any():
        errors = np.take_along_axis(errors, np.argsort(~rows, axis=1, kind="stable"), axis=1)
    return _dot(errors[:, 1:], errors[:, :-1])


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("wt,wt->w", a, b))
