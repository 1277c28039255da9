"""The Taku's alternative method, with its posterior from Stan."""

from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast import stan
from salmoncast.domain.distribution import Tabulated
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast, Parameter
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.models.shared.by_age import (
    Part,
    assemble,
    is_minor,
    log_shift,
    minor_age_mean,
    recent_mean,
    shift_warnings,
    subject,
)
from salmoncast.models.sibling.latent_counts import LatentCounts
from salmoncast.models.sibling.pairs import NO_SIBLING, Pairs, Predictor, SiblingTable

INTERCEPT_LIMIT = 10.0
BINDING = 0.05
"""The limit binds when it would cut off more than this share of the intercept's posterior."""
FEWEST_TOTALS = 4


@dataclass(frozen=True)
class _Regression:
    """One age on the log scale. `x` ends with the forecast year's value."""

    pairs: Pairs
    x: Floats
    y: Floats
    x_shift: float
    shift: float
    plain: LeastSquares
    """On centred `x`."""

    @classmethod
    def of(cls, pairs: Pairs) -> "_Regression":
        counts = np.append(pairs.x, pairs.next_x)
        x_shift, shift = log_shift(counts), log_shift(pairs.y)
        x, y = np.log(counts + x_shift), np.log(pairs.y + shift)
        design = np.column_stack([np.ones(len(y)), x[:-1] - x[:-1].mean() if len(y) else y])
        return cls(pairs, x, y, x_shift, shift, least_squares(design, y, subject(pairs.age)))

    @property
    def centre(self) -> float:
        return float(self.x[:-1].mean()) or 1e-9  # the Stan program divides by it

    @property
    def limit(self) -> float:
        """The paper's bound on the intercept, or one that cannot bind where that one would."""
        (level, slope), df = self.plain.coefficients, self.plain.df
        slopes = np.linspace(0, 2, 401)
        log_density = -(df + 1) / 2 * np.log1p(((slopes - slope) / max(self.plain.se[1], 1e-9)) ** 2 / df)
        outside = np.abs(level - slopes * self.centre) > INTERCEPT_LIMIT
        binds = special.softmax(log_density) @ outside > BINDING
        return INTERCEPT_LIMIT + (float(abs(level)) + 2 * abs(self.centre) if binds else 0)

    @property
    def warnings(self) -> list[str]:
        age, slope = self.pairs.age, self.plain.coefficients[1]
        notes = [*shift_warnings(age, self.x_shift, self.shift), *self.pairs.warnings]
        if self.limit > INTERCEPT_LIMIT:
            notes.append(f"The bounds on age {age}'s intercept would bind, so they were widened.")
        if not 0 < slope < 2:
            notes.append(f"Age {age}'s data suggest a slope of {slope:.2f}, but its prior holds it to 0-2.")
        return notes


class SiblingBayes(Model):
    """`sibling_power` in Stan, with an interval from the fitted totals' errors (Bernard and Jones 2014).

    In each draw, next year's summed medians are divided by a draw from the lognormal that matches the
    ratios of fitted to observed totals.
    """

    name: Literal["sibling_bayes"] = "sibling_bayes"
    predictor: Predictor = "pooled"
    common_years: bool | None = Field(
        default=None,
        description="Fit every age on the same return years. That is the default, except with "
        "`measurement_error`, where each count that is a sibling is also explained by its own.",
    )
    measurement_error: bool = Field(
        default=False, description="Regress the true counts behind the estimates. Every count needs its `se`."
    )
    draws: stan.Draws = 20_000

    def check(self, history: History, year: int) -> None:
        self._prepare(history, year)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        regressions, means, years, latents = self._prepare(history, year)
        posterior = self._sample(regressions, latents, rng)
        n = len(posterior["level"])
        fitted_totals, totals = np.zeros((2, n, len(years)))
        medians, parts = np.zeros(n), []
        for i, one in enumerate(regressions):
            x, y, shift = latents.logs(posterior["z"], i) if latents else (one.x, one.y, one.shift)
            level, slope = posterior["level"][:, i, None], posterior["slope"][:, i, None]
            logs, sigma = level + slope * (x - one.centre), np.exp(-posterior["log_precision"][:, i] / 2)
            counts = np.maximum(np.exp(logs) - shift, 0)
            _, rows, columns = np.intersect1d(one.pairs.years, years, return_indices=True)
            fitted_totals[:, columns] += counts[:, rows]
            totals[:, columns] += np.maximum(np.exp(y[..., rows]) - shift, 0)
            medians += counts[:, -1]
            distribution = Tabulated.from_draws(np.exp(logs[:, -1] + sigma * rng.standard_normal(n)) - shift)
            estimates = {"intercept": level - slope * one.centre, "slope": slope, "sigma": sigma}
            line = np.maximum(np.exp(logs[:, :-1].mean(axis=0)) - shift, 0)
            parts.append(
                Part(
                    one.pairs.age,
                    distribution.median,
                    distribution,
                    [Parameter(name, d.mean(), d.std(), one.pairs.age) for name, d in estimates.items()],
                    one.pairs.fit(history, line, True, {"n": len(line), "terms": 2}),
                    one.warnings,
                )
            )
        # A year without fish has no ratio, so then both totals are shifted as a count is before its log.
        shift = 0.05 * totals.mean() if (totals <= 1e-9 * totals.mean()).any() else 0.0
        ratios = (fitted_totals + shift) / (totals + shift)
        mean = ratios.mean(axis=1)
        variance = np.log1p(ratios.var(axis=1, ddof=1) / mean**2)
        total = np.maximum(
            (medians + shift) / rng.lognormal(np.log(mean) - variance / 2, variance**0.5) - shift, 0
        )
        total += sum(part.distribution.sample(n, rng) for part in means)
        distribution = Tabulated.from_draws(total)
        ordered = sorted([*parts, *means], key=lambda part: history.ages.index(part.age))
        return stan.with_diagnostics(
            assemble(year, ordered, distribution.median, distribution), [posterior], total
        )

    def _prepare(
        self, history: History, year: int
    ) -> tuple[list[_Regression], list[Part], Ints, LatentCounts | None]:
        """The ages to fit, the ages that get their mean, the years of whole fitted totals, and latents."""
        common = not self.measurement_error if self.common_years is None else self.common_years
        table = SiblingTable(history, year, self.predictor, common)
        regressions, means = [], []
        for age in history.ages:
            try:
                if table.siblings[age]:
                    regressions.append(_Regression.of(table.pairs(age)))
                else:
                    means.append(recent_mean(history.run, age, year, NO_SIBLING))
            except InsufficientData:
                if not is_minor(history, age):
                    raise
                means.append(minor_age_mean(history, age, year))
        material = [one.pairs.years for one in regressions if not is_minor(history, one.pairs.age)]
        if not material:
            raise InsufficientData(
                "sibling_bayes needs a major age with a younger sibling in the data, and none has one."
            )
        years = reduce(np.intersect1d, material)
        if len(years) < FEWEST_TOTALS:
            raise InsufficientData(
                f"The interval needs at least {FEWEST_TOTALS} years in which every age is fitted, "
                f"and there are {len(years)}."
            )
        pairs = [one.pairs for one in regressions]
        return (
            regressions,
            means,
            years,
            LatentCounts(history, table, pairs, year) if self.measurement_error else None,
        )

    def _sample(
        self, regressions: list[_Regression], latents: LatentCounts | None, rng: np.random.Generator
    ) -> stan.Posterior:
        years = [len(one.y) for one in regressions]
        data: dict[str, Any] = {
            "A": len(regressions),
            "centre": [one.centre for one in regressions],
            "limit": [one.limit for one in regressions],
        }
        variables = ["level", "slope", "log_precision"]
        if latents:
            data |= latents.stan_data() | {
                "N": sum(years),
                "age": np.repeat(np.arange(len(years)) + 1, years),
            }
            return stan.sample("sibling_bayes_latent", data, [*variables, "z"], self.draws, rng, 0.95)
        data |= {
            "n": years,
            "spread": [len(one.y) * one.x[:-1].var() for one in regressions],
            "fitted_level": [one.plain.coefficients[0] for one in regressions],
            "fitted_slope": [one.plain.coefficients[1] for one in regressions],
            "residual": [one.plain.mse * one.plain.df for one in regressions],
        }
        return stan.sample("sibling_bayes", data, variables, self.draws, rng, 0.8)
