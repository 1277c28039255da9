"""Forecasts of Pacific salmon returns. The functions here need no server."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from salmoncast.local import (
        Comparison,
        Forecast,
        Hindcast,
        ReferencePoints,
        SalmoncastError,
        compare,
        forecast,
        hindcast,
        reference_points,
    )

__all__ = [
    "Comparison",
    "Forecast",
    "Hindcast",
    "ReferencePoints",
    "SalmoncastError",
    "compare",
    "forecast",
    "hindcast",
    "reference_points",
]


def __getattr__(name: str) -> Any:
    """Imported when first used, so that a command which needs no model does not wait for them all."""
    if name == "__version__":
        return import_module("salmoncast.build").VERSION
    if name not in __all__:
        raise AttributeError(f"module 'salmoncast' has no attribute {name!r}")
    return getattr(import_module("salmoncast.local"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
