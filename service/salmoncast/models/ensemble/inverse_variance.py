"""Egegik's combination of forecasts."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.forecast import Forecast, Member
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats
from salmoncast.models.shared.by_age import Part, each_column, normal_total, subject
from salmoncast.models.shared.combination import MOST_MEMBERS, check_members, member_inputs, past_outcomes
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.pairs import siblings_of
from salmoncast.models.sibling.ratio import SiblingRatio
from salmoncast.models.single import SingleModel
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit

SETTLING_YEARS = 8
"""Errors count from this many years into the series. Fits on fewer are wild, and RVF never forgets."""


def weights_from(errors: Floats) -> Floats:
    """Proportional to 1 / RVF, for past errors with a row for each member; equal without any."""
    squares = np.nansum(errors[:, ~np.isnan(errors).any(axis=0)] ** 2, axis=1)
    inverse = 1 / squares if squares.all() else (squares == 0).astype(float)
    return np.asarray(inverse / inverse.sum())


class InverseVariance(Model):
    """For each age, members weighted by the inverse of their past squared errors.

    From Brannian, Mathisen and McCaughran (1982). As there, the members' errors are taken as independent,
    so the interval is too narrow where they miss together.
    """

    name: Literal["inverse_variance"] = "inverse_variance"
    members: tuple[SingleModel, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_MEMBERS,
        description="By default, `ricker3` and the sibling estimator with the lowest RVF so far.",
    )

    @model_validator(mode="after")
    def _members_fit(self) -> Self:
        check_members(self.target, self.members or ())
        return self

    def inputs(self) -> Inputs:
        return member_inputs(self.members) if self.members else self._spawner_recruit.inputs()

    def check(self, history: History, year: int) -> None:
        def one(age: Age | None) -> Part:
            refusals = []
            for member in self._candidates(history, age):
                try:
                    member.check(_only(history, age), year)
                    return Part(age, 0, StudentT(0, 0))
                except SalmoncastError as error:
                    refusals.append(f"{member.label}: {error}")
            raise _no_member(age, refusals)

        each_column(history, year, one)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        members: list[Member] = []
        parts = each_column(history, year, lambda age: self._part(history, year, age, members, rng))
        return replace(normal_total(year, parts), members=members)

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
        self, history: History, year: int, age: Age | None, report: list[Member], rng: np.random.Generator
    ) -> Part:
        models, own = self._candidates(history, age), _only(history, age)
        past = np.arange(history.run.first_year + SETTLING_YEARS, year)
        outcomes = past_outcomes(models, own, [*past.tolist(), year], rng)
        now = {i: row[-1] for i, row in enumerate(outcomes) if isinstance(row[-1], Forecast)}
        refusals = {i: str(row[-1]) for i, row in enumerate(outcomes) if i not in now}
        if not now:
            raise _no_member(age, [f"{models[i].label}: {why}" for i, why in refusals.items()])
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
        warnings = [f"{subject(age)} drops {models[i].label}: {why}" for i, why in refusals.items()]
        warnings += dict.fromkeys(warning for i in chosen for warning in now[i].warnings)
        return Part(age, point, StudentT(point, sd), warnings=warnings)


def _only(history: History, age: Age | None) -> History:
    return replace(history, chosen_ages=(age,)) if age else history


def _no_member(age: Age | None, refusals: Sequence[str]) -> InsufficientData:
    return InsufficientData(f"{subject(age)} cannot be forecast by any member. {' '.join(refusals[:3])}")
