"""A sibling regression whose coefficients drift."""

import math
from itertools import product
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Parameter
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Who
from salmoncast.fitting.drifting_line import STATES, drifting_lines
from salmoncast.fitting.least_squares import SPARE_YEARS, check_design
from salmoncast.models.shared.log_regression import check_within_reason, drift_warnings
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.small_counts import (
    floor_of,
    kept_above_none,
    log_predictor,
    recent_level,
    shift_to,
    tempering,
)
from salmoncast.models.shared.wording import shift_warnings
from salmoncast.models.sibling.log_windows import LogWindows
from salmoncast.models.sibling.model import SiblingModel
from salmoncast.models.sibling.pairs import Pairs
from salmoncast.models.sibling.windows import Windows

INTERCEPT_DRIFTS = (0.0, 0.01, 0.04, 0.15, 0.5)
SLOPE_DRIFTS = (0.0, 0.005, 0.04)
"""The drifts that are tried. Chosen, to run from a fixed line to one that forgets in a year or two."""
SMALLEST_RANGE = 1e-3
"""A window whose log sibling counts vary less than this is left to the plain path, which can refuse it."""


class SiblingDynamic(SiblingModel):
    """Assumes that each age follows its sibling, the same brood one year younger, by a link that drifts
    slowly over the years. It misleads just after a sudden change, which it takes a few years to follow.

    It suits stocks whose age at maturity is changing. It is `sibling_power` with an intercept and a slope
    that a Kalman filter updates each year, so it reads only earlier years, even in a jackknife.
    """

    title: ClassVar[str] = "dynamic sibling regression"
    name: Literal["sibling_dynamic"] = "sibling_dynamic"
    intercept_drift: float | None = Field(
        default=None,
        ge=0,
        le=10,
        description="The variance of the intercept's yearly step, over the error variance. "
        "By default, the most likely of a few values.",
    )
    slope_drift: float | None = Field(
        default=None,
        ge=0,
        le=10,
        description="The variance of the slope's yearly step, over the error variance. "
        "By default, the most likely of a few values.",
    )

    def part(self, history: History, year: int, pairs: Pairs) -> Part:
        age, who, pairs = pairs.age, Who.of(pairs.age), pairs.only(pairs.years < year)
        x, coming, x_shift = log_predictor(pairs.x, pairs.next_x)
        floor = floor_of(pairs.y)
        shift = float(shift_to(floor, pairs.y))
        y = np.log(pairs.y + shift)
        check_design(np.column_stack([np.ones(len(y)), x]), who)

        steps = pairs.years - pairs.years[0]
        yearly = np.full((2, 1, year - pairs.years[0]), np.nan)
        yearly[:, 0, steps] = x, y
        line = drifting_lines(yearly[0], yearly[1], np.atleast_1d(coming), self._drifts)
        location, slope, fitted = line.location.item(), line.slope.item(), line.fitted[0, steps]

        scale = line.scale.item() * math.sqrt(tempering(y - fitted, pairs.y, floor))
        record = float(pairs.y.max())
        centre = float(kept_above_none(location, shift, recent_level(pairs.y)))
        distribution = bounded_log_t(centre, scale, line.df.item(), shift, record)
        check_within_reason(who, distribution, record, pairs.next_x / pairs.x.max())
        estimates = {
            "intercept": location - slope * float(coming),
            "slope": slope,
            "sigma": line.sigma.item(),
            "intercept_drift": line.drifts[0, 0],
            "slope_drift": line.drifts[0, 1],
        }
        return Part(
            age,
            distribution.median,
            distribution,
            [Parameter(name, value, None, age) for name, value in estimates.items()],
            pairs.fit(history, np.maximum(np.exp(fitted) - shift, 0), True, {"n": len(y), "terms": STATES}),
            shift_warnings(who, float(x_shift), shift) + pairs.warnings,
            (pairs.years, y - fitted),
            len(y),
            drift_warnings(who, y - fitted),
        )

    def parts_in_windows(self, history: History, windows: Windows) -> list[Part | None]:
        logs = LogWindows(windows)
        lines = drifting_lines(logs.x, logs.y, logs.coming, self._drifts)
        varied = np.fmax.reduce(logs.x, axis=1) - np.fmin.reduce(logs.x, axis=1) > SMALLEST_RANGE
        sound = varied & (lines.df >= SPARE_YEARS) & ~np.isnan(logs.y[:, -1] + logs.coming)
        statistics = [{"n": float(df + STATES), "terms": float(STATES)} for df in lines.df.tolist()]
        return logs.parts(sound, (lines.location, lines.scale, lines.df), logs.y - lines.fitted, statistics)

    @property
    def _drifts(self) -> Floats:
        intercepts = INTERCEPT_DRIFTS if self.intercept_drift is None else [self.intercept_drift]
        slopes = SLOPE_DRIFTS if self.slope_drift is None else [self.slope_drift]
        return np.array(list(product(intercepts, slopes)))
