"""Forecasts of Pacific salmon returns. `forecast` and `hindcast` work on a file, with no server."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from salmoncast.domain.errors import SalmoncastError
    from salmoncast.local import forecast, hindcast

__all__ = ["SalmoncastError", "forecast", "hindcast"]


def __getattr__(name: str) -> Any:
    """Imported when first used, so that a command which needs no model does not wait for them all."""
    if name not in __all__:
        raise AttributeError(f"module 'salmoncast' has no attribute {name!r}")
    return getattr(import_module("salmoncast.local"), name)
