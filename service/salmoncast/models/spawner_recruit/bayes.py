"""The Ricker curve with covariates, in Stan."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast import stan
from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Tabulated, correlated_scores
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast, Parameter
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats
from salmoncast.models.shared.by_age import (
    Part,
    assemble,
    each_column,
    is_minor,
    log_shift,
    minor_age_mean,
    residual_correlation,
    subject,
)
from salmoncast.models.shared.log_regression import covariate_terms
from salmoncast.models.spawner_recruit.broods import BroodModel
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit

FEWEST_BROODS = 10
"""With fewer, the flat prior on alpha lets the sampler wander off into the posterior's heavy tail."""
SMALLEST_ALPHA = 0.01


class SpawnerRecruitBayes(BroodModel):
    """The Ricker curve with all its covariates at once, in Stan (Adkison 2002). Each age is fitted directly.

    Priors are flat on alpha above 0.01, on beta above 0 and on each covariate's effect.
    """

    name: Literal["spawner_recruit_bayes"] = "spawner_recruit_bayes"
    spawner_error_ratio: float = Field(
        default=0,
        ge=0,
        le=10,
        description="The variance of the error in log spawner counts, over that of log recruitment.",
    )
    draws: stan.Draws = 8000

    def check_run(self, history: History, year: int) -> None:
        self._least_squares(history, year)

    def forecast_run(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        parts = self._least_squares(history, year)
        sampled = {part.age: self._sample(history, year, part, rng) for part in parts if part.fit}
        posteriors = [posterior for _, posterior in sampled.values()]
        normal = rng.standard_normal((len(parts), len(posteriors[0]["location"])))
        draws = correlated_scores(residual_correlation(parts), normal)
        for i, part in enumerate(parts):
            if part.fit:
                estimated, posterior = sampled[part.age]
                logs = posterior["location"] + np.exp(posterior["log_sigma"]) * draws[i]
                counts = np.exp(logs) * part.fit.x.mean() - log_shift(part.fit.observed)
                draws[i] = np.maximum(counts, 0)
                distribution = Tabulated.from_draws(draws[i])
                parts[i] = estimated._replace(point=distribution.median, distribution=distribution)
            else:
                draws[i] = part.distribution.at_scores(draws[i])
        total = draws.sum(axis=0)
        distribution = Tabulated.from_draws(total)
        return stan.with_diagnostics(
            assemble(year, parts, distribution.median, distribution), posteriors, total
        )

    def _least_squares(self, history: History, year: int) -> list[Part]:
        """The plain fit picks the usable broods, and gives the residuals that correlate the ages."""
        ricker = SpawnerRecruit(covariates=self.covariates, return_age=self.return_age)

        def one(column: Age | None) -> Part:
            if column and is_minor(history, column):  # its alpha would lie under the prior's bound
                return minor_age_mean(history, column, year)
            part = ricker.part(history, year, column)
            assert part.fit
            if len(part.fit.years) < FEWEST_BROODS + len(self.covariates):
                raise InsufficientData(
                    f"{subject(column)} needs at least {FEWEST_BROODS + len(self.covariates)} usable broods "
                    f"to fit, and has {len(part.fit.years)}."
                )
            return part

        return each_column(history, year, one)

    def _sample(
        self, history: History, year: int, part: Part, rng: np.random.Generator
    ) -> tuple[Part, stan.Posterior]:
        fit = part.fit
        assert fit and fit.next_x
        unit, shift = fit.x.mean(), log_shift(fit.observed)
        spawners = np.append(fit.x, fit.next_x) / unit
        terms = covariate_terms(
            self.covariates, history, np.append(fit.years, year), self.age_of(history, part.age)
        )
        table = np.array(list(terms.values())).reshape(len(terms), len(spawners)).T
        spread = table[:-1].std(axis=0)
        table = (table - table[:-1].mean(axis=0)) / spread
        data = {
            "N": len(fit.years),
            "log_recruits": np.log((fit.observed + shift) / unit),
            "log_spawners": np.log(spawners),
            "K": len(terms),
            "covariates": table,
            "error_ratio": self.spawner_error_ratio,
        }
        variables = ["log_alpha", "beta", "log_sigma", "location", *(["k"] if terms else [])]
        posterior = stan.sample("spawner_recruit_bayes", data, variables, self.draws, rng, 0.95)
        effects = posterior["k"] if terms else np.empty((len(posterior["beta"]), 0))
        estimates: dict[str, Floats] = {
            "intercept": posterior["log_alpha"],
            "beta": posterior["beta"] / unit,
            **dict(zip(terms, (effects / spread).T, strict=True)),
            "sigma": np.exp(posterior["log_sigma"]),
        }
        per_spawner = (
            posterior["log_alpha"].mean() - posterior["beta"].mean() * spawners + table @ effects.mean(axis=0)
        )
        warnings = list(part.warnings)
        if np.quantile(posterior["log_alpha"], 0.05) < math.log(1.1 * SMALLEST_ALPHA):
            warnings.append(
                f"{subject(part.age)} presses on the prior's bound of {SMALLEST_ALPHA} returns per spawner. "
                "Check that returns and spawners are in the same unit."
            )
        estimated = part._replace(
            parameters=[Parameter(name, d.mean(), d.std(), part.age) for name, d in estimates.items()],
            fit=fit._replace(fitted=np.maximum(fit.x * np.exp(per_spawner[:-1]) - shift, 0), statistics=None),
            warnings=warnings,
        )
        return estimated, posterior
