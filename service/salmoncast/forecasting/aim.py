"""Settles what a request leaves to the data: the series to forecast, and the year."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.ragged.lines import single_line
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import COUNTS, HARVEST, LAST_YEAR, MATERIAL_SHARE, RETURNS, SPAWNERS
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.checks.daily import without_closures
from salmoncast.forecasting.options import DataChoice, Method
from salmoncast.models.choice.odds import with_odds

M = TypeVar("M", bound=Model)
Progress = Callable[[float], None]
"""Hears the share of the work that is done."""

NO_RETURNS = Kind(
    "no_returns",
    "The stock has no returns, so its spawners or its harvest is forecast.",
    "There is no series 'returns', so what is forecast is {target!r}, and not the whole run.",
)
SOME_AGES = Kind(
    "some_ages_only",
    "A forecast of some ages stands where the whole run may be meant.",
    "Only ages {ages:list} are forecast, and so counted in the total. The other ages have been {share:.0%} "
    "of this stock lately.",
)


class Aim(NamedTuple):
    """One forecast, with nothing left open."""

    model: Model
    history: History
    """Aimed at the target and ages, and without the excluded years."""
    origin: Origin

    @property
    def known(self) -> History:
        return self.history.known_at(self.origin, self.model.inputs())

    def check(self) -> None:
        """Raise what can be refused without running the model."""
        self.model.check(self.known, self.origin.year)


def aim(method: Method, year: int | None, history: History) -> Aim:
    model = with_default_target(method.model, history)
    whole = history.aimed_at(model.target, method.ages)
    model, year = model.settled(whole, year)
    origin = Origin(coming_year(whole, year), method.first_year)
    return Aim(with_odds(model, method.odds), without_excluded(whole, method), origin)


def without_excluded(aimed: History, choice: DataChoice) -> History:
    if not choice.exclude_years:
        return aimed
    kept = aimed.without_years(choice.exclude_years)
    if not kept.run.columns:
        raise InsufficientData(f"exclude_years: no year of series {aimed.target!r} is left.")
    return kept


def default_target(history: History) -> str:
    """`returns`; or where there are none, the stock's only count of fish."""
    held = [name for name in (SPAWNERS, HARVEST) if name in history.series]
    return held[0] if RETURNS not in history.series and len(held) == 1 else RETURNS


def with_default_target(model: M, history: History) -> M:
    if model.target != RETURNS or "target" in model.model_fields_set:
        return model
    target = default_target(history)
    if target == RETURNS:
        return model
    return validated(type(model), model.with_target(target).model_dump(mode="json"))


def stand_in_notes(history: History) -> list[Notice]:
    """Says so, where the stock's only count is forecast for want of returns."""
    if history.target == RETURNS or history.target != default_target(history):
        return []
    return [NO_RETURNS(target=history.target)]


def some_ages_notes(known: History, kind: Kind = SOME_AGES) -> list[Notice]:
    """Says so, where the ages that are left out matter."""
    share = known.share_left_out() if known.chosen_ages else 0
    return [kind(ages=known.ages, share=share)] if share > MATERIAL_SHARE else []


def coming_year(history: History, asked: int | None) -> int:
    """The year that was asked for, or the next in which the stock returns."""
    last, line = history.run.last_year, _single_line(history)
    year = asked or last + 1
    if line is not None and year % 2 != line:
        if asked:
            unless = "" if history.species else " If the stock is not pink salmon, give its `species`."
            raise InsufficientData(
                f"year: series {history.target!r} has fish only in {'odd' if line else 'even'} years, strays "
                f"apart. Pink salmon of odd and even years are separate lines, so it says nothing of {year}. "
                f"Ask for {year + 1}.{unless}"
            )
        year += 1
    if year > LAST_YEAR:
        raise InvalidInput(f"year: the data run to {last}, and no later year can be forecast.")
    return year


def checks_of(known: History, models: Sequence[Model]) -> list[DataCheck]:
    """The data checks on the series that these models read."""
    names = {known.target, *([RETURNS] if known.target in COUNTS else [])}
    for model in models:
        inputs = model.inputs()
        names |= inputs.required | inputs.optional
    return without_closures(check_history(known, names), models)


def _single_line(history: History) -> int | None:
    """1 for a stock that returns only in odd years, 0 for even ones, and None for any other."""
    run, pink = history.run, history.species == "pink"
    if not pink and (history.species or history.target not in COUNTS):
        return None
    return single_line(run.years, np.nansum(run.values, axis=1), pink)
