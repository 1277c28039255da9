"""Linear sibling regressions: the Taku's current method, Egegik's, and the Columbia's M1 to M16."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.forecast import Fit, Forecast, Parameter
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Options, Outcome
from salmoncast.domain.series import Floats, Ints, SeriesName
from salmoncast.evaluation.origins import try_forecast
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.fitting.rolling import rolling_regressions
from salmoncast.models.shared.by_age import Part, mean_of, normal_total, subject
from salmoncast.models.shared.covariates import Covariate, Covariates, covariate_inputs
from salmoncast.models.shared.log_regression import parameters
from salmoncast.models.sibling.pairs import (
    FAR_OUTSIDE,
    NO_SIBLING,
    Pairs,
    SiblingModel,
    extrapolation_warning,
    siblings_of,
)

_RECOVERY_RATE = "A series of ocean recovery rates by year and age. Adds the sibling's rate times its count."


class SiblingLinear(SiblingModel):
    """Each age as a straight line in its sibling count, with t intervals and a normal total.

    This is the traditional agency forecast (Bernard and Jones 2014; Hyun, Ellis and Roger 2006). An age
    can come out negative: the point keeps that and warns, while intervals stop at zero.
    """

    name: Literal["sibling_linear"] = "sibling_linear"
    intercept: bool = Field(default=True, description="False puts the line through the origin.")
    errors: Literal["iid", "ar1"] = Field(
        default="iid",
        description="`ar1` carries part of last year's error forward (one Cochrane-Orcutt step).",
    )
    recovery_rate: SeriesName | None = Field(default=None, description=_RECOVERY_RATE)
    covariates: Covariates = ()

    def inputs(self) -> Inputs:
        return covariate_inputs([*self.covariates, self._recovery])

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return normal_total(year, self.parts(history, year))

    def parts(self, history: History, year: int) -> list[Part]:
        return self.each_pair(history, year, lambda pairs: self._part(history, year, pairs))

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        """Solve all the origins' regressions at once. An unusual origin takes the plain path."""
        changes_with_cut = (
            self.predictor == "pooled" or self.common_years or any(c.months for c in self.covariates)
        )
        if changes_with_cut or not history.ages:
            return None
        run = history.run
        ends = np.array([origin.year for origin in origins])
        starts = np.array([origin.first_year or run.first_year for origin in origins])
        by_age = [self._rolling_parts(history, age, starts, ends) for age in history.ages]
        outcomes: list[Outcome] = []
        for origin, parts in zip(origins, zip(*by_age, strict=True), strict=True):
            usual = [part for part in parts if part]
            whole = len(usual) == len(parts)
            outcomes.append(
                normal_total(origin.year, usual) if whole else try_forecast(self, history, origin, 0)
            )
        return outcomes

    @property
    def _recovery(self) -> Covariate | None:
        return (
            Covariate(series=self.recovery_rate, timing="return_year", offset=-1)
            if self.recovery_rate
            else None
        )

    def _terms(self, history: History, age: Age, years: Ints, x: Floats) -> dict[str, Floats]:
        terms = {"intercept": np.ones(len(x))} if self.intercept else {}
        terms["slope"] = x
        if recovery := self._recovery:
            terms["recovery_rate"] = x * recovery.values(history, years, age.sibling)
        return terms | {
            covariate.label: covariate.values(history, years, age) for covariate in self.covariates
        }

    def _part(self, history: History, year: int, pairs: Pairs) -> Part:
        age = pairs.age
        if recovery := self._recovery:
            recovery.value_for(history, year, age.sibling)
        for covariate in self.covariates:
            covariate.value_for(history, year, age)
        terms = self._terms(history, age, np.append(pairs.years, year), np.append(pairs.x, pairs.next_x))
        matrix = np.column_stack(list(terms.values()))
        usable = ~np.isnan(matrix[:-1].sum(axis=1))
        pairs, x, next_row = pairs.only(usable), matrix[:-1][usable], matrix[-1]
        fit = least_squares(x, pairs.y, subject(age))
        if self.errors == "ar1":
            rho, fit, statistics, point, variance = self._cochrane_orcutt(pairs, x, fit, year, next_row)
            estimates = [*parameters(list(terms), fit, age), Parameter("rho", rho, None, age)]
        else:
            statistics = fit.statistics(pairs.y, self.intercept)
            point, variance = fit.predict(next_row)
            estimates = parameters(list(terms), fit, age)
        return Part(
            age,
            point,
            StudentT(point, math.sqrt(variance), fit.df),
            estimates,
            pairs.fit(history, x @ fit.coefficients, False, statistics),
            _negative_warnings(age, point),
        )

    def _cochrane_orcutt(
        self, pairs: Pairs, x: Floats, first: LeastSquares, year: int, next_row: Floats
    ) -> tuple[float, LeastSquares, dict[str, float], float, float]:
        """Hyun et al., equations A-2 to A-11, over the pairs of consecutive years.

        The variance is taken on the differenced design; their equation A-12 mixes the two designs.
        """
        y, errors = pairs.y, first.residuals
        before = np.flatnonzero(np.diff(pairs.years) == 1)
        spread = float(errors[before] @ errors[before])
        rho = float(errors[before + 1] @ errors[before]) / spread if spread else 0.0
        differenced = y[before + 1] - rho * y[before]
        fit = least_squares(
            x[before + 1] - rho * x[before], differenced, f"Age {pairs.age} with `ar1` errors"
        )
        last = int(np.searchsorted(pairs.years, year)) - 1
        if last < 0:
            raise InsufficientData(f"Age {pairs.age} with `ar1` errors needs a fitted year before {year}.")
        steps = year - int(pairs.years[last])
        point, variance = fit.predict(next_row - rho**steps * x[last])
        variance += fit.mse * sum(rho ** (2 * step) for step in range(1, steps))
        return rho, fit, fit.statistics(differenced, self.intercept), point + rho**steps * y[last], variance

    def _rolling_parts(self, history: History, age: Age, starts: Ints, ends: Ints) -> list[Part | None]:
        run = history.run
        years = np.arange(run.first_year, max(run.last_year, ends.max()) + 1)
        y = run.at(years, age)
        if not siblings_of(run, age, self.predictor):
            counts = y.tolist()
            windows = (
                counts[max(start, end - 5, run.first_year) - run.first_year : max(end - run.first_year, 0)]
                for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
            )
            return [
                mean_of(recent, age, NO_SIBLING) if len(recent) == 5 and sum(recent) >= 0 else None
                for recent in windows
            ]
        x = run.at(years - 1, age.sibling)
        try:
            matrix = np.column_stack(list(self._terms(history, age, years, x).values()))
        except SalmoncastError:
            return [None] * len(ends)
        inside = (years > starts[:, None]) & (years < ends[:, None])
        at = np.maximum(ends - run.first_year, 0)
        fits = rolling_regressions(matrix, y, inside, at, self.intercept, self.errors == "ar1")
        far = x[at] > FAR_OUTSIDE * np.where(fits.used, x, 0).max(axis=1)
        no_points = np.empty(0, int), np.empty(0), np.empty(0), np.empty(0)
        return [
            Part(
                age,
                point,
                StudentT(point, scale, df),
                (),
                Fit(age, "", "", *no_points, None, False, statistics),
                (*_negative_warnings(age, point), extrapolation_warning(age))
                if outside
                else _negative_warnings(age, point),
            )
            if sound
            else None
            for (sound, point, scale, df, statistics), outside in zip(fits.rows(), far.tolist(), strict=True)
        ]


def _negative_warnings(age: Age, point: float) -> tuple[str, ...]:
    if point >= 0:
        return ()
    return (f"Age {age} is predicted to be negative ({point:,.0f}), and the point keeps that.",)


class ColumbiaModels(Options):
    """Models M1 to M16 of Hyun et al. (2006). Those that need a term which is not given are left out."""

    recovery_rate: SeriesName | None = Field(default=None, description=_RECOVERY_RATE)
    covariates: Covariates = ()

    def expand(self) -> dict[str, SiblingLinear]:
        """By their names in the paper's Table 3."""
        choices = product((True, False), (False, True), (False, True), (False, True))
        return {
            f"M{number}": SiblingLinear(
                intercept=intercept,
                errors="ar1" if ar1 else "iid",
                recovery_rate=self.recovery_rate if recovery else None,
                covariates=self.covariates if ocean else (),
            )
            for number, (intercept, ocean, recovery, ar1) in enumerate(choices, 1)
            if (self.covariates or not ocean) and (self.recovery_rate or not recovery)
        }
