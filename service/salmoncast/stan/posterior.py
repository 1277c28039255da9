"""Draws from either engine, and the checks that say whether to trust them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from salmoncast.domain.forecast import Forecast
from salmoncast.domain.series import Floats
from salmoncast.stan.convergence import r_hat_and_ess

CHAINS = 4
WARMUP = 500
CHECKED_DRAWS = 2000
"""Parameters are checked on at most this many draws of each chain."""
LARGEST_R_HAT = 1.01
FEWEST_EFFECTIVE_DRAWS = 100 * CHAINS
"""This limit and that on R-hat are the advice of Vehtari et al. (2021)."""


class Run(NamedTuple):
    """What an engine is asked to do."""

    data: Mapping[str, Any]
    draws_per_chain: int
    seed: int
    adapt_delta: float
    parallel_chains: int = 1
    """It changes no draw, since each chain has a random stream of its own."""


@dataclass(frozen=True)
class Posterior:
    variables: Mapping[str, Floats]
    """Each has a row for every draw, one chain after another."""
    divergences: int
    engine: str

    def __getitem__(self, name: str) -> Floats:
        return self.variables[name]


def with_diagnostics(forecast: Forecast, posteriors: Sequence[Posterior], total: Floats) -> Forecast:
    """Add the engine, diagnostics and warnings. `total` is the forecast that was made from each draw."""
    columns = [draws.reshape(len(total), -1) for one in posteriors for draws in one.variables.values()]
    # Thinning spans each whole chain, so it hides no disagreement, and it cannot raise a sample size.
    step = -(-len(total) // (CHAINS * CHECKED_DRAWS))
    thinned = np.concatenate([_by_chain(draws)[:, ::step] for draws in columns], axis=2)
    checked = [total.reshape(CHAINS, -1), *np.moveaxis(thinned, 2, 0)]
    r_hats, sizes = zip(*map(r_hat_and_ess, checked), strict=True)
    ess, r_hat, fewest = sizes[0], float(np.nanmax(r_hats)), float(np.nanmin(sizes))
    divergences = sum(one.divergences for one in posteriors)
    warnings = []
    if r_hat > LARGEST_R_HAT:
        warnings.append(
            f"The chains disagree (R-hat {r_hat:.3f}, over {LARGEST_R_HAT}). Ask for more `draws`."
        )
    if fewest < FEWEST_EFFECTIVE_DRAWS:
        warnings.append(
            f"The effective sample size is only {fewest:.0f}, so intervals are rough. Ask for more `draws`."
        )
    if divergences:
        warnings.append(
            f"{divergences} of the draws diverged, so the sampler may have missed part of the posterior."
        )
    diagnostics = {"draws": len(total), "ess_bulk": ess, "r_hat": r_hat, "divergences": divergences}
    return replace(
        forecast,
        diagnostics={**diagnostics, **forecast.diagnostics},
        warnings=[*forecast.warnings, *warnings],
        engine=posteriors[0].engine,
    )


def _by_chain(draws: Floats) -> Floats:
    return draws.reshape(CHAINS, len(draws) // CHAINS, -1)
