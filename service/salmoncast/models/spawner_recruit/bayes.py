"""The Ricker curve with covariates, in Stan."""

import math
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast import stan
from salmoncast.domain.age import Age
from salmoncast.domain.bounded import LARGEST_LOG, TIMES_THE_RECORD
from salmoncast.domain.distribution import Tabulated, correlated_scores
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.series import Floats
from salmoncast.models.shared.by_age import each_column, minor_age_mean
from salmoncast.models.shared.log_regression import SKEWED, covariate_terms
from salmoncast.models.shared.part import Part, assemble, residual_correlation
from salmoncast.models.shared.recency import is_minor
from salmoncast.models.shared.sampled import SampledModel
from salmoncast.models.shared.small_counts import (
    floor_of,
    kept_above_none,
    log_shift,
    recent_level,
    tempering,
)
from salmoncast.models.shared.wording import AT_PRIOR_BOUND, subject
from salmoncast.models.spawner_recruit.broods import BroodModel
from salmoncast.models.spawner_recruit.curves import NO_CROWDING, SpawnerRecruit

FEWEST_BROODS = 10
"""With fewer, the flat prior on alpha lets the sampler wander off into the posterior's heavy tail."""
SMALLEST_ALPHA = 0.01
"""The prior's bound, in returns per spawner."""
SMALLEST_SIGMA = 1e-6
MOSTLY = 0.9
"""With more than this share of its broods under the bound, the prior would decide an age's forecast."""


class SpawnerRecruitBayes(BroodModel, SampledModel):
    """Assumes that returns follow one lasting Ricker curve in their spawners, raised or lowered by any
    covariates. It misleads when survival has changed, or when the spawners are unlike any seen before.

    This is the Bayesian method for Southeast Alaska pink salmon (Adkison 2002), run in Stan. It draws many
    curves that fit the data, so the forecast allows for not knowing which is right. Each age gets its own
    curve, and the priors are flat.
    """

    title: ClassVar[str] = "Bayesian spawner-recruit curve"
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
                draws[i] = _counts(part, posterior, draws[i])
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
                    f"{subject(history, column)} needs at least {FEWEST_BROODS + len(self.covariates)} "
                    f"usable broods to fit, and has {len(part.fit.years)}."
                )
            if np.ptp(part.fit.x) == 0 or part.parameters[-1].estimate < SMALLEST_SIGMA:
                raise InsufficientData(
                    f"{subject(history, column)} has spawners that never vary, or fits them without error, "
                    "so there is nothing to sample. Use `spawner_recruit`."
                )
            if (part.fit.observed < SMALLEST_ALPHA * part.fit.x).mean() > MOSTLY:
                raise InsufficientData(
                    f"{subject(history, column)} nearly always has under {SMALLEST_ALPHA} returns per "
                    "spawner, which the prior rules out. Check that both are in the same unit."
                )
            return part._replace(  # without what is true only of the plain fit
                warnings=[note for note in part.warnings if note.kind is not NO_CROWDING],
                doubts=[note for note in part.doubts if note.kind is not SKEWED],
            )

        return each_column(history, year, one)

    def _sample(
        self, history: History, year: int, part: Part, rng: np.random.Generator
    ) -> tuple[Part, stan.Posterior]:
        fit = part.fit
        assert fit and fit.next_x
        unit, shift = fit.x.mean(), log_shift(fit.observed)
        spawners = (np.append(fit.x, fit.next_x) + log_shift(fit.x)) / unit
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
        posterior = stan.sample("spawner_recruit_bayes", data, variables, self.draws, rng)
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
        fitted = (unit * spawners * np.exp(per_spawner))[:-1] - shift
        warnings = list(part.warnings)
        if np.quantile(posterior["log_alpha"], 0.05) < math.log(1.1 * SMALLEST_ALPHA):
            warnings.append(AT_PRIOR_BOUND(who=subject(history, part.age), bound=SMALLEST_ALPHA))
        estimated = part._replace(
            parameters=[Parameter(name, d.mean(), d.std(), part.age) for name, d in estimates.items()],
            fit=fit._replace(fitted=np.maximum(fitted, 0), statistics=None),
            warnings=warnings,
        )
        return estimated, posterior


def _counts(part: Part, posterior: stan.Posterior, scores: Floats) -> Floats:
    """The return in each draw, given its standard normal score. Stan works in mean escapements."""
    fit = part.fit
    assert fit and part.residuals
    kept = tempering(part.residuals[1], fit.observed, floor_of(fit.observed))
    shift, location = log_shift(fit.observed), posterior["location"] + math.log(fit.x.mean())
    location += kept_above_none(location.mean(), shift, recent_level(fit.observed)) - location.mean()
    logs = location + np.sqrt(kept) * np.exp(posterior["log_sigma"]) * scores
    counts = np.exp(np.minimum(logs, LARGEST_LOG)) - shift
    return np.asarray(np.clip(counts, 0, TIMES_THE_RECORD * max(fit.observed.max(), np.median(counts))))
