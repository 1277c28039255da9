"""Linear sibling regressions: the Taku's current method, Egegik's, and the Columbia's M1 to M16."""

import math
from collections.abc import Sequence
from itertools import product
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Options
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.series import Floats, Ints, SeriesName
from salmoncast.domain.wording.notices import Notice, Who
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.fitting.rolling import rolling_regressions
from salmoncast.models.shared.covariates import Covariate, Covariates, covariate_inputs
from salmoncast.models.shared.log_regression import parameters
from salmoncast.models.shared.part import NEGATIVE_TOTAL, Part, normal_total
from salmoncast.models.shared.recency import check_fit_is_recent
from salmoncast.models.shared.wording import covariate_extrapolation
from salmoncast.models.sibling.model import SiblingModel
from salmoncast.models.sibling.pairs import Pairs
from salmoncast.models.sibling.windows import Windows

_RECOVERY_RATE = "A series of ocean recovery rates by year and age. Adds the sibling's rate times its count."

NEGATIVE_AGE = NEGATIVE_TOTAL.variant(
    "{who} is predicted to be negative ({point:,.0f}), and the sum of the ages keeps that."
)


class SiblingLinear(SiblingModel):
    """Assumes that each age returns in a straight line with its sibling, the same brood one year younger.
    It misleads when the age at maturity is shifting, or when the sibling count is unlike any seen before.

    This is the traditional agency forecast (Bernard and Jones 2014; Hyun, Ellis and Roger 2006). The ages
    are added up. One of them can come out negative, which is kept with a warning, but the total and all
    intervals stop at zero.
    """

    title: ClassVar[str] = "linear sibling regression"
    name: Literal["sibling_linear"] = "sibling_linear"
    intercept: bool = Field(
        default=True, description="False puts the line through the origin, so no siblings means no fish."
    )
    errors: Literal["iid", "ar1"] = Field(
        default="iid",
        description="`iid` takes each year's error as unrelated to the last. "
        "`ar1` carries part of last year's error forward (one Cochrane-Orcutt step).",
    )
    recovery_rate: SeriesName | None = Field(default=None, description=_RECOVERY_RATE)
    covariates: Covariates = ()

    def inputs(self) -> Inputs:
        return covariate_inputs([*self.covariates, self._recovery])

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        return normal_total(year, parts)

    @property
    def _recovery(self) -> Covariate | None:
        return (
            Covariate(series=self.recovery_rate, timing="return_year", offset=-1)
            if self.recovery_rate
            else None
        )

    def _terms(
        self, history: History, age: Age, years: Ints, x: Floats
    ) -> tuple[dict[str, Floats], dict[str, Floats]]:
        """The columns of the design, and the predictors in it other than the sibling."""
        terms = {"intercept": np.ones(len(x))} if self.intercept else {}
        terms["slope"] = x
        others: dict[str, Floats] = {
            covariate.label: covariate.values(history, years, age) for covariate in self.covariates
        }
        if recovery := self._recovery:
            rates = recovery.values(history, years, age.sibling)
            return terms | {"recovery_rate": x * rates} | others, {recovery.series: rates} | others
        return terms | others, others

    def part(self, history: History, year: int, pairs: Pairs) -> Part:
        age = pairs.age
        if recovery := self._recovery:
            recovery.value_for(history, year, age.sibling)
        for covariate in self.covariates:
            covariate.value_for(history, year, age)
        years, siblings = np.append(pairs.years, year), np.append(pairs.x, pairs.next_x)
        terms, others = self._terms(history, age, years, siblings)
        matrix = np.column_stack(list(terms.values()))
        usable = ~np.isnan(matrix[:-1].sum(axis=1))
        pairs, x, next_row = pairs.only(usable), matrix[:-1][usable], matrix[-1]
        fit = least_squares(x, pairs.y, f"Age {age}")
        check_fit_is_recent(history, age, pairs.years, year)
        if self.errors == "ar1":
            rho, fit, statistics, point, variance = self._cochrane_orcutt(pairs, x, fit, year, next_row)
            estimates = [*parameters(list(terms), fit, age), Parameter("rho", rho, None, age)]
        else:
            statistics = fit.statistics(pairs.y, self.intercept)
            point, variance = fit.predict(next_row)
            estimates = parameters(list(terms), fit, age)
        warnings = [*_negative_warnings(age, point), *pairs.warnings]
        for name, values in others.items():
            fitted = values[:-1][usable]
            warnings += covariate_extrapolation(Who.of(age), name, values[-1], fitted.min(), fitted.max())
        distribution = StudentT(point, math.sqrt(variance), fit.df)
        plot = pairs.fit(history, x @ fit.coefficients, False, statistics)
        return Part(
            age, point, distribution, estimates, plot, warnings, (pairs.years, pairs.y - plot.fitted), len(x)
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

    def parts_in_windows(self, history: History, windows: Windows) -> list[Part | None] | None:
        if any(covariate.months for covariate in self.covariates):
            return None  # the monthly means change with each window
        age = windows.age
        try:
            terms, others = self._terms(history, age, windows.calendar, windows.siblings)
        except SalmoncastError:
            return None
        columns = [windows.past(values) for values in terms.values()]
        coming = np.array([windows.coming(values) for values in terms.values()])
        fits = rolling_regressions(columns, windows.y, coming, self.intercept, self.errors == "ar1")
        outside = windows.extrapolations(fits.used, others)
        rows = zip(
            fits.sound.tolist(),
            fits.point.tolist(),
            fits.scale.tolist(),
            fits.df.tolist(),
            windows.fits(fits.statistics),
            outside,
            fits.used.sum(axis=1).tolist(),
            strict=True,
        )
        return [
            Part(
                age, point, StudentT(point, scale, df), (), fit, _negative_warnings(age, point) + far, None, n
            )
            if sound
            else None
            for sound, point, scale, df, fit, far, n in rows
        ]


def _negative_warnings(age: Age, point: float) -> tuple[Notice, ...]:
    if point >= 0:
        return ()
    return (NEGATIVE_AGE(who=Who.of(age), point=point),)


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
