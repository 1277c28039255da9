"""Numbers and sentences, rounded to what a forecast can support."""

import math

from salmoncast.domain.result import ForecastResult, Interval, Probability
from salmoncast.domain.series import COUNTS, HARVEST, RETURNS


def rounded(value: float) -> str:
    """Three significant figures."""
    if value == 0:
        return "0"
    value = float(f"{value:.3g}")
    if abs(value) >= 1e12:
        return f"{value:.2e}"
    if abs(value) >= 1e6:
        return f"{rounded(value / 1e6)} million"
    return (
        f"{value:,.{max(2 - math.floor(math.log10(abs(value))), 0)}f}"
        if abs(value) >= 1e-4
        else f"{value:.2e}"
    )


def exact(value: float) -> str:
    """For a number that somebody chose, such as a threshold."""
    return f"{value:,.0f}" if value == round(value) else f"{value:,.10g}"


def percent(probability: float) -> str:
    """No forecast is certain, so it never says 0% or 100%."""
    return "under 1%" if probability < 0.01 else "over 99%" if probability > 0.99 else f"{probability:.0%}"


def level(value: float) -> str:
    return f"{100 * value:.6g}%"


def main_interval(intervals: list[Interval]) -> Interval | None:
    """The one nearest to 80%."""
    return min(intervals, key=lambda interval: abs(interval.level - 0.8), default=None)


def target_of(result: ForecastResult) -> str:
    return str(result.provenance.model["target"])


def noun(target: str) -> str:
    return {RETURNS: "run", HARVEST: "harvest"}.get(target, target.replace("_", " "))


def headline(stock: str, result: ForecastResult) -> str:
    target, ages = target_of(result), [age.age for age in result.ages]
    fish = " fish" if target in COUNTS else ""
    counted = f" of age{'s' * (len(ages) > 1)} {_listed(ages)}" if 0 < len(ages) <= 5 else ""
    since = f"As of {result.inseason.date:%B} {result.inseason.date.day}, the" if result.inseason else "The"
    sentence = (
        f"{since} {result.year} {noun(target)} for {stock} is forecast at "
        f"{rounded(result.point)}{fish}{counted}"
    )
    if interval := main_interval(result.intervals):
        chance = level(interval.level)
        article = "an" if chance.startswith(("8", "11", "18")) else "a"
        sentence += (
            f", with {article} {chance} chance that it falls between {rounded(interval.lower)} "
            f"and {rounded(interval.upper)}"
        )
    return sentence + "."


def odds(probability: Probability) -> str:
    lead = f"{probability.name}: the" if probability.name else "The"
    return (
        f"{lead} chance of {exact(probability.threshold)} or more is {percent(probability.above)}, "
        f"and of less {percent(probability.below)}."
    )


def _listed(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"
