"""What a catch would mean for the escapement, given the forecast of the run."""

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.management import EscapementGoal
from salmoncast.domain.result import Record

CURVE_POINTS = 41


class Outlook(Record):
    """The odds under one plan: a fixed catch, or a fixed share of the run."""

    catch: float | None
    harvest_rate: float | None
    meets_goal: float = Field(description="The probability that escapement reaches the goal's lower end.")
    risk: float = Field(description="The probability that it does not.")
    within_range: float | None = Field(description="The probability of landing inside a goal range.")
    above_range: float | None


class HarvestRisk(Record):
    """Catches are taken as exact, and every fish that is not caught as a spawner."""

    escapement_goal: EscapementGoal
    outlooks: list[Outlook] = Field(description="For each catch and rate that was asked about.")
    max_risk: float
    largest_catch: float | None = Field(
        description="The most that keeps the risk within `max_risk`; null if even no catch does not."
    )
    largest_harvest_rate: float | None
    catch_curve: list[Outlook]
    harvest_rate_curve: list[Outlook]
    warnings: list[str]


def at_catch(run: Distribution, goal: EscapementGoal, catch: float) -> Outlook:
    upper = None if goal.upper is None else goal.upper + catch
    return _outlook(run, goal.lower + catch if goal.lower else 0, upper, catch, None)


def at_rate(run: Distribution, goal: EscapementGoal, rate: float) -> Outlook:
    """`rate` is below 1."""
    upper = None if goal.upper is None else goal.upper / (1 - rate)
    return _outlook(run, goal.lower / (1 - rate), upper, None, rate)


def harvest_risk(
    run: Distribution, goal: EscapementGoal, catches: list[float], rates: list[float], max_risk: float
) -> HarvestRisk:
    safe_run = float(run.quantile(max_risk))
    possible = safe_run >= goal.lower and safe_run > 0
    most = max(float(run.quantile(0.975)) - goal.lower, run.median)
    warnings = []
    if not possible:
        warnings.append(f"With no catch at all, the risk of missing the goal is {run.below(goal.lower):.1%}.")
    return HarvestRisk(
        escapement_goal=goal,
        outlooks=[*(at_catch(run, goal, c) for c in catches), *(at_rate(run, goal, r) for r in rates)],
        max_risk=max_risk,
        largest_catch=safe_run - goal.lower if possible else None,
        largest_harvest_rate=1 - goal.lower / safe_run if possible else None,
        catch_curve=[at_catch(run, goal, catch) for catch in np.linspace(0, most, CURVE_POINTS).tolist()],
        harvest_rate_curve=[at_rate(run, goal, step / 40) for step in range(40)],
        warnings=warnings,
    )


def _outlook(
    run: Distribution, lowest: float, highest: float | None, catch: float | None, rate: float | None
) -> Outlook:
    """`lowest` and `highest` are the runs that leave the ends of the goal."""
    risk = float(run.below(lowest))
    above = None if highest is None else 1 - float(run.cdf(highest))
    within = None if above is None else max(1 - risk - above, 0.0)
    return Outlook(
        catch=catch, harvest_rate=rate, meets_goal=1 - risk, risk=risk, within_range=within, above_range=above
    )
