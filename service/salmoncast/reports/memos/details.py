"""The last part of a forecast's memo, for the reader who wants to check the work."""

from salmoncast.domain.results.forecast import Diagnostic
from salmoncast.domain.results.result import ForecastResult
from salmoncast.reports import sentences
from salmoncast.reports.memos.common import (
    Plots,
    estimate_cells,
    figure,
    paragraphs,
    range_cells,
    range_headings,
    section,
    shown_levels,
)
from salmoncast.reports.memos.first_page import major_ages
from salmoncast.reports.memos.members import members, minor_ages
from salmoncast.reports.memos.rule import rule_in_detail
from salmoncast.reports.memos.season import which_catch
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.plots.forecast import MOST_FITS, MOST_PARTS
from salmoncast.reports.rule.wording import assumptions
from salmoncast.reports.subject import Subject, visible_ages
from salmoncast.reports.words import terms
from salmoncast.reports.words.numbers import (
    Quantity,
    ages_in_words,
    day,
    exact,
    level,
    optional,
    significant,
)
from salmoncast.reports.words.stored_text import prose


def details(subject: Subject, plots: Plots) -> list[Block]:
    result, quantity = subject.result, subject.quantity
    # An average of many members has no one fit to check, and its past forecasts are in the memo already.
    brief = bool(result.members) and not result.inseason
    timing = "A count above the others can mean many fish, or early ones."
    return [
        *rule_in_detail(subject, plots),
        *section("The odds of meeting the escapement goal", _harvest(subject, plots)),
        *section(
            "The forecast through the season", [*figure(plots, "season"), *figure(plots, "timing", timing)]
        ),
        *section("The forecast for each value of the indicator", _scenarios(result, quantity, plots)),
        *section(
            "The odds of each size",
            [*_ranges(result, quantity), *([] if brief else figure(plots, "probability"))],
        ),
        *section("The parts of the forecast", [] if brief else _parts(result, quantity, plots)),
        *section(
            "Members and weights",
            [] if result.workings and result.workings.choices else members(result, quantity),
        ),
        *section("The fit", [] if brief or _has_equations(result) else _fit(result, quantity, plots)),
        *section(
            "Diagnostics", [] if brief and not result.provenance.engine else _diagnostics(result, quantity)
        ),
    ]


def _has_equations(result: ForecastResult) -> bool:
    """The Method section shows their fit."""
    return bool(result.workings and result.workings.equations and not result.inseason)


def _harvest(subject: Subject, plots: Plots) -> list[Block]:
    if not subject.risks:
        return []
    quantity, goal = subject.quantity, subject.risks[0].escapement_goal
    rows = [
        [
            level(risk.max_risk),
            quantity.cell(risk.largest_catch) or "none",
            optional(risk.largest_harvest_rate, ".0%") or "none",
        ]
        for risk in subject.risks
    ]
    ages = subject.targets.ages or subject.ages
    said = [
        f"The table gives the most that can be caught while keeping the risk of fewer than "
        f"{exact(goal.lower)} spawners, after fishing, at each level.",
        assumptions(subject.risks[0].catch_cv, subject.risks[0].loss_rate),
    ]
    if ages:
        said.append(f"Catches and rates count {ages_in_words(ages)} only.")
    if which := which_catch(subject.result):
        said.append(which)
    if subject.risks[0].largest_catch is None:
        said.append("“None” means that the risk is greater even with no catch.")
    return [
        *paragraphs(" ".join(said)),
        Table(
            "The largest catch at each level of risk.",
            ["Accepted risk of missing the goal", "Largest catch (fish)", "Largest harvest rate"],
            rows,
        ),
        *figure(plots, "harvest-risk"),
    ]


def _scenarios(result: ForecastResult, quantity: Quantity, plots: Plots) -> list[Block]:
    if not result.scenarios:
        return []
    levels = shown_levels(result.intervals)
    rows = [
        [exact(one.value), *estimate_cells(one, levels, quantity), f"{one.discrepancy:.2f}"]
        for one in result.scenarios
    ]
    caption = (
        f"The {quantity.noun}{quantity.in_unit}. The discrepancy is the probability between that forecast "
        "and the preseason one."
    )
    headings = ["Indicator", "Forecast", *range_headings(levels), "Discrepancy"]
    return [*figure(plots, "scenarios"), Table(caption, headings, rows)]


def _ranges(result: ForecastResult, quantity: Quantity) -> list[Block]:
    season, levels = result.inseason, shown_levels(result.intervals)
    when = f"As of {day(season.date)}" if season else str(result.year)
    rows = [[when, quantity.cell(result.point), *range_cells(result.intervals, levels, quantity)]]
    rows += [["Preseason", *estimate_cells(season.prior, levels, quantity)]] if season else []
    caption = f"Ranges for the {quantity.noun}{quantity.in_unit}."
    return [
        *paragraphs(
            f"The median is {quantity.amount(result.median)} and the mean {quantity.size(result.mean)}. This "
            f"method's forecast is the {sentences.POINT_NAMES[result.point_statistic]}."
        ),
        Table(caption, ["", "Forecast", *range_headings(levels)], rows),
    ]


def _parts(result: ForecastResult, quantity: Quantity, plots: Plots) -> list[Block]:
    hidden = len(visible_ages(result)) < len(result.ages)
    blocks = figure(
        plots,
        "ages",
        "The ranges do not add up to that of the total." + " The smallest ages are left out." * hidden,
    )
    blocks += figure(
        plots, "stocks", f"The {MOST_PARTS} largest are shown." * (len(result.stocks) > MOST_PARTS)
    )
    if len(major_ages(result)) < len(result.ages):
        levels = shown_levels(result.intervals)
        rows = [[age.age, *estimate_cells(age, levels, quantity)] for age in result.ages]
        blocks.append(
            Table(f"Every age{quantity.in_unit}.", ["Age", "Forecast", *range_headings(levels)], rows)
        )
    return blocks


def _fit(result: ForecastResult, quantity: Quantity, plots: Plots) -> list[Block]:
    blocks = figure(plots, "fits", f"The {MOST_FITS} largest are shown." * (len(result.fits) > MOST_FITS))
    minor = minor_ages(result)
    estimated = [one for one in result.parameters if one.name != "adjustment"]
    rows = [
        [
            terms.parameter(one.name, one.title) + f", age {one.age}" * bool(one.age),
            significant(one.estimate),
            significant(one.se),
        ]
        for one in estimated
        if one.age not in minor
    ]
    if rows:
        caption = "What the model estimated, on the scale of its equations."
        caption += " The smallest ages are in the export." * (len(rows) < len(estimated))
        blocks.append(Table(caption, ["Parameter", "Estimate", "Standard error"], rows))
    return blocks


def _diagnostics(result: ForecastResult, quantity: Quantity) -> list[Block]:
    rows = [
        [terms.diagnostic(name), _diagnostic(name, value, quantity)]
        for name, value in result.diagnostics.items()
        if value is not None and name not in terms.NOT_CHECKS
    ]
    return [Table("Checks of the fit.", ["Check", "Value"], rows)] if rows else []


def _diagnostic(name: str, value: Diagnostic, quantity: Quantity) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return (
            f"{value:.3f}"
            if name == "r_hat"
            else quantity.cell(value)
            if name in terms.SIZES
            else significant(value)
        )
    return prose(str(value))
