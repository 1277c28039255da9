"""ARIMA and exponential smoothing of the log total, through statsmodels."""

import math
import warnings
from abc import abstractmethod
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, ModelFailure
from salmoncast.domain.forecast import Fit, Forecast, Parameter
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats, Ints
from salmoncast.models.shared.by_age import log_shift, shift_warnings

FEWEST_YEARS = 10
_ORDERS = ((0, 0, 0), (1, 0, 0), (0, 0, 1), (2, 0, 0), (1, 0, 1))


class TimeSeriesModel(Model):
    """Gaps stay gaps in the Kalman filter. Only earlier years are read, even in a jackknife."""

    @abstractmethod
    def _fit(self, logs: Floats) -> Any:
        """A fitted statsmodels state-space model."""

    def check(self, history: History, year: int) -> None:
        self._totals(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        years, totals = self._totals(history, year)
        shift = log_shift(totals)
        logs = np.log(totals + shift)
        known = ~np.isnan(logs)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # convergence is read from the result
            try:
                fit = self._fit(logs)
                ahead = fit.get_forecast(1)
                se = fit.bse
            except ValueError as error:
                raise ModelFailure(f"{self.name} could not be fitted for {year}: {error}") from error
        n = int(known.sum())
        df = n - len(fit.params) + 1
        if df < 3:
            raise InsufficientData(f"{self.label} has {len(fit.params)} parameters, too many for {n} years.")
        # Maximum likelihood understates the variance; this is the correction that a regression would make.
        scale = float(ahead.se_mean[0]) * math.sqrt((2 * n - df) / df)
        distribution = StudentT(float(ahead.predicted_mean[0]), scale, df, True, shift)
        known[: fit.loglikelihood_burn] = False
        fitted = np.maximum(np.exp(fit.fittedvalues[known]) - shift, 0)
        stuck = [] if fit.mle_retvals["converged"] else ["The likelihood search did not converge."]
        return Forecast(
            year,
            distribution.median,
            distribution,
            parameters=[Parameter(*row) for row in zip(fit.param_names, fit.params, se, strict=True)],
            diagnostics={"aicc": float(fit.aicc)},
            warnings=[*shift_warnings(None, shift), *stuck],
            fits=[
                Fit(
                    None,
                    "forecast one year ahead",
                    history.target,
                    years[known],
                    fitted,
                    totals[known],
                    fitted,
                    None,
                    True,
                )
            ],
        )

    def _totals(self, history: History, year: int) -> tuple[Ints, Floats]:
        years = np.arange(history.run.first_year, year)
        totals = history.totals(years)
        known = np.flatnonzero(~np.isnan(totals))
        if len(known) < FEWEST_YEARS:
            raise InsufficientData(
                f"{self.name} needs at least {FEWEST_YEARS} whole runs before {year}, and has {len(known)}."
            )
        if np.ptp(totals[known]) == 0:
            raise InsufficientData(f"{self.name} cannot be fitted: the run is the same in every year.")
        return years[known[0] :], totals[known[0] :]


class Arima(TimeSeriesModel):
    """An ARIMA model of the log total. It needs no ages."""

    name: Literal["arima"] = "arima"
    order: (
        Annotated[tuple[Annotated[int, Field(ge=0, le=5)], ...], Field(min_length=3, max_length=3)] | None
    ) = Field(
        default=None, description="[p, d, q]. By default, the lowest AICc of five small stationary models."
    )

    def _fit(self, logs: Floats) -> Any:
        from statsmodels.tsa.arima.model import ARIMA

        fits = (ARIMA(logs, order=order).fit() for order in ([self.order] if self.order else _ORDERS))
        return min(fits, key=lambda fit: fit.aicc)


class Ets(TimeSeriesModel):
    """Exponential smoothing of the log total. It needs no ages."""

    name: Literal["ets"] = "ets"
    trend: Literal["none", "damped"] = Field(default="none", description="Whether to follow a damped trend.")

    def _fit(self, logs: Floats) -> Any:
        from statsmodels.tsa.statespace.exponential_smoothing import ExponentialSmoothing

        damped = self.trend == "damped"
        model = ExponentialSmoothing(logs, trend=damped, damped_trend=damped, concentrate_scale=False)
        # Its own starting values are NaN when the series has gaps.
        start = {
            "smoothing_level": 0.3,
            "smoothing_trend": 0.03,
            "damping_trend": 0.9,
            "sigma2": np.nanvar(logs),
            "initial_level": logs[0],
            "initial_trend": 0.0,
        }
        return model.fit([start[name] for name in model.param_names], disp=False, maxiter=200)
