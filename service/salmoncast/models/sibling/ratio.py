"""Egegik's ratio estimators."""

import math
from collections.abc import Sequence
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.wording.notices import Kind, Who
from salmoncast.fitting.least_squares import SPARE_YEARS
from salmoncast.models.shared.part import Part, normal_total
from salmoncast.models.shared.small_counts import floor_of
from salmoncast.models.shared.wording import TINY_COUNTS
from salmoncast.models.sibling.model import SiblingModel
from salmoncast.models.sibling.pairs import Pairs

INFLATED = 2

TINY_SIBLINGS = TINY_COUNTS.variant(
    "{who} gives little or no weight to {years:of year} with a tiny sibling count."
)
_INFLATED = (
    "Age {age}'s mean ratio is over twice its ratio of means, since years with few siblings inflate it. "
)
INFLATED_RATIO = Kind(
    "inflated_ratio",
    "Years with few siblings inflate a mean ratio.",
    _INFLATED + "Use `ratio_of_means`.",
    _INFLATED + "The ratio of means is safer.",
)
_TINY = "{who} has a zero or tiny sibling count for {year}, from which a ratio forecasts almost no fish. "
TINY_PREDICTOR = Kind(
    "tiny_predictor",
    "This year's sibling count is near zero, and a ratio follows it down.",
    _TINY + "Compare `sibling_linear`, or `predictor: pooled`.",
    _TINY + "Compare a linear sibling regression, or one on all the younger ages of the brood.",
)


class SiblingRatio(SiblingModel):
    """Assumes that each age is a fixed multiple of its sibling, the same brood one year younger. It misleads
    when the sibling count is unusually large or small, since the forecast follows it all the way.

    These are the ratio estimators for Egegik sockeye (Brannian, Mathisen and McCaughran 1982).
    """

    title: ClassVar[str] = "sibling ratio"
    name: Literal["sibling_ratio"] = "sibling_ratio"
    estimator: Literal["ratio_of_means", "mean_ratio"] = Field(
        default="ratio_of_means",
        description="`ratio_of_means` divides the age's mean by its sibling's, and takes the error variance "
        "as proportional to the sibling count. `mean_ratio` averages the yearly ratios, and takes the "
        "variance as proportional to that count's square.",
    )

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        return normal_total(year, parts)

    def part(self, history: History, year: int, pairs: Pairs) -> Part:
        """Weighted least squares through the origin, in which a tiny sibling count has little weight."""
        age, x, y, next_x = pairs.age, pairs.x, pairs.y, pairs.next_x
        if np.count_nonzero(x) < 1 + SPARE_YEARS:
            raise InsufficientData(
                f"Age {age} needs at least {1 + SPARE_YEARS} years with a sibling count above zero, "
                f"and has {np.count_nonzero(x)}."
            )
        power, floor = 2 if self.estimator == "mean_ratio" else 1, float(floor_of(x))
        # A ratio to a count near zero is enormous, so such a year fades out of the fit.
        presence = np.minimum(x / floor, 1) ** 2
        weights = presence / np.maximum(x, floor) ** power
        information, df = float(weights @ x**2), max(float(presence.sum()) - 1, SPARE_YEARS)
        ratio = float(weights @ (x * y)) / information
        mse = float(weights @ (y - ratio * x) ** 2) / df
        # For the ratio of means the report prints X^2 s^2 in the last term, which contradicts its model.
        variance = mse * (next_x**2 / information + max(next_x, floor) ** power)
        warnings = list(pairs.warnings)
        if tiny := int(np.sum(x < floor)):
            warnings.append(TINY_SIBLINGS(who=Who.of(age), years=tiny))
        if ratio > INFLATED * y.sum() / x.sum():
            warnings.append(INFLATED_RATIO(age=age))
        if next_x < floor:
            warnings.append(TINY_PREDICTOR(who=Who.of(age), year=year))
        return Part(
            age,
            ratio * next_x,
            StudentT(ratio * next_x, math.sqrt(variance), df),
            [Parameter("ratio", ratio, math.sqrt(mse / information), age)],
            pairs.fit(history, ratio * x, False, {"n": len(x), "terms": 1}),
            warnings,
            (pairs.years, y - ratio * x),
            len(x) - tiny,
        )
