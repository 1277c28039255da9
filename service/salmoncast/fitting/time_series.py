"""ARIMA and exponential smoothing through statsmodels' state-space models, in which gaps stay gaps."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmoncast.domain.series import Floats

SMOOTHING_STARTS = 0.02, 0.3, 0.9
"""The likelihood of the smoothing weight can peak at both ends, so the search starts from each of these."""
START_TREND_SHARE, START_DAMPING = 0.1, 0.9
MOST_ITERATIONS = 200


@dataclass(frozen=True)
class TimeSeriesFit:
    location: float
    """The prediction for the step after the last."""
    se: float
    fitted: Floats
    """The predictions one step ahead; NaN until the model has enough values to make one."""
    parameters: list[tuple[str, float, float]]
    """Names, estimates and standard errors, with the error variance among them."""
    aicc: float
    converged: bool


def fit_arima(values: Floats, orders: Sequence[tuple[int, ...]]) -> TimeSeriesFit:
    """The order with the lowest AICc.

    It is chosen with the gaps closed up. Across a gap a sudden change costs a fit little, so a model that
    swings wildly could otherwise win by taking the change for one of its swings.
    """
    from statsmodels.tsa.arima.model import ARIMA  # slow to import

    known = np.flatnonzero(~np.isnan(values))

    def search(series: Floats, order: tuple[int, ...]) -> Any:
        model = ARIMA(series, order=order)
        if differences := order[1]:
            # statsmodels counts off the start of a differenced model in steps, even those that are gaps.
            model.loglikelihood_burn = int(np.flatnonzero(~np.isnan(series))[differences - 1]) + 1
        return model.fit(cov_type="none", low_memory=True)

    with _quietly():
        if len(orders) > 1 and np.ptp(known) >= len(known):
            orders = [min(orders, key=lambda order: search(values[known], order).aicc)]
        return _read(min((search(values, order) for order in orders), key=lambda fit: fit.aicc))


def fit_smoothing(values: Floats, damped_trend: bool) -> TimeSeriesFit:
    from statsmodels.tsa.statespace.exponential_smoothing import ExponentialSmoothing  # slow to import

    known = values[~np.isnan(values)]
    with _quietly():
        model = ExponentialSmoothing(
            values, trend=damped_trend, damped_trend=damped_trend, concentrate_scale=False
        )
        fits = []
        for weight in SMOOTHING_STARTS:
            start = {
                "smoothing_level": weight,
                "smoothing_trend": START_TREND_SHARE * weight,
                "damping_trend": START_DAMPING,
                "sigma2": known.var(),
                "initial_level": np.average(known, weights=(1 - weight) ** np.arange(len(known))),
                "initial_trend": 0.0,
            }
            ordered = [start[name] for name in model.param_names]
            fits.append(model.fit(ordered, disp=False, maxiter=MOST_ITERATIONS, cov_type="none"))
        return _read(max(fits, key=lambda fit: np.nan_to_num(fit.llf, nan=-math.inf)))


def _read(search: Any) -> TimeSeriesFit:
    fit = search.model.smooth(search.params)  # with standard errors, which only the winner needs
    ahead, fitted = fit.get_forecast(1), np.array(fit.fittedvalues)
    fitted[: fit.loglikelihood_burn] = np.nan
    return TimeSeriesFit(
        float(ahead.predicted_mean[0]),
        float(ahead.se_mean[0]),
        fitted,
        list(zip(fit.param_names, fit.params.tolist(), fit.bse.tolist(), strict=True)),
        float(fit.aicc),
        bool(search.mle_retvals["converged"]),
    )


@contextmanager
def _quietly() -> Iterator[None]:
    """Convergence is read from the result. Import statsmodels first, as that switches its warnings on."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield
