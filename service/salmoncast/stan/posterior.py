"""What an engine is asked to do, and the draws that it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from salmoncast.domain.series import Floats

CHAINS = 4


class Sampler(NamedTuple):
    """The settings of Stan's sampler."""

    warmup: int
    """Iterations of each chain that tune the sampler, and are then thrown away."""
    adapt_delta: float
    """A higher value gives smaller steps, which are slower and diverge less."""
    max_depth: int = 10
    init_radius: float = 2.0
    """Chains start within this distance of zero, on the unconstrained scale."""


class Run(NamedTuple):
    data: Mapping[str, Any]
    draws_per_chain: int
    seed: int
    sampler: Sampler
    parallel_chains: int = 1
    """It changes no draw, since each chain has a random stream of its own."""


class Transitions(NamedTuple):
    """How the sampler moved after its warm-up, as the engine reports it."""

    divergences: int
    max_depth_hits: int
    e_bfmi: float
    """The lowest of the chains'."""


@dataclass(frozen=True)
class Posterior:
    variables: Mapping[str, Floats]
    """Each has a row for every draw, one chain after another."""
    transitions: Transitions
    engine: str

    def __getitem__(self, name: str) -> Floats:
        return self.variables[name]
