"""Lines up each age with the younger fish of its brood, for all the sibling models."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.ragged.absences import are_strays, is_whole
from salmoncast.domain.results.forecast import Fit
from salmoncast.domain.series import Floats, Ints, Mask, Series
from salmoncast.domain.wording.notices import Notice, Who
from salmoncast.models.shared.recency import check_fit_is_recent, current_ages, is_minor
from salmoncast.models.shared.wording import count_extrapolation, response

NO_SIBLING = "has no younger sibling in the data"

Predictor = Annotated[
    Literal["previous", "pooled"],
    Field(
        description="`previous` is the same brood one year younger, with the same freshwater age; "
        "`pooled` is the sum of all the brood's younger ages."
    ),
]


@dataclass(frozen=True)
class Pairs:
    """An age's counts `y` beside its siblings' `x`, in the years where both are known."""

    age: Age
    siblings: tuple[Age, ...]
    years: Ints
    x: Floats
    y: Floats
    next_x: float

    @property
    def label(self) -> str:
        return sibling_label(self.siblings)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return count_extrapolation(Who.of(self.age), self.label, self.next_x, self.x.min(), self.x.max())

    def only(self, keep: Mask) -> "Pairs":
        return replace(self, years=self.years[keep], x=self.x[keep], y=self.y[keep])

    def fit(
        self, history: History, fitted: Floats, log: bool, statistics: dict[str, float] | None = None
    ) -> Fit:
        named = self.age, self.label, response(history, self.age)
        return Fit(*named, self.years, self.x, self.y, fitted, self.next_x, log, statistics)


def sibling_label(siblings: tuple[Age, ...]) -> str:
    return f"age {siblings[0]} of the brood" if len(siblings) == 1 else "younger ages of the brood"


def siblings_of(run: Series, age: Age, predictor: str) -> tuple[Age, ...]:
    """Ages that have never returned, or only as strays, say nothing, so they are no siblings."""
    younger = (other for other in run.ages if other.total < age.total and run.mean(other) > 0)
    wanted = (other for other in younger if predictor == "pooled" or other == age.sibling)
    return tuple(other for other in wanted if not only_strays(run, other))


def only_strays(run: Series, age: Age) -> bool:
    counts = run.values[:, run.columns.index(age)]
    return bool(are_strays(np.count_nonzero(counts > 0), np.count_nonzero(~np.isnan(counts))))


class SiblingTable:
    def __init__(self, history: History, year: int, predictor: str, common_years: bool) -> None:
        if not history.ages:
            raise InsufficientData(
                f"Sibling models need series {history.target!r} by age, and it has only totals. "
                "Use `ensemble`, `naive` or `arima`."
            )
        self._history, self._year, self._run = history, year, history.run
        self._years = np.append(self._run.years, year)
        self.siblings = {age: siblings_of(self._run, age, predictor) for age in history.ages}
        self._allowed = np.ones(len(self._years), bool)
        if common_years:
            for age in current_ages(history, year):
                if self.siblings[age] and not is_minor(history, age):
                    x, y = self._columns(age, unmasked=True)
                    self._allowed &= ~np.isnan(x + y)

    def pairs(self, age: Age) -> Pairs:
        x, y = self._columns(age)
        if np.isnan(x[-1]):
            counts = self.counts_behind(age, self._year)
            missing = [f"age {other} in {at}" for other, at in counts if np.isnan(self._run.value(at, other))]
            raise InsufficientData(
                f"The forecast of age {age} in {self._year} needs its sibling count, "
                f"{' and '.join(missing)}, which series {self._run.name!r} does not have."
            )
        keep = ~np.isnan(x + y) & self._allowed
        if keep.any():
            check_fit_is_recent(self._history, age, self._years[keep], self._year)
        return Pairs(age, self.siblings[age], self._years[keep], x[keep], y[keep], float(x[-1]))

    def counts_behind(self, age: Age, year: int) -> list[tuple[Age, int]]:
        """The age and year of each sibling count for the return of `age` in `year`."""
        return [(other, year - age.total + other.total) for other in self.siblings[age]]

    def _columns(self, age: Age, unmasked: bool = False) -> tuple[Floats, Floats]:
        """`unmasked` counts a jackknife's year as known: it drops only the rows that touch it."""

        def column(other: Age) -> Floats:
            years = self._years - age.total + other.total
            values = self._run.at(years, other)
            return np.where(years == self._history.masked_year, 1, values) if unmasked else values

        siblings = self.siblings[age]
        if len(siblings) == 1:
            return column(siblings[0]), column(age)
        counts = np.array([column(other) for other in siblings])
        means = np.array([self._run.mean(other) for other in siblings])
        whole = is_whole(means[None], np.isnan(counts).T)
        return np.where(whole, np.nansum(counts, axis=0), np.nan), column(age)
