"""Spawner-recruit curves by least squares."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast, Parameter
from salmoncast.domain.history import History
from salmoncast.domain.series import MATERIAL_SHARE, SPAWNERS, Floats, Ints
from salmoncast.models.shared.by_age import Part, correlated_total, each_column
from salmoncast.models.shared.log_regression import Design, covariate_terms, log_regression
from salmoncast.models.spawner_recruit.broods import (
    BroodModel,
    empty_brood_warnings,
    log_spawners,
    spawners_of,
)

LARKIN_LAGS = 3


class SpawnerRecruit(BroodModel):
    """Returns as a curve in the spawners that produced them, with any covariates.

    `ricker` follows Adkison (2002), and its point is the mean. The other forms give the median; `ricker3`
    follows Brannian, Mathisen and McCaughran (1982).
    """

    name: Literal["spawner_recruit"] = "spawner_recruit"
    form: Literal["ricker", "ricker3", "power", "larkin"] = Field(
        default="ricker",
        description="`ricker`: ln(R / S) = a - beta S. `ricker3`: ln R = a + b ln S - beta S. `power`: "
        "ln R = a + b ln S. `larkin`: `ricker` with the spawners of the three years before as well.",
    )
    by_age: Literal["direct", "apportioned"] = Field(
        default="direct",
        description="`direct` fits each age's return. `apportioned` fits complete broods, and splits them "
        "by the mean age proportions.",
    )

    def check_run(self, history: History, year: int) -> None:
        self._parts(history, year)

    def forecast_run(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return correlated_total(
            year, self._parts(history, year), "mean" if self.form == "ricker" else "median"
        )

    def part(self, history: History, year: int, column: Age | None) -> Part:
        years = np.append(history.run.years, year)
        if column and self.by_age == "apportioned":
            return self._apportioned(history, years, column)
        return self._curve(history, years, column, history.run.at(years[:-1], column))

    def _parts(self, history: History, year: int) -> list[Part]:
        return each_column(history, year, lambda column: self.part(history, year, column))

    def _curve(self, history: History, years: Ints, column: Age | None, counts: Floats) -> Part:
        age = self.age_of(history, column)
        broods = years - age.total
        spawners = spawners_of(history, broods, column)
        logs = log_spawners(spawners)
        terms = {"log_spawners": logs} if self.form in ("ricker3", "power") else {}
        if self.form != "power":
            terms["beta"] = -spawners
        if self.form == "larkin":
            for lag in range(1, LARKIN_LAGS + 1):
                terms[f"beta_{lag}"] = -spawners_of(history, broods, column, lag)
        offset = None if "log_spawners" in terms else logs
        terms |= covariate_terms(self.covariates, history, years, age)
        design = Design(years, terms, SPAWNERS, spawners, offset)
        part = log_regression(history, column, counts, design, point_is_mean=self.form == "ricker")
        return part._replace(warnings=[*part.warnings, *empty_brood_warnings(column, spawners, counts)])

    def _apportioned(self, history: History, years: Ints, age: Age) -> Part:
        run = history.run
        table = np.column_stack([run.at(years[:-1] - age.total + other.total, other) for other in run.ages])
        means = np.array([run.mean(other) for other in run.ages])
        complete = np.isnan(table) @ means <= MATERIAL_SHARE * means.sum()
        recruits, own = np.where(complete, np.nansum(table, axis=1), np.nan), run.at(years[:-1], age)
        brood = self._curve(history, years, age, recruits)
        known = (recruits > 0) & ~np.isnan(own)
        shares = own[known] / recruits[known]
        if len(shares) < 2 or not shares.any():
            raise InsufficientData(f"Age {age} has returned in too few complete broods to have a share.")
        share = float(shares.mean())
        whole, fit = brood.distribution, brood.fit
        assert isinstance(whole, StudentT) and fit
        # The share varies from brood to brood too. Its lognormal is centred so as to keep the point.
        spread = math.log1p(shares.var(ddof=1) * (1 + 1 / len(shares)) / share**2)
        distribution = replace(whole, scale=math.sqrt(whole.scale**2 + spread)).scaled(share)
        floor = 0.05 * run.mean(age)
        errors = np.log((run.at(fit.years, age) + floor) / (share * fit.fitted + floor))
        return brood._replace(
            point=brood.point * share,
            distribution=distribution,
            parameters=[
                *brood.parameters,
                Parameter("share", share, shares.std(ddof=1) / len(shares) ** 0.5, age),
            ],
            fit=fit._replace(response="complete brood"),
            residuals=(fit.years, np.nan_to_num(errors)),
        )
