"""Which models a stock's data allows."""

import re
from collections.abc import Iterator

import numpy as np

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import COUNTS, RETURNS, DailySeries, Series
from salmoncast.domain.wording.validation import validated
from salmoncast.evaluation.result import LeftOut
from salmoncast.forecasting.aim import default_target
from salmoncast.models.registry import MODELS
from salmoncast.models.shared.covariates import Covariates

FEWEST_PAIRS = 5
OTHER_THING = 10.0
"""A series that is typically this many times off the target forecasts something else, such as the weather."""
FORECAST_WORDS = re.compile(r"forecast|fcst|pre[_-]?season|predict(?!or)|outlook")
MOST_OF_A_KIND = 3
"""Series that one model is tried with."""
_NEEDS = {
    "external": "It needs a series of somebody else's forecasts that includes the coming year, "
    "and that has 'forecast' in its name or is named in `models`.",
    "inseason": "It needs a series of daily counts that has begun in the coming year.",
    "regression": "It needs `covariates`, with the lag at which each one acts.",
    "best_of": "It needs models to choose among. Name it in `models`.",
    "per_age": "It needs a model for each age. Name it in `models`.",
}


def target_to_compare(history: History) -> str:
    """The returns or what stands in for them; or else a series that some model forecasts by default."""
    targets = [default_target(history), *(model.model_fields["target"].default for model in MODELS.values())]
    return next((target for target in targets if target in history.series), RETURNS)


def candidates(history: History, year: int, covariates: Covariates) -> Iterator[Model | LeftOut]:
    """Each registered model with its default options, on the target that `history` is aimed at."""
    for name, kind in MODELS.items():
        settings: list[dict[str, object]] = [{}]
        if any(field.is_required() for field in kind.model_fields.values()):
            settings = [{"series": series} for series in _series_for(name, history, year)[:MOST_OF_A_KIND]]
        if covariates and "covariates" in kind.model_fields:
            settings.append({"covariates": covariates})
        if not settings:
            yield LeftOut(name=name, reason=_NEEDS.get(name, "It needs options. Name it in `models`."))
        for options in settings:
            try:
                yield validated(kind, {"target": history.target, **options})
            except SalmoncastError as error:
                yield LeftOut(name=name, reason=str(error) if options else _NEEDS.get(name, str(error)))


def _series_for(model: str, history: History, year: int) -> list[str]:
    others = [one for name, one in sorted(history.series.items()) if name not in (*COUNTS, history.target)]
    if model == "external":
        return [one.name for one in others if isinstance(one, Series) and _is_forecast(one, history, year)]
    if model == "inseason":
        return [one.name for one in others if isinstance(one, DailySeries) and _is_counting(one, year)]
    return []


def _is_forecast(series: Series, history: History, year: int) -> bool:
    """Only its name can say so. A count of the same fish tracks the run better than any forecast does."""
    if not FORECAST_WORDS.search(series.name) or np.isnan(series.total(np.array([year]))):
        return False
    years = history.run.years
    theirs, runs = series.total(years), history.run.total(years)
    both = (theirs > 0) & (runs > 0)
    misses = np.abs(np.log(theirs[both] / runs[both]))
    return bool(len(misses) < FEWEST_PAIRS or np.median(misses) < np.log(OTHER_THING))


def _is_counting(series: DailySeries, year: int) -> bool:
    """Monthly readings are covariates, not counts."""
    daily = len(series.dates) > 1 and np.median(np.diff(series.dates).astype(int)) <= 7
    return bool(daily and (series.years == year).any())
