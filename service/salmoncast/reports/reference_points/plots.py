"""The plots of a fit of reference points."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.forecasting.reference_points import ReferencePointResult
from salmoncast.reports.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    shares_on,
    years_on,
)
from salmoncast.reports.words.numbers import level

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

RECENT_BROODS = 5
HEADROOM = 1.08
_PROFILE_STYLES = (":", "--", "-")
"""From the easiest share of the yield to the hardest."""


def plots(result: ReferencePointResult) -> dict[str, Plot]:
    return {
        "curve": Plot("Spawners and their recruits", partial(_curve, result), 3.4),
        "profiles": Plot("The odds of a good yield, and of overfishing", partial(_profiles, result), 4.2),
        "residuals": Plot("How each brood did against the curve", partial(_residuals, result), 2.4),
    }


def _curve(result: ReferencePointResult, figure: "Figure") -> None:
    axes = figure.subplots()
    x, middle, lower, upper = np.array([(p.spawners, p.recruits, p.lower, p.upper) for p in result.curve]).T
    kind = "Mean" if result.bias_correction else "Median"
    axes.fill_between(x, lower, upper, color=BLUE, alpha=0.15, lw=0)
    axes.plot(x, middle, color=BLUE, lw=2, label=f"{kind} recruits, with 90% range")
    axes.plot(x, x, color=GREY, lw=1, ls="--", label="Replacement")
    seen = [brood for brood in result.broods if brood.observed]
    for broods, face, edge, label in (
        (seen[:-RECENT_BROODS], INK, INK, "Broods"),
        (seen[-RECENT_BROODS:], ORANGE, ORANGE, f"The last {RECENT_BROODS}"),
        ([brood for brood in result.broods if not brood.observed], "none", GREY, "Filled in"),
    ):
        if broods:
            points = np.array([(brood.spawners, brood.recruits) for brood in broods]).T
            axes.plot(*points, "o", mfc=face, mec=edge, ms=3.5, label=label)
    end = max(x[-1], *(brood.spawners for brood in result.broods))
    _mark_management(axes, result, end)
    top = HEADROOM * max(middle.max(), *(brood.recruits for brood in result.broods))
    axes.set(xlabel="Spawners (fish)", ylabel="Recruits (fish)", ylim=(0, top))
    counts_on(axes.xaxis)
    counts_on(axes.yaxis)
    legend_above(figure, axes)


def _profiles(result: ReferencePointResult, figure: "Figure") -> None:
    above, below = figure.subplots(2, sharex=True)
    for profile, style in zip(result.profiles, _PROFILE_STYLES, strict=True):
        label = f"{level(profile.share)} of the largest yield"
        above.plot(profile.spawners, profile.optimal_yield, style, color=BLUE, label=label)
        below.plot(profile.spawners, profile.overfishing, style, color=BLUE)
    for axes, label in ((above, "Chance of that yield"), (below, "Chance of overfishing")):
        _mark_management(axes, result, result.profiles[0].spawners[-1])
        axes.set(ylabel=label)
        shares_on(axes)
    below.set(xlabel="Spawners in every year (fish)")
    counts_on(below.xaxis)
    legend_above(figure, above)


def _residuals(result: ReferencePointResult, figure: "Figure") -> None:
    axes = figure.subplots()
    for observed, colour, label in ((True, BLUE, "Observed"), (False, GREY, "Filled in by the model")):
        if broods := [brood for brood in result.broods if brood.observed is observed]:
            axes.bar(
                [one.year for one in broods], [one.residual for one in broods], color=colour, label=label
            )
    axes.axhline(0, color=INK, lw=0.8)
    axes.set(xlabel="Brood year", ylabel="ln(recruits / median)")
    years_on(axes.xaxis)
    if not all(brood.observed for brood in result.broods):
        legend_above(figure, axes)


def _mark_management(axes: "Axes", result: ReferencePointResult, end: float) -> None:
    """Smsy and the goal. The axis runs to `end`, or on to the goal."""
    if 0 < result.points.s_msy.median <= end:
        axes.axvline(result.points.s_msy.median, color=ORANGE, lw=1.2, label="Smsy")
    if goal := result.escapement_goal:
        if goal.upper is None or goal.upper == goal.lower:
            axes.axvline(goal.lower, color=GREEN, lw=1.5, ls="-.", label="Present goal")
        else:
            axes.axvspan(goal.lower, goal.upper, color=GREEN, alpha=0.15, lw=0, label="Present goal")
        end = max(end, HEADROOM * (goal.upper or goal.lower))
    axes.set_xlim(0, end)
