"""Which Salmoncast this is."""

import hashlib
from functools import cache
from pathlib import Path

from salmoncast.bundled import STAN_PROGRAMS

VERSION = "0.2.0"
DIGITS = 12


@cache
def build() -> str:
    """A digest of the code, the learned constants and the Stan programs, alike in a checkout and a wheel."""
    package = Path(__file__).parent
    sources = [path for path in package.rglob("*.py") if "_bundled" not in path.relative_to(package).parts]
    files = {path.relative_to(package): path for path in (*sources, *package.glob("models/**/*.json"))}
    files |= {path.relative_to(STAN_PROGRAMS.parent): path for path in STAN_PROGRAMS.rglob("*.stan")}
    digest = hashlib.sha256()
    for name, path in sorted((name.as_posix(), path) for name, path in files.items()):
        digest.update(name.encode() + b"\0" + path.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()[:DIGITS]
