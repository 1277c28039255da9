"""What models that forecast each age on its own share: the loop over ages, and the five-year mean."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import Floats, Series
from salmoncast.domain.wording.notices import Kind, Who
from salmoncast.fitting.cycles import strong_cycle
from salmoncast.models.shared.part import Part, correlated_total
from salmoncast.models.shared.recency import current_ages, is_minor, lapse_warnings, unaged_warnings

MEAN_YEARS = 5

RECENT_MEAN = Kind(
    "recent_mean",
    "An age is not fitted by the model, and gets the mean of its last years.",
    "{who} {why}, so it gets the mean of its last {years} years{which}.",
)


class QuickModel(Model):
    """A model that needs no random numbers, and whose parts take so little time that they are its check."""

    @abstractmethod
    def parts(self, history: History, year: int) -> Sequence[Part]: ...

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        return correlated_total(year, parts)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        return self.total(year, self.parts(history, year))

    def check(self, history: History, year: int) -> None:
        self.parts(history, year)


def each_age(history: History, year: int, forecast_age: Callable[[Age], Part]) -> list[Part]:
    """A refusal for a material age refuses the total. A minor age gets its five-year mean instead."""
    unaged = unaged_warnings(history, year)
    ages = current_ages(history, year)
    parts = []
    for age in ages:
        try:
            parts.append(forecast_age(age))
        except InsufficientData:
            if not is_minor(history, age):
                raise
            parts.append(minor_age_mean(history, age, year))
    parts[-1] = parts[-1].warn(*lapse_warnings(history, ages), *unaged)
    return parts


def each_column(history: History, year: int, forecast: Callable[[Age | None], Part]) -> list[Part]:
    """Each age, or the total where there are none."""
    return each_age(history, year, forecast) if history.ages else [forecast(None)]


def minor_age_mean(history: History, age: Age, year: int) -> Part:
    return recent_mean(history.run, age, year, "is minor and cannot be fitted", fewest=0)


def recent_mean(run: Series, age: Age, year: int, why: str, fewest: int = 2) -> Part:
    """The mean of an age's last five known years, with the t interval for one more of them."""
    return mean_of(run.at(np.arange(run.first_year, year), age), age, year, why, fewest)


def mean_of(past: Floats, age: Age, year: int, why: str, fewest: int = 2) -> Part:
    """`past` runs up to the year before. An age with a strong cycle is averaged along the year's own line."""
    period = strong_cycle(past)
    line = past[len(past) % period :: period].tolist()
    recent = [value for value in line if not math.isnan(value)][-MEAN_YEARS:]
    n, which = len(recent), f" on the same line of its {period}-year cycle" if period > 1 else ""
    if n < fewest:
        raise InsufficientData(
            f"Age {age} {why}, and its mean needs at least {fewest} years{which} before {year}; it has {n}."
        )
    mean = sum(recent) / max(n, 1)
    if n > 1:
        variance = sum((value - mean) ** 2 for value in recent) / (n - 1)
        distribution = StudentT(mean, math.sqrt(variance * (1 + 1 / n)), n - 1)
    else:
        distribution = StudentT(mean, mean)
    note = RECENT_MEAN(who=Who.of(age), why=why, years=n, which=which)
    return Part(age, mean, distribution, warnings=(note,))
