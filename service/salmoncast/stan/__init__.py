"""Runs a program from `models_stan/` on one of two engines."""

from salmoncast.stan.diagnostics import diagnose, with_diagnostics
from salmoncast.stan.engine import Draws, choose_engine, sample
from salmoncast.stan.parallel import cores, usable_cores
from salmoncast.stan.posterior import Posterior

__all__ = [
    "Draws",
    "Posterior",
    "choose_engine",
    "cores",
    "diagnose",
    "sample",
    "usable_cores",
    "with_diagnostics",
]
