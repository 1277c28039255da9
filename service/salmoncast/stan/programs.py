"""The Stan programs on disk, and the settings with which each is sampled."""

import hashlib
from pathlib import Path

from salmoncast.bundled import STAN_PROGRAMS
from salmoncast.stan.posterior import Sampler

SAMPLERS = {
    "index_bayes": Sampler(warmup=500, adapt_delta=0.95),
    "reference_points_brood_table": Sampler(warmup=500, adapt_delta=0.95),
    "reference_points_state_space": Sampler(warmup=500, adapt_delta=0.9, init_radius=0.5),
    "sibling_bayes": Sampler(warmup=500, adapt_delta=0.6),
    "sibling_bayes_latent": Sampler(warmup=500, adapt_delta=0.95),
    "spawner_recruit_bayes": Sampler(warmup=500, adapt_delta=0.95),
}
"""By the program's name. A change here changes the draws that a seed gives."""


def programs() -> list[Path]:
    return sorted(STAN_PROGRAMS.glob("*.stan"))


def program(name: str) -> Path:
    return STAN_PROGRAMS / f"{name}.stan"


def source_hash(source: Path, toolchain: str) -> str:
    """Changes when the program does, any file that it could include, or what builds it."""
    digest = hashlib.sha256(toolchain.encode())
    for path in (source, *sorted(source.parent.glob("functions/*.stan"))):
        digest.update(path.name.encode() + b"\0" + path.read_bytes() + b"\0")
    return digest.hexdigest()[:16]
