"""One regression refitted over many windows at once, for hindcasts of `sibling_linear`."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.least_squares import SPARE_YEARS

_WORST_CONDITION = 1e7
"""Normal equations lose digits, so windows worse than this are left to the plain fit."""


@dataclass(frozen=True)
class RollingFits:
    sound: Mask
    """Windows whose figures can be used."""
    used: Mask
    point: Floats
    scale: Floats
    df: Ints
    statistics: dict[str, Floats]

    def rows(self) -> Iterator[tuple[bool, float, float, int, dict[str, float]]]:
        table = np.column_stack(list(self.statistics.values())).tolist()
        statistics = (dict(zip(self.statistics, row, strict=True)) for row in table)
        columns = self.sound.tolist(), self.point.tolist(), self.scale.tolist(), self.df.tolist()
        return zip(*columns, statistics, strict=True)


def rolling_regressions(
    x: Floats, y: Floats, inside: Mask, at: Ints, intercept: bool, ar1: bool
) -> RollingFits:
    """Rows are consecutive years. Window i fits on the rows `inside[i]`, and predicts row `at[i]`."""
    known = ~np.isnan(x.sum(axis=1))
    used = inside & known & ~np.isnan(y)
    windows = np.arange(len(at))
    sound = known[at] & used[windows, at - 1]
    x, y = np.nan_to_num(x), np.nan_to_num(y)
    rows, design, target = used, x * used[..., None], y * used
    next_row, carried = x[at], 0.0
    with np.errstate(all="ignore"):  # unsound windows yield nonsense, which is not used
        coefficients, inverse, errors, solved = _solve(design, target, rows)
        if ar1:
            sound &= solved
            rows = used[:, 1:] & used[:, :-1]
            before = errors[:, :-1] * rows
            rho = np.nan_to_num((errors[:, 1:] * before).sum(axis=1) / (before**2).sum(axis=1))[:, None]
            next_row, carried = next_row - rho * x[at - 1], rho[:, 0] * y[at - 1]
            design = (x[1:] - rho[..., None] * x[:-1]) * rows[..., None]
            target = (y[1:] - rho * y[:-1]) * rows
            coefficients, inverse, errors, solved = _solve(design, target, rows)
        n = rows.sum(axis=1)
        df, slopes = n - x.shape[1], x.shape[1] - intercept
        error = (errors**2).sum(axis=1)
        total = (((target - intercept * (target.sum(axis=1) / n)[:, None]) * rows) ** 2).sum(axis=1)
        f = (total - error) / slopes / (error / df)
        packed = np.take_along_axis(errors, np.argsort(~rows, axis=1, kind="stable"), axis=1)
        leverage = np.einsum("wi,wij,wj->w", next_row, inverse, next_row)
        return RollingFits(
            sound & solved & (error > 1e-12 * total) & (total > 0),
            used,
            (next_row * coefficients).sum(axis=1) + carried,
            np.sqrt(error / df * (1 + leverage)),
            df,
            {
                "n": n,
                "terms": np.full(len(n), x.shape[1]),
                "r_squared": 1 - error / total,
                "f_statistic": f,
                "f_p_value": special.fdtrc(slopes, df, f),
                "residual_autocorrelation": (packed[:, 1:] * packed[:, :-1]).sum(axis=1) / error,
            },
        )


def _solve(design: Floats, target: Floats, rows: Mask) -> tuple[Floats, Floats, Floats, Mask]:
    """Least squares for each window; rows outside it are zero."""
    terms = design.shape[2]
    transposed = design.transpose(0, 2, 1)
    gram = transposed @ design
    norms = np.sqrt(np.einsum("wii->wi", gram))
    scale = norms[:, :, None] * norms[:, None, :]
    solved = (
        (rows.sum(axis=1) >= terms + SPARE_YEARS) & (norms > 0).all(axis=1) & np.isfinite(norms).all(axis=1)
    )
    unit = np.where(solved[:, None, None], gram / scale, np.eye(terms))
    eigenvalues = np.linalg.eigvalsh(unit)
    solved &= eigenvalues[:, 0] * _WORST_CONDITION > eigenvalues[:, -1]
    inverse = np.linalg.inv(np.where(solved[:, None, None], unit, np.eye(terms))) / scale
    coefficients = inverse @ (transposed @ target[..., None])
    return coefficients[..., 0], inverse, target - (design @ coefficients)[..., 0], solved
