"""The last check on every model's forecast, whatever its method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from salmoncast.domain.distribution import Within
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History, Origin
from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.model import Model, Outcome

UNUSUAL, ABSURD = 2, 100
"""A forecast this many times the largest total on record earns a warning, and a refusal. Chosen."""


def records_before(history: History, origins: Sequence[Origin]) -> list[float]:
    """The largest total that each origin can see. A year that is not whole counts for what it has."""
    run = history.run
    wanted = [history.chosen_ages is None or age in history.chosen_ages for age in run.columns]
    totals, years = np.nansum(run.values[:, wanted], axis=1), run.years
    year, first, jackknife = np.array([(o.year, o.first_year or 0, o.jackknife) for o in origins]).T[
        ..., None
    ]
    seen = (years >= first) & np.where(jackknife, years != year, years < year)
    records: list[float] = (totals * seen).max(axis=1, initial=0).tolist()
    return records


def guarded(model: Model, history: History, forecast: Forecast, record: float) -> Outcome:
    """The forecast, with a warning if it is far above the `record`; or the reason why it cannot stand."""
    point = forecast.point
    if not math.isfinite(point + forecast.distribution.sd):
        return ModelFailure(f"{model.name} gave no finite forecast for {forecast.year}.")
    if point <= UNUSUAL * record or not record:
        return forecast
    size = f"{record:,.0f}" if record >= 100 else f"{record:.3g}"
    largest = f"the largest {noun(measure_of(history.target, history.measure))} on record ({size})"
    if point > ABSURD * record:
        return ModelFailure(
            f"{model.name} would be extrapolated to {point / record:,.0f} times {largest} in "
            f"{forecast.year}. Check the latest values and their units, or use another model."
        )
    note = f"The forecast is over twice {largest}. Check the latest values that it rests on."
    return forecast if note in forecast.warnings else replace(forecast, warnings=[*forecast.warnings, note])


def ages_within_total(forecast: Forecast) -> Forecast:
    """No age can outnumber the total, but a method that gives each its own interval does not know that."""
    total = forecast.distribution
    ages = [
        age if age.distribution is total or isinstance(age.distribution, Within) else age._replace(distribution=Within(age.distribution, total))
        for age in forecast.ages
    ]
    return replace(forecast, ages=ages)
