"""Somebody else's forecasts, which may count other ages than those that are forecast here."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age, list_ages
from salmoncast.domain.history import History
from salmoncast.domain.series import MATERIAL_SHARE, Floats, Ints, Mask
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.fitting.running import count_before, faded_mean

SHARE_FADE = 0.9
"""Chosen. The yearly fading of old years in the share that some ages make up of others."""
FEWEST_TO_TELL = 3
"""Past forecasts that it takes to show which ages a series counts."""

SCALED = Kind(
    "source_scaled",
    "Somebody else's forecast counts other ages, and is scaled by the ages' recent shares.",
    "Series {series!r} is taken to forecast {theirs}. Its {stated:size} is scaled to {scaled:size} for "
    "{ours}, by the ages' recent shares.",
)
TAKEN_AS_STATED = Kind(
    "source_ages_assumed",
    "Somebody else's forecast has no ages, and is taken to count those that were asked for.",
    "Series {series!r} has no ages, and is taken to forecast {ours} alone, not the whole run.",
)

Scope = tuple[Age, ...] | None
"""Some ages, or None for the whole run."""


@dataclass(frozen=True)
class Outside:
    """Each array has a row for each of the consecutive `years`, and rests on the years before it."""

    history: History
    series: str
    years: Ints
    stated: Floats
    scope: Scope
    """The ages that the series has, or else those that the request named."""
    of_whole_run: Mask
    """Whether its record so far shows that it counts every age, whatever was named."""

    @classmethod
    def of(cls, history: History, series: str, years: Ints) -> "Outside":
        stored, run, never = history.annual(series), history.run, np.zeros(len(years), bool)
        if stored.ages and run.ages:
            own = tuple(age for age in stored.ages if _among(age, history.ages, history)) or stored.ages
            scope = tuple(age for age in run.ages if _among(age, own, history))
            every_age = history.chosen_ages is None or own == stored.ages
            return cls(history, series, years, stored.total(years, None if every_age else own), scope, never)
        stated, scope_asked = stored.total(years), history.request_ages
        if scope_asked is None:
            return cls(history, series, years, stated, None, never)
        nearer = _nearer_whole_run(stated, run.total(years, scope_asked), run.total(years))
        return cls(history, series, years, stated, scope_asked, nearer)

    def forecasts(self, as_of: int | None = None) -> Floats:
        """Of the ages that are wanted. With `as_of`, every year is read as that row would read it."""
        whole = self.of_whole_run if as_of is None else self.of_whole_run[as_of]
        return self.stated * np.where(whole, self._factor(None), self._factor(self.scope))

    def warnings(self, row: int) -> list[Notice]:
        scope, wanted = None if self.of_whole_run[row] else self.scope, self.history.chosen_ages
        stated, factor = self.stated.item(row), self._factor(scope).item(row)
        if not stated * factor > 0:
            return []
        if factor != 1:
            scaled = {"stated": stated, "scaled": stated * factor}
            return [SCALED(series=self.series, theirs=_words(scope), ours=_words(wanted), **scaled)]
        if scope and not self.history.annual(self.series).ages and self._factor(None)[row] != 1:
            return [TAKEN_AS_STATED(series=self.series, ours=_words(wanted))]
        return []

    def _factor(self, scope: Scope) -> Floats:
        """The ages that are wanted, over those of `scope`. It is 1 where the two hardly differ."""
        history = self.history
        if set(history.run.ages if scope is None else scope) == set(history.ages):
            return np.ones(len(self.years))
        ours, theirs = history.totals(self.years), history.run.total(self.years, scope)
        unknown = 0 * (ours + theirs)
        wanted, counted = (faded_mean(totals + unknown, SHARE_FADE) for totals in (ours, theirs))
        factor = wanted / np.where(counted > 0, counted, np.nan)
        return np.where(np.abs(factor - 1) <= MATERIAL_SHARE, 1.0, factor)


def _among(age: Age, ages: tuple[Age, ...], history: History) -> bool:
    held = history.run.column_of
    return any(held(age) == held(other) or age.overlaps(other) for other in ages)


def _nearer_whole_run(stated: Floats, part: Floats, whole: Floats) -> Mask:
    """Whether the earlier forecasts lay nearer the whole run than the part, and above that beyond chance."""
    usable = (stated > 0) & (part > 0) & (whole > 0)
    over_part, over_whole = (np.log(np.where(usable, stated, np.nan) / totals) for totals in (part, whole))
    years, bias = count_before(usable), faded_mean(over_part, 1.0)
    squared_error = (faded_mean(over_part**2, 1.0) - bias**2) / np.maximum(years - 1, 1)
    nearer = np.abs(faded_mean(over_whole, 1.0)) < bias
    return np.asarray((years >= FEWEST_TO_TELL) & nearer & (bias**2 > squared_error))


def _words(scope: Scope) -> str:
    return "the whole run" if scope is None else f"age{'s' * (len(scope) > 1)} {list_ages(scope)}"
