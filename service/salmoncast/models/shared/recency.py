"""Keeps a model from forecasting the stock as it once was, because it cannot read the recent years."""

import numpy as np

from salmoncast.domain.age import Age, list_ages
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.series import LAPSE_YEARS, MATERIAL_SHARE, Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.models.shared.wording import subject

RECENT_YEARS = LAPSE_YEARS
MOST_UNAGED = 2
"""Of the recent years, this many may lack ages. Scales are often read a year or two late."""

LAPSED_AGE = Kind(
    "lapsed_age",
    "An age that has not been recorded lately is left out.",
    "The forecast leaves out age {ages}, which has not been recorded in the last {years} years with ages.",
)
UNAGED_YEARS = Kind(
    "unaged_years",
    "Some recent years have a total and no ages.",
    "The total of {years} has no ages, so this model does not use it.",
)


def is_minor(history: History, age: Age) -> bool:
    total = sum(history.run.mean(other) for other in history.ages)
    return total > 0 and history.run.mean(age) <= MATERIAL_SHARE * total


def current_ages(history: History, year: int) -> tuple[Age, ...]:
    """The ages to forecast, less any that was once recorded but is missing from every recent aged year."""
    if not history.ages:
        return ()
    run = history.run
    known = ~np.isnan(run.values[: max(year - run.first_year, 0), : len(run.ages)])
    known = known[known.any(axis=1)]
    lapsed = np.asarray(known.any(axis=0) & ~known[-RECENT_YEARS:].any(axis=0))
    gone = {age for age, is_gone in zip(run.ages, lapsed.tolist(), strict=True) if is_gone}
    for age in history.chosen_ages or ():
        if age in gone and not is_minor(history, age):
            raise InsufficientData(
                f"Age {age} has not been recorded in the last {RECENT_YEARS} years with ages, so it cannot "
                "be forecast. Leave it out of `ages`, or store its counts, with 0 where none came."
            )
    return tuple(age for age in history.ages if age not in gone)


def lapse_warnings(history: History, current: tuple[Age, ...]) -> list[Notice]:
    lapsed = [age for age in history.ages if age not in current]
    if not lapsed:
        return []
    return [LAPSED_AGE(ages=list_ages(lapsed), years=RECENT_YEARS)]


def whole_totals(history: History, years: Ints, current: tuple[Age, ...]) -> Floats:
    """The totals of the `current` ages, since those that have lapsed would leave no recent year whole."""
    if all(age in current or is_minor(history, age) for age in history.ages):
        return history.totals(years)
    stated = history.run.at(years)
    by_age = history.run.total(years, current)
    return by_age if history.chosen_ages else np.where(np.isnan(stated), by_age, stated)


def unaged_warnings(history: History, year: int) -> list[Notice]:
    """For a model that reads ages: refuse if most recent years have only a total, and warn if any has."""
    run = history.run
    if None not in run.columns:
        return []
    recent = _recorded_years(history, year)[-RECENT_YEARS:]
    unaged = recent[~np.isnan(run.at(recent))].tolist()
    listed = ", ".join(map(str, unaged))
    if len(unaged) > MOST_UNAGED:
        raise InsufficientData(
            f"Series {run.name!r} has only totals for {listed}, so a forecast by age would ignore the recent "
            "years. Store their ages, or use `ensemble`, `naive`, `arima` or `ets` on all ages."
        )
    return [UNAGED_YEARS(years=listed)] if unaged else []


def check_fit_is_recent(history: History, age: Age | None, fitted: Ints, year: int, spare: int = 0) -> None:
    """Refuse a fit that stops well before the data does. `spare` years are out of reach by its nature."""
    last = int(fitted.max())
    if min(year - 1, history.run.last_year) - last < RECENT_YEARS + spare:
        return
    ignored = int(np.sum(_recorded_years(history, year) > last))
    if ignored >= RECENT_YEARS + spare:
        raise InsufficientData(
            f"{subject(history, age)} can be fitted only up to {last}, which would ignore the {ignored} more "
            "recent years. Store the ages or predictors that those years lack, or use another model."
        )


def _recorded_years(history: History, year: int) -> Ints:
    run = history.run
    return run.years[(run.years < year) & run.counted]
