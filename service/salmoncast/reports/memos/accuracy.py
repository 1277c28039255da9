"""How the method would have done in past years."""

from collections.abc import Sequence

from salmoncast.domain.results.result import PastTotal, TotalHindcast
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import HindcastYear
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.reports.memos.common import note, paragraphs
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.words.numbers import Quantity, level, main_interval, percent_error, years_between

MOST_YEARS_LISTED = 10
NO_LEAN = 2
"""A mean percent error smaller than this is not worth a direction."""
HINDSIGHT = (
    "These forecasts use the data as they stand today. Where counts have since been revised, that flatters "
    "them over forecasts made at the time."
)
PastYears = Sequence[HindcastYear | PastTotal]


def stock_accuracy(accuracy: Accuracy | None, quantity: Quantity) -> list[Block]:
    if accuracy is None or accuracy.own is None or accuracy.naive is None:
        why = accuracy.unknown if accuracy else ""
        return paragraphs(
            f"This method was not tried on this stock's past years, so its accuracy here is unknown. {why}"
        )
    own, naive, yardstick = accuracy.own, accuracy.naive.common_scores, ""
    if naive.mape is not None and own.model != accuracy.naive.model:
        yardstick = f" A plain average of recent years would have missed by {percent_error(naive.mape)}"
        same_years = naive.n == own.scores.n
        yardstick += (
            "." if same_years else f" in the {number_of(naive.n, 'year')} in which both could be tried."
        )
    return _record(own.years, own.scores.mape, own.scores.mpe, yardstick, quantity)


def total_accuracy(hindcast: TotalHindcast | None, quantity: Quantity) -> list[Block]:
    if hindcast is None or not hindcast.years:
        return paragraphs("This total has no record of past years, so its accuracy is unknown.")
    return _record(hindcast.years, hindcast.mape, hindcast.mpe, "", quantity)


def _record(
    years: PastYears, mape: float | None, mpe: float | None, yardstick: str, quantity: Quantity
) -> list[Block]:
    text = (
        f"The method was tried on {years_between([row.year for row in years], 'past year')}, using only the "
        "years before each forecast."
    )
    if mape is not None and mpe is not None:
        counted = sum(row.observed > 0 for row in years)
        text += " It" if counted == len(years) else f" In the {counted} of them that had any fish, it"
        lean = (
            "neither high nor low"
            if abs(mpe) < NO_LEAN
            else f"{percent_error(abs(mpe))} {'high' if mpe > 0 else 'low'}"
        )
        text += f" missed the {quantity.noun} by {percent_error(mape)} on average, and on balance was {lean}."
    text += yardstick
    if ranges := [(row.observed, bound) for row in years if (bound := main_interval(row.intervals))]:
        inside = sum(bound.lower <= observed <= bound.upper for observed, bound in ranges)
        text += (
            f" The {quantity.noun} fell within its {level(ranges[0][1].level)} range in {inside} of "
            f"{number_of(len(ranges), 'year')}."
        )
    return [*paragraphs(text), years_table(years, quantity), note(HINDSIGHT)]


def years_table(years: PastYears, quantity: Quantity, whose: str = "") -> Table:
    shown, rows = years[-MOST_YEARS_LISTED:], []
    for row in shown:
        bound = main_interval(row.intervals)
        error = 100 * (row.point / row.observed - 1) if row.observed > 0 else None
        spans = [quantity.span(bound)] if bound else []
        rows.append(
            [
                str(row.year),
                quantity.cell(row.point),
                *spans,
                quantity.counted(row.observed),
                percent_error(error, True),
            ]
        )
    bound = main_interval(shown[0].intervals)
    headings = [
        "Year",
        "Forecast",
        *([f"{level(bound.level)} range"] if bound else []),
        capital(quantity.noun),
        "Error",
    ]
    which = (
        f"Forecasts of the last {len(shown)} of those years"
        if len(shown) < len(years)
        else "Forecasts of past years"
    )
    return Table(
        f"{which}{whose}{quantity.in_unit}. An error above zero means that the forecast was too high.",
        headings,
        rows,
    )
