"""The models of a hindcast or a comparison: their order, their names and what they count."""

from collections.abc import Callable, Sequence

from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import ComparedModel, ComparisonResult, HindcastResult, ModelHindcast
from salmoncast.reports.words.methods import full_title
from salmoncast.reports.words.numbers import Quantity


def ranked(result: HindcastResult) -> list[ModelHindcast]:
    return sorted(result.models, key=lambda model: model.rank or len(result.models) + 1)


def quantity_of(result: HindcastResult) -> Quantity:
    return Quantity.of(result.measure, result.models[0].model)


def compared_quantity(result: ComparisonResult) -> Quantity:
    return Quantity.of(result.measure, result.models[0].model if result.models else {})


def givers_of(
    result: ComparisonResult, warnings_of: Callable[[ComparedModel], Sequence[str]]
) -> dict[str, list[ComparedModel]]:
    """Each warning once, with the models that give it."""
    givers: dict[str, list[ComparedModel]] = {}
    for model in result.models:
        for warning in warnings_of(model):
            givers.setdefault(warning, []).append(model)
    return givers


def label_of(model: ModelHindcast) -> str:
    """As a request would name it."""
    return f"{model.label} (window {model.window})" if model.window else model.label


def title_of(model: ModelHindcast) -> str:
    """In words, unless it has a name of its own, as the Columbia's M1 to M16 have."""
    own_name = not model.label.startswith(str(model.model["name"]))
    title = model.label if own_name else capital(full_title(model.model))
    return f"{title}, {model.window}-year window" if model.window else title
