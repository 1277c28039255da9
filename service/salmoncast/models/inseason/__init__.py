"""A preseason forecast, updated by the season's daily counts or index."""

from salmoncast.models.inseason.model import Inseason

__all__ = ["Inseason"]
