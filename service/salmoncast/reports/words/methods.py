"""Each model in words that a manager can read. A model that is missing here speaks by its docstring."""

import inspect
from collections.abc import Mapping
from typing import Any

from salmoncast.domain.model import Model
from salmoncast.domain.wording.words import unmarked
from salmoncast.models.registry import MODELS
from salmoncast.reports.words.numbers import Quantity

ModelOptions = Mapping[str, Any]
"""A model as a result's provenance holds it."""


_SIBLINGS = (
    "Fish of one brood come back over several years, so last year's younger fish foretell this year's. "
)
_DESCRIPTIONS = {
    "ensemble": (
        "The forecast is a weighted average of several simple forecasts, which are its members. They draw "
        "on whatever the stock's record holds: the recent level of the {noun}, its cycle, younger fish of "
        "the same brood, and the parents. Members that have missed by less get more weight. The average may "
        "then be adjusted by patterns that were learned on many stocks, and the range reflects how far the "
        "method has missed in the past."
    ),
    "sibling_linear": (
        _SIBLINGS + "Each age is forecast from a straight line through past pairs of counts, and the ages "
        "are added up. This is the traditional agency method (Bernard and Jones 2014)."
    ),
    "sibling_power": (
        _SIBLINGS + "Each age is forecast from a straight line through the logarithms of past pairs of "
        "counts, and the ages are added up (Bernard and Jones 2014)."
    ),
    "sibling_bayes": (
        _SIBLINGS + "Each age is forecast from a straight line through the logarithms of past pairs of "
        "counts. The range allows both for doubt about those lines and for how far their sum has missed the "
        "{noun} in past years (Bernard and Jones 2014)."
    ),
    "sibling_ratio": (
        _SIBLINGS + "Each age is forecast as a fixed multiple of the younger fish, and the ages are added "
        "up (Brannian, Mathisen and McCaughran 1982)."
    ),
    "sibling_dynamic": (
        _SIBLINGS + "The relation between the two may drift over time, so recent years count for more than "
        "early ones. That suits a stock whose age at maturity is changing."
    ),
    "spawner_recruit": (
        "A curve is fitted to past numbers of spawners and the adults that they produced. The forecast is "
        "read from that curve, at the number of spawners that are the parents of this year's fish."
    ),
    "spawner_recruit_bayes": (
        "A Ricker curve is fitted to past numbers of spawners and the adults that they produced, and read "
        "at the number of spawners that are the parents of this year's fish. The range allows both for "
        "doubt about the curve and for the scatter around it (Adkison 2002)."
    ),
    "external": (
        "The forecast was made elsewhere, and is taken as it stands. Its range comes from how far the same "
        "source has missed the {noun} in past years."
    ),
    "index_regression": (
        "An indicator that is measured early in the season has followed the {noun} in past years. The "
        "forecast is the size that this relation gives for this season's value (Chinook Technical "
        "Committee 1997)."
    ),
    "index_bayes": (
        "The preseason forecast is combined with an indicator that is measured early in the season. Each "
        "counts for more the closer it has come to the {noun} in past years (Chinook Technical Committee "
        "1997)."
    ),
    "naive": (
        "The forecast is the average {noun} of recent years, with a range from the errors that this rule "
        "made before. It is the yardstick that other methods should beat."
    ),
    "return_rate": (
        "Each age is forecast from the size of its brood, counted as spawners, smolts or releases, times "
        "the rate at which past broods came back at that age."
    ),
    "regression": (
        "The logarithm of the {noun} is fitted as a straight line in measurements that are known "
        "beforehand, such as the catch of a juvenile survey."
    ),
    "arima": (
        "The {noun} is forecast from its own past alone, by how strongly each year has tended to follow the "
        "years before it."
    ),
    "ets": ("The forecast is an average of the {noun} in past years, in which recent years count for most."),
    "inverse_variance": (
        "Each age is an average of several methods, in which those with smaller past errors count for more "
        "(Brannian, Mathisen and McCaughran 1982). Their errors are taken as independent, so the range is "
        "too narrow where they miss together."
    ),
    "per_age": (
        "Each age is forecast by a model of its own, and the ages are added up. The range allows for how "
        "their errors have gone together in past years."
    ),
    "best_of": (
        "Several candidate models are ranked, and the forecast is the best of them or an average of the "
        "best. The choice is made afresh each year, also in the past years below, so those errors are the "
        "ones to expect."
    ),
    "inseason": (
        "The preseason forecast is updated with this season's daily counts. Earlier seasons show how the "
        "count to this date depends on the final {noun}, and on whether the fish are early or late. The "
        "counts gain weight as the season goes on."
    ),
}
"""`{noun}` stands for what is counted."""


def model_of(options: ModelOptions) -> Model:
    return MODELS[options["name"]].model_validate(options)


def title(name: str) -> str:
    """As in "the linear sibling regression"."""
    return MODELS[name].title


def full_title(options: ModelOptions) -> str:
    return model_of(options).full_title


def description(model: ModelOptions, quantity: Quantity) -> str:
    name = model["name"]
    if name == "ensemble" and model.get("members"):
        return "The forecast is an average of the chosen methods, weighted by how closely each has come."
    if name == "regression" and model.get("terms") is not None:
        return (
            f"The {quantity.noun} is fitted to measurements that are known beforehand, by the equation below."
        )
    if name in _DESCRIPTIONS:
        return _DESCRIPTIONS[name].format(noun=quantity.noun)
    return unmarked(" ".join((inspect.getdoc(MODELS[name]) or "").split()))
