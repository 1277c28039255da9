"""The choice of engine, and the one call that models make."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Protocol

import numpy as np
from pydantic import Field

from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import StanSettings
from salmoncast.stan.cmdstan import CmdStan, find_cmdstan
from salmoncast.stan.embedded import Embedded
from salmoncast.stan.posterior import CHAINS, Posterior, Run
from salmoncast.stan.programs import program

Draws = Annotated[
    int,
    Field(
        ge=100,
        le=200_000,
        description=f"Posterior draws to keep, over {CHAINS} chains; rounded up to fill each equally.",
    ),
]


class Engine(Protocol):
    @property
    def name(self) -> str: ...

    def sample(self, source: Path, run: Run, variables: Sequence[str]) -> Posterior: ...


def choose_engine() -> Engine:
    settings = StanSettings.load()
    home = None if settings.stan_engine == "embedded" else find_cmdstan()
    if home:
        return CmdStan(home, settings.stan_cache)
    if settings.stan_engine == "cmdstan":
        raise Misconfigured(
            "SALMONCAST_STAN_ENGINE is `cmdstan`, but CmdStan was not found. Run `salmoncast stan install`, "
            "or set CMDSTAN to its folder."
        )
    return Embedded()


def sample(
    name: str,
    data: Mapping[str, Any],
    variables: Sequence[str],
    draws: int,
    rng: np.random.Generator,
    adapt_delta: float = 0.9,
) -> Posterior:
    """Sample the program `name`, and keep `variables`."""
    run = Run(data, -(-draws // CHAINS), int(rng.integers(1, 2**31 - 1)), adapt_delta)
    return choose_engine().sample(program(name), run, variables)
