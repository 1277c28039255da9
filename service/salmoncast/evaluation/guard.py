"""The last check on every model's forecast, whatever its method."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from salmoncast.domain.age import list_ages
from salmoncast.domain.distribution import Within
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.history import History, Origin
from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import MATERIAL_SHARE
from salmoncast.domain.wording.notices import Kind
from salmoncast.domain.wording.words import figure, joined, worded
from salmoncast.evaluation import cautions

UNUSUAL, ABSURD = 2, 100
"""A forecast this many times the largest total on record earns a warning, and a refusal. Chosen."""
MOST_WARNINGS = 5
"""Past this many, those about minor ages are folded into one."""

ABOVE_RECORD = Kind(
    "above_record",
    "The forecast is over twice the largest total on record.",
    "The forecast is over twice the largest {counted} on record ({record:size}). Check the latest values "
    "that it rests on.",
)
MINOR_AGES_FOLDED = Kind(
    "minor_ages_folded",
    "Many warnings about ages that hardly count were left out.",
    "Warnings about minor ages ({ages}) are left out, since each is under {share:.0%} of the total. Ask for "
    "them alone in `ages` to see them.",
    "Warnings about minor ages ({ages}) are left out, since each is under {share:.0%} of the total. A "
    "forecast of those ages alone shows them.",
)


def records_before(history: History, origins: Sequence[Origin]) -> list[float]:
    """The largest total that each origin can see. A year that is not whole counts for what it has."""
    run = history.run
    wanted = [history.chosen_ages is None or age in history.chosen_ages for age in run.columns]
    totals, years = np.nansum(run.values[:, wanted], axis=1), run.years
    table = np.array([(year, first or 0, jackknife) for year, first, jackknife in origins])
    year, first, jackknife = table.T[..., None]
    seen = (years >= first) & np.where(jackknife, years != year, years < year)
    records: list[float] = (totals * seen).max(axis=1, initial=0).tolist()
    return records


def guarded(model: Model, history: History, origin: Origin, forecast: Forecast, record: float) -> Outcome:
    """The forecast, with a warning if it is far above the `record`; or the reason why it cannot stand."""
    point = forecast.point
    if not math.isfinite(point + forecast.distribution.sd):
        return ModelFailure(
            worded("{model} gave no finite forecast for {year}.", model=model.named, year=forecast.year)
        )
    if refusal := cautions.check_follows_new_level(model, history, origin, point):
        return refusal
    forecast = _with_cautions(model, history, origin, forecast)
    if len(forecast.warnings) > MOST_WARNINGS:
        forecast = _with_minor_ages_folded(history, origin, forecast)
    if point <= UNUSUAL * record or not record:
        return forecast
    counted = noun(measure_of(history.target, history.measure))
    if point > ABSURD * record:
        why = (
            f" would be extrapolated to {point / record:,.0f} times the largest {counted} on record "
            f"({figure(record)}) in {forecast.year}. Check the latest values and their units, or use another "
            f"model."
        )
        return ModelFailure(joined("", [model.named, why]))
    note = ABOVE_RECORD(counted=counted, record=record)
    return forecast if note in forecast.warnings else replace(forecast, warnings=[*forecast.warnings, note])


def _with_cautions(model: Model, history: History, origin: Origin, forecast: Forecast) -> Forecast:
    """Each is said once: in the model's own words if it has them, and never again for each member."""
    own = [note for note in forecast.warnings if note.kind.code or note.code not in cautions.CODES]
    worded_by_model = {note.code for note in own}
    added = [
        note for note in cautions.about_record(model, history, origin) if note.code not in worded_by_model
    ]
    return (
        replace(forecast, warnings=[*added, *own]) if added or len(own) < len(forecast.warnings) else forecast
    )


def _with_minor_ages_folded(history: History, origin: Origin, forecast: Forecast) -> Forecast:
    """A dozen notes on ages that hardly count would bury the one that matters."""
    run = history.run
    seen = run.years != origin.year if origin.jackknife else run.years < origin.year
    fish = np.nansum(run.values[seen & (run.years >= (origin.first_year or 0))], axis=0)
    by_age = dict(zip(run.columns, fish.tolist(), strict=True))
    past = {part.age: by_age.get(part.age, 0.0) for part in forecast.ages}
    minor = [
        age
        for age, point, *_ in forecast.ages
        if past[age] <= MATERIAL_SHARE * sum(past.values()) and abs(point) <= MATERIAL_SHARE * forecast.point
    ]
    kept = [note for note in forecast.warnings if note.age not in minor]
    if len(forecast.warnings) - len(kept) < 2:
        return forecast
    noted = {note.age for note in forecast.warnings}
    note = MINOR_AGES_FOLDED(ages=list_ages(age for age in minor if age in noted), share=MATERIAL_SHARE)
    return replace(forecast, warnings=[*kept, note])


def ages_within_total(forecast: Forecast) -> Forecast:
    """No age can outnumber the total, but a method that gives each its own interval does not know that."""
    total = forecast.distribution
    ages = [
        age
        if age.distribution is total
        or (isinstance(age.distribution, Within) and age.distribution.whole is total)
        else age._replace(distribution=Within(age.distribution, total))
        for age in forecast.ages
    ]
    return replace(forecast, ages=ages)
