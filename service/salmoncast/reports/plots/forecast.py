"""The plots of a forecast."""

import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.domain.results.result import Estimate, FitResult, ForecastResult
from salmoncast.domain.series import RETURNS
from salmoncast.domain.wording.words import capital
from salmoncast.reports.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    Plot,
    counts_on,
    legend_above,
    line_widths,
    rows_on,
    shares_on,
    short,
    sizes_on,
    years_on,
)
from salmoncast.reports.plots.equations import equation_plots
from salmoncast.reports.plots.season import escapement_plots, season_plots
from salmoncast.reports.subject import Subject, visible_ages
from salmoncast.reports.words.numbers import Quantity, ages_in_words, exact, level, main_interval
from salmoncast.reports.words.stored_text import label_in_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_FITS = 4
MOST_MARKS = 8
MOST_PARTS = 30


def forecast_plots(subject: Subject) -> dict[str, Plot]:
    """Those that this result has something to show in, by name."""
    result, quantity = subject.result, subject.quantity
    plots = {
        "history": Plot("Past years and the forecast", partial(_history, subject), 2.3),
        "probability": Plot("The odds of each size", partial(_probability, subject), 2.7),
        **season_plots(result, quantity),
        **escapement_plots(subject),
    }
    if subject.risks:
        plots["harvest-risk"] = Plot("The odds of meeting the escapement goal", partial(_risk, subject), 2.6)
    largest = sorted(result.stocks, key=lambda stock: -stock.point)[:MOST_PARTS]
    for name, title, parts in (
        ("ages", "The forecast by age", [(f"Age {age.age}", age) for age in visible_ages(result)]),
        ("stocks", "The forecast by stock", [(stock.name or stock.stock, stock) for stock in largest]),
    ):
        if parts:
            plots[name] = Plot(title, partial(_parts, parts, quantity), 1.1 + 0.22 * len(parts))
    if fits := largest_fits(result):
        plots["fits"] = Plot(
            "Fitted relationships and their residuals", partial(_fits, fits, quantity), 0.3 + 1.9 * len(fits)
        )
    return plots | equation_plots(result.workings)


def largest_fits(result: ForecastResult) -> list[FitResult]:
    sizes = {age.age: age.point for age in result.ages}
    fits = [fit for fit in result.fits if fit.years]
    kept = sorted(fits, key=lambda fit: -sizes.get(fit.age or "", np.inf))[:MOST_FITS]
    return [fit for fit in fits if fit in kept]


def fit_label(label: str, quantity: Quantity, title: str | None = None) -> str:
    """Models say "run" of what they forecast and "returns" of that series, whatever either counts."""
    words = label_in_words(label, title)
    if quantity.measure == "run":
        return words
    said = "run|returns" if quantity.series == RETURNS else "run"
    return capital(re.sub(rf"\b(?<!terminal )({said})\b", quantity.noun, words, flags=re.I))


def _history(subject: Subject, figure: "Figure") -> None:
    axes, result = figure.subplots(), subject.result
    runs = {run.year: run.value for run in result.history}
    years = list(range(min(runs, default=0), max(runs, default=-1) + 1))
    axes.plot(years, [runs.get(y, np.nan) for y in years], "o-", color=INK, lw=1, ms=3, label="Observed")
    if (recent := subject.recent) and len(recent.years) > 1:
        axes.hlines(
            recent.mean, recent.years[0], result.year, GREY, "--", lw=1, label=capital(recent.mean_name)
        )
    axes.plot(result.year, result.point, "D", color=ORANGE, ms=6, label="Forecast", zorder=3)
    for interval, width in line_widths(result.intervals):
        bounds = interval.lower, interval.upper
        axes.vlines(result.year, *bounds, BLUE, lw=width, alpha=0.6, label=f"{level(interval.level)} range")
    axes.set_ylim(bottom=min(0, result.point))
    sizes_on(axes.yaxis, subject.quantity)
    years_on(axes.xaxis)
    legend_above(figure, axes)


def _probability(subject: Subject, figure: "Figure") -> None:
    """A target that counts other ages is marked on the curve of those ages."""
    axes, result, whole = figure.subplots(), subject.result, subject.distribution
    own_curve = subject.goal_distribution if result.goal_ages else None
    marks = [mark for mark in result.probabilities if own_curve or not mark.ages]
    marks = sorted(marks, key=lambda mark: mark.name is None)[:MOST_MARKS]
    far = min(float(whole.quantile(0.99)), 3 * float(whole.quantile(0.9)))
    end = 1.05 * max([far, *(mark.threshold for mark in marks if mark.above > 0.001)]) or 1
    sizes = np.linspace(0, end, 400)
    axes.plot(sizes, 1 - whole.below(sizes), color=BLUE, lw=2, label="This size or more")
    if own_curve and result.goal_ages:
        label = short(f"The same for {ages_in_words(result.goal_ages.ages)}")
        axes.plot(sizes, 1 - own_curve.below(sizes), color=GREEN, lw=1.5, label=label)
    else:
        axes.plot(sizes, whole.below(sizes), color=GREY, lw=1, ls="--", label="Less than this size")
    for mark in marks:
        if mark.threshold <= end:
            axes.plot([mark.threshold] * 2, [0, mark.above], "o:", color=ORANGE, markevery=[1])
            text = f"{short(mark.name, 30)}, {exact(mark.threshold)}" if mark.name else exact(mark.threshold)
            side = -1 if mark.threshold > 0.7 * end else 1
            axes.annotate(
                text,
                (mark.threshold, mark.above),
                (6 * side, 5),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                bbox={"fc": "white", "ec": "none", "alpha": 0.8, "pad": 1},
            )
    axes.set(ylabel="Probability", xlim=(0, end))
    sizes_on(axes.xaxis, subject.quantity)
    shares_on(axes)
    legend_above(figure, axes)


def _parts(parts: Sequence[tuple[str, Estimate]], quantity: Quantity, figure: "Figure") -> None:
    axes, rows = figure.subplots(), range(len(parts))
    axes.barh(rows, [part.point for _, part in parts], 0.6, color=BLUE, alpha=0.45, label="Forecast")
    if bounds := [bound for _, part in parts if (bound := main_interval(part.intervals))]:
        lower, upper = [bound.lower for bound in bounds], [bound.upper for bound in bounds]
        axes.hlines(rows, lower, upper, INK, label=f"{level(bounds[0].level)} range")
    rows_on(axes, [name for name, _ in parts])
    sizes_on(axes.xaxis, quantity)
    legend_above(figure, axes)


def _fits(fits: Sequence[FitResult], quantity: Quantity, figure: "Figure") -> None:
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
            xlabel=short(fit_label(fit.predictor, quantity, fit.predictor_title), 50),
            ylabel=short(fit_label(fit.response, quantity), 26),
        )
        ratio = fit.log and bool((observed > 0).all() and (fitted > 0).all())
        right.bar(years, np.log(observed / fitted) if ratio else observed - fitted, color=GREY)
        right.set(ylabel="ln(observed / fitted)" if ratio else "Observed minus fitted")
        for axis in (left.xaxis, left.yaxis, right.yaxis):
            counts_on(axis, 4)
        years_on(right.xaxis)
    legend_above(figure, figure.axes[0])


def _risk(subject: Subject, figure: "Figure") -> None:
    risk = next((one for one in subject.risks if one.largest_catch), subject.risks[0])
    axes, catches = figure.subplots(), [point.catch or 0 for point in risk.catch_curve]
    meets = [point.meets_goal for point in risk.catch_curve]
    axes.plot(catches, meets, color=BLUE, lw=2, label="Meets the lower goal")
    if risk.escapement_goal.upper is not None:
        within = [point.within_range or 0 for point in risk.catch_curve]
        axes.plot(catches, within, color=GREEN, ls="--", label="Lands within the range")
    if risk.largest_catch is not None:
        # In season the fish within reach may be the limit, and the risk is then under the accepted one.
        chance = np.interp(risk.largest_catch, catches, meets)
        label = f"Largest catch within {level(risk.max_risk)} risk"
        axes.plot(risk.largest_catch, chance, "o", color=ORANGE, label=label)
    sizes_on(axes.xaxis, subject.quantity)
    axes.set(
        xlabel="Catch (fish)" if risk.caught is None else "Further catch (fish)",
        ylabel="Probability, after fishing",
    )
    shares_on(axes)
    legend_above(figure, axes)
