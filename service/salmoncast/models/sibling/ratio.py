"""Egegik's ratio estimators."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast, Parameter
from salmoncast.domain.history import History
from salmoncast.fitting.least_squares import SPARE_YEARS
from salmoncast.models.shared.by_age import Part, normal_total
from salmoncast.models.sibling.pairs import Pairs, SiblingModel


class SiblingRatio(SiblingModel):
    """Each age as a fixed multiple of its sibling count (Brannian, Mathisen and McCaughran 1982)."""

    name: Literal["sibling_ratio"] = "sibling_ratio"
    estimator: Literal["ratio_of_means", "mean_ratio"] = Field(
        default="ratio_of_means",
        description="`ratio_of_means` takes the error variance as proportional to the sibling count, "
        "`mean_ratio` as proportional to its square.",
    )

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return normal_total(year, self.parts(history, year))

    def parts(self, history: History, year: int) -> list[Part]:
        return self.each_pair(history, year, lambda pairs: self._part(history, year, pairs))

    def _part(self, history: History, year: int, every: Pairs) -> Part:
        age, pairs = every.age, every.only(every.x > 0)
        x, y, next_x, n = pairs.x, pairs.y, pairs.next_x, len(pairs.x)
        if n < 1 + SPARE_YEARS:
            raise InsufficientData(
                f"Age {age} needs at least {1 + SPARE_YEARS} years with a sibling count above zero, "
                f"and has {n}."
            )
        if next_x == 0:
            raise InsufficientData(
                f"The sibling count for age {age} in {year} is zero, from which a ratio would forecast no "
                "fish with certainty. Use `sibling_linear`, or `predictor: pooled`."
            )
        power = 2 if self.estimator == "mean_ratio" else 1
        weights = x ** -float(power)
        information = float(weights @ x**2)
        ratio = float(weights @ (x * y)) / information
        mse = float(weights @ (y - ratio * x) ** 2) / (n - 1)
        # For the ratio of means the report prints X^2 s^2 in the last term, which contradicts its model.
        variance = mse * (next_x**2 / information + next_x**power)
        left_out = len(every.x) - n
        return Part(
            age,
            ratio * next_x,
            StudentT(ratio * next_x, math.sqrt(variance), n - 1),
            [Parameter("ratio", ratio, math.sqrt(mse / information), age)],
            pairs.fit(history, ratio * x, False, {"n": n, "terms": 1}),
            [f"Age {age} leaves out {left_out} years whose sibling count is zero."] if left_out else [],
        )
