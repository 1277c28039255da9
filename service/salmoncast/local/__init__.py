"""The Python interface: forecasts, hindcasts and comparisons of a file or a data frame, in this process."""

from salmoncast.domain.errors import SalmoncastError
from salmoncast.local.functions import compare, forecast, hindcast
from salmoncast.local.results import Comparison, Forecast, Hindcast
from salmoncast.local.stock import StockFile

__all__ = [
    "Comparison",
    "Forecast",
    "Hindcast",
    "SalmoncastError",
    "StockFile",
    "compare",
    "forecast",
    "hindcast",
]
