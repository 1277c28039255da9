"""A harvest rule applied to a forecast: the catch that it allows, and the risk of fishing to it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.fishery.harvest import Fishery
from salmoncast.domain.fishery.management import RuleOptions, Targets, Tier
from salmoncast.domain.fishery.so_far import SoFar
from salmoncast.domain.measure import FISHABLE, noun
from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.results.rule_result import Allowance, QuantileAllowance, RuleResult, TierOdds
from salmoncast.domain.wording.notices import Kind

NOT_FISHABLE = Kind(
    "rule_not_applied",
    "The harvest rule, or an option for it, could not be applied to this forecast.",
    "The stock's harvest rule is not applied. It takes a catch from a run, and this forecast is of the "
    "{counted}.",
)
OTHER_AGES = NOT_FISHABLE.variant(
    "The stock's harvest rule is not applied, since this model cannot forecast the ages that it counts."
)
NO_RULE = NOT_FISHABLE.variant(
    "There is no harvest rule, so `rule_at`, `catch_cv` and `loss_rate` were not used.",
    "There is no harvest rule, so the options for one were not used.",
)


@dataclass(frozen=True)
class Rule:
    tiers: Sequence[Tier | TierOdds]
    """In order, with the first from zero."""

    def at(self, run: float) -> Allowance:
        run = max(run, 0.0)  # a regression's point can be negative
        place = sum(tier.start <= run for tier in self.tiers) - 1
        tier = self.tiers[place]
        if tier.harvest_rate is not None:
            rate = tier.harvest_rate
            if tier.harvest_rate_at_top is not None:
                climbed = (run - tier.start) / (self.tiers[place + 1].start - tier.start)
                rate += climbed * (tier.harvest_rate_at_top - rate)
            wanted = rate * run
        else:
            wanted = run - tier.escapement if tier.escapement is not None else tier.catch or 0.0
        catch = min(max(wanted, 0.0), run)
        return Allowance(
            run=run,
            tier=tier.name,
            catch=catch,
            escapement=run - catch,
            harvest_rate=catch / run if run else 0,
        )

    def odds(self, run: Distribution) -> list[TierOdds]:
        shares = np.diff(run.below([tier.start for tier in self.tiers]), append=1.0)
        return [
            TierOdds.model_validate(tier.model_dump() | {"probability": max(share, 0.0)})
            for tier, share in zip(self.tiers, shares.tolist(), strict=True)
        ]


def apply_rule(
    targets: Targets,
    point: float,
    run: Distribution,
    ps: Sequence[float] = (),
    runs: Sequence[float] = (),
    ages: list[str] | None = None,
    so_far: SoFar | None = None,
) -> RuleResult | None:
    """`point` and `run` are the forecast of the fish that `targets` count."""
    if not targets.rule:
        return None
    rule, goal = Rule(targets.rule), targets.escapement_goal
    allowed, risk, unfished = rule.at(point), None, None
    left = allowed.catch
    if so_far:
        left = min(max(left - so_far.caught, 0.0), so_far.reachable_share * so_far.to_come.median)
    if goal:
        fishery = Fishery(run, goal, targets.catch_cv, targets.loss_rate, so_far)
        risk, unfished = fishery.at_catch(left).risk, fishery.at_catch(0).risk
    return RuleResult(
        ages=ages,
        at_point=allowed,
        at_quantiles=[QuantileAllowance(p=p, **dict(rule.at(float(run.quantile(p))))) for p in ps],
        at=[rule.at(size) for size in runs],
        tiers=rule.odds(run),
        catch_left=left if so_far else None,
        goal=goal.lower if goal else None,
        catch_cv=targets.catch_cv,
        loss_rate=targets.loss_rate,
        risk=risk,
        risk_without_catch=unfished,
    )


def answer_rule(result: ForecastResult, run: Distribution, targets: Targets, options: RuleOptions) -> None:
    """Add the stock's rule to `result`, or say why not. `run` is the forecast of the goal's ages."""
    if not targets.rule:
        if options.asks_of_rule:
            result.warn(NO_RULE())
    elif result.measure not in FISHABLE:
        result.warn(NOT_FISHABLE(counted=noun(result.measure)))
    elif not result.goal_answered:
        result.warn(OTHER_AGES())
    else:
        part, ps = result.goal_ages, [quantile.p for quantile in result.quantiles]
        point, ages = (part.point, part.ages) if part else (result.point, None)
        result.rule = apply_rule(
            options.over(targets), point, run, ps, options.rule_at, ages, SoFar.of(result, run)
        )
