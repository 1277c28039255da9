"""How much work a model is, counted before any is done, and the limits on it."""

from abc import abstractmethod
from collections.abc import Sequence

from salmoncast.domain.model import Model
from salmoncast.models.ensemble.inverse_variance import InverseVariance
from salmoncast.models.regression.model import Regression
from salmoncast.models.shared.sampled import SampledModel

DEEPEST = 5
"""Models inside models, counting the outermost and the innermost."""
MOST_WORK = 400_000
"""In least-squares forecasts of one year: some ten minutes."""
ORDER_SEARCH, LIKELIHOOD_FIT, TIME_SERIES_FIT, STAN_FIT = 60, 12, 150, 300
FAST_SEARCH, FAST_FIT, FAST_LEAST_SQUARES = 0.3, 0.05, 0.01
"""What one fit of each kind costs, in the same unit. Measured roughly."""
USUAL_YEARS = 40
"""The length of a stock's record, where the work depends on it."""


class Nesting(Model):
    @abstractmethod
    def work(self, years: int, ages: int) -> float:
        """What forecasts of so many consecutive years cost, of the sum of so many ages."""


def work_of(model: Model, years: int, ages: int) -> float:
    if isinstance(model, Nesting):
        return model.work(years, ages)
    if isinstance(model, Regression):
        each = ORDER_SEARCH if model.arima == "auto" else LIKELIHOOD_FIT if model.slow_fits else 1
        return years * each * (ages if model.by_age else 1)
    if isinstance(model, InverseVariance) and model.members:  # each is fitted for every age and past year
        return ages * sum(work_of(member, years + USUAL_YEARS, 1) for member in model.members)
    if children := model.children():
        return sum(work_of(child, years, ages) for child in children)
    return years * (
        TIME_SERIES_FIT if model.slow_fits else ages * (STAN_FIT if isinstance(model, SampledModel) else 1)
    )


def nested_work(models: Sequence[Model], years: int, ages: int) -> float:
    """That of the models which multiply the work of others. The rest have limits of their own."""
    return sum(
        model.work(years, ages) if isinstance(model, Nesting) else nested_work(model.children(), years, ages)
        for model in models
    )


def too_much_work(work: float) -> str | None:
    if work <= MOST_WORK:
        return None
    return (
        f"this is the work of {work:,.0f} least-squares forecasts, over the limit of {MOST_WORK:,}. Use "
        f"fewer "
        "candidates, subsets or years"
    )


def check_depth(options: object) -> None:
    """A validator for options that have not been parsed yet, since parsing them would go as deep."""
    depth, level = 0, [options]
    while level := [one for one in level if isinstance(one, dict | Model)]:
        depth, level = depth + 1, [inner for one in level for inner in _held_by(one)]
    if depth > DEEPEST:
        raise ValueError(f"models are nested {depth} deep, over the limit of {DEEPEST}")


def _held_by(model: object) -> list[object]:
    if not isinstance(model, dict):
        return list(model.children()) if isinstance(model, Model) else []
    held = [model.get("otherwise")]
    for some in map(model.get, ("candidates", "members", "models")):
        held += some.values() if isinstance(some, dict) else some if isinstance(some, list | tuple) else ()
    return held
