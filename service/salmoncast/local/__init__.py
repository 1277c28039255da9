"""The Python interface: forecasts, hindcasts and comparisons of a file or a data frame, in this process."""

from salmoncast.domain.errors import SalmoncastError
from salmoncast.local.functions import compare, forecast, hindcast
from salmoncast.local.reference_point_fit import ReferencePoints, reference_points
from salmoncast.local.results import Comparison, Forecast, Hindcast
from salmoncast.local.stock import StockFile

__all__ = [
    "Comparison",
    "Forecast",
    "Hindcast",
    "ReferencePoints",
    "SalmoncastError",
    "StockFile",
    "compare",
    "forecast",
    "hindcast",
    "reference_points",
]
