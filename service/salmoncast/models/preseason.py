"""The models that forecast before the run begins, and so can be an in-season update's prior.

They are listed beside `per_age` and `best_of`, which are among them and can hold any of them.
"""

from salmoncast.models.choice.models import Preseason, PreseasonModel

__all__ = ["Preseason", "PreseasonModel"]
