"""The Stan programs on disk."""

import hashlib
from pathlib import Path

from salmoncast.bundled import STAN_PROGRAMS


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
