"""Forecasts of Pacific salmon returns. `forecast`, `hindcast` and `compare` need no server."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from salmoncast.local import Comparison, Forecast, Hindcast, SalmoncastError, compare, forecast, hindcast

__all__ = ["Comparison", "Forecast", "Hindcast", "SalmoncastError", "compare", "forecast", "hindcast"]


def __getattr__(name: str) -> Any:
    """Imported when first used, so that a command which needs no model does not wait for them all."""
    if name == "__version__":
        return import_module("salmoncast.build").VERSION
    if name not in __all__:
        raise AttributeError(f"module 'salmoncast' has no attribute {name!r}")
    return getattr(import_module("salmoncast.local"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
