"""The Taku's alternative method, with its posterior from Stan."""

from dataclasses import dataclass
from functools import reduce
from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast import stan
from salmoncast.domain.age import Age
from salmoncast.domain.bounded import TIMES_THE_RECORD, bounded_log_t
from salmoncast.domain.distribution import StudentT, Tabulated
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice, Who
from salmoncast.domain.wording.words import joined
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.models.shared.by_age import each_age, recent_mean
from salmoncast.models.shared.log_regression import check_within_reason, drift_warnings
from salmoncast.models.shared.part import Part, assemble
from salmoncast.models.shared.recency import is_minor
from salmoncast.models.shared.sampled import SampledModel
from salmoncast.models.shared.small_counts import (
    floor_of,
    kept_above_none,
    log_predictor,
    recent_level,
    shift_to,
    tempered,
    tempering,
)
from salmoncast.models.shared.wording import AT_PRIOR_BOUND, shift_warnings
from salmoncast.models.sibling.latent_counts import LatentCounts
from salmoncast.models.sibling.pairs import NO_SIBLING, Pairs, Predictor, SiblingTable
from salmoncast.models.sibling.power import SiblingPower

INTERCEPT_LIMIT, STEEPEST = 10.0, 2.0
"""The priors of Bernard and Jones: the intercept within this limit, and the slope from 0 to this."""
BINDING = 0.05
"""The limit binds when it would cut off more than this share of the intercept's posterior."""
FEWEST_TOTALS = 4

BOUNDS_WIDENED = AT_PRIOR_BOUND.variant(
    "The bounds on age {age}'s intercept would bind, so they were widened."
)
SLOPE_HELD = AT_PRIOR_BOUND.variant(
    "Age {age}'s data suggest a slope of {slope:.2f}, but its prior holds it to 0-2."
)
MINOR_AGE = Kind(
    "minor_age_least_squares",
    "A Bayesian model fitted a minor age without sampling.",
    "{who} is minor, so it is fitted by least squares.",
)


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
        past, coming, x_shift = log_predictor(pairs.x, pairs.next_x)
        shift = float(shift_to(floor_of(pairs.y), pairs.y))
        y = np.log(pairs.y + shift)
        design = np.column_stack([np.ones(len(y)), past - past.sum() / max(len(y), 1)])
        plain = least_squares(design, y, f"Age {pairs.age}")
        level, slope = plain.coefficients
        location, record = level + np.clip(slope, 0, STEEPEST) * (coming - past.mean()), pairs.y.max()
        rough = bounded_log_t(location, np.sqrt(plain.mse), plain.df, shift, record)
        check_within_reason(f"Age {pairs.age}", rough, record, pairs.next_x / pairs.x.max())
        return cls(pairs, np.append(past, coming), y, float(x_shift), shift, plain)

    @property
    def squared_errors(self) -> float:
        kept = tempering(self.plain.residuals, self.pairs.y, floor_of(self.pairs.y))
        return float(kept * self.plain.mse * self.plain.df)

    @property
    def centre(self) -> float:
        return float(self.x[:-1].mean()) or 1e-9  # the Stan program divides by it

    @property
    def limit(self) -> float:
        """The paper's bound on the intercept, or one that cannot bind where that one would."""
        (level, slope), df = self.plain.coefficients, self.plain.df
        slopes = np.linspace(0, STEEPEST, 401)
        log_density = -(df + 1) / 2 * np.log1p(((slopes - slope) / max(self.plain.se[1], 1e-9)) ** 2 / df)
        outside = np.abs(level - slopes * self.centre) > INTERCEPT_LIMIT
        binds = special.softmax(log_density) @ outside > BINDING
        return INTERCEPT_LIMIT + (float(abs(level)) + STEEPEST * abs(self.centre) if binds else 0)

    @property
    def warnings(self) -> list[Notice]:
        age, slope = self.pairs.age, self.plain.coefficients[1]
        notes = [*shift_warnings(Who.of(age), self.x_shift, self.shift), *self.pairs.warnings]
        if self.limit > INTERCEPT_LIMIT:
            notes.append(BOUNDS_WIDENED(age=age))
        if not 0 < slope < STEEPEST:
            notes.append(SLOPE_HELD(age=age, slope=slope))
        return notes


class SiblingBayes(SampledModel):
    """Assumes that each age is a power of its brood's younger returns, and that the total will miss by about
    as much as it has before. It misleads when survival or the age at maturity has changed since the early
    years, which count as much as recent ones.

    This is the Bayesian method for Taku River Chinook (Bernard and Jones 2014), run in Stan. It draws many
    curves that fit the data, and for each one scales next year's total by an error like those that the
    curve made in past years.
    """

    title: ClassVar[str] = "Bayesian sibling regression"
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
        regressions, parts, years, latents = self._prepare(history, year)
        posterior = self._sample(regressions, latents, rng)
        n = len(posterior["level"])
        # The sums below go a year at a time, whose draws fit the processor's cache. Only latent totals vary.
        fitted_totals = np.zeros((n, len(years)), order="F")
        totals = np.zeros((n if latents else 1, len(years)), order="F")
        medians, draws = np.zeros(n), {}
        for i, one in enumerate(regressions):
            age = one.pairs.age
            x, y, shift = latents.logs(posterior["z"], i) if latents else (one.x, one.y, one.shift)
            level, slope, centred = (
                posterior["level"][:, i].copy(),
                posterior["slope"][:, i].copy(),
                x - one.centre,
            )
            _, rows, columns = np.intersect1d(one.pairs.years, years, return_indices=True)
            for row, column in zip(rows, columns, strict=True):
                fitted_totals[:, column] += _counts(level + slope * centred[..., row], shift)
            totals[:, columns] += _counts(y[..., rows], shift)
            coming = level + slope * centred[..., -1]
            coming += kept_above_none(coming.mean(), shift, recent_level(one.pairs.y)) - coming.mean()
            medians += _counts(coming, shift)
            sigma = np.exp(-posterior["log_precision"][:, i] / 2)
            draws[age] = np.exp(coming + sigma * rng.standard_normal(n))
            estimates = {"intercept": level - slope * one.centre, "slope": slope, "sigma": sigma}
            rises = slope @ centred / n if latents else slope.mean() * centred
            line = _counts(level.mean() + rises[:-1], shift)
            parts[age] = parts[age]._replace(
                parameters=[Parameter(name, d.mean(), d.std(), age) for name, d in estimates.items()],
                fit=one.pairs.fit(history, line, True, {"n": len(line), "terms": 2}),
            )
            draws[age] = np.maximum(draws[age] - shift, np.finfo(float).eps * draws[age])
        fitted = _with_past_errors(medians, fitted_totals, totals, rng)
        # The method forecasts the total, so in each draw the ages share it out in their own proportions.
        scale = fitted / sum(draws.values())
        draws = {
            age: draws[age] * scale if age in draws else part.distribution.sample(n, rng)
            for age, part in parts.items()
        }
        for age in (one.pairs.age for one in regressions):
            own = Tabulated.from_draws(draws[age])
            parts[age] = parts[age]._replace(point=own.median, distribution=own)
        total = np.sum(list(draws.values()), axis=0)
        distribution = Tabulated.from_draws(total)
        forecast = assemble(year, list(parts.values()), distribution.median, distribution)
        return stan.with_diagnostics(forecast, [posterior], total)

    def _prepare(
        self, history: History, year: int
    ) -> tuple[list[_Regression], dict[Age, Part], Ints, LatentCounts | None]:
        """The regressions, a first part for every age, the years of whole fitted totals, and the latents."""
        common = not self.measurement_error if self.common_years is None else self.common_years
        table = SiblingTable(history, year, self.predictor, common)
        regressions = []

        def first_part(age: Age) -> Part:
            if not table.siblings[age]:
                return recent_mean(history.run, age, year, NO_SIBLING)
            if is_minor(history, age):  # the sampler would spend most of its time on these
                part = SiblingPower().part(history, year, table.pairs(age))
                return part.warn(MINOR_AGE(who=Who.of(age)))
            one = _Regression.of(table.pairs(age))
            regressions.append(one)
            doubts = drift_warnings(Who.of(age), one.plain.residuals)
            return Part(
                age,
                0.0,
                StudentT(0, 0),
                warnings=one.warnings,
                residuals=(one.pairs.years, one.plain.residuals),
                years=len(one.y),
                doubts=doubts,
            )

        parts = {part.age: part for part in each_age(history, year, first_part) if part.age}
        if not regressions:
            raise InsufficientData(
                joined(
                    " ",
                    [self.named, "needs a major age with a younger sibling in the data, and none has one."],
                )
            )
        years = reduce(np.intersect1d, (one.pairs.years for one in regressions))
        if len(years) < FEWEST_TOTALS:
            raise InsufficientData(
                f"The interval needs at least {FEWEST_TOTALS} years in which every age is fitted, "
                f"and there are {len(years)}."
            )
        pairs = [one.pairs for one in regressions]
        return (
            regressions,
            parts,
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
            return stan.sample("sibling_bayes_latent", data, [*variables, "z"], self.draws, rng)
        data |= {
            "n": years,
            "spread": [len(one.y) * one.x[:-1].var() for one in regressions],
            "fitted_level": [one.plain.coefficients[0] for one in regressions],
            "fitted_slope": [one.plain.coefficients[1] for one in regressions],
            "residual": [one.squared_errors for one in regressions],
        }
        return stan.sample("sibling_bayes", data, variables, self.draws, rng)


def _counts(logs: Floats, shift: float) -> Floats:
    return np.maximum(np.exp(logs) - shift, 0) if shift else np.exp(logs)


def _with_past_errors(medians: Floats, fitted: Floats, observed: Floats, rng: np.random.Generator) -> Floats:
    """Next year's summed `medians`, over a draw from the lognormal of the past ratios of fitted to observed.

    Each array has a row for each draw, and `fitted` is overwritten. A year without fish has no ratio, so all
    are shifted as counts are.
    """
    typical = observed.mean(axis=0)
    floor = floor_of(typical)
    shift = float(shift_to(floor, typical))
    ratios = np.divide(np.add(fitted, shift, out=fitted), observed + shift, out=fitted)
    if shift:
        ratios = np.exp(tempered(np.log(ratios), typical, floor))
    mean = ratios.mean(axis=1)
    ratios -= mean[:, None]
    variance = np.log1p(np.einsum("ij,ij->i", ratios, ratios) / (len(typical) - 1) / mean**2)
    total = (medians + shift) / rng.lognormal(np.log(mean) - variance / 2, np.sqrt(variance)) - shift
    return np.asarray(np.clip(total, 0, TIMES_THE_RECORD * max(typical.max(), np.median(medians))))
