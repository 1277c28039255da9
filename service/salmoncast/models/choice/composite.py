"""What the models that rest on other models' records share."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain import progress
from salmoncast.domain.distribution import Distribution, StudentT
from salmoncast.domain.errors import InsufficientData, InvalidInput, SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.wording.notices import Kind
from salmoncast.models.choice.size import Nesting, check_depth, too_much_work
from salmoncast.models.choice.trials import Past, unwrapped, with_past
from salmoncast.models.shared.combination import by_first_year

FEWEST_ERRORS = 2
MOST_YEARS = 100

FEWER_ERRORS = Kind(
    "fewer_errors",
    "An interval rests on fewer past errors than were asked for.",
    "The interval rests on the errors of {found} years, not {years}. The rest could not be forecast, or had "
    "a forecast or a return of zero.",
)
Maker = Callable[[int, History], Forecast]
"""Given an origin's place and the history as it stood then, makes the forecast or raises."""


class FromRecords(Nesting):
    """A model that forecasts many years for little more than one, since they share its members' records."""

    @abstractmethod
    def maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker:
        """Do the work that the origins share."""

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        origin = Origin(year, None, history.masked_year == year)
        with progress.stage(0, self.shared_work(1)):
            make = self.maker(history, [origin], int(rng.integers(2**31)))
        with progress.stage(self.shared_work(1), 1):
            return make(0, history)

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> Sequence[Outcome] | None:
        seed, inputs = int(rng.integers(2**31)), self.inputs()
        outcomes: dict[Origin, Outcome] = {}
        groups = by_first_year(self, history, origins)
        for place, (known, group) in enumerate(groups):
            with progress.step(place, len(groups)):
                shared = self.shared_work(len(group))
                with progress.stage(0, shared):
                    make = self.maker(known, [Origin(origin.year) for origin in group], seed)
                for i, origin in enumerate(group):
                    with progress.stage(*(shared + (1 - shared) * end / len(group) for end in (i, i + 1))):
                        try:
                            outcomes[origin] = make(i, history.known_at(origin, inputs))
                        except SalmoncastError as refusal:
                            outcomes[origin] = refusal.with_traceback(None)
        return [outcomes[origin] for origin in origins]

    def shared_work(self, years: int) -> float:
        """Roughly the share of the time for so many years that `maker` takes."""
        return 0.98


class Composite(FromRecords):
    interval_years: int | None = Field(
        default=None,
        ge=FEWEST_ERRORS,
        le=MOST_YEARS,
        description="Takes the intervals from this whole model's own log errors in so many recent years.",
    )

    @model_validator(mode="before")
    @classmethod
    def _shallow(cls, given: Any) -> Any:
        check_depth(given)
        return given

    @model_validator(mode="after")
    def _one_target_and_not_too_large(self) -> Self:
        for child in self.children():
            if child.target != self.target:
                raise ValueError(
                    f"{child.name} forecasts {child.target!r}, but the target is {self.target!r}"
                )
        if refusal := too_much_work(self.work(1, 1)):
            raise ValueError(refusal)
        return self

    @abstractmethod
    def own_maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker: ...

    @abstractmethod
    def own_work(self, years: int, ages: int) -> float: ...

    def work(self, years: int, ages: int) -> float:
        return self.own_work(years + (self.interval_years or 0), ages)

    def check(self, history: History, year: int) -> None:
        if refusal := too_much_work(self.work(1, len(history.ages) or 1)):
            raise InvalidInput(f"model: {refusal}.")

    def maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker:
        if not (years := self.interval_years):
            return self.own_maker(history, origins, seed)
        inner: Model = self.model_copy(update={"interval_years": None})
        tried = with_past(inner, history, origins, years, seed)
        return lambda i, known: _with_own_errors(unwrapped(tried[i][0]), tried[i][1], years)


def with_target_inside(given: Any, target: object) -> Any:
    """A model's options, with the `target` of the model that holds it, unless it names its own."""
    return {"target": target} | given if isinstance(given, dict) and target is not None else given


def _with_own_errors(forecast: Forecast, past: Past, years: int) -> Forecast:
    usable = (past.points > 0) & (past.observed > 0)
    if usable.sum() < FEWEST_ERRORS:
        raise InsufficientData(
            f"`interval_years` needs this model's own forecasts of at least {FEWEST_ERRORS} years before "
            f"{forecast.year}, and it can make {usable.sum()}. Leave it out, or rank on fewer `years`."
        )
    if forecast.point <= 0:
        raise InsufficientData(
            f"The forecast for {forecast.year} is zero, so `interval_years` can give it no interval."
        )
    spread = math.sqrt(np.mean(np.log(past.points[usable] / past.observed[usable]) ** 2))
    distribution = StudentT(math.log(forecast.point), spread, log=True)
    notes = [FEWER_ERRORS(found=int(usable.sum()), years=years)] if usable.sum() < years else []
    return replace(with_distribution(forecast, distribution), warnings=[*forecast.warnings, *notes])


def with_distribution(forecast: Forecast, distribution: Distribution) -> Forecast:
    """An age that is the whole forecast gets it too."""
    ages = forecast.ages
    if len(ages) == 1 and ages[0].point == forecast.point:
        ages = [ages[0]._replace(distribution=distribution)]
    return replace(forecast, distribution=distribution, ages=ages)
