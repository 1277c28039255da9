"""Each model in words that a manager can read. A model that is missing here speaks by its docstring."""

import calendar
import inspect
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic_core import to_jsonable_python

from salmoncast.domain.plurals import number_of
from salmoncast.models.registry import MODELS
from salmoncast.reports.words.numbers import Quantity, capital, listed, spaced

ModelOptions = Mapping[str, Any]
"""A model as a result's provenance holds it."""


class Words(NamedTuple):
    title: str
    description: str
    """`{noun}` stands for what is counted."""


_SIBLINGS = (
    "Fish of one brood come back over several years, so last year's younger fish foretell this year's. "
)
_WORDS = {
    "ensemble": Words(
        "default ensemble",
        "The forecast is a weighted average of several simple forecasts, which are its members. They draw "
        "on whatever the stock's record holds: the recent level of the {noun}, its cycle, younger fish of "
        "the same brood, and the parents. Members that have missed by less get more weight. The average may "
        "then be adjusted by patterns that were learned on many stocks, and the range reflects how far the "
        "method has missed in the past.",
    ),
    "sibling_linear": Words(
        "linear sibling regression",
        _SIBLINGS + "Each age is forecast from a straight line through past pairs of counts, and the ages "
        "are added up. This is the traditional agency method (Bernard and Jones 2014).",
    ),
    "sibling_power": Words(
        "power sibling regression",
        _SIBLINGS + "Each age is forecast from a straight line through the logarithms of past pairs of "
        "counts, and the ages are added up (Bernard and Jones 2014).",
    ),
    "sibling_bayes": Words(
        "Bayesian sibling regression",
        _SIBLINGS + "Each age is forecast from a straight line through the logarithms of past pairs of "
        "counts. The range allows both for doubt about those lines and for how far their sum has missed the "
        "{noun} in past years (Bernard and Jones 2014).",
    ),
    "sibling_ratio": Words(
        "sibling ratio",
        _SIBLINGS + "Each age is forecast as a fixed multiple of the younger fish, and the ages are added "
        "up (Brannian, Mathisen and McCaughran 1982).",
    ),
    "sibling_dynamic": Words(
        "dynamic sibling regression",
        _SIBLINGS + "The relation between the two may drift over time, so recent years count for more than "
        "early ones. That suits a stock whose age at maturity is changing.",
    ),
    "spawner_recruit": Words(
        "spawner-recruit curve",
        "A curve is fitted to past numbers of spawners and the adults that they produced. The forecast is "
        "read from that curve, at the number of spawners that are the parents of this year's fish.",
    ),
    "spawner_recruit_bayes": Words(
        "Bayesian spawner-recruit curve",
        "A Ricker curve is fitted to past numbers of spawners and the adults that they produced, and read "
        "at the number of spawners that are the parents of this year's fish. The range allows both for "
        "doubt about the curve and for the scatter around it (Adkison 2002).",
    ),
    "external": Words(
        "outside forecast",
        "The forecast was made elsewhere, and is taken as it stands. Its range comes from how far the same "
        "source has missed the {noun} in past years.",
    ),
    "index_regression": Words(
        "indicator regression",
        "An indicator that is measured early in the season has followed the {noun} in past years. The "
        "forecast is the size that this relation gives for this season's value (Chinook Technical "
        "Committee 1997).",
    ),
    "index_bayes": Words(
        "Bayesian indicator update",
        "The preseason forecast is combined with an indicator that is measured early in the season. Each "
        "counts for more the closer it has come to the {noun} in past years (Chinook Technical Committee "
        "1997).",
    ),
    "naive": Words(
        "recent average",
        "The forecast is the average {noun} of recent years, with a range from the errors that this rule "
        "made before. It is the yardstick that other methods should beat.",
    ),
    "return_rate": Words(
        "return rate",
        "Each age is forecast from the size of its brood, counted as spawners, smolts or releases, times "
        "the rate at which past broods came back at that age.",
    ),
    "regression": Words(
        "covariate regression",
        "The logarithm of the {noun} is fitted as a straight line in measurements that are known "
        "beforehand, such as the catch of a juvenile survey.",
    ),
    "arima": Words(
        "ARIMA time series",
        "The {noun} is forecast from its own past alone, by how strongly each year has tended to follow the "
        "years before it.",
    ),
    "ets": Words(
        "exponential smoothing",
        "The forecast is an average of the {noun} in past years, in which recent years count for most.",
    ),
    "inverse_variance": Words(
        "inverse-variance average",
        "Each age is an average of several methods, in which those with smaller past errors count for more "
        "(Brannian, Mathisen and McCaughran 1982). Their errors are taken as independent, so the range is "
        "too narrow where they miss together.",
    ),
    "inseason": Words(
        "in-season update",
        "The preseason forecast is updated with this season's daily counts. Earlier seasons show how the "
        "count to this date depends on the final {noun}, and on whether the fish are early or late. The "
        "counts gain weight as the season goes on.",
    ),
}
_OPTION_NAMES = {
    "blend": "blended with",
    "common_years": "same years for every age",
    "counts_run": "counts the fish that are forecast",
    "cycle": "years between those averaged",
    "date": "last day used",
    "prior": "preseason method",
    "value": "this season's indicator",
    "years": "years averaged",
}
_NOT_SETTINGS = frozenset({"name", "target", "draws", "path", "scenarios"})
"""These say what to forecast or how much to report, and not how to forecast."""
_CHOICES = {
    "ar1": "carried over from year to year",
    "iid": "independent",
    "larkin": "Larkin",
    "pooled": "all younger ages of the brood",
    "previous": "the brood one year younger",
    "ricker": "Ricker",
    "ricker3": "three-parameter Ricker",
}
_TIMINGS = "return_year|brood_year|first_ocean_year"
_COVARIATE_LABEL = re.compile(rf"([\w.-]+)@({_TIMINGS})([+-]\d+)?(?: months (\d+)\+(\d+))?")
_MODEL_LABEL = re.compile(rf"(?<![\w'-])({'|'.join(MODELS)})(\((?:[^()]|\([^()]*\))*\))?(?![\w'-])")


def title(name: str) -> str:
    """As in "the linear sibling regression"."""
    return _WORDS[name].title if name in _WORDS else spaced(name)


def full_title(model: ModelOptions) -> str:
    """With the options that tell it from others of its kind."""
    chosen = settings(model)
    return title(model["name"]) + (f" ({'; '.join(chosen)})" if chosen else "")


def description(model: ModelOptions, quantity: Quantity) -> str:
    name = model["name"]
    if name in _WORDS and not (name == "ensemble" and model.get("members")):
        return _WORDS[name].description.format(noun=quantity.noun)
    if name == "ensemble":
        return "The forecast is an average of the chosen methods, weighted by how closely each has come."
    return prose(" ".join((inspect.getdoc(MODELS[name]) or "").split()))


def settings(model: ModelOptions) -> list[str]:
    """The options that differ from their defaults, each as "name: value"."""
    fields = MODELS[model["name"]].model_fields
    found = []
    for option, value in model.items():
        if option in _NOT_SETTINGS or option not in fields or value is None:
            continue
        field = fields[option]
        if field.is_required() or value != to_jsonable_python(field.get_default(call_default_factory=True)):
            found.append(f"{_OPTION_NAMES.get(option, spaced(option))}: {_value(value)}")
    return found


def prose(text: str, titles: Mapping[str, str] | None = None) -> str:
    """A message from the library, with its names of options, models and covariates put into words.

    `titles` holds the words for model labels that are known to be in it.
    """
    if titles:
        labels = "|".join(map(re.escape, sorted(titles, key=len, reverse=True)))
        text = re.sub(rf"(?<!\w)`?({labels})`?(?![\w(])", lambda found: titles[found[1]], text)
        text = re.sub(r"(?<=\. )the ", "The ", text)
    text = _COVARIATE_LABEL.sub(
        lambda found: _covariate(found[1], found[2], int(found[3] or 0), found[4], found[5]), text
    )
    text = _MODEL_LABEL.sub(
        lambda found: _model_label(found) if "_" in found[1] or found[2] else found[0], text
    )
    return re.sub(r"`([^`]*)`", lambda found: f"“{spaced(found[1])}”", text)


def label_in_words(label: str) -> str:
    """A member's or a parameter's name, which may be a model's label."""
    whole = _MODEL_LABEL.fullmatch(label)
    return capital(_model_label(whole) if whole else spaced(prose(label)))


def _model_label(found: re.Match[str]) -> str:
    options = re.sub(r"[\[\]]", "", spaced(found[2] or "")).replace("=", ": ")
    return f"{title(found[1])} {options}".strip()


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and (month_day := re.fullmatch(r"(\d\d)-(\d\d)", value)):
        return f"{calendar.month_name[int(month_day[1])]} {int(month_day[2])}"
    if isinstance(value, list):
        return listed([_value(item) for item in value])
    if isinstance(value, dict) and "name" in value:
        return full_title(value)
    if isinstance(value, dict) and "timing" in value:
        months = value.get("months") or {}
        return _covariate(
            value["series"], value["timing"], value.get("offset", 0), months.get("start"), months.get("count")
        )
    if isinstance(value, dict):
        return listed([f"{spaced(key)} {_value(item)}" for key, item in value.items()])
    return f"{value:.10g}" if isinstance(value, float) else _CHOICES.get(value, spaced(str(value)))


def _covariate(series: str, timing: str, offset: int, start: object, months: object) -> str:
    if timing == "prelagged":
        return spaced(series)
    when = f"{number_of(abs(offset), 'year')} {'after' if offset > 0 else 'before'}" if offset else "in"
    averaged = f", over {months} months from month {start}" if start else ""
    return f"{spaced(series)} {when} the {spaced(timing)}{averaged}"
