"""The residuals of an agency's own equations, and the influence of each year on them."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from salmoncast.domain.results.workings import Equation, Workings
from salmoncast.reports.plots.drawing import BLUE, GREY, INK, ORANGE, Plot, counts_on, years_on

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PLOTTED = 4
INFLUENTIAL = 4
"""A year is commonly called influential when its Cook's distance is over this, divided by the years."""


def plotted(workings: Workings) -> list[Equation]:
    """The heaviest equation of each of the largest ages."""
    heaviest = {one.age: one for one in sorted(workings.equations, key=lambda one: one.weight) if one.years}
    largest = sorted(heaviest.values(), key=lambda one: -one.point)[:MOST_PLOTTED]
    return [one for one in workings.equations if any(one is kept for kept in largest)]


def equation_plots(workings: Workings | None) -> dict[str, Plot]:
    if not (equations := plotted(workings) if workings else []):
        return {}
    title = "Residuals, and each year's influence on the fit"
    return {"residuals": Plot(title, partial(_draw, equations), 0.2 + 1.7 * len(equations))}


def _draw(equations: Sequence[Equation], figure: "Figure") -> None:
    for equation, axes in zip(equations, figure.subplots(len(equations), 3, squeeze=False), strict=True):
        by_year, by_size, influence = axes
        years, residuals = [row.year for row in equation.years], [row.residual for row in equation.years]
        unit = "Residual" if equation.scale == "count" else "Log residual"
        by_year.bar(years, residuals, color=GREY)
        by_year.set(ylabel=f"{unit}, age {equation.age}" if equation.age else unit, xlabel="Return year")
        fitted = [row.fitted for row in equation.years]
        by_size.plot(fitted, residuals, "o", color=INK, ms=3)
        by_size.axhline(0, color=GREY, lw=0.8)
        by_size.set(xlabel="Fitted return", ylabel=unit)
        counts_on(by_size.xaxis, 4)
        distances = [row.cooks_distance or 0 for row in equation.years]
        influence.bar(years, distances, color=BLUE)
        influence.axhline(INFLUENTIAL / len(years), color=ORANGE, ls="--", lw=1)
        most, year = max(zip(distances, years, strict=True))
        influence.annotate(str(year), (year, most), ha="center", va="bottom")
        influence.margins(y=0.18)
        influence.set(xlabel="Return year", ylabel="Cook's distance")
        for axis in (by_year.xaxis, influence.xaxis):
            years_on(axis)
            axis.get_major_locator().set_params(nbins=4)
