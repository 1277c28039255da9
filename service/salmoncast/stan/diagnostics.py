"""Whether to trust a posterior's draws.

R-hat and the effective sample sizes come from Stan's own estimators in the `stanli` wheel, which is installed
whichever engine sampled. CmdStan's `stansummary` cannot see a total that is worked out from the draws.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from salmoncast.domain.results.forecast import Diagnostic, Forecast
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.stan.parallel import allowed_cores
from salmoncast.stan.posterior import CHAINS, Posterior

CHECKED_DRAWS = 2000
"""Parameters are checked on at most this many draws of each chain."""
LARGEST_R_HAT = 1.01
FEWEST_EFFECTIVE_DRAWS = 100 * CHAINS
"""This limit and that on R-hat are the advice of Vehtari et al. (2021)."""
LOWEST_E_BFMI = 0.3
"""Where Stan's own `diagnose` warns."""
FAILED_R_HAT, FAILED_DIVERGENCES = 1.05, 0.01
"""Past this R-hat, or this share of divergent draws, the draws are not merely rough."""

CHAINS_DISAGREE = Kind(
    "chains_disagree",
    "The sampler's chains did not settle on the same answer.",
    "The chains disagree (R-hat {r_hat:.3f}, over {limit}). Ask for more `draws`.",
    "The chains disagree (R-hat {r_hat:.3f}, over {limit}). The fit needs more draws.",
)
FEW_DRAWS = Kind(
    "few_effective_draws",
    "The sampler's draws are too few or too alike for steady intervals.",
    "The effective sample size is only {size:.0f}, so intervals are rough. Ask for more `draws`.",
    "The effective sample size is only {size:.0f}, so intervals are rough. The fit needs more draws.",
)
FEW_TAIL_DRAWS = FEW_DRAWS.variant(
    "The effective sample size in the tails is only {size:.0f}, so the ends of wide intervals are rough. Ask "
    "for more `draws`.",
    "The effective sample size in the tails is only {size:.0f}, so the ends of wide intervals are rough. The "
    "fit needs more draws.",
)
DIVERGENCES = Kind(
    "divergences",
    "Some of the sampler's draws diverged.",
    "{draws} of the draws diverged, so the sampler may have missed part of the posterior.",
)
TREE_DEPTH = Kind(
    "max_tree_depth",
    "The sampler cut some of its moves short.",
    "{draws} of the draws reached the sampler's limit on tree depth, so it moved slowly. The data may not "
    "tell some of the parameters apart.",
)
LOW_E_BFMI = Kind(
    "low_e_bfmi",
    "The sampler moved poorly between the middle of the posterior and its tails.",
    "A chain's E-BFMI is {e_bfmi:.2f}, under {limit}, so the sampler may have missed the tails of the "
    "posterior, and intervals may be too narrow.",
)


class Mixing(NamedTuple):
    """Each is NaN for a variable whose draws are all the same."""

    r_hat: float
    ess_bulk: float
    ess_tail: float


class Diagnosis(NamedTuple):
    figures: dict[str, Diagnostic]
    warnings: list[Notice]
    failed: bool


def mixing(chains: Floats) -> Mixing:
    """`chains` has a row for each chain of one variable."""
    import stanli

    summary = stanli.Fit(["x"], chains[:, :, None], sampler_stats=None, max_depth=0, seed=0).summary()
    return Mixing(*(float(summary["x"][name]) for name in Mixing._fields))


def diagnose(posteriors: Sequence[Posterior], answer: Floats) -> Diagnosis:
    """`answer` is the figure that was made from each draw. The sample sizes that are reported are its own."""
    columns = [draws.reshape(len(answer), -1) for one in posteriors for draws in one.variables.values()]
    # Thinning spans each whole chain, so it hides no disagreement, and it cannot raise a sample size.
    step = -(-len(answer) // (CHAINS * CHECKED_DRAWS))
    thinned = np.concatenate([_by_chain(draws)[:, ::step] for draws in columns], axis=2)
    with ThreadPoolExecutor(allowed_cores()) as pool:
        own, *others = pool.map(mixing, [answer.reshape(CHAINS, -1), *np.moveaxis(thinned, 2, 0)])
    r_hats, bulks, tails = np.transpose([own, *others])
    r_hat, bulk, tail = np.fmax.reduce(r_hats), np.fmin.reduce(bulks), np.fmin.reduce(tails)
    divergences = sum(one.transitions.divergences for one in posteriors)
    max_depth_hits = sum(one.transitions.max_depth_hits for one in posteriors)
    e_bfmi = min(one.transitions.e_bfmi for one in posteriors)
    warnings = []
    if r_hat > LARGEST_R_HAT:
        warnings.append(CHAINS_DISAGREE(r_hat=r_hat, limit=LARGEST_R_HAT))
    if bulk < FEWEST_EFFECTIVE_DRAWS:
        warnings.append(FEW_DRAWS(size=bulk))
    elif tail < FEWEST_EFFECTIVE_DRAWS:
        warnings.append(FEW_TAIL_DRAWS(size=tail))
    if divergences:
        warnings.append(DIVERGENCES(draws=divergences))
    if max_depth_hits:
        warnings.append(TREE_DEPTH(draws=max_depth_hits))
    if e_bfmi < LOWEST_E_BFMI:
        warnings.append(LOW_E_BFMI(e_bfmi=e_bfmi, limit=LOWEST_E_BFMI))
    figures: dict[str, Diagnostic] = {
        "draws": len(answer),
        "ess_bulk": own.ess_bulk,
        "ess_tail": own.ess_tail,
        "r_hat": float(r_hat),
        "divergences": divergences,
        "max_depth_hits": max_depth_hits,
        "e_bfmi": e_bfmi,
    }
    failed = r_hat > FAILED_R_HAT or divergences > FAILED_DIVERGENCES * len(answer)
    return Diagnosis(figures, warnings, bool(failed))


def with_diagnostics(forecast: Forecast, posteriors: Sequence[Posterior], total: Floats) -> Forecast:
    """Add the engine, diagnostics and warnings. `total` is the forecast that was made from each draw."""
    figures, warnings, _ = diagnose(posteriors, total)
    return replace(
        forecast,
        diagnostics={**figures, **forecast.diagnostics},
        warnings=[*forecast.warnings, *warnings],
        engine=posteriors[0].engine,
    )


def _by_chain(draws: Floats) -> Floats:
    return draws.reshape(CHAINS, len(draws) // CHAINS, -1)
