"""The curve's priors: what Stan is given, how they read, and how much they sway the answer."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.forecasting.reference_points.options import ReferencePointOptions
from salmoncast.forecasting.reference_points.result import CurvePrior

LOG_ALPHA_MEAN, LOG_ALPHA_SD = 1.5, 2.0
BETA_SCALE = 10.0
"""In units of the largest escapement."""
SIGMA_SCALE = 1.0
PHI_LIMIT = 0.98
_HALF_NORMAL_SD = math.sqrt(1 - 2 / math.pi)


@dataclass(frozen=True)
class Priors:
    options: ReferencePointOptions
    unit: float
    """The largest escapement, by which Stan's counts are divided."""

    def for_stan(self) -> dict[str, Any]:
        s_max = self.options.s_max_prior
        return {
            "ar1": int(self.options.ar1),
            "phi_limit": PHI_LIMIT,
            "log_alpha_prior": [LOG_ALPHA_MEAN, LOG_ALPHA_SD],
            "lognormal_beta": int(s_max is not None),
            "beta_prior": [math.log(self.unit / s_max.median), s_max.log_sd] if s_max else [0.0, BETA_SCALE],
            "sigma_scale": SIGMA_SCALE,
        }

    def beside(self, draws: Mapping[str, Floats]) -> list[CurvePrior]:
        """`draws` are in fish."""
        scale = BETA_SCALE / self.unit
        if s_max := self.options.s_max_prior:
            words = f"Lognormal, with median {s_max.median:,.0f} fish and log SD {s_max.log_sd:g}"
            capacity = _normal("s_max", words, -np.log(draws["beta"]), math.log(s_max.median), s_max.log_sd)
        else:
            words = f"Half-normal, with scale {BETA_SCALE:g} over the largest escapement ({self.unit:,.0f})"
            capacity = _normal("beta", words, draws["beta"], 0, scale, _HALF_NORMAL_SD)
        words = f"Normal, with mean {LOG_ALPHA_MEAN:g} and SD {LOG_ALPHA_SD:g}"
        scatter = f"Half-normal, with scale {SIGMA_SCALE:g}"
        priors = [
            _normal("log_alpha", words, draws["log_alpha"], LOG_ALPHA_MEAN, LOG_ALPHA_SD),
            capacity,
            _normal("sigma", scatter, draws["sigma"], 0, SIGMA_SCALE, _HALF_NORMAL_SD),
        ]
        if self.options.ar1:
            kept = float(draws["phi"].std()) * math.sqrt(3) / PHI_LIMIT
            words = f"Uniform, from -{PHI_LIMIT} to {PHI_LIMIT}"
            priors.append(CurvePrior(parameter="phi", distribution=words, width_kept=kept, pull=0))
        return priors


def _normal(
    name: str, words: str, draws: Floats, location: float, scale: float, sd_per_scale: float = 1.0
) -> CurvePrior:
    """Raising a prior to a power moves the mean at the rate of its covariance with the prior's logarithm."""
    log_prior, spread = -(((draws - location) / scale) ** 2) / 2, float(draws.std())
    pull = abs(float(np.cov(draws, log_prior)[0, 1])) / spread if spread else 0.0
    return CurvePrior(
        parameter=name, distribution=words, width_kept=spread / (scale * sd_per_scale), pull=pull
    )
