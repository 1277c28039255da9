"""The preseason abundance index, updated by the troll fishery's catch rate."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast import stan
from salmoncast.domain.bounded import LARGEST_LOG, TIMES_THE_RECORD
from salmoncast.domain.distribution import Tabulated
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.results.forecast import Forecast, Parameter, Scenario
from salmoncast.domain.series import Floats, SeriesName
from salmoncast.domain.wording.notices import Kind
from salmoncast.fitting.quadrature import cumulative, peak, stretched_grid
from salmoncast.models.index.external import ForecastRecord
from salmoncast.models.index.regression import Calibration, IndexModel
from salmoncast.models.shared.sampled import SampledModel

SMALLEST_MSE = 1e-12
LARGEST_PRESEASON_ERROR = 1.5
"""On the log scale. Past this, the prior's mode lies under a thirtieth of its mean, so it is no guide."""
SPREAD_GRID = np.geomspace(0.1, 30, 240)
"""The values of the preseason error's SD to integrate over, as multiples of its estimate."""
INDEX_REACH, INDEX_POINTS, FARTHEST_LOG = 4.5, 3001, 50
"""The grid of the log index reaches sinh(4.5), or 45, preseason errors either side of the forecast."""

_NO_INDICATOR = "Series {series!r} has no value for {year} yet, so this is the preseason forecast alone."
NO_INDICATOR_YET = Kind(
    "no_indicator_yet",
    "The season's indicator is not in, so the preseason forecast stands.",
    _NO_INDICATOR + " `scenarios` shows what the season could make of it.",
    _NO_INDICATOR,
)


class IndexBayes(IndexModel, SampledModel):
    """Assumes that a preseason forecast and an early-season indicator are two independent readings of the
    same abundance, and weighs each by its record. It misleads when both err together, or when the fishery
    behind the indicator has changed.

    This is the Bayesian method of the Chinook Technical Committee (1997), run in Stan. The forecast is the
    most probable value. Before the season, `scenarios` tabulates what each value of the indicator would mean.
    """

    title: ClassVar[str] = "Bayesian indicator update"
    name: Literal["index_bayes"] = "index_bayes"
    preseason: SeriesName = Field(default="preseason_index", description="The preseason forecasts.")
    scenarios: tuple[Annotated[float, Field(gt=0, le=1e15)], ...] = Field(
        default=(),
        max_length=200,
        description="Values of the indicator, in its own unit, for which to tabulate the forecast.",
    )
    draws: stan.Draws = 8000

    def inputs(self) -> Inputs:
        return super().inputs() | Inputs(frozenset({self.preseason}), frozenset({self.preseason}))

    def check(self, history: History, year: int) -> None:
        self._prepare(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        record, calibration, value = self._prepare(history, year)
        posterior = self._sample(record, calibration, value, rng)
        index = np.exp(np.minimum(posterior["log_index"], LARGEST_LOG))
        index = np.minimum(index, TIMES_THE_RECORD * max(record.largest, np.median(index)))
        warnings = list(dict.fromkeys([*record.warnings, *calibration.warnings]))
        if value is None:
            warnings.insert(0, NO_INDICATOR_YET(series=self.indicator, year=year))
        exact = Quadrature(record, calibration)
        now = exact.given(value)
        forecast = Forecast(
            year,
            now.point,
            Tabulated.from_draws(index),
            "mode",
            parameters=[
                *calibration.parameters,
                Parameter("preseason_sigma", posterior["s"].mean(), posterior["s"].std()),
            ],
            diagnostics={"indicator": value, "preseason": record.next, "discrepancy": now.discrepancy}
            | record.checks,
            warnings=warnings,
            fits=[calibration.plot(now.point), record.fit],
            scenarios=[exact.given(one) for one in self.scenarios],
        )
        return stan.with_diagnostics(forecast, [posterior], index)

    def _prepare(self, history: History, year: int) -> tuple[ForecastRecord, Calibration, float | None]:
        record, calibration = ForecastRecord(history, self.preseason, year), Calibration(self, history, year)
        if calibration.fit.mse < SMALLEST_MSE:
            raise InsufficientData(f"Series {self.indicator!r} fits without error, so it has no spread.")
        if (typical := math.sqrt(np.mean(record.errors**2))) > LARGEST_PRESEASON_ERROR:
            raise InsufficientData(
                f"Series {self.preseason!r} typically misses by a factor of {math.exp(typical):.0f}, which "
                "is too much for a prior. Check its unit, or use `index_regression`."
            )
        waiting = bool(self.scenarios) and math.isnan(calibration.value)
        return record, calibration, None if waiting else calibration.season_value()

    def _sample(
        self, record: ForecastRecord, calibration: Calibration, value: float | None, rng: np.random.Generator
    ) -> stan.Posterior:
        # Flat priors hold in any basis, and an orthogonal one samples far faster.
        n, k = calibration.design.shape
        basis = np.linalg.inv(np.linalg.qr(calibration.design, mode="r")) * math.sqrt(n)
        log_preseason, centre = math.log(record.next), calibration.logs.mean()
        here, above = calibration.rows(log_preseason + np.array([0.0, 1.0])) @ basis
        data = {
            "M": len(record.errors),
            "preseason_error": record.errors,
            "log_preseason": log_preseason,
            "N": n,
            "K": k,
            "design": calibration.design @ basis,
            "log_indicator": calibration.logs - centre,
            "row_at_preseason": here,
            "row_slope": above - here,
            "observed": int(value is not None),
            "log_value": math.log(value) - centre if value else 0.0,
        }
        return stan.sample("index_bayes", data, ["log_index", "s", "b", "log_sigma"], self.draws, rng)


class Quadrature:
    """The exact posterior of the index. Only the preseason error's SD needs a numerical integral."""

    def __init__(self, record: ForecastRecord, calibration: Calibration) -> None:
        errors, self._preseason = record.errors, record.next
        typical = math.sqrt(np.mean(errors**2))
        s = typical * SPREAD_GRID
        # On a geometric grid each node stands for a width proportional to s.
        log_weights = np.log(s) - len(errors) * (s**2 / 8 + np.log(s)) - errors @ errors / (2 * s**2)
        steps = stretched_grid(typical, INDEX_REACH, INDEX_POINTS)
        steps = steps[np.abs(steps) < FARTHEST_LOG]
        self._logs = math.log(record.next) + steps
        kernel = -(((steps[:, None] - s**2 / 2) / s) ** 2) / 2 - np.log(s)
        self._log_prior: Floats = special.logsumexp(kernel + log_weights, axis=1)
        fit, rows = calibration.fit, calibration.rows(self._logs)
        self._df, self._expected = fit.df, rows @ fit.coefficients
        self._variance = fit.mse + np.einsum("ij,jk,ik->i", rows, fit.covariance, rows)

    def given(self, value: float | None) -> Scenario:
        """With this value of the indicator, or with none."""
        logs, log_density = self._logs, self._log_prior
        if value is not None:
            misfit = (math.log(value) - self._expected) ** 2 / self._variance / self._df
            log_density = log_density - np.log(self._variance) / 2 - (self._df + 1) / 2 * np.log1p(misfit)
        distribution = Tabulated.from_cdf(np.exp(logs), cumulative(logs, log_density))
        mode = math.exp(peak(logs, log_density - logs))
        between = abs(float(distribution.cdf(mode) - distribution.cdf(self._preseason)))
        return Scenario(value or math.nan, mode, distribution, between)
