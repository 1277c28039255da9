"""Spawner-recruit curves by least squares."""

import math
from dataclasses import replace
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import AtMost, bounded_log_t
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.results.workings import Response
from salmoncast.domain.series import MATERIAL_SHARE, SPAWNERS, Floats, Ints
from salmoncast.domain.wording.notices import Kind
from salmoncast.models.regression.fit import fit_part
from salmoncast.models.regression.form import Form, Point
from salmoncast.models.regression.terms import SeriesTerm, Spawners, Term
from salmoncast.models.shared.by_age import each_column
from salmoncast.models.shared.log_regression import Design, coefficient, covariate_terms, log_regression
from salmoncast.models.shared.parents import Parents
from salmoncast.models.shared.part import Part, correlated_total
from salmoncast.models.shared.recency import current_ages
from salmoncast.models.shared.small_counts import log_shift
from salmoncast.models.shared.wording import subject
from salmoncast.models.spawner_recruit.broods import BroodModel, spawners_of

LARKIN_LAGS = 3
BETAS = frozenset({"beta", *(f"beta_{lag}" for lag in range(1, LARKIN_LAGS + 1))})
"""These are the slopes with their signs turned."""

NO_CROWDING = Kind(
    "no_crowding",
    "Returns per spawner do not fall as spawners rise, so the curve does not bend.",
    "{who} shows no crowding at high spawner counts, so beta is held at zero.",
)
RISING = NO_CROWDING.variant(
    "{who} shows no crowding at high spawner counts: beta is negative, so the curve rises ever more steeply."
)
NO_CURVE = Kind(
    "no_curve",
    "The spawners are the same in every year, so no curve can be fitted.",
    "{who} has no curve, since its spawners never vary.",
)


class SpawnerRecruit(BroodModel):
    """Assumes that returns follow one lasting curve in the number of spawners that produced them. It
    misleads when survival has changed, or when the spawners are far more or fewer than any seen before.

    The usual curve is Ricker's, in which each spawner leaves fewer offspring as the spawning grounds fill
    (Adkison 2002). Its forecast is the mean. The other curves give the median, and `ricker3` follows
    Brannian, Mathisen and McCaughran (1982). Covariates can raise or lower the curve.
    """

    title: ClassVar[str] = "spawner-recruit curve"
    name: Literal["spawner_recruit"] = "spawner_recruit"
    form: Literal["ricker", "ricker3", "power", "larkin"] = Field(
        default="ricker",
        description="The curve for returns R from spawners S, with beta at zero or more. "
        "`ricker`: ln(R / S) = a - beta S. `ricker3`: ln R = a + b ln S - beta S. `power`: "
        "ln R = a + b ln S. `larkin`: `ricker` with the spawners of the three years before as well.",
    )
    by_age: Literal["direct", "apportioned"] = Field(
        default="direct",
        description="`direct` fits each age's return. `apportioned` fits complete broods, and splits them "
        "by the mean age proportions.",
    )
    point: Point | None = Field(
        default=None,
        description="Given, the curve is fitted to the data as they are, as a `regression` with `terms` "
        "is, and beta may be negative. Without it, `ricker` gives the mean and the others the median.",
    )

    def check_run(self, history: History, year: int) -> None:
        self._parts(history, year)

    def forecast_run(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return correlated_total(year, self._parts(history, year), self._point)

    @property
    def _point(self) -> Point:
        return self.point or ("mean" if self.form == "ricker" else "median")

    def part(self, history: History, year: int, column: Age | None) -> Part:
        years = np.append(history.run.years, year)
        if column and self.by_age == "apportioned":
            return self._apportioned(history, years, column)
        return self._curve(history, years, column, history.run.at(years[:-1], column))

    def _parts(self, history: History, year: int) -> list[Part]:
        return each_column(history, year, lambda column: self.part(history, year, column))

    def _curve(
        self, history: History, years: Ints, column: Age | None, counts: Floats, spare_years: int = 0
    ) -> Part:
        age = self.age_of(history, column)
        if self.point:
            return self._as_regression(history, int(years[-1]), column, age, counts)
        broods = years - history.years_from_brood(age)
        spawners = spawners_of(history, broods, column)
        parents = Parents.of(spawners, counts)
        per_spawner = self.form in ("ricker", "larkin")
        terms = {} if per_spawner else {"log_spawners": parents.logs}
        if self.form != "power":
            terms["beta"] = -spawners
        predictors = {SPAWNERS: spawners}
        for lag in range(1, LARKIN_LAGS + 1) if self.form == "larkin" else ():
            earlier = spawners_of(history, broods, column, lag)
            terms[f"beta_{lag}"] = -earlier
            predictors[f"{SPAWNERS} of {lag} years before the brood"] = earlier
        covariates = covariate_terms(self.covariates, history, years, age)
        offset = parents.offset if per_spawner else None
        design = Design(
            years, terms, SPAWNERS, spawners, offset, predictors, covariates, parents.shift, spare_years
        )
        if parents.never_vary:
            part = self._fit(history, column, counts, replace(design, terms={}, offset=parents.offset))
            return part.warn(NO_CURVE(who=subject(history, column)))
        part = self._fit(history, column, counts, design)
        return part.warn(*parents.warnings(subject(history, column), SPAWNERS))

    def _as_regression(
        self, history: History, year: int, column: Age | None, age: Age, counts: Floats
    ) -> Part:
        per_spawner = self.form in ("ricker", "larkin")
        terms: dict[str, Term] = {} if per_spawner else {"log_spawners": Spawners(log=True)}
        for lag in range({"power": 0, "larkin": 1 + LARKIN_LAGS}.get(self.form, 1)):
            terms[f"beta_{lag}" if lag else "beta"] = Spawners(offset=-lag)
        terms |= {one.label: SeriesTerm.model_validate(one.model_dump()) for one in self.covariates}
        response: Response = "log_per_spawner" if per_spawner else "log"
        form = Form(terms=tuple(terms.values()), response=response, point=self._point)
        part = fit_part(form, history, year, column, age, counts)
        intercept, *slopes, sigma = part.parameters
        named = {
            name: one._replace(name=name, estimate=-one.estimate if name in BETAS else one.estimate)
            for name, one in zip(terms, slopes, strict=True)
        }
        part = part._replace(parameters=[intercept, *named.values(), sigma])
        rising = "beta" in named and named["beta"].estimate < 0
        return part.warn(RISING(who=subject(history, column))) if rising else part

    def _fit(self, history: History, column: Age | None, counts: Floats, design: Design) -> Part:
        """A negative beta would have returns grow exponentially, so the best fit then has it at zero."""
        if "beta" not in design.terms or coefficient(history, column, counts, design, "beta") >= 0:
            return log_regression(history, column, counts, design, self.form == "ricker")
        others = {name: values for name, values in design.terms.items() if name != "beta"}
        part = log_regression(history, column, counts, replace(design, terms=others), self.form == "ricker")
        estimates = list(part.parameters)
        estimates.insert(1 + list(design.terms).index("beta"), Parameter("beta", 0.0, None, column))
        return part._replace(parameters=estimates).warn(NO_CROWDING(who=subject(history, column)))

    def _apportioned(self, history: History, years: Ints, age: Age) -> Part:
        run = history.run
        ages = current_ages(replace(history, chosen_ages=None), int(years[-1]))
        table = np.column_stack([run.at(years[:-1] - age.total + other.total, other) for other in ages])
        means = np.array([run.mean(other) for other in ages])
        complete = np.isnan(table) @ means <= MATERIAL_SHARE * means.sum()
        recruits, own = np.where(complete, np.nansum(table, axis=1), np.nan), run.at(years[:-1], age)
        brood = self._curve(history, years, age, recruits, ages[-1].total - age.total)
        known = (recruits > 0) & ~np.isnan(own)
        shares = own[known] / recruits[known]
        if len(shares) < 2 or not shares.any():
            raise InsufficientData(f"Age {age} has returned in too few complete broods to have a share.")
        share = float(shares.mean())
        whole, fit = brood.distribution, brood.fit
        curve = whole.inner if isinstance(whole, AtMost) else whole
        assert isinstance(curve, StudentT) and fit
        # The share varies from brood to brood too. Its lognormal is centred so as to keep the point.
        spread = math.log1p(shares.var(ddof=1) * (1 + 1 / len(shares)) / share**2)
        mean = brood.point if self._point == "mean" else None
        scale, record = math.sqrt(curve.scale**2 + spread), fit.observed.max()
        distribution = bounded_log_t(curve.loc, scale, curve.df, curve.shift, record, mean).scaled(share)
        observed, fitted = run.at(fit.years, age), share * fit.fitted
        shift = log_shift(np.append(observed, fitted))
        errors = np.log((observed + shift) / (fitted + shift))
        return brood._replace(
            point=brood.point * share,
            distribution=distribution,
            parameters=[
                *brood.parameters,
                Parameter("share", share, shares.std(ddof=1) / len(shares) ** 0.5, age),
            ],
            fit=fit._replace(response="complete brood"),
            equation=None,  # it is of the brood, and not of this age
            residuals=(fit.years, np.nan_to_num(errors)),
        )
