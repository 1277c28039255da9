"""The plots of a hindcast."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import HindcastResult, ModelHindcast, RankBy
from salmoncast.reports.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    rows_on,
    short,
    sizes_on,
    years_on,
)
from salmoncast.reports.ranking import quantity_of, ranked, title_of
from salmoncast.reports.sentences import SCORE_NAMES
from salmoncast.reports.words.numbers import Quantity, level, main_interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_RANKED = 20
STYLES = ((BLUE, "o"), (ORANGE, "s"), (GREEN, "^"))


def hindcast_plots(result: HindcastResult) -> dict[str, Plot]:
    """The ranking, and the rest for the best three."""
    quantity = quantity_of(result)
    best = [model for model in ranked(result) if model.years][: len(STYLES)]
    top = [model for model in ranked(result) if model.rank][:MOST_RANKED]
    plots = (
        {"ranking": Plot("The ranking", partial(_ranking, top, result.rank_by), 0.8 + 0.25 * len(top))}
        if top
        else {}
    )
    if best:
        plots["forecasts"] = Plot(
            f"Forecasts against the observed {quantity.noun}",
            partial(_forecasts, best, quantity),
            0.4 + 1.7 * len(best),
        )
        plots["errors"] = Plot("Errors by year", partial(_errors, best, quantity), 2.7)
        plots["calibration"] = Plot("Calibration", partial(_calibration, best), 3.0)
    return plots


def _ranking(models: Sequence[ModelHindcast], rank_by: RankBy, figure: "Figure") -> None:
    axes = figure.subplots()
    axes.barh(
        range(len(models)), [getattr(model.common_scores, rank_by) for model in models], 0.6, color=BLUE
    )
    rows_on(axes, [f"{model.rank}. {title_of(model)}" for model in models], 56)
    axes.set(xlabel=f"{capital(SCORE_NAMES[rank_by])} (lower is better)")
    counts_on(axes.xaxis)


def _forecasts(models: Sequence[ModelHindcast], quantity: Quantity, figure: "Figure") -> None:
    panels = figure.subplots(len(models), 1, sharex=True, sharey=True, squeeze=False)[:, 0]
    for model, axes in zip(models, panels, strict=True):
        years = [row.year for row in model.years]
        if bounds := [bound for row in model.years if (bound := main_interval(row.intervals))]:
            lower, upper = [bound.lower for bound in bounds], [bound.upper for bound in bounds]
            axes.vlines(years, lower, upper, BLUE, lw=4, alpha=0.3, label=f"{level(bounds[0].level)} range")
        axes.plot(years, [row.point for row in model.years], "_", color=BLUE, ms=9, mew=2, label="Forecast")
        axes.plot(years, [row.observed for row in model.years], "o", color=INK, ms=3.5, label="Observed")
        axes.set_title(short(title_of(model), 90), loc="left")
        sizes_on(axes.yaxis, quantity)
        years_on(axes.xaxis)
    # One early interval can be vast, and would flatten every other year.
    largest = max(max(row.observed, row.point) for model in models for row in model.years)
    panels[0].set_ylim(
        top=min(panels[0].get_ylim()[1], 1.5 * largest) or 1,
        bottom=min(0, *(row.point for m in models for row in m.years)),
    )
    legend_above(figure, panels[0])


def _errors(models: Sequence[ModelHindcast], quantity: Quantity, figure: "Figure") -> None:
    axes = figure.subplots()
    for model, (colour, marker) in zip(models, STYLES, strict=False):
        errors = [row.point - row.observed for row in model.years]
        axes.plot(
            [row.year for row in model.years],
            errors,
            marker=marker,
            color=colour,
            lw=0.8,
            ms=4,
            label=short(title_of(model), 34),
        )
    axes.axhline(0, color=INK, lw=0.8)
    sizes_on(axes.yaxis, quantity)
    axes.set(ylabel=short(f"Forecast minus {quantity.noun}"))
    years_on(axes.xaxis)
    legend_above(figure, axes)


def _calibration(models: Sequence[ModelHindcast], figure: "Figure") -> None:
    axes = figure.subplots()
    axes.plot([0, 100], [0, 100], color=GREY, ls="--", label="Perfect calibration")
    for model, (colour, marker) in zip(models, STYLES, strict=False):
        percentiles = np.sort([row.percentile for row in model.years])
        even = 100 * np.arange(1, len(percentiles) + 1) / (len(percentiles) + 1)
        axes.plot(even, percentiles, marker, color=colour, ms=4, label=short(title_of(model)))
    axes.set(xlabel="Percentile expected", ylabel="Percentile observed, sorted", aspect="equal")
    axes.legend(loc="center left", bbox_to_anchor=(1.03, 0.5))
