"""What a memo is about: a forecast with what was asked of it, and the figures that are derived from both."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.fishery.harvest import Fishery, HarvestRisk, Outlook, risk_for
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.fishery.so_far import SoFar
from salmoncast.domain.measure import FISHABLE
from salmoncast.domain.results.result import AgeEstimate, ForecastResult, PastRun
from salmoncast.domain.series import RETURNS
from salmoncast.reports.words.numbers import Quantity

PERCENTILES = (10, 25, 50, 75, 90)
RECENT_YEARS = 10
SMALLEST_VISIBLE = 0.005
REPORTED_RISKS = (0.1, 0.25, 0.5)


@dataclass(frozen=True)
class Stamp:
    """When a result was made, where it came from, and its standing."""

    date: dt.date
    source: str
    """Such as "Job 4f1c" or "File taku.csv"."""
    status: str | None = None
    """Whether it was issued, for the kinds of result that can be."""

    @property
    def byline(self) -> list[str]:
        return [long_date(self.date), self.source, *([self.status] if self.status else [])]


def long_date(date: dt.date) -> str:
    return f"{date:%B} {date.day}, {date.year}"


class Recent(NamedTuple):
    """The years that a forecast is set beside."""

    last: PastRun
    mean: float
    years: list[int]
    """Those that are known, of the ten up to the last. A pink run keeps to its own line."""

    @classmethod
    def of(cls, history: Sequence[PastRun], year: int) -> "Recent | None":
        earlier = [run for run in history if run.year < year and not (run.line and (year - run.year) % 2)]
        if not earlier:
            return None
        last = max(earlier, key=lambda run: run.year)
        runs = [run for run in earlier if run.year > last.year - RECENT_YEARS]
        return cls(last, fmean(run.value for run in runs), sorted(run.year for run in runs))

    @property
    def mean_name(self) -> str:
        if self.last.line:
            return f"{self.last.line}-year mean"
        return "ten-year mean" if len(self.years) == RECENT_YEARS else f"{len(self.years)}-year mean"


def visible_ages(result: ForecastResult) -> list[AgeEstimate]:
    """Those that are large enough to show in a plot or a summary."""
    return [age for age in result.ages if abs(age.point) >= SMALLEST_VISIBLE * abs(result.point)]


@dataclass(frozen=True)
class Subject:
    """The forecast of one stock, or of a total."""

    name: str
    result: ForecastResult
    distribution: Distribution
    goal_distribution: Distribution | None = None
    """That of the ages which the targets count, where they are not the forecast's."""
    answers_goal: bool = True
    """False where the goal counts ages that the model could not forecast."""
    targets: Targets = field(default_factory=Targets)
    ages: Sequence[str] | None = None
    """Those that were asked for; None for all."""
    plan: HarvestRisk | None = None
    """A planned catch that the memo was asked to show."""

    @property
    def quantity(self) -> Quantity:
        return Quantity.of(self.result.measure, self.result.provenance.model)

    @property
    def recent(self) -> Recent | None:
        return Recent.of(self.result.history, self.result.year)

    @property
    def percentiles(self) -> dict[int, float]:
        return {p: float(self.distribution.quantile(p / 100)) for p in PERCENTILES}

    @cached_property
    def for_goal(self) -> Distribution | None:
        """The forecast of the fish that the goal counts; None if there is no goal or this cannot say."""
        quantity = self.quantity
        other_series = quantity.measure == "index" and quantity.series != RETURNS
        if not self.targets.escapement_goal or quantity.measure == "harvest" or other_series:
            return None
        return (self.goal_distribution or self.distribution) if self.answers_goal else None

    @property
    def fishing(self) -> tuple[float, float]:
        """The error in a catch and the losses after it, as the request or else the stock gave them."""
        terms = self.result.rule or self.targets
        return (terms.catch_cv, terms.loss_rate) if self.quantity.measure in FISHABLE else (0, 0)

    @property
    def goal_outlook(self) -> Outlook | None:
        """The odds of the goal as the forecast stands, with nothing taken from it."""
        goal = self.targets.escapement_goal
        if not (goal and self.for_goal):
            return None
        return Fishery(self.for_goal, goal, *self.fishing, SoFar.of(self.result, self.for_goal)).at_catch(0)

    @cached_property
    def risks(self) -> list[HarvestRisk]:
        """One for each accepted risk; none where no catch can be taken from what is counted."""
        goal = self.targets.escapement_goal
        if not (goal and self.for_goal and self.quantity.measure in FISHABLE):
            return []
        return [
            risk_for(self.result, self.for_goal, goal, [0], [], risk, *self.fishing)
            for risk in REPORTED_RISKS
        ]


@dataclass(frozen=True)
class BatchStock:
    """One stock of a batch, with its forecast or the reason that it has none."""

    id: str
    name: str
    species: str | None
    job: str | None
    status: str
    issued: bool
    subject: Subject | None
    error: str | None
