"""A harvest rule, drawn over the forecast's distribution."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.domain.fishery.rule import Rule
from salmoncast.domain.results.rule_result import RuleResult
from salmoncast.reports.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    short,
    sizes_on,
)
from salmoncast.reports.subject import Subject
from salmoncast.reports.words.numbers import ages_in_words, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STEPS, BINS = 400, 80
CHARACTERS_ACROSS = 110
"""Of the tiers' labels, which stand above the plot."""


def rule_plots(subject: Subject) -> dict[str, Plot]:
    if not (answer := subject.result.rule):
        return {}
    return {"rule": Plot("The harvest rule over the forecast", partial(_draw, subject, answer), 3.1)}


def _draw(subject: Subject, answer: RuleResult, figure: "Figure") -> None:
    axes, rule = figure.subplots(), Rule(answer.tiers)
    run, point = subject.goal_distribution or subject.distribution, answer.at_point
    far = max(min(float(run.quantile(0.99)), 2 * float(run.quantile(0.9))), point.run, 1)
    starts = [tier.start for tier in rule.tiers]
    end = 1.1 * max(far, *(start for start in starts if start < 2 * far))
    starts = [start for start in starts if start < end]
    sizes = np.union1d(np.linspace(0, end, STEPS), [*starts, *np.nextafter(starts[1:], 0)])
    catches = np.array([rule.at(size).catch for size in sizes.tolist()])
    top = 1.1 * max(catches.max(), (sizes - catches).max(), answer.goal or 0)
    edges = np.linspace(0, end, BINS + 1)
    odds = np.diff(run.below(edges))
    heights = 0.9 * top * odds / (odds.max() or 1)
    axes.fill_between(
        (edges[1:] + edges[:-1]) / 2, heights, color=GREY, alpha=0.22, lw=0, label="The forecast"
    )
    axes.plot(sizes, catches, color=ORANGE, lw=2, label="Allowed catch")
    axes.plot(sizes, sizes - catches, color=BLUE, lw=2, ls="--", label="Escapement")
    if answer.goal:
        axes.axhline(answer.goal, color=GREEN, lw=1, ls="-.", label="Escapement goal")
    axes.plot(point.run, point.catch, "D", color=INK, ms=6, label="At the forecast", zorder=3, clip_on=False)
    for tier, left, right in zip(answer.tiers, starts, [*starts[1:], end], strict=False):
        if left:
            axes.axvline(left, color=INK, lw=0.7, ls=":")
        if (room := int(CHARACTERS_ACROSS * (right - left) / end)) >= len(
            chance := percent(tier.probability)
        ):
            label = f"{short(tier.name, room)}\n{chance}"
            axes.text(
                (left + right) / 2,
                1.01,
                label,
                transform=axes.get_xaxis_transform(),
                ha="center",
                va="bottom",
            )
    axes.set(xlim=(0, end), ylim=(0, top), ylabel="Fish")
    axes.grid(axis="x", visible=False)
    sizes_on(axes.xaxis, subject.quantity)
    if answer.ages:
        axes.set_xlabel(short(f"{subject.quantity.axis}, {ages_in_words(answer.ages)}", 80))
    counts_on(axes.yaxis, 5)
    legend_above(figure, axes)
