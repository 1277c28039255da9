"""The choice of engine, and the one call that models make."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Protocol

import numpy as np
from pydantic import Field

from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import StanSettings
from salmoncast.stan.cmdstan import CmdStan, find_cmdstan, why_too_old
from salmoncast.stan.embedded import Embedded
from salmoncast.stan.parallel import allowed_cores
from salmoncast.stan.posterior import CHAINS, Posterior, Run
from salmoncast.stan.programs import SAMPLERS, program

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


class Choice(NamedTuple):
    engine: Engine
    note: str | None = None
    """Why a CmdStan that is installed was passed over."""


def choose() -> Choice:
    settings = StanSettings.load()
    home = None if settings.stan_engine == "embedded" else find_cmdstan()
    fault = why_too_old(home) if home else None
    if home and not fault:
        return Choice(CmdStan(home, settings.stan_cache))
    if settings.stan_engine != "cmdstan":
        return Choice(Embedded(), fault and f"The embedded Stan engine is used, because {fault}")
    fault = fault or "CmdStan was not found. Run `salmoncast stan install`, or set CMDSTAN to its folder."
    raise Misconfigured(f"SALMONCAST_STAN_ENGINE is `cmdstan`, but {fault}")


def choose_engine() -> Engine:
    return choose().engine


def sample(
    name: str,
    data: Mapping[str, Any],
    variables: Sequence[str],
    draws: int,
    rng: np.random.Generator,
) -> Posterior:
    """Sample the program `name` with its own settings, and keep `variables`."""
    seed = int(rng.integers(1, 2**31 - 1))
    run = Run(data, -(-draws // CHAINS), seed, SAMPLERS[name], min(allowed_cores(), CHAINS))
    return choose_engine().sample(program(name), run, variables)
