"""The candidates of a `best_of`, and what each forecast in every year that is needed."""

import itertools
import math
from collections.abc import Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain import progress
from salmoncast.domain.age import Age
from salmoncast.domain.distribution import sum_of
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model, Options, Outcome
from salmoncast.domain.results.forecast import AgeForecast, Forecast, Residuals
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.words import Worded
from salmoncast.models.choice import size
from salmoncast.models.choice.trials import outcomes_of
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.subsets import Searched, has_fast_path
from salmoncast.models.regression.terms import MOST_TERMS, Terms, distinct
from salmoncast.models.shared.part import Part, residual_correlation

MOST_SUBSETS = 20_000
FEW_SUBSETS = 8
"""So few are no quicker by the fast path, and get the plain one."""
MOST_REFITTED = 30
"""Of the subsets that are kept. The rest are averaged as the fast path gave them."""


class Subsets(Options):
    """One regression, tried with each subset of some further terms."""

    model: Regression = Field(description="The regression, with the `terms` that every subset has.")
    terms: Terms = Field(min_length=1, description="The terms to choose among.")
    sizes: tuple[Annotated[int, Field(ge=0, le=MOST_TERMS)], ...] = Field(
        min_length=1,
        max_length=MOST_TERMS + 1,
        description="Each number of those terms to try; 0 is the model's own terms alone.",
    )

    @model_validator(mode="before")
    @classmethod
    def _no_fixed_terms(cls, given: Any) -> Any:
        if (
            isinstance(given, dict)
            and isinstance(model := given.get("model"), dict)
            and not model.get("covariates")
        ):
            return given | {"model": {"terms": []} | model}
        return given

    @model_validator(mode="after")
    def _can_be_listed(self) -> Self:
        if self.model.terms is None:
            raise ValueError("the `model` of subsets takes `terms`, not `covariates`")
        distinct((*self.model.terms, *self.terms))
        if len(set(self.sizes)) < len(self.sizes):
            raise ValueError("`sizes` has the same size twice")
        if max(self.sizes) > len(self.terms):
            raise ValueError(
                f"`sizes` has {max(self.sizes)}, but there are {len(self.terms)} terms to choose among"
            )
        if (most := len(self.model.terms) + max(self.sizes)) > MOST_TERMS:
            raise ValueError(f"the largest subset would have {most} terms, over the limit of {MOST_TERMS}")
        if self.count > MOST_SUBSETS:
            raise ValueError(
                f"there are {self.count:,} subsets, over the limit of {MOST_SUBSETS:,}. Use fewer `terms` or "
                "smaller `sizes`"
            )
        return self

    @property
    def count(self) -> int:
        return sum(math.comb(len(self.terms), one) for one in self.sizes)

    @property
    def fast(self) -> bool:
        return self.count > FEW_SUBSETS and has_fast_path(self.model)

    @property
    def label(self) -> Worded:
        terms, sizes = (", ".join(some) for some in ([t.words() for t in self.terms], map(str, self.sizes)))
        return Worded(f"{self.model.label} with {sizes} of [{terms}]")

    def listed(self) -> list[tuple[int, ...]]:
        """The places of each subset's terms, by size and then in order."""
        places = range(len(self.terms))
        return [subset for one in sorted(self.sizes) for subset in itertools.combinations(places, one)]

    def regression(self, places: Sequence[int]) -> Regression:
        terms = (*(self.model.terms or ()), *(self.terms[place] for place in places))
        return self.model.model_copy(update={"terms": terms})

    def search_work(self, years: int, ages: int) -> float:
        widest = self.regression(range(len(self.terms)))
        if not self.fast:
            return self.count * size.work_of(widest, years, ages)
        given = size.FAST_FIT if widest.arima else size.FAST_LEAST_SQUARES
        each = size.FAST_SEARCH if widest.arima == "auto" else given
        return self.count * years * each * (ages if widest.by_age else 1)

    def refit_work(self, keep: int | None, years: int, ages: int) -> float:
        refitted = min(keep or self.count, self.count, MOST_REFITTED if self.fast else self.count)
        return refitted * size.work_of(self.regression(range(len(self.terms))), years, ages)


def aicc_of(outcome: Outcome) -> float:
    """Of a regression with terms, summed over its ages; NaN for anything else."""
    workings = outcome.workings if isinstance(outcome, Forecast) else None
    if not workings or workings.choices or workings.ages or not workings.equations:
        return math.nan
    return sum(math.nan if one.aicc is None else one.aicc for one in workings.equations)


class Candidates:
    """`points` and `aiccs` are by candidate and origin, and NaN where there is none."""

    def __init__(
        self,
        candidates: Sequence[Model],
        subsets: Subsets | None,
        history: History,
        origins: Sequence[Origin],
        seed: int,
    ) -> None:
        self._candidates, self._subsets, self._history, self._seed = candidates, subsets, history, seed
        self.origins = {origin: i for i, origin in enumerate(origins)}
        self._places = subsets.listed() if subsets else []
        self.count = len(candidates) + len(self._places)
        self.points, self.aiccs = np.full((2, self.count, len(origins)), np.nan)
        self._outcomes: dict[int, dict[Origin, Outcome]] = {}
        self._plain_points: dict[int, dict[Origin, float]] = {}
        self._searched: Searched | None = None

        fast = subsets is not None and subsets.fast
        plain = range(len(candidates) if fast else self.count)
        shape = len(origins), len(history.ages) or 1
        work = [size.work_of(self.model(i), *shape) for i in plain]
        ends = np.cumsum([0, *work, subsets.search_work(*shape) if subsets and fast else 0])
        for i in plain:
            with progress.stage(ends[i] / ends[-1], ends[i + 1] / ends[-1]):
                outcomes = outcomes_of(self.model(i), history, origins, seed)
            self.points[i] = [getattr(outcomes[origin], "point", np.nan) for origin in origins]
            self.aiccs[i] = [aicc_of(outcomes[origin]) for origin in origins]
            if i < len(candidates) + FEW_SUBSETS:  # more would fill the memory, so those are fitted again
                self._outcomes[i] = outcomes
        if subsets and fast:
            with progress.stage(ends[-2] / ends[-1], 1):
                found = self._searched = Searched(
                    subsets.model, subsets.terms, self._places, history, origins
                )
            self.points[len(candidates) :], self.aiccs[len(candidates) :] = found.points.T, found.aiccs.T

    def model(self, candidate: int) -> Model:
        if candidate < len(self._candidates):
            return self._candidates[candidate]
        assert self._subsets
        return self._subsets.regression(self._places[candidate - len(self._candidates)])

    def outcome(self, candidate: int, origin: Origin) -> Outcome:
        """By the plain path."""
        if candidate in self._outcomes:
            return self._outcomes[candidate][origin]
        return outcomes_of(self.model(candidate), self._history, [origin], self._seed)[origin]

    def plain_points(self, candidate: int, origins: Sequence[Origin]) -> Floats:
        known = self._plain_points.setdefault(candidate, {})
        if new := [origin for origin in origins if origin not in known]:
            outcomes = outcomes_of(self.model(candidate), self._history, new, self._seed)
            known |= {origin: getattr(outcome, "point", np.nan) for origin, outcome in outcomes.items()}
        return np.array([known[origin] for origin in origins])

    def is_rough(self, candidate: int) -> bool:
        """Whether its figures were interpolated."""
        return self.was_searched(candidate) and bool(self._subsets and self._subsets.model.arima)

    def was_searched(self, candidate: int) -> bool:
        return self._searched is not None and candidate >= len(self._candidates)

    def as_searched(self, candidate: int, origin: Origin, like: Forecast) -> Forecast:
        """A subset's point and distribution from the fast path. Its ages go together as those of `like`."""
        assert self._searched and self._subsets
        parts = self._searched.parts(self.origins[origin], candidate - len(self._candidates))
        residuals: dict[Age | None, Residuals | None] = {one.age: one.residuals for one in like.ages}
        parts = [
            Part(one.age, one.point, one.distribution, residuals=residuals.get(one.age)) for one in parts
        ]
        total = sum_of([part.distribution for part in parts], residual_correlation(parts))
        ages = [AgeForecast(part.age, part.point, part.distribution) for part in parts if part.age]
        return Forecast(origin.year, sum(part.point for part in parts), total, like.point_statistic, ages)
