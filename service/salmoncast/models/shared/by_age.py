"""What models that forecast each age on its own share: the loop, the five-year mean and the total."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution, StudentT, sum_of
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import AgeForecast, Fit, Forecast, Parameter, PointStatistic
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import MATERIAL_SHARE, Floats, Ints, Series

CORRELATION_PRIOR_YEARS = 10
"""Correlations between ages shrink toward zero, as if this many more years had shown none."""


class Part(NamedTuple):
    """The forecast of one age, or of a run without ages."""

    age: Age | None
    point: float
    distribution: Distribution
    parameters: Sequence[Parameter] = ()
    fit: Fit | None = None
    warnings: Sequence[str] = ()
    residuals: tuple[Ints, Floats] | None = None
    """Return years, and the errors in them on the model's own scale."""


class QuickModel(Model):
    """A model that needs no random numbers, and whose parts take so little time that they are its check."""

    @abstractmethod
    def parts(self, history: History, year: int) -> Sequence[Part]: ...

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return correlated_total(year, self.parts(history, year))

    def check(self, history: History, year: int) -> None:
        self.parts(history, year)


def subject(age: Age | None) -> str:
    return f"Age {age}" if age else "The run"


def response(history: History, age: Age | None) -> str:
    """An axis label for what is forecast."""
    return f"age {age} {history.target}" if age else history.target


def is_minor(history: History, age: Age) -> bool:
    total = sum(history.run.mean(other) for other in history.ages)
    return total > 0 and history.run.mean(age) <= MATERIAL_SHARE * total


def each_age(history: History, year: int, forecast_age: Callable[[Age], Part]) -> list[Part]:
    """A refusal for a material age refuses the run. A minor age gets its five-year mean instead."""
    parts = []
    for age in history.ages:
        try:
            parts.append(forecast_age(age))
        except InsufficientData:
            if not is_minor(history, age):
                raise
            parts.append(minor_age_mean(history, age, year))
    return parts


def each_column(history: History, year: int, forecast: Callable[[Age | None], Part]) -> list[Part]:
    """Each age, or the run as a whole where it has none."""
    return each_age(history, year, forecast) if history.ages else [forecast(None)]


def minor_age_mean(history: History, age: Age, year: int) -> Part:
    return recent_mean(history.run, age, year, "is minor and cannot be fitted", fewest=0)


def recent_mean(run: Series, age: Age, year: int, why: str, fewest: int = 2) -> Part:
    """The mean of an age's last five known years, with the t interval for one more of them."""
    known = run.at(np.arange(run.first_year, year), age)
    recent = known[~np.isnan(known)][-5:].tolist()
    if len(recent) < fewest:
        raise InsufficientData(
            f"Age {age} {why}, and its mean needs at least {fewest} years before {year}; "
            f"it has {len(recent)}."
        )
    return mean_of(recent, age, why)


def mean_of(recent: Sequence[float], age: Age, why: str) -> Part:
    n = len(recent)
    mean = sum(recent) / max(n, 1)
    if n > 1:
        variance = sum((value - mean) ** 2 for value in recent) / (n - 1)
        distribution = StudentT(mean, math.sqrt(variance * (1 + 1 / n)), n - 1)
    else:
        distribution = StudentT(mean, mean)
    note = f"Age {age} {why}, so it gets the mean of its last {n} years."
    return Part(age, mean, distribution, warnings=(note,))


def log_shift(counts: Floats) -> float:
    """What to add before taking logs: nothing, unless there are zeros.

    It is then 5% of the mean. Adding one fish instead makes each zero an outlier that wrecks the variance.
    """
    if not (counts == 0).any():
        return 0.0
    return 0.05 * float(np.nanmean(counts)) or 1.0


def shift_warnings(age: Age | None, *shifts: float) -> tuple[str, ...]:
    if not any(shifts):
        return ()
    return (f"{subject(age)} has zeros in its data, so 5% of the mean was added before taking logs.",)


def normal_total(year: int, parts: Sequence[Part]) -> Forecast:
    """A normal total with summed variances, as Hyun et al. and Brannian et al. give it."""
    point = sum(part.point for part in parts)
    if len(parts) == 1:
        return assemble(year, parts, point, parts[0].distribution)
    return assemble(
        year, parts, point, StudentT(point, math.hypot(*(part.distribution.sd for part in parts)))
    )


def correlated_total(year: int, parts: Sequence[Part], statistic: PointStatistic = "median") -> Forecast:
    """The sum of the parts' own distributions, with the correlation of their residuals."""
    distribution = sum_of([part.distribution for part in parts], residual_correlation(parts))
    if statistic == "median" and len(parts) > 1:
        statistic = "sum_of_medians"
    return replace(
        assemble(year, parts, sum(part.point for part in parts), distribution), point_statistic=statistic
    )


def assemble(year: int, parts: Sequence[Part], point: float, distribution: Distribution) -> Forecast:
    return Forecast(
        year,
        point,
        distribution,
        ages=[AgeForecast(part.age, part.point, part.distribution) for part in parts if part.age],
        parameters=[parameter for part in parts for parameter in part.parameters],
        warnings=[warning for part in parts for warning in part.warnings],
        fits=[part.fit for part in parts if part.fit],
    )


def residual_correlation(parts: Sequence[Part]) -> Floats:
    known = {i: part.residuals for i, part in enumerate(parts) if part.residuals}
    if len(known) < 2:
        return np.eye(len(parts))
    years = np.unique(np.concatenate([years for years, _ in known.values()]))
    unit = np.zeros((len(parts), len(years)))
    for i, (own_years, errors) in known.items():
        unit[i, np.searchsorted(years, own_years)] = errors / (math.sqrt(errors @ errors) or 1)
    correlation: Floats = unit @ unit.T * len(years) / (len(years) + CORRELATION_PRIOR_YEARS)
    np.fill_diagonal(correlation, 1)
    return correlation
