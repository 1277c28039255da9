"""What a catch would mean for the escapement, given the forecast of the run.

escapement = (run - catch x error) x (1 - loss rate), where the error is lognormal with a mean of 1.

In a season whose catch is counted, a plan is the further catch. The fish still to come then take the place
of the run, and those that have escaped are added.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pydantic import ConfigDict, Field

from salmoncast.domain.distribution import SCORES, Distribution
from salmoncast.domain.fishery.management import EscapementGoal
from salmoncast.domain.fishery.so_far import SoFar
from salmoncast.domain.results.records import Record, Warned
from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.results.season_result import ABOUT_THE_CATCH
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind

CURVE_STEPS = 40
HALVINGS = 50
"""Of the search for the largest safe catch."""

RISK_WITHOUT_CATCH = Kind(
    "risk_without_catch",
    "The risk of missing the goal is over the accepted one even with no fishing.",
    "With no catch at all, the risk of missing the goal is {risk:.1%}.",
)
GOAL_AGES_ONLY = Kind(
    "goal_counts_other_ages",
    "The stock's goal counts other ages than the forecast, and is answered on its own ages.",
    "The stock's goal counts ages {ages:list}, so these odds and catches are of those ages alone.",
)
GOAL_MET = Kind(
    "goal_already_met",
    "Enough fish have escaped to meet the goal whatever is caught.",
    "The fish that have escaped already meet the goal, so the largest catch is limited only by the fish that "
    "are still to reach the fishery.",
)
RISK_WITHOUT_MORE = RISK_WITHOUT_CATCH.variant(
    "With no further catch, the risk of missing the goal is {risk:.1%}."
)


class Outlook(Record):
    """The odds under one plan: a fixed catch, or a fixed share of the run."""

    catch: float | None = Field(description="The planned catch, in fish; null for a rate.")
    harvest_rate: float | None = Field(description="The planned share of the run; null for a catch.")
    meets_goal: float = Field(description="The probability that escapement reaches the goal's lower end.")
    risk: float = Field(description="The probability that it does not.")
    within_range: float | None = Field(description="The probability of landing inside a goal range.")
    above_range: float | None = Field(description="The probability of passing a goal range's upper end.")


class HarvestRisk(Warned):
    """The odds of meeting an escapement goal after fishing."""

    # It is never stored, so every field is always sent.
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    escapement_goal: EscapementGoal = Field(description="The goal that was used.")
    ages: list[str] | None = Field(
        default=None,
        description="The ages that the goal and catches count, where they are not the forecast's.",
    )
    escaped: float | None = Field(
        default=None, description="The fish that have escaped so far, where the forecast counts the catch."
    )
    caught: float | None = Field(
        default=None,
        description="The fish caught so far. Where it is not null, every catch here is a further catch, and "
        "every rate is a share of the fish still to come.",
    )
    still_to_come: float | None = Field(default=None, description="With `caught`, their median, in fish.")
    catch_cv: float = Field(description="The error in hitting a planned catch or rate: its SD over its mean.")
    loss_rate: float = Field(description="The share of uncaught fish that die before they spawn.")
    outlooks: list[Outlook] = Field(description="For each catch and rate that was asked about.")
    max_risk: float = Field(description="The accepted probability of missing the goal.")
    largest_catch: float | None = Field(
        description="The most fish that keeps the risk within `max_risk`; null if even no catch does not."
    )
    largest_harvest_rate: float | None = Field(description="The same, as a share of the run.")
    catch_curve: list[Outlook] = Field(description="Over a range of catches, for a plot.")
    harvest_rate_curve: list[Outlook] = Field(description="Over a range of rates, for a plot.")


@dataclass(frozen=True)
class Fishery:
    run: Distribution
    goal: EscapementGoal
    catch_cv: float = 0.0
    loss_rate: float = 0.0
    so_far: SoFar | None = None
    """With it, a plan is the further catch, or a share of the fish still to come."""

    @property
    def fishable(self) -> Distribution:
        """The fish that a plan takes its catch from."""
        return self.so_far.to_come if self.so_far else self.run

    def at_catch(self, catch: float) -> Outlook:
        taken = catch * self._errors[0]
        return self._outlook(lambda uncaught: uncaught + taken, catch, None)

    def at_rate(self, rate: float) -> Outlook:
        left = np.maximum(1 - rate * self._errors[0], np.finfo(float).eps)  # no more than all can be caught
        return self._outlook(lambda uncaught: uncaught / left, None, rate)

    def uncaught_for(self, spawners: float) -> float:
        """How many of the fishable must be left. It is below zero once more than that have escaped."""
        return spawners / (1 - self.loss_rate) - (self.so_far.escaped if self.so_far else 0)

    @cached_property
    def _errors(self) -> tuple[Floats, Floats]:
        """Ratios of the real catch to the planned one, and their probabilities."""
        if not self.catch_cv:
            return np.ones(1), np.ones(1)
        sigma, weights = math.sqrt(math.log1p(self.catch_cv**2)), np.exp(-(SCORES**2) / 2)
        return np.exp(sigma * SCORES - sigma**2 / 2), weights / weights.sum()

    def _outlook(
        self, run_for: Callable[[float], Floats], catch: float | None, rate: float | None
    ) -> Outlook:
        """`run_for` gives the runs that leave so many fish uncaught, one for each error."""
        weights, needed = self._errors[1], self.uncaught_for(self.goal.lower)
        risk = min(float(weights @ self.fishable.below(run_for(needed))), 1) if needed > 0 else 0.0
        above = within = None
        if self.goal.upper is not None:
            room = self.uncaught_for(self.goal.upper)
            above = max(1 - float(weights @ self.fishable.cdf(run_for(room))), 0.0) if room >= 0 else 1.0
            within = max(1 - risk - above, 0.0)
        return Outlook(
            catch=catch,
            harvest_rate=rate,
            meets_goal=1 - risk,
            risk=risk,
            within_range=within,
            above_range=above,
        )


def harvest_risk(
    run: Distribution,
    goal: EscapementGoal,
    catches: list[float],
    rates: list[float],
    max_risk: float,
    catch_cv: float = 0.0,
    loss_rate: float = 0.0,
    so_far: SoFar | None = None,
) -> HarvestRisk:
    fishery = Fishery(run, goal, catch_cv, loss_rate, so_far)
    fish = fishery.fishable
    needed, safe_run = max(fishery.uncaught_for(goal.lower), 0), float(fish.quantile(max_risk))
    largest_catch = largest_rate = None
    warnings = []
    if so_far and not needed:
        largest_catch, largest_rate = safe_run, 1.0
        warnings.append(GOAL_MET())
    elif safe_run < needed or safe_run == 0:
        warnings.append((RISK_WITHOUT_MORE if so_far else RISK_WITHOUT_CATCH)(risk=float(fish.below(needed))))
    elif catch_cv and needed:
        largest_catch = _largest(fishery.at_catch, max_risk, float(fish.table()[-1]))
        largest_rate = _largest(fishery.at_rate, max_risk, 1)
    else:
        largest_catch, largest_rate = safe_run - needed, 1 - needed / safe_run
    if so_far and largest_catch is not None and largest_rate is not None:
        largest_catch = min(largest_catch, so_far.reachable_share * safe_run)
        largest_rate = min(largest_rate, so_far.reachable_share)
    most = max(float(fish.quantile(0.975)) - needed, fish.median)
    return HarvestRisk(
        escapement_goal=goal,
        escaped=so_far.escaped if so_far else None,
        caught=so_far.caught if so_far else None,
        still_to_come=fish.median if so_far else None,
        catch_cv=catch_cv,
        loss_rate=loss_rate,
        outlooks=[*map(fishery.at_catch, catches), *map(fishery.at_rate, rates)],
        max_risk=max_risk,
        largest_catch=largest_catch,
        largest_harvest_rate=largest_rate,
        catch_curve=[fishery.at_catch(catch) for catch in np.linspace(0, most, CURVE_STEPS + 1).tolist()],
        harvest_rate_curve=[fishery.at_rate(step / CURVE_STEPS) for step in range(CURVE_STEPS)],
        warnings=[],
    ).warn(*warnings)


def risk_for(
    result: ForecastResult,
    run: Distribution,
    goal: EscapementGoal,
    catches: list[float],
    rates: list[float],
    max_risk: float,
    catch_cv: float,
    loss_rate: float,
) -> HarvestRisk:
    """The same for a finished forecast, with what it knows or assumes of the catch so far."""
    risk = harvest_risk(run, goal, catches, rates, max_risk, catch_cv, loss_rate, SoFar.of(result, run))
    risk.notices = [*(one for one in result.notices if one.code in ABOUT_THE_CATCH), *risk.notices]
    return risk.warn()


def _largest(outlook: Callable[[float], Outlook], max_risk: float, most: float) -> float:
    """The largest plan up to `most` whose risk is accepted. Risk can jump, so this keeps the safe side."""
    safe = 0.0
    for _ in range(HALVINGS):
        middle = (safe + most) / 2
        safe, most = (middle, most) if outlook(middle).risk <= max_risk else (safe, middle)
    return safe
