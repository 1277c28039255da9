"""The plots that set several forecasts side by side: a comparison's models, and a batch's stocks."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import ComparedModel, ComparisonResult
from salmoncast.reports.plots.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    line_widths,
    rows_on,
    sizes_on,
)
from salmoncast.reports.ranking import compared_quantity
from salmoncast.reports.sentences import SCORE_NAMES
from salmoncast.reports.subject import Recent, Subject
from salmoncast.reports.words.methods import full_title
from salmoncast.reports.words.numbers import level

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_ROWS = 32
REACH = 2.5
"""An axis ends at this many times the largest forecast, so that one vast range does not flatten the rest."""


def comparison_plots(result: ComparisonResult) -> dict[str, Plot]:
    plots, shown = {}, result.models[:MOST_ROWS]
    if shown:
        title = f"Each model's forecast for {result.year}"
        plots["forecasts"] = Plot(title, partial(_forecasts, result, shown), 1.2 + 0.21 * len(shown))
    if scored := [model for model in shown if model.rank]:
        plots["ranking"] = Plot("The ranking", partial(_ranking, result, scored), 1.1 + 0.21 * len(scored))
    return plots


def batch_plots(subjects: Sequence[Subject]) -> dict[str, Plot]:
    """Stocks differ too much in size to share an axis of fish, so each is set against its own mean."""
    means = [(one, recent.mean) for one in subjects if (recent := one.recent) and recent.mean > 0]
    if not 0 < len(means) <= MOST_ROWS:
        return {}
    title = "Each forecast against its stock's recent mean"
    return {"stocks": Plot(title, partial(_stocks, means), 1.1 + 0.21 * len(means))}


def _name(model: ComparedModel) -> str:
    return (f"{model.rank}. " if model.rank else "") + capital(full_title(model.model))


def _forecasts(result: ComparisonResult, models: Sequence[ComparedModel], figure: "Figure") -> None:
    axes, points = figure.subplots(), [model.forecast.point for model in models]
    for row, model in enumerate(models):
        for interval, width in line_widths(model.forecast.intervals):
            label = "" if row else f"{level(interval.level)} range"
            axes.hlines(row, interval.lower, interval.upper, BLUE, lw=width, alpha=0.55, label=label)
    for close, colour, label in ((True, ORANGE, "Among the best"), (False, INK, "Others")):
        if rows := [row for row, model in enumerate(models) if model.close_to_best == close]:
            axes.plot([points[row] for row in rows], rows, "D", color=colour, ms=5, label=label)
    sizes = list(points)
    if recent := Recent.of(result.history, result.year):
        axes.axvline(recent.mean, color=GREY, ls="--", lw=1, label=capital(recent.mean_name))
        sizes.append(recent.mean)
    _limit(axes, sizes)
    rows_on(axes, [_name(model) for model in models])
    sizes_on(axes.xaxis, compared_quantity(result))
    legend_above(figure, axes)


def _ranking(result: ComparisonResult, models: Sequence[ComparedModel], figure: "Figure") -> None:
    axes = figure.subplots()
    for close, colour, label in ((True, ORANGE, "Among the best"), (False, BLUE, "Others")):
        if rows := [row for row, model in enumerate(models) if model.close_to_best == close]:
            scores = [getattr(models[row].scores, result.rank_by) or 0 for row in rows]
            axes.barh(rows, scores, 0.6, color=colour, label=label)
    rows_on(axes, [_name(model) for model in models])
    counts_on(axes.xaxis)
    axes.set(xlabel=f"{capital(SCORE_NAMES[result.rank_by])} (lower is better)")
    legend_above(figure, axes)


def _stocks(means: Sequence[tuple[Subject, float]], figure: "Figure") -> None:
    axes, rows = figure.subplots(), range(len(means))
    points = [one.result.point / mean for one, mean in means]
    lower, upper = ([one.percentiles[p] / mean for one, mean in means] for p in (10, 90))
    axes.plot(points, rows, "D", color=ORANGE, ms=5, label="Forecast", zorder=3)
    axes.hlines(rows, lower, upper, BLUE, lw=4, alpha=0.55, label="80% range")
    axes.axvline(1, color=GREY, ls="--", lw=1)
    _limit(axes, [*points, 1])
    rows_on(axes, [one.name for one, _ in means])
    axes.xaxis.set_major_formatter("{x:,.0%}")
    axes.set(xlabel="Share of the stock's mean over its last ten years")
    legend_above(figure, axes)


def _limit(axes: "Axes", sizes: Sequence[float]) -> None:
    axes.set_xlim(min(0, *sizes), max(min(axes.get_xlim()[1], REACH * max(sizes)), 1e-3))
