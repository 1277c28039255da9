"""Returns as a steady share of spawners, smolts or hatchery releases."""

import math
from collections.abc import Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.results.forecast import Forecast, Parameter
from salmoncast.domain.series import SPAWNERS, Floats, Ints
from salmoncast.models.regression import averages
from salmoncast.models.shared.by_age import QuickModel, each_column
from salmoncast.models.shared.covariates import Covariate, covariate_inputs
from salmoncast.models.shared.log_regression import Design, log_regression
from salmoncast.models.shared.parents import Parents
from salmoncast.models.shared.part import Part, correlated_total
from salmoncast.models.shared.small_counts import log_shift
from salmoncast.models.shared.wording import subject

FEWEST_RATES = 3


class ReturnRate(QuickModel):
    """Assumes that a steady share of a brood's smolts, releases or spawners comes back at each age. It
    misleads when survival has changed, or when crowding lowers the rate of a large brood.

    The rate is the geometric mean of past rates, or another `statistic` of them.
    """

    title: ClassVar[str] = "return rate"
    name: Literal["return_rate"] = "return_rate"
    source: Covariate = Field(
        default=Covariate(series=SPAWNERS, timing="brood_year"), description="What the fish return from."
    )
    years: int | None = Field(
        default=None, ge=1, le=100, description="How many of the latest rates to use. By default, all."
    )
    statistic: averages.Statistic | None = Field(
        default=None,
        description="How the rates are averaged, as they are. Without it, the geometric mean is guarded "
        "against zeros and tiny counts.",
    )

    @model_validator(mode="after")
    def _enough_rates(self) -> Self:
        if self.years and self.years < FEWEST_RATES and not self.statistic:
            raise ValueError(f"`years` must be {FEWEST_RATES} or more, unless a `statistic` is given")
        return self

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        return correlated_total(year, parts, "mean" if self.statistic == "mean" else "median")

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
        if self.statistic:
            return self._averaged(self.statistic, years[:-1], source, counts, age, who)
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

    def _averaged(
        self,
        statistic: averages.Statistic,
        years: Ints,
        source: Floats,
        counts: Floats,
        age: Age | None,
        who: str,
    ) -> Part:
        """`source` ends with the value that is forecast from."""
        known = np.flatnonzero((source[:-1] > 0) & ~np.isnan(counts))
        if not len(known):
            raise InsufficientData(f"{who} has no year with both a return and its {self.source.series!r}.")
        rows = known[-(self.years or 0) :]
        rate = averages.average(counts[rows] / source[rows], statistic)
        point, parameters = rate * float(source[-1]), [Parameter("rate", rate, None, age)]
        notes = averages.tiny_in_logs(who, statistic, counts[rows], counts[known])
        rows = rows if len(rows) >= averages.FEWEST_ERRORS else known  # for the spread alone
        if (n := len(rows)) < averages.FEWEST_ERRORS:
            distribution = averages.assumed_distribution(point, counts[rows])
            return Part(age, point, distribution, parameters, warnings=[*notes, averages.ASSUMED(who=who)])
        shift = log_shift(np.append(counts[rows], point))
        errors = np.log((counts[rows] + shift) / (rate * source[rows] + shift))
        bias = min(float(errors.mean()), 0) if statistic == "mean" else 0.0  # a mean lies above the median
        scale = math.sqrt(np.mean((errors - bias) ** 2) * (n + 1) / (n - 1))
        record, mean = float(counts[known].max()), point if statistic == "mean" else None
        distribution = bounded_log_t(math.log(point + shift) + bias, scale, n - 1, shift, record, mean)
        return Part(age, point, distribution, parameters, None, notes, (years[rows], errors), n)
