"""Bayes' rule on a grid of runs, with the season's evidence weighted by how it has served before."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from salmoncast.domain.distribution import Distribution, StudentT, Tabulated
from salmoncast.domain.series import Floats
from salmoncast.models.inseason.likelihood import FADE, Likelihood
from salmoncast.models.inseason.seasons import Comparison

POWERS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
POWER_PRIOR = np.array([1, 1, 1, 1, 4]) / 8
_REACH = 8.0
"""How far the grid goes each way from the prior, on the log scale."""


def evidence_weight(seasons: Comparison, past_priors: Mapping[int, Distribution], counts_run: bool) -> float:
    """The power to put on the likelihood: its posterior mean, given the updates of earlier seasons.

    An index whose errors are not what its fit says, or which misses when the prior does, gets less than 1.
    """
    scores = np.log(POWER_PRIOR)
    for i, year in enumerate(seasons.years[:-1].tolist()):
        then = seasons.as_of(i)
        if year in past_priors and (likelihood := Likelihood.fit(then)):
            run = seasons.runs[i]
            logs = _grid(past_priors[year], min(then.sums[-1], 0.999 * run) if counts_run else 0.0)
            mass = _masses(past_priors[year], logs, counts_run)
            density = POWERS[:, None] * likelihood.log_density((logs[1:] + logs[:-1]) / 2)
            at_run = POWERS * likelihood.log_density(np.log([run]))
            scores += FADE ** (seasons.years[-1] - year) * (
                at_run - special.logsumexp(density, b=mass, axis=1)
            )
    return float(special.softmax(scores) @ POWERS)


def update(prior: Distribution, likelihood: Likelihood | None, weight: float, floor: float) -> Distribution:
    """No run is smaller than `floor`."""
    if likelihood is None and floor <= 0:
        return prior
    logs = _grid(prior, floor)
    # A first, coarse pass finds where the posterior lies, so that the second can be fine there.
    for _ in range(2):
        edges, mass = np.exp(logs), _masses(prior, logs, floor > 0)
        if likelihood:
            density = weight * likelihood.log_density((logs[1:] + logs[:-1]) / 2)
            mass *= np.exp(density - density.max())
        cdf = np.append(0, np.cumsum(mass) / mass.sum())
        logs = np.union1d(logs, np.interp(np.linspace(0, 1, 600)[1:-1], cdf, logs))
    return Tabulated.from_cdf(np.maximum(edges, floor), cdf)


def _centre(prior: Distribution) -> float:
    return math.log(prior.median or float(prior.quantile(0.99)) or 1.0)


def _grid(prior: Distribution, floor: float) -> Floats:
    centre = _centre(prior)
    lowest = math.log(floor) if floor > 0 else centre - _REACH
    return np.linspace(lowest, max(centre, lowest) + _REACH, 1200)


def _masses(prior: Distribution, logs: Floats, floored: bool) -> Floats:
    """The prior's probability between each pair of grid points."""
    # A prior made of draws ends somewhere, and the fish may not. A thin, wide tail covers that.
    tail = StudentT(_centre(prior), 1.0, 3, log=True)
    below = 0.999 * prior.cdf(np.exp(logs)) + 0.001 * tail.cdf(np.exp(logs))
    return np.maximum(np.diff(below if floored else np.append(0, below[1:])), 0)
