"""The plots of a forecast that is made during the season."""

import datetime as dt
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from salmoncast.domain.fishery.management import EscapementGoal
from salmoncast.domain.results.result import Estimate, ForecastResult, InseasonResult, SeasonTiming
from salmoncast.domain.wording.words import capital, spaced
from salmoncast.reports.plots.drawing import (
    BLUE,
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
from salmoncast.reports.words.numbers import Quantity, level, main_interval

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_DATE_TICKS = 8


def season_plots(result: ForecastResult, quantity: Quantity) -> dict[str, Plot]:
    plots = {}
    if result.inseason and result.inseason.path:
        plots["season"] = Plot(
            "The forecast through the season", partial(_path, result, result.inseason, quantity), 2.7
        )
    if result.inseason and any(season.cumulative for season in result.inseason.seasons):
        plots["timing"] = Plot(
            "This season's count against earlier seasons", partial(_timing, result, result.inseason), 2.9
        )
    if result.scenarios:
        plots["scenarios"] = Plot(
            "The forecast for each value of the indicator", partial(_scenarios, result, quantity), 2.7
        )
    return plots


def escapement_plots(subject: Subject) -> dict[str, Plot]:
    """Daily counts have no ages, so they cannot be set against a goal for other ages than theirs."""
    season, goal = subject.result.inseason, subject.targets.escapement_goal
    if not (season and season.escapement and goal) or subject.goal_distribution or not subject.answers_goal:
        return {}
    draw = partial(_escapement, season, goal, subject.fishing[1])
    return {"escapement": Plot("The escapement so far, against the path to the goal", draw, 2.7)}


def _escapement(season: InseasonResult, goal: EscapementGoal, loss_rate: float, figure: "Figure") -> None:
    axes, days = figure.subplots(), [day.date.toordinal() for day in season.escapement]
    path = np.array([day.usual_share for day in season.escapement]) / (1 - loss_rate)
    axes.plot(days, goal.lower * path, color=INK, ls="--", label="Path to the goal at usual timing")
    if goal.upper is not None:
        axes.fill_between(
            days, goal.lower * path, goal.upper * path, color=BLUE, alpha=0.2, lw=0, label="Goal range"
        )
    if counted := [
        (day.date.toordinal(), day.escaped) for day in season.escapement if day.escaped is not None
    ]:
        axes.plot(*np.array(counted).T, "o-", markevery=[-1], color=ORANGE, lw=2.5, label="Escaped so far")
    _dates_on(axes, days[0], days[-1])
    counts_on(axes.yaxis)
    axes.set(ylabel="Fish", ylim=(0, None))
    legend_above(figure, axes)


def _band(axes: "Axes", x: Sequence[float], estimates: Sequence[Estimate], quantity: Quantity) -> None:
    if bounds := [bound for estimate in estimates if (bound := main_interval(estimate.intervals))]:
        lower, upper = [bound.lower for bound in bounds], [bound.upper for bound in bounds]
        axes.fill_between(
            x, lower, upper, color=BLUE, alpha=0.2, lw=0, label=f"{level(bounds[0].level)} range"
        )
    axes.plot(x, [estimate.point for estimate in estimates], ".-", color=BLUE, ms=4, label="Forecast")
    sizes_on(axes.yaxis, quantity)


def _dates_on(axes: "Axes", first: int, last: int) -> None:
    """The days are ordinals."""
    ticks = range(first, last + 1, (last - first) // MOST_DATE_TICKS + 1)
    axes.set_xticks(ticks, [f"{date:%b} {date.day}" for date in map(dt.date.fromordinal, ticks)])


def _path(result: ForecastResult, season: InseasonResult, quantity: Quantity, figure: "Figure") -> None:
    axes, days = figure.subplots(), [day.date.toordinal() for day in season.path]
    _band(axes, days, season.path, quantity)
    axes.axhline(season.prior.point, color=GREY, ls="--", label="Preseason")
    if result.diagnostics.get("counts_run"):
        axes.plot(days, [day.to_date for day in season.path], color=INK, label="Counted so far")
    _dates_on(axes, days[0], days[-1])
    axes.set_ylim(bottom=0)
    legend_above(figure, axes)


def _timing(result: ForecastResult, inseason: InseasonResult, figure: "Figure") -> None:
    axes, seasons = figure.subplots(), [season for season in inseason.seasons if season.cumulative]
    first = min(_days(season)[0] for season in seasons)
    last = max(inseason.date.toordinal(), *(_days(season)[-1] for season in seasons))
    days = np.arange(first, last + 1)
    earlier = np.array(
        [np.interp(days, _days(one), one.cumulative, left=0) for one in seasons if one.year != result.year]
    )
    if len(earlier):
        lines = axes.plot(days, earlier.T, color=GREY, lw=0.7, alpha=0.5)
        lines[0].set_label("Earlier seasons")
        axes.plot(days, np.median(earlier, axis=0), color=INK, lw=1.3, ls="--", label="Their median")
    for season in seasons:
        if season.year == result.year:
            now = {"color": ORANGE, "lw": 2.5, "label": f"{season.year} so far"}
            axes.plot(_days(season), season.cumulative, "o-", markevery=[-1], **now)  # type: ignore[arg-type]
    _dates_on(axes, first, last)
    counts_on(axes.yaxis)
    counted = spaced(str(result.provenance.model.get("series")))
    series = counted if inseason.catch_to_date is None else "count plus catch"
    axes.set(ylabel=f"{capital(short(series, 24))}, cumulative", ylim=(0, None))
    legend_above(figure, axes)


def _days(season: SeasonTiming) -> range:
    return range(season.first_date.toordinal(), season.first_date.toordinal() + len(season.cumulative))


def _scenarios(result: ForecastResult, quantity: Quantity, figure: "Figure") -> None:
    axes, scenarios = figure.subplots(), sorted(result.scenarios, key=lambda scenario: scenario.value)
    _band(axes, [scenario.value for scenario in scenarios], scenarios, quantity)
    if isinstance(preseason := result.diagnostics.get("preseason"), float):
        axes.axhline(preseason, color=GREY, ls="--", label="Preseason")
    axes.set(xlabel=f"Indicator ({spaced(str(result.provenance.model.get('indicator')))})")
    legend_above(figure, axes)
