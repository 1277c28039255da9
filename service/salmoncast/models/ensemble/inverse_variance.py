"""Egegik's combination of forecasts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast, Member
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import frame
from salmoncast.domain.wording.words import joined, worded, wording_of
from salmoncast.evaluation.origins import forecast_each
from salmoncast.models.shared.by_age import each_column, recent_mean
from salmoncast.models.shared.combination import DROPPED, MOST_MEMBERS, check_members, member_inputs
from salmoncast.models.shared.part import Part, normal_total
from salmoncast.models.shared.recency import is_minor
from salmoncast.models.shared.wording import subject
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.pairs import siblings_of
from salmoncast.models.sibling.ratio import SiblingRatio
from salmoncast.models.single import SingleModel
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit

SETTLING_YEARS = 8
"""Errors count from this many years into the series. Fits on fewer are wild, and RVF never forgets."""

USES = frame("{who} uses {member}: {notice}", "{who} uses the {member}: {notice}")


def weights_from(errors: Floats) -> Floats:
    """Proportional to 1 / RVF, for past errors with a row for each member; equal without any."""
    squares = np.nansum(errors[:, ~np.isnan(errors).any(axis=0)] ** 2, axis=1)
    inverse = 1 / squares if squares.all() else (squares == 0).astype(float)
    return np.asarray(inverse / inverse.sum())


class InverseVariance(Model):
    """Assumes that the models which have missed least will go on doing so, and averages them for each age
    with more weight on those. Its intervals are too narrow when the models miss together, as they often do.

    This is the combination for Egegik sockeye (Brannian, Mathisen and McCaughran 1982). Each model's weight
    is the inverse of its past squared errors.
    """

    title: ClassVar[str] = "inverse-variance average"
    name: Literal["inverse_variance"] = "inverse_variance"
    members: tuple[SingleModel, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_MEMBERS,
        description="The models to average. By default, the `ricker3` spawner-recruit curve and whichever "
        "sibling estimator has had the smallest squared errors so far.",
    )

    @model_validator(mode="after")
    def _members_fit(self) -> Self:
        check_members(self.target, self.members or ())
        return self

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        return self.model_copy(update={"members": self.members and tuple(map(change, self.members))})

    def inputs(self) -> Inputs:
        return member_inputs(self.members) if self.members else self._spawner_recruit.inputs()

    def check(self, history: History, year: int) -> None:
        def one(age: Age | None) -> Part:
            refusals = []
            for member in self._candidates(history, age):
                try:
                    member.check(history.for_age(age), year)
                    return Part(age, 0, StudentT(0, 0))
                except SalmoncastError as error:
                    refusals.append(worded("{member}: {why}", member=member.label, why=error))
            raise _no_member(history, age, refusals)

        each_column(history, year, one)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return self._combine(history, year, _Records(history, [year], rng))

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        """Origins that start in the same year share their members' records."""
        if len({origin.first_year for origin in origins}) > 1:
            return None
        last = max(origins, key=lambda origin: origin.year)
        records = _Records(history.known_at(last, self.inputs()), [origin.year for origin in origins], rng)
        outcomes: list[Outcome] = []
        for origin in origins:
            try:
                outcomes.append(self._combine(history.known_at(origin, self.inputs()), origin.year, records))
            except SalmoncastError as error:
                outcomes.append(error.with_traceback(None))
        return outcomes

    def _combine(self, history: History, year: int, records: "_Records") -> Forecast:
        members: list[Member] = []
        parts = each_column(history, year, lambda age: self._part(history, year, age, members, records))
        return replace(normal_total(year, parts), members=members, engine=records.engine)

    @property
    def _spawner_recruit(self) -> Model:
        return SpawnerRecruit(target=self.target, form="ricker3")

    def _candidates(self, history: History, age: Age | None) -> Sequence[Model]:
        if self.members:
            return self.members
        models = [self._spawner_recruit]
        for predictor in ("previous", "pooled"):
            if age and siblings_of(history.run, age, predictor):
                shared = {"target": self.target, "predictor": predictor}
                models.append(SiblingLinear.model_validate(shared))
                models.append(SiblingRatio.model_validate(shared))
                models.append(SiblingRatio.model_validate(shared | {"estimator": "mean_ratio"}))
        return models

    def _part(
        self, history: History, year: int, age: Age | None, report: list[Member], records: "_Records"
    ) -> Part:
        if age and not self.members and is_minor(history, age):  # not worth the time that its records take
            return recent_mean(history.run, age, year, "is minor", fewest=0)
        models, own = self._candidates(history, age), history.for_age(age)
        past = np.arange(history.run.first_year + SETTLING_YEARS, year)
        outcomes = [records.of(model, age, past.tolist(), year) for model in models]
        now = {i: row[-1] for i, row in enumerate(outcomes) if isinstance(row[-1], Forecast)}
        refusals = {i: wording_of(row[-1]) for i, row in enumerate(outcomes) if i not in now}
        if not now:
            raise _no_member(
                history, age, [joined(": ", [models[i].label, why]) for i, why in refusals.items()]
            )
        points = [[o.point if isinstance(o, Forecast) else np.nan for o in row[:-1]] for row in outcomes]
        errors = np.array(points).reshape(len(models), len(past)) - own.totals(past)
        chosen = list(now)
        if not self.members and (siblings := [i for i in now if i]):
            best = siblings[int(np.argmax(weights_from(errors[siblings])))]
            chosen = [i for i in now if i in (0, best)]
            refusals = {i: why for i, why in refusals.items() if i == 0}
        weights = dict(zip(chosen, weights_from(errors[chosen]).tolist(), strict=True))
        report += [Member(models[i].label, now[i].point, weight, age) for i, weight in weights.items()]
        report += [Member(models[i].label, None, 0.0, age, why) for i, why in refusals.items()]
        point = sum(weight * now[i].point for i, weight in weights.items())
        sd = math.hypot(*(weight * now[i].distribution.sd for i, weight in weights.items()))
        who = subject(history, age)
        warnings = [DROPPED(who=who, member=models[i].label, why=why) for i, why in refusals.items()]
        warnings += [
            USES(who=who, member=models[i].label, notice=note) for i in chosen for note in now[i].warnings
        ]
        return Part(age, point, StudentT(point, sd), warnings=warnings)


class _Records:
    """Each member's forecasts of each age for some `years`, and for all before them, made when wanted."""

    def __init__(self, history: History, years: Sequence[int], rng: np.random.Generator) -> None:
        self._history, self._years = history, set(years)
        self._past = set(range(history.run.first_year + SETTLING_YEARS, max(years)))
        self._seed = int(rng.integers(2**31))
        self._outcomes: dict[tuple[Model, Age | None], dict[int, Outcome]] = {}
        self.engine: str | None = None

    def of(self, model: Model, age: Age | None, past: Sequence[int], year: int) -> list[Outcome]:
        """The `past` years only set the weights, so a Stan member takes few draws in them."""
        cheaper = model.for_hindcast()
        record = self._made(cheaper, age, self._past.union(past, self._years if cheaper == model else ()))
        outcome = self._made(model, age, self._years)[year]
        self.engine = self.engine or getattr(outcome, "engine", None)
        return [*(record[one] for one in past), outcome]

    def _made(self, model: Model, age: Age | None, years: set[int]) -> dict[int, Outcome]:
        known = self._outcomes.setdefault((model, age), {})
        if missing := sorted(years - known.keys()):
            origins = [Origin(year) for year in missing]
            outcomes = forecast_each(model, self._history.for_age(age), origins, self._seed)
            known.update(zip(missing, outcomes, strict=True))
        return known


def _no_member(history: History, age: Age | None, refusals: Sequence[str]) -> InsufficientData:
    return InsufficientData(
        joined(" ", [f"{subject(history, age)} cannot be forecast by any member.", *refusals[:3]])
    )
