"""Regressions on outside predictors: covariates, smolts and hatchery releases."""

from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.series import SPAWNERS
from salmoncast.models.shared.by_age import Part, QuickModel, each_column, subject
from salmoncast.models.shared.covariates import Covariate, Covariates, covariate_inputs
from salmoncast.models.shared.log_regression import Design, covariate_terms, log_regression


class Regression(QuickModel):
    """The log of the total as a straight line in covariates, such as a juvenile survey's catch."""

    name: Literal["regression"] = "regression"
    covariates: Covariates = Field(min_length=1)

    def inputs(self) -> Inputs:
        return covariate_inputs(self.covariates)

    def parts(self, history: History, year: int) -> list[Part]:
        years = np.append(history.run.years, year)
        only_age = history.ages[0] if len(history.ages) == 1 else None
        terms = covariate_terms(self.covariates, history, years, only_age)
        design = Design(years, terms, *next(iter(terms.items())))
        return [log_regression(history, only_age, history.totals(years[:-1]), design)]


class ReturnRate(QuickModel):
    """Each age as a rate on the smolts, releases or spawners of its brood (the past geometric mean)."""

    name: Literal["return_rate"] = "return_rate"
    source: Covariate = Field(
        default=Covariate(series=SPAWNERS, timing="brood_year"), description="What the fish return from."
    )
    years: int | None = Field(
        default=None, ge=3, le=100, description="Use only the latest rates; default all."
    )

    def inputs(self) -> Inputs:
        return covariate_inputs([self.source])

    def parts(self, history: History, year: int) -> list[Part]:
        return each_column(history, year, lambda age: self._part(history, year, age))

    def _part(self, history: History, year: int, age: Age | None) -> Part:
        if self.source.value_for(history, year, age) <= 0:
            raise InsufficientData(f"{subject(age)} in {year} has no {self.source.series!r} to return from.")
        years = np.append(history.run.years, year)
        source, counts = self.source.values(history, years, age), history.run.at(years[:-1], age)
        empty = int(np.sum((source[:-1] <= 0) & ~np.isnan(counts)))
        offset = np.log(np.where(source > 0, source, np.nan))
        if self.years:
            latest = np.flatnonzero(~np.isnan(counts + offset[:-1]) & (years[:-1] < year))[-self.years :]
            counts = np.where(np.isin(np.arange(len(counts)), latest), counts, np.nan)
        part = log_regression(history, age, counts, Design(years, {}, self.source.series, source, offset))
        log_rate, sigma = part.parameters
        rate = float(np.exp(log_rate.estimate))
        notes = [f"{subject(age)} leaves out {empty} years with no {self.source.series!r}."] if empty else []
        return part._replace(
            parameters=[log_rate._replace(name="rate", estimate=rate, se=rate * (log_rate.se or 0)), sigma],
            warnings=[*part.warnings, *notes],
        )
