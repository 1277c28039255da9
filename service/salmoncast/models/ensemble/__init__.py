"""The default model: several small forecasts of each age, combined and calibrated on their own record."""

from salmoncast.models.ensemble.model import Ensemble

__all__ = ["Ensemble"]
