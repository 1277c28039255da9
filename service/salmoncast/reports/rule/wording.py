"""A harvest rule's answer, in the sentences that the memo and the terminal share."""

from salmoncast.domain.results.rule_result import Allowance, RuleResult, TierOdds
from salmoncast.domain.wording.words import listed
from salmoncast.reports.words.numbers import Quantity, ages_in_words, exact, level, percent

FISH = Quantity("run")
HEADINGS = ["Run", "Tier", "Allowed catch", "Harvest rate", "Escapement"]
SHOWN_QUANTILES = (0.1, 0.25, 0.75, 0.9)


def allowed(rule: RuleResult) -> str:
    at, ages = rule.at_point, f" of {ages_in_words(rule.ages)}" if rule.ages else ""
    catch = (
        f"a catch of {FISH.size(at.catch)}, or {at.harvest_rate:.0%} of the run" if at.catch else "no catch"
    )
    left = ""
    if rule.catch_left is not None and at.catch:
        left = f" Of that, {FISH.size(rule.catch_left) if rule.catch_left else 'nothing'} is left to catch."
    return (
        f"At the forecast of {FISH.amount(at.run)}{ages}, the harvest rule is in the tier “{at.tier}” and "
        f"allows {catch}.{left}"
    )


def risk(rule: RuleResult) -> str:
    if rule.goal is None or rule.risk is None or rule.risk_without_catch is None:
        return "The stock has no escapement goal, so the risk of missing one is not given."
    missing = f"the chance of fewer than {exact(rule.goal)} spawners is {percent(rule.risk)}"
    if not rule.at_point.catch or rule.catch_left == 0:
        return f"Even so, {missing}. {assumptions(0, rule.loss_rate)}"
    taken, further = ("that catch", "") if rule.catch_left is None else ("what is left", "further ")
    return (
        f"If {taken} is taken whatever the run proves to be, {missing}, against "
        f"{percent(rule.risk_without_catch)} with no {further}catch. "
        f"{assumptions(rule.catch_cv, rule.loss_rate)}"
    )


def assumptions(catch_cv: float, loss_rate: float) -> str:
    catch = f"straying from its plan with a CV of {level(catch_cv)}" if catch_cv else "exact"
    spawning = f"{level(1 - loss_rate)} of the fish that are not caught as spawners"
    return (
        f"It takes the catch as {catch}, and "
        f"{spawning if loss_rate else 'every fish that is not caught as a spawner'}."
    )


def tier_odds(rule: RuleResult) -> str:
    odds = listed([f"“{tier.name}” {percent(tier.probability)}" for tier in rule.tiers])
    return f"The chance that the run falls in each tier: {odds}."


def rule_sentences(rule: RuleResult) -> list[str]:
    return [allowed(rule), risk(rule), *([tier_odds(rule)] if len(rule.tiers) > 1 else [])]


def allowances(rule: RuleResult) -> list[tuple[str, Allowance]]:
    """The forecast among its main quantiles, by size; and then the runs that were asked about."""
    shown = [one for one in rule.at_quantiles if one.p in SHOWN_QUANTILES] or rule.at_quantiles
    rows = [("Forecast", rule.at_point), *((f"p{100 * one.p:.6g}", one) for one in shown)]
    return [*sorted(rows, key=lambda row: row[1].run), *(("Asked", one) for one in rule.at)]


def cells(label: str, at: Allowance) -> list[str]:
    """Under `HEADINGS`. A run that was asked about is for checking a table, so it is not rounded."""
    size = FISH.counted if label == "Asked" else FISH.cell
    run = size(at.run) if label == "Asked" else f"{label}, {size(at.run)}"
    return [run, at.tier, size(at.catch), f"{at.harvest_rate:.1%}", size(at.escapement)]


def tier_terms(tier: TierOdds) -> str:
    if tier.escapement is not None:
        return f"Leave {exact(tier.escapement)}"
    if tier.harvest_rate is None:
        return f"Catch {exact(tier.catch or 0)}"
    if tier.harvest_rate_at_top is not None:
        return f"Catch {level(tier.harvest_rate)}, rising to {level(tier.harvest_rate_at_top)}"
    return f"Catch {level(tier.harvest_rate)}" if tier.harvest_rate else "No catch"
