"""Somebody else's forecast, and the checks of its record."""

import math
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Diagnostic, Fit, Forecast, Parameter
from salmoncast.domain.series import Floats, SeriesName
from salmoncast.domain.wording.notices import Kind
from salmoncast.models.shared.outside import Outside
from salmoncast.models.shared.recency import check_fit_is_recent
from salmoncast.models.shared.small_counts import floor_of, tempered
from salmoncast.models.shared.wording import TINY_COUNTS, counted, response, short_series_warnings

FEWEST_FORECASTS = 4
BIAS_P_VALUE = 0.05

TINY_IN_RECORD = TINY_COUNTS.variant(
    "The record of series {series!r} has {years:of year} with a zero or a tiny value, whose error counts as "
    "no larger than the others."
)
BIASED = Kind(
    "biased_source",
    "Somebody else's forecasts have been too high or too low on average.",
    "Series {series!r} has been biased, by {bias:+.0%} on average. The forecast does not correct for that.",
)


class ForecastRecord:
    """A series of forecasts beside what happened. `errors` are ln(forecast / observed)."""

    def __init__(self, history: History, series: str, year: int) -> None:
        years = np.arange(min(history.run.first_year, year), max(history.run.last_year, year) + 1)
        outside, row = Outside.of(history, series, years), year - int(years[0])
        past, observed = outside.forecasts(as_of=row), history.totals(years)
        self.next = past.item(row)
        if not self.next > 0:
            raise InsufficientData(f"Series {series!r} has no forecast above zero for {year}.")
        usable = (past >= 0) & (past + observed > 0)
        if usable.sum() < FEWEST_FORECASTS:
            raise InsufficientData(
                f"The error of series {series!r} needs at least {FEWEST_FORECASTS} years with both a "
                f"forecast and the observed {counted(history)}, and there are {usable.sum()}."
            )
        check_fit_is_recent(history, None, years[usable], year)
        past, observed, self._years = past[usable], observed[usable], years[usable]
        floor, smaller = floor_of(observed), np.minimum(past, observed)
        errors = np.log(np.maximum(past, floor) / np.maximum(observed, floor))
        self.errors: Floats = tempered(errors, smaller, floor)
        self.largest = float(observed.max())
        if np.ptp(self.errors) < 1e-9:
            raise InsufficientData(
                f"Series {series!r} has the same error in every year, so it has no spread."
            )
        self.fit = Fit(
            None, series, response(history, None), self._years, past, observed, past, self.next, True
        )
        self.checks = self._checks()
        self.warnings = [*outside.warnings(row), *short_series_warnings(len(errors))]
        if tiny := int(np.sum(smaller < floor)):
            self.warnings.append(TINY_IN_RECORD(series=series, years=tiny))
        if self._bias()[1] < BIAS_P_VALUE:
            self.warnings.append(BIASED(series=series, bias=math.expm1(self.errors.mean())))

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
    """Takes somebody else's forecast as it stands, and assumes that it will miss by about as much as it has
    before. It misleads when their method has changed, or when it is biased, which is reported but not
    corrected.

    The intervals come from the past forecasts' errors on the log scale.
    """

    title: ClassVar[str] = "outside forecast"
    name: Literal["external"] = "external"
    series: SeriesName = Field(description="The forecasts, each filed under the year that it is for.")

    def inputs(self) -> Inputs:
        return Inputs(frozenset({self.series}), frozenset({self.series}))

    def check(self, history: History, year: int) -> None:
        ForecastRecord(history, self.series, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        record = ForecastRecord(history, self.series, year)
        scale = math.sqrt(np.mean(record.errors**2))
        return Forecast(
            year,
            record.next,
            bounded_log_t(math.log(record.next), scale, len(record.errors), 0.0, record.largest),
            parameters=[Parameter("sigma", scale)],
            diagnostics=record.checks,
            warnings=record.warnings,
            fits=[record.fit],
        )
