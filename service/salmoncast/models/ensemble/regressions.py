"""The default members: small dynamic regressions, all run through one Kalman filter.

ln(count) = level + lingering + slopes . predictors + noise. The level is a random walk, and the lingering
part is AR(1). Variances are relative to that of the noise, which so drops out of the forecast.
"""

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.models.ensemble.predictors import SCALING_YEARS, Layout

LEVEL_DRIFT = 0.03
PERSISTENCE = 0.6
LINGERING_VARIANCE = 0.7
SLOPE_MEAN, SLOPE_VARIANCE = 0.7, 0.7
"""The prior of a lone count's slope. Several counts share its mean."""
COVARIATE_VARIANCE = 0.3
"""The prior of a standardised covariate's effect, about zero."""
_DIFFUSE = 100.0


def one_step_forecasts(layout: Layout) -> Floats:
    """By year, age and member, each from earlier years alone; NaN where a member cannot forecast."""
    logs, members = layout.target.logs, layout.members
    size = 2 + max(map(len, members))
    design = np.zeros((*logs.shape, len(members), size))
    design[..., :2] = 1
    state, variance = np.zeros(design.shape[1:]), np.zeros((len(members), size))
    variance[:, :2] = _DIFFUSE, LINGERING_VARIANCE
    needed = np.ones(len(members))
    for m, names in enumerate(members):
        counts = [name for name in names if name not in layout.covariates]
        needed[m] = SCALING_YEARS if len(counts) < len(names) else 2 if names else 1
        for i, name in enumerate(names, 2):
            design[:, :, m, i] = layout.predictors[name]
            state[:, m, i] = SLOPE_MEAN / len(counts) ** 0.7 if name in counts else 0
            variance[m, i] = SLOPE_VARIANCE if name in counts else COVARIATE_VARIANCE
    known = ~np.isnan(design.sum(axis=-1))
    usable = known & ~np.isnan(logs)[..., None]
    origin = np.nan_to_num(np.take_along_axis(logs, np.argmax(~np.isnan(logs), axis=0)[None], axis=0))
    design, centred = np.nan_to_num(design), np.nan_to_num(logs - origin)

    decay, drift = np.ones(size), np.zeros(size)
    decay[1], drift[:2] = PERSISTENCE, (LEVEL_DRIFT, LINGERING_VARIANCE * (1 - PERSISTENCE**2))
    decays, drifts = np.outer(decay, decay), np.diag(drift)
    covariance = np.broadcast_to(variance[..., None] * np.eye(size), (*state.shape, size))
    forecasts = np.empty(usable.shape)
    for t, row in enumerate(design):
        state, covariance = state * decay, covariance * decays + drifts
        forecasts[t] = (state * row).sum(axis=-1)
        spread = (covariance @ row[..., None])[..., 0]
        gain = spread * (usable[t] / (1 + (spread * row).sum(axis=-1)))[..., None]
        state = state + gain * (centred[t, :, None] - forecasts[t])[..., None]
        covariance = covariance - gain[..., None] * spread[..., None, :]
    fitted_years = np.cumsum(usable, axis=0) - usable
    return np.where(known & (fitted_years >= needed), forecasts + origin[..., None], np.nan)


def growth_with_horizon(years_ahead: Floats) -> Floats:
    """The variance of a forecast this many years after the last count, over that of one year after."""

    def variance(h: Floats | float) -> Floats:
        return np.asarray(1 + LEVEL_DRIFT * h + LINGERING_VARIANCE * (1 - PERSISTENCE ** (2 * h)))

    return variance(years_ahead) / variance(1.0)
