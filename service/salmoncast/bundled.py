"""Where the top-level folders that the package needs are: in the wheel, or in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parents[1]

STAN_PROGRAMS = _ROOT / "models_stan"
MIGRATIONS = _ROOT / "migrations"
