"""These now live in `models.regression`."""

from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.return_rate import ReturnRate

__all__ = ["Regression", "ReturnRate"]
