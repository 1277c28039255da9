"""The troll fishery's catch rate as a measure of the abundance index."""

import math
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field

from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import HINDCAST_DRAWS, Model
from salmoncast.domain.results.forecast import Fit, Forecast
from salmoncast.domain.series import Floats, Ints, SeriesName, Year
from salmoncast.fitting.least_squares import least_squares
from salmoncast.models.shared.log_regression import check_within_reason, parameters
from salmoncast.models.shared.recency import check_fit_is_recent
from salmoncast.models.shared.small_counts import floor_of
from salmoncast.models.shared.wording import (
    TINY_COUNTS,
    count_extrapolation,
    response,
    short_series_warnings,
    subject,
)

WEAKEST_SLOPE = 2.0
"""In standard errors. Solving for the index divides by the slope, so a weaker one gives nonsense."""

TINY_LEFT_OUT = TINY_COUNTS.variant("The regression leaves out {years:of year} with a zero or a tiny value.")


class IndexModel(Model):
    target: SeriesName = Field(default="abundance_index", description="The index to estimate.")
    indicator: SeriesName = Field(default="pts", description="The in-season measure of the index.")
    value: float | None = Field(
        default=None,
        gt=0,
        le=1e15,
        description="This season's indicator, in its own unit, in place of a stored one.",
    )
    trend: Literal["none", "intercept", "both"] = Field(
        default="intercept",
        description="Which coefficients change in a straight line over the years: `none`, the "
        "`intercept`, or `both` the intercept and the slope.",
    )
    base_year: Year = Field(default=1979, description="The year in which the trend's t is 0.")

    def inputs(self) -> Inputs:
        names = frozenset({self.indicator})
        return Inputs(names, names, one_season=self.value is not None)

    def for_hindcast(self, draws: int = HINDCAST_DRAWS) -> Self:
        """`value` is one season's indicator. Those of earlier seasons are stored."""
        return super().for_hindcast(draws).model_copy(update={"value": None})


class Calibration:
    """ln x = b0 + b1 t + b2 ln tau + b3 t ln tau, for the indicator x and the index tau."""

    def __init__(self, model: IndexModel, history: History, year: int) -> None:
        indicator, years = history.annual(model.indicator), history.run.years
        index, x = history.totals(years), indicator.total(years)
        known = ~np.isnan(index + x)
        usable = (index >= floor_of(index[known])) & (x >= floor_of(x[known]))
        tiny = int(known.sum() - usable.sum())
        self.warnings = [TINY_LEFT_OUT(years=tiny)] if tiny else []
        self._history = history
        self._model, self._year = model, year
        self._years, self._index, self._x = years[usable], index[usable], x[usable]
        terms = self._terms(self._years, np.log(self._index))
        self.design, self.logs = np.column_stack(list(terms.values())), np.log(self._x)
        self.fit = least_squares(self.design, self.logs, f"The regression of {model.indicator!r}")
        self.parameters = parameters(list(terms), self.fit, None)
        self.value = model.value or float(indicator.total(np.array([year]))[0])
        self.largest = float(self._index.max())
        check_fit_is_recent(history, None, self._years, year)
        self.warnings += short_series_warnings(len(self.logs))
        if self.value > 0:
            who, low, high = subject(history, None), self._x.min(), self._x.max()
            self.warnings += count_extrapolation(who, model.indicator, self.value, low, high)

    def season_value(self) -> float:
        if not self.value > 0:
            raise InsufficientData(
                f"Series {self._model.indicator!r} has no value above zero for {self._year}. "
                "Store it, or give it as `value`."
            )
        return self.value

    def rows(self, log_index: Floats) -> Floats:
        """The design in the forecast year, for each of these values of ln tau."""
        return np.column_stack(list(self._terms(np.full(len(log_index), self._year), log_index).values()))

    def plot(self, point: float) -> Fit:
        fitted, statistics = np.exp(self.logs - self.fit.residuals), self.fit.statistics(self.logs)
        names = response(self._history, None), self._model.indicator
        return Fit(None, *names, self._years, self._index, self._x, fitted, point, True, statistics)

    def _terms(self, years: Ints, log_index: Floats) -> dict[str, Floats]:
        t = (years - self._model.base_year).astype(float)
        terms = {"intercept": np.ones(len(t)), "trend": t, "slope": log_index, "slope_trend": t * log_index}
        unused = {"none": ("trend", "slope_trend"), "intercept": ("slope_trend",), "both": ()}
        return {name: column for name, column in terms.items() if name not in unused[self._model.trend]}


class IndexRegression(IndexModel):
    """Assumes that an early-season indicator, such as a catch rate, rises steadily with abundance, and reads
    this year's abundance from it. It misleads when the fishery has changed, or when the indicator is far
    outside its past range.

    This is the regression method of the Chinook Technical Committee (1997). The log indicator is regressed
    on the log index, with a trend over the years, and the line is solved for the index.
    """

    title: ClassVar[str] = "indicator regression"
    name: Literal["index_regression"] = "index_regression"

    def check(self, history: History, year: int) -> None:
        self.forecast(history, year, np.random.default_rng(0))

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        calibration = Calibration(self, history, year)
        fit, value = calibration.fit, calibration.season_value()
        at_zero, at_one = calibration.rows(np.array([0.0, 1.0]))
        step = at_one - at_zero
        slope, slope_se = float(step @ fit.coefficients), math.sqrt(step @ fit.covariance @ step)
        if abs(slope) <= WEAKEST_SLOPE * slope_se:
            raise InsufficientData(
                f"Series {self.indicator!r} says too little about {self.target!r} to be solved for it: "
                f"its slope is {slope:.2f}, with a standard error of {slope_se:.2f}."
            )
        log_index = (math.log(value) - float(at_zero @ fit.coefficients)) / slope
        _, variance = fit.predict(at_zero + log_index * step)
        distribution = bounded_log_t(
            log_index, math.sqrt(variance) / abs(slope), fit.df, 0, calibration.largest
        )
        check_within_reason(subject(history, None), distribution, calibration.largest, 1)
        return Forecast(
            year,
            distribution.median,
            distribution,
            parameters=calibration.parameters,
            diagnostics={"indicator": value},
            warnings=calibration.warnings,
            fits=[calibration.plot(distribution.median)],
        )
