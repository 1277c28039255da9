"""Regressions on outside predictors: covariates, smolts and hatchery releases."""

from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.series import SPAWNERS
from salmoncast.fitting.cycles import strong_cycle
from salmoncast.models.shared.by_age import QuickModel, each_column
from salmoncast.models.shared.covariates import Covariate, Covariates, covariate_inputs
from salmoncast.models.shared.log_regression import Design, covariate_terms, log_regression
from salmoncast.models.shared.parents import Parents
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.recency import current_ages, lapse_warnings, whole_totals
from salmoncast.models.shared.wording import CYCLE_FOLLOWED, counted, subject

OWN_LINE = CYCLE_FOLLOWED.variant(
    "The {counted} has a {period}-year cycle that the covariates miss, so the fit keeps to this year's line."
)


class Regression(QuickModel):
    """Assumes that the total rises or falls by a steady percentage with each covariate, such as a juvenile
    survey's catch. It misleads when that link has changed, or was found by trying many covariates.

    It is a straight line through the log of the total, and needs no ages.
    """

    title: ClassVar[str] = "covariate regression"
    name: Literal["regression"] = "regression"
    covariates: Covariates = Field(min_length=1, description="The predictors, each with its timing.")

    def inputs(self) -> Inputs:
        return covariate_inputs(self.covariates)

    def parts(self, history: History, year: int) -> list[Part]:
        years = np.append(history.run.years, year)
        only_age = history.ages[0] if len(history.ages) == 1 else None
        terms = covariate_terms(self.covariates, history, years, only_age)
        design = Design(years, {}, *next(iter(terms.items())), covariates=terms)
        ages = current_ages(history, year)
        totals = whole_totals(history, years[:-1], ages)
        part = log_regression(history, only_age, totals, design)
        if (period := _cycle_in_errors(part)) > 1:
            own_line = np.where((year - years[:-1]) % period == 0, totals, np.nan)
            part = log_regression(history, only_age, own_line, design).warn(
                OWN_LINE(counted=counted(history), period=period)
            )
        return [part.warn(*lapse_warnings(history, ages))]


def _cycle_in_errors(part: Part) -> int:
    """Its period, or 1."""
    assert part.residuals
    years, errors = part.residuals
    ratios = np.full(np.ptp(years) + 1, np.nan)
    ratios[years - years[0]] = np.exp(errors)
    period = strong_cycle(ratios)
    return 1 if (np.diff(years) % period == 0).all() else period


class ReturnRate(QuickModel):
    """Assumes that a steady share of a brood's smolts, releases or spawners comes back at each age. It
    misleads when survival has changed, or when crowding lowers the rate of a large brood.

    The rate is the geometric mean of past rates.
    """

    title: ClassVar[str] = "return rate"
    name: Literal["return_rate"] = "return_rate"
    source: Covariate = Field(
        default=Covariate(series=SPAWNERS, timing="brood_year"), description="What the fish return from."
    )
    years: int | None = Field(
        default=None, ge=3, le=100, description="How many of the latest rates to use. By default, all."
    )

    def inputs(self) -> Inputs:
        return covariate_inputs([self.source])

    def parts(self, history: History, year: int) -> list[Part]:
        return each_column(history, year, lambda age: self._part(history, year, age))

    def _part(self, history: History, year: int, age: Age | None) -> Part:
        who, name = subject(history, age), self.source.series
        if self.source.value_for(history, year, age) <= 0:
            raise InsufficientData(f"{who} in {year} has no {name!r} to return from.")
        years = np.append(history.run.years, year)
        source, counts = self.source.values(history, years, age), history.run.at(years[:-1], age)
        if self.years:
            known = (source[:-1] >= 0) & (counts + source[:-1] > 0) & (years[:-1] < year)
            latest = np.flatnonzero(known)[-self.years :]
            counts = np.where(np.isin(np.arange(len(counts)), latest), counts, np.nan)
        parents = Parents.of(source, counts)
        design = Design(years, {}, name, source, parents.offset, {name: source}, shift=parents.shift)
        part = log_regression(history, age, counts, design)
        log_rate, sigma = part.parameters
        rate = float(np.exp(log_rate.estimate))
        estimates = [log_rate._replace(name="rate", estimate=rate, se=rate * (log_rate.se or 0)), sigma]
        return part._replace(parameters=estimates).warn(*parents.warnings(who, name))
