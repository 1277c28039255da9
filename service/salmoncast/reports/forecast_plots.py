"""The plots of a forecast."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.harvest import HarvestRisk
from salmoncast.domain.result import Estimate, FitResult, ForecastResult, InseasonResult, Interval
from salmoncast.reports.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    shares_on,
    short,
    years_on,
)
from salmoncast.reports.wording import exact, level, main_interval, noun, target_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_FITS = 4
MOST_MARKS = 8


def forecast_plots(
    result: ForecastResult, distribution: Distribution, risk: HarvestRisk | None
) -> dict[str, Plot]:
    """Those that this result has something to show in, by name."""
    plots = {
        "history": Plot("Past years and the forecast", partial(_history, result)),
        "probability": Plot("The odds of each size", partial(_probability, result, distribution)),
    }
    if result.inseason and result.inseason.path:
        plots["season"] = Plot("The forecast through the season", partial(_season, result, result.inseason))
    if result.scenarios:
        plots["scenarios"] = Plot("The forecast for each value of the indicator", partial(_scenarios, result))
    if risk:
        plots["harvest-risk"] = Plot("The odds of meeting the escapement goal", partial(_risk, risk))
    for name, title, parts in (
        ("ages", "The forecast by age", {f"Age {age.age}": age for age in result.ages}),
        ("stocks", "The forecast by stock", {stock.stock: stock for stock in result.stocks}),
    ):
        if parts:
            plots[name] = Plot(title, partial(_parts, result, parts), 1.1 + 0.24 * len(parts))
    if fits := largest_fits(result):
        plots["fits"] = Plot(
            "Fitted relationships and their residuals", partial(_fits, fits), 0.3 + 2.2 * len(fits)
        )
    return plots


def largest_fits(result: ForecastResult) -> list[FitResult]:
    sizes = {age.age: age.point for age in result.ages}
    fits = [fit for fit in result.fits if fit.years]
    kept = sorted(fits, key=lambda fit: -sizes.get(fit.age or "", np.inf))[:MOST_FITS]
    return [fit for fit in fits if fit in kept]


def _bars(intervals: Sequence[Interval]) -> list[tuple[Interval, float]]:
    """Widest first, each with a line width."""
    ordered = sorted(intervals, key=lambda interval: -interval.level)
    return list(zip(ordered, np.linspace(1.5, 7, len(ordered)).tolist(), strict=True))


def _history(result: ForecastResult, figure: "Figure") -> None:
    axes, runs = figure.subplots(), {run.year: run.value for run in result.history}
    years = list(range(min(runs, default=0), max(runs, default=-1) + 1))
    axes.plot(
        years, [runs.get(year, np.nan) for year in years], "o-", color=INK, lw=1, ms=3, label="Observed"
    )
    for interval, width in _bars(result.intervals):
        axes.vlines(
            result.year,
            interval.lower,
            interval.upper,
            BLUE,
            lw=width,
            alpha=0.6,
            label=level(interval.level),
        )
    axes.plot(result.year, result.point, "D", color=ORANGE, ms=6, label="Forecast")
    axes.set(ylabel=noun(target_of(result)).capitalize())
    axes.set_ylim(bottom=min(0, result.point))
    counts_on(axes.yaxis)
    years_on(axes.xaxis)
    legend_above(figure, axes)


def _probability(result: ForecastResult, distribution: Distribution, figure: "Figure") -> None:
    axes, marks = figure.subplots(), sorted(result.probabilities, key=lambda p: p.name is None)[:MOST_MARKS]
    far = min(float(distribution.quantile(0.99)), 3 * float(distribution.quantile(0.9)))
    sizes = np.linspace(
        0, 1.05 * max([far, *(mark.threshold for mark in marks if mark.above > 0.001)]) or 1, 400
    )
    below = distribution.below(sizes)
    axes.plot(sizes, 1 - below, color=BLUE, lw=2, label="This size or more")
    axes.plot(sizes, below, color=GREY, lw=1, ls="--", label="Less than this size")
    for mark in marks:
        if mark.threshold <= sizes[-1]:
            axes.plot([mark.threshold] * 2, [0, mark.above], "o:", color=ORANGE, markevery=[1])
            text = f"{short(mark.name, 30)}, {exact(mark.threshold)}" if mark.name else exact(mark.threshold)
            side = -1 if mark.threshold > 0.7 * sizes[-1] else 1
            axes.annotate(
                text,
                (mark.threshold, mark.above),
                (6 * side, 5),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                bbox={"fc": "white", "ec": "none", "alpha": 0.8, "pad": 1},
            )
    axes.set(xlabel=noun(target_of(result)).capitalize(), ylabel="Probability", xlim=(0, sizes[-1]))
    counts_on(axes.xaxis)
    shares_on(axes)
    legend_above(figure, axes)


def _parts(result: ForecastResult, parts: Mapping[str, Estimate], figure: "Figure") -> None:
    axes, rows = figure.subplots(), range(len(parts))
    axes.barh(rows, [part.point for part in parts.values()], 0.6, color=BLUE, alpha=0.45, label="Forecast")
    if shown := main_interval(result.intervals):
        bounds = [main_interval(part.intervals) or shown for part in parts.values()]
        axes.hlines(
            rows,
            [b.lower for b in bounds],
            [b.upper for b in bounds],
            INK,
            label=f"{level(shown.level)} interval",
        )
    axes.set_yticks(rows, [short(name) for name in parts])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    counts_on(axes.xaxis)
    legend_above(figure, axes)


def _fits(fits: Sequence[FitResult], figure: "Figure") -> None:
    for fit, (left, right) in zip(fits, figure.subplots(len(fits), 2, squeeze=False), strict=True):
        years, x, observed, fitted = np.array([(y.year, y.x, y.observed, y.fitted) for y in fit.years]).T
        order = np.argsort(x)
        # With further predictors the fit is no curve in this one, and a line would zigzag.
        turns = np.count_nonzero(np.diff(np.sign(np.diff(fitted[order]))))
        left.plot(x, observed, "o", color=INK, ms=3, label="Observed")
        left.plot(x[order], fitted[order], "-" if turns < 3 else "+", color=BLUE, label="Fitted")
        if fit.next_x is not None:
            left.axvline(fit.next_x, color=ORANGE, ls=":", label="This forecast")
        left.set(
            xlabel=noun(short(fit.predictor)).capitalize(), ylabel=noun(short(fit.response, 26)).capitalize()
        )
        left.locator_params(nbins=5)
        counts_on(left.xaxis)
        counts_on(left.yaxis)
        ratio = fit.log and bool((observed > 0).all() and (fitted > 0).all())
        right.bar(years, np.log(observed / fitted) if ratio else observed - fitted, color=GREY)
        right.set(ylabel="ln(observed / fitted)" if ratio else "Observed minus fitted")
        counts_on(right.yaxis)
        years_on(right.xaxis)
    legend_above(figure, figure.axes[0])


def _band(axes: "Axes", x: Sequence[float], estimates: Sequence[Estimate]) -> None:
    bounds = [bound for estimate in estimates if (bound := main_interval(estimate.intervals))]
    if bounds:
        lower, upper = [bound.lower for bound in bounds], [bound.upper for bound in bounds]
        axes.fill_between(
            x, lower, upper, color=BLUE, alpha=0.2, lw=0, label=f"{level(bounds[0].level)} interval"
        )
    axes.plot(x, [estimate.point for estimate in estimates], ".-", color=BLUE, ms=4, label="Forecast")
    counts_on(axes.yaxis)


def _season(result: ForecastResult, season: InseasonResult, figure: "Figure") -> None:
    axes, days = figure.subplots(), [day.date.toordinal() for day in season.path]
    _band(axes, days, season.path)
    axes.axhline(season.prior.point, color=GREY, ls="--", label="Preseason")
    if result.diagnostics.get("counts_run"):
        axes.plot(days, [day.to_date for day in season.path], color=INK, label="Counted so far")
    ticks = season.path[:: -(-len(days) // 8)]
    axes.set_xticks(
        [day.date.toordinal() for day in ticks], [f"{day.date:%b} {day.date.day}" for day in ticks]
    )
    axes.set(ylabel=noun(target_of(result)).capitalize(), ylim=(0, None))
    legend_above(figure, axes)


def _scenarios(result: ForecastResult, figure: "Figure") -> None:
    axes, scenarios = figure.subplots(), sorted(result.scenarios, key=lambda scenario: scenario.value)
    _band(axes, [scenario.value for scenario in scenarios], scenarios)
    if isinstance(preseason := result.diagnostics.get("preseason"), float):
        axes.axhline(preseason, color=GREY, ls="--", label="Preseason")
    axes.set(
        xlabel=str(result.provenance.model.get("indicator")), ylabel=noun(target_of(result)).capitalize()
    )
    legend_above(figure, axes)


def _risk(risk: HarvestRisk, figure: "Figure") -> None:
    axes, catches = figure.subplots(), [point.catch or 0 for point in risk.catch_curve]
    axes.plot(
        catches,
        [point.meets_goal for point in risk.catch_curve],
        color=BLUE,
        lw=2,
        label="Meets the lower goal",
    )
    if risk.escapement_goal.upper is not None:
        within = [point.within_range or 0 for point in risk.catch_curve]
        axes.plot(catches, within, color=GREEN, ls="--", label="Lands within the range")
    if risk.largest_catch is not None:
        axes.plot(
            risk.largest_catch,
            1 - risk.max_risk,
            "o",
            color=ORANGE,
            label=f"Largest catch at {level(risk.max_risk)} risk",
        )
    axes.set(xlabel="Catch", ylabel="Probability")
    counts_on(axes.xaxis)
    shares_on(axes)
    legend_above(figure, axes)
