"""Somebody else's forecast, and the checks of its record."""

import math
from typing import Literal

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Diagnostic, Fit, Forecast, Parameter
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats, SeriesName

FEWEST_FORECASTS = 4


class Record:
    """A series of forecasts beside what happened. `errors` are ln(forecast / observed)."""

    def __init__(self, history: History, series: str, year: int) -> None:
        forecasts, years = history.annual(series), history.run.years
        ages = history.chosen_ages if forecasts.ages else None
        self.next = float(forecasts.total(np.array([year]), ages)[0])
        if not self.next > 0:
            raise InsufficientData(f"Series {series!r} has no forecast above zero for {year}.")
        past, observed = forecasts.total(years, ages), history.totals(years)
        usable = (past > 0) & (observed > 0)
        if usable.sum() < FEWEST_FORECASTS:
            raise InsufficientData(
                f"The error of series {series!r} needs at least {FEWEST_FORECASTS} years with both a "
                f"forecast and a run above zero, and there are {usable.sum()}."
            )
        self.errors: Floats = np.log(past[usable] / observed[usable])
        if np.ptp(self.errors) < 1e-9:
            raise InsufficientData(
                f"Series {series!r} has the same error in every year, so it has no spread."
            )
        self._years = years[usable]
        self.fit = Fit(
            None,
            series,
            history.target,
            self._years,
            past[usable],
            observed[usable],
            past[usable],
            self.next,
            True,
        )
        self.checks = self._checks()
        self.warnings = []
        if zeros := int(np.sum(~np.isnan(past + observed)) - usable.sum()):
            self.warnings.append(
                f"{zeros} years with a zero are left out of the record of series {series!r}."
            )
        if self._bias()[1] < 0.05:
            self.warnings.append(
                f"Series {series!r} has been biased, by {math.expm1(self.errors.mean()):+.0%} on average. "
                "The forecast does not correct for that."
            )

    def _bias(self) -> tuple[float, float]:
        """The likelihood-ratio test of errors ~ N(-s^2 / 2, s^2), against any mean."""
        errors = self.errors
        variance = 2 * math.sqrt(1 + errors @ errors / len(errors)) - 2
        misfit = np.mean((errors + variance / 2) ** 2) / variance
        ratio = max(float(len(errors) * (math.log(variance / errors.var()) + misfit - 1)), 0.0)
        return ratio, float(special.chdtrc(1, ratio))

    def _checks(self) -> dict[str, Diagnostic]:
        """Table 8 of the Chinook Technical Committee (1997)."""
        from scipy.stats import shapiro  # slow to import

        errors, before = self.errors, np.flatnonzero(np.diff(self._years) == 1)
        pairs = errors[before], errors[before + 1]
        varied = len(before) > 2 and min(map(np.ptp, pairs)) > 0
        normality, (ratio, p_value) = shapiro(errors), self._bias()
        return {
            "preseason_years": len(errors),
            "preseason_error_mean": float(errors.mean()),
            "preseason_error_sd": float(errors.std()),
            "preseason_error_autocorrelation": float(np.corrcoef(*pairs)[0, 1]) if varied else None,
            "preseason_bias_statistic": ratio,
            "preseason_bias_p_value": p_value,
            "preseason_shapiro_wilk": float(normality.statistic),
            "preseason_shapiro_wilk_p_value": float(normality.pvalue),
        }


class External(Model):
    """Somebody else's forecast as it stands, with a lognormal error from its own record."""

    name: Literal["external"] = "external"
    series: SeriesName = Field(description="The forecasts, each filed under the year that it is for.")

    def inputs(self) -> Inputs:
        return Inputs(frozenset({self.series}), frozenset({self.series}))

    def check(self, history: History, year: int) -> None:
        Record(history, self.series, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        record = Record(history, self.series, year)
        scale = math.sqrt(np.mean(record.errors**2))
        return Forecast(
            year,
            record.next,
            StudentT(math.log(record.next), scale, len(record.errors), log=True),
            parameters=[Parameter("sigma", scale)],
            diagnostics=record.checks,
            warnings=record.warnings,
            fits=[record.fit],
        )
