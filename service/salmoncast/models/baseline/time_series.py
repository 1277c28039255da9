"""ARIMA and exponential smoothing of the log total."""

import math
from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np
from pydantic import Field

from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.errors import InsufficientData, ModelFailure
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Fit, Forecast, Parameter
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import joined
from salmoncast.evaluation.cautions import GAP, end_of_long_gap
from salmoncast.fitting.cycles import WINDOW, alternates, line_effects, strong_cycle
from salmoncast.fitting.time_series import TimeSeriesFit, fit_arima, fit_smoothing
from salmoncast.models.shared.log_regression import check_within_reason
from salmoncast.models.shared.recency import check_fit_is_recent, current_ages, lapse_warnings, whole_totals
from salmoncast.models.shared.small_counts import floor_of, kept_above_none, recent_level, shift_to, tempering
from salmoncast.models.shared.wording import (
    CYCLE_FOLLOWED,
    CYCLE_MISSED,
    counted,
    response,
    shift_warnings,
    subject,
)

FEWEST_YEARS = 10
FEWEST_DEGREES_OF_FREEDOM = 3
SMALL_ORDERS = ((0, 0, 0), (1, 0, 0), (0, 0, 1), (2, 0, 0), (1, 0, 1))
NO_VARIATION = 1e-6
"""Logs that vary less than this have no likelihood to search, and are their own forecast."""

NOT_CONVERGED = Kind(
    "not_converged",
    "The fit stopped before it found its best values.",
    "The likelihood search did not converge.",
)
SINCE_THE_GAP = GAP.variant("The record has a long gap, so only the years from {since} on are fitted.")
LEVEL_FOR_EACH_LINE = CYCLE_FOLLOWED.variant(
    "The {counted} has a {period}-year cycle, so each line gets its own level, from the last {years} years."
)


class _Totals(NamedTuple):
    """Evenly spaced, up to the last step before the forecast."""

    years: Ints
    values: Floats
    period: int
    """Of the cycle to take out before fitting, or 1."""
    warnings: list[Notice]


class TimeSeriesModel(Model):
    """Only earlier years are read, even in a jackknife."""

    cycle: int | None = Field(
        default=None,
        ge=1,
        le=10,
        description="The length in years of a cycle whose lines each get their own level; 1 for none. By "
        "default, a strong cycle of 2 to 5 years is found from the data, unless `order` is given.",
    )

    @abstractmethod
    def _fit(self, logs: Floats) -> TimeSeriesFit: ...

    @property
    def _finds_cycles(self) -> bool:
        return self.cycle is None

    @property
    def slow_fits(self) -> int:
        return 1

    def check(self, history: History, year: int) -> None:
        self._totals(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        years, totals, period, warnings = self._totals(history, year)
        who, floor = subject(history, None), floor_of(totals)
        shift = float(shift_to(floor, totals))
        logs = np.log(totals + shift)
        lines = line_effects(logs, period)
        fit = self._fit_or_repeat(logs - lines[:-1], year)

        n, estimated = int(np.sum(~np.isnan(logs))), len(fit.parameters) - 1 + period - 1
        df = n - estimated
        if df < FEWEST_DEGREES_OF_FREEDOM:
            raise InsufficientData(
                joined(" ", [self.label, f"has {estimated + 1} parameters, too many for {n} years."])
            )
        fitted = fit.fitted + lines[:-1]
        # Maximum likelihood understates the variance; this is the correction that a regression would make.
        scale = fit.se * math.sqrt((n + estimated) / df * tempering(logs - fitted, totals, floor))
        record = float(np.nanmax(totals))
        own_line = totals[len(totals) % period :: period]
        location = float(kept_above_none(fit.location + lines[-1], shift, recent_level(own_line)))
        distribution = bounded_log_t(location, scale, df, shift, record)
        check_within_reason(who, distribution, record, 1)

        shown = ~np.isnan(logs + fitted)
        counts = np.clip(np.exp(fitted[shown]) - shift, 0, distribution.ceiling)
        axes = "forecast one year ahead", response(history, None)
        stuck = [] if fit.converged else [NOT_CONVERGED()]
        return Forecast(
            year,
            distribution.median,
            distribution,
            parameters=[Parameter(*row) for row in fit.parameters],
            diagnostics={"aicc": fit.aicc, "cycle": period},
            warnings=[*warnings, *shift_warnings(who, shift), *stuck],
            fits=[Fit(None, *axes, years[shown], counts, totals[shown], counts, None, True)],
        )

    def _fit_or_repeat(self, logs: Floats, year: int) -> TimeSeriesFit:
        if np.nanmax(logs) - np.nanmin(logs) < NO_VARIATION:
            level = float(np.nanmean(logs))
            return TimeSeriesFit(level, 0.0, logs, [("sigma2", 0.0, math.nan)], math.nan, True)
        try:
            return self._fit(logs)
        except ValueError as error:
            raise ModelFailure(
                joined(" ", [self.named, f"could not be fitted for {year}: {error}"])
            ) from error

    def _totals(self, history: History, year: int) -> _Totals:
        ages, years = current_ages(history, year), np.arange(history.run.first_year, year)
        totals, warnings = whole_totals(history, years, ages), lapse_warnings(history, ages)
        on_one_line = self._finds_cycles and alternates(totals)
        if on_one_line:
            years, totals = years[len(years) % 2 :: 2], totals[len(years) % 2 :: 2]
            warnings.append(CYCLE_FOLLOWED())
        known = np.flatnonzero(~np.isnan(totals))
        if len(known) < FEWEST_YEARS:
            why = (
                f"needs at least {FEWEST_YEARS} years with a whole {counted(history)} before "
                f"{year}, and has {len(known)}{' on that line of odd or even years' * on_one_line}."
            )
            raise InsufficientData(joined(" ", [self.named, why]))
        check_fit_is_recent(history, None, years[known], year)
        since = end_of_long_gap(history, Origin(year))
        if since and np.sum(years[known] >= since) >= FEWEST_YEARS:
            known = known[years[known] >= since]
            warnings.append(SINCE_THE_GAP(since=since))
        years, totals = years[known[0] :], totals[known[0] :]
        found = strong_cycle(totals)
        period = found if self._finds_cycles else self.cycle or 1
        if self._finds_cycles and found > 1:
            years, totals = years[-WINDOW:], totals[-WINDOW:]
            warnings.append(LEVEL_FOR_EACH_LINE(counted=counted(history), period=found, years=len(years)))
        elif period % found:
            warnings.append(
                CYCLE_MISSED(counted=counted(history), period=found, fault="which this model may miss")
            )
        if any(np.isnan(totals[line::period]).all() for line in range(period)):
            raise InsufficientData(f"One line of the {period}-year cycle has no whole {counted(history)}.")
        start = int(np.argmax(~np.isnan(totals)))
        return _Totals(years[start:], totals[start:], period, warnings)


class Arima(TimeSeriesModel):
    """Assumes that good and poor years come in spells, and that the total drifts back toward its long-run
    level. It misleads after a lasting change, since it knows nothing of spawners or siblings.

    It is an ARIMA time-series model of the log total, and needs no ages.
    """

    title: ClassVar[str] = "ARIMA time series"
    name: Literal["arima"] = "arima"
    order: (
        Annotated[tuple[Annotated[int, Field(ge=0, le=5)], ...], Field(min_length=3, max_length=3)] | None
    ) = Field(
        default=None,
        description="[p, d, q]: the numbers of autoregressive terms, differences and moving-average terms. "
        "By default, the lowest AICc of five small models without differences.",
    )

    @property
    def _finds_cycles(self) -> bool:
        return self.cycle is None and self.order is None

    def _fit(self, logs: Floats) -> TimeSeriesFit:
        return fit_arima(logs, [self.order] if self.order else SMALL_ORDERS)


class Ets(TimeSeriesModel):
    """Assumes that the total wanders around a level that moves slowly, so recent years count for most. It
    misleads at a turning point, since it knows nothing of spawners or siblings.

    It is exponential smoothing of the log total, and needs no ages.
    """

    title: ClassVar[str] = "exponential smoothing"
    name: Literal["ets"] = "ets"
    trend: Literal["none", "damped"] = Field(
        default="none", description="`damped` also follows a rise or fall, which it expects to level off."
    )

    def _fit(self, logs: Floats) -> TimeSeriesFit:
        return fit_smoothing(logs, self.trend == "damped")
