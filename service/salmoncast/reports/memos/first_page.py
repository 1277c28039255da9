"""Page one of a forecast's memo: what an agency publishes."""

from salmoncast.domain.results.result import AgeEstimate, ForecastResult
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital
from salmoncast.reports import sentences
from salmoncast.reports.memos.common import (
    Alerts,
    Plots,
    estimate_cells,
    figure,
    note,
    paragraphs,
    range_cells,
    range_headings,
    section,
)
from salmoncast.reports.memos.rule import rule_up_front
from salmoncast.reports.memos.season import planned_catch, season_so_far
from salmoncast.reports.outline import Block, Bullets, Paragraph, Table
from salmoncast.reports.subject import Subject
from salmoncast.reports.words.numbers import Quantity, against, main_interval
from salmoncast.reports.words.stored_text import label_in_words

MOST_AGE_ROWS = 5
FAR_FROM_MEDIAN = 0.05
"""A point that differs from the median by this share is explained."""
_NOT_THE_MEDIAN = {
    "mean": "The forecast is a mean, which the odd very large year pulls on more than it does the median.",
    "mode": "The forecast is the single most likely size, which is not the middle of a lopsided range.",
    "sum_of_medians": "The forecast adds up the middle forecast of each age. An age can beat its "
    "forecast by more than it can fall short, so the middle of the total is not the sum of the middles.",
    "combined": "The forecast combines the figures of several models, and its odds allow for their misses.",
    "median": "The forecast is the method's own figure, while its odds allow for how it has missed.",
}


def first_page(subject: Subject, plots: Plots, alerts: Alerts) -> list[Block]:
    """The plot comes last, so that it is what moves on when the page is full."""
    result, quantity = subject.result, subject.quantity
    return [
        Paragraph(sentences.headline(subject.name, result, subject.ages), "lead"),
        *paragraphs(
            sentences.beside_recent(result),
            _beside_median(result, quantity),
            season_so_far(result, quantity),
            sentences.blend(result.blend, quantity) if result.blend else None,
        ),
        _key_figures(subject),
        *section("The odds on each goal", _odds(subject)),
        *section("The planned catch", planned_catch(subject.plan, result)),
        *rule_up_front(subject),
        *alerts.first(),
        *section("The forecast by age", _ages(result, quantity)),
        *section("The forecast by stock", _stocks(result, quantity)),
        *figure(plots, "escapement"),
        *figure(plots, "history"),
    ]


def _beside_median(result: ForecastResult, quantity: Quantity) -> str | None:
    if result.median <= 0 or abs(result.point / result.median - 1) < FAR_FROM_MEDIAN:
        return None
    return (
        f"The {quantity.noun} has even odds of passing {quantity.size(result.median)} (p50), and the "
        f"forecast is {against(result.point, result.median)} that. {_NOT_THE_MEDIAN[result.point_statistic]}"
    )


def _key_figures(subject: Subject) -> Table:
    result, quantity = subject.result, subject.quantity
    cells = {"Forecast": quantity.cell(result.point)}
    cells |= {f"p{p}": quantity.cell(size) for p, size in subject.percentiles.items()}
    if recent := subject.recent:
        last = "Last year" if recent.last.year == result.year - 1 else "Latest"
        cells[capital(recent.mean_name)] = quantity.cell(recent.mean)
        cells[f"{last} ({recent.last.year})"] = quantity.counted(recent.last.value)
    caption = (
        f"The {result.year} {quantity.noun}{quantity.in_unit}. There is a 10% chance that it falls below "
        "p10, a 25% chance that it falls below p25, and so on."
    )
    return Table(caption, list(cells), [list(cells.values())], text_columns=0)


def _odds(subject: Subject) -> list[Block]:
    result, quantity = subject.result, subject.quantity
    items, ages = sentences.all_odds(subject), sentences.goal_ages(result, quantity)
    if subject.goal_distribution and not result.goal_ages:
        ages = (
            "This result was stored with its targets answered on all the ages of its forecast. The odds of "
            "the escapement goal come from a new forecast of the goal's own ages, on the same data."
        )
    return [*paragraphs(ages), Bullets(items)] if items else []


def major_ages(result: ForecastResult) -> list[AgeEstimate]:
    """All of them if they are few; otherwise the largest, leaving a row for the rest."""
    if len(result.ages) <= MOST_AGE_ROWS:
        return result.ages
    largest = sorted(result.ages, key=lambda age: -abs(age.point))[: MOST_AGE_ROWS - 1]
    return [age for age in result.ages if age in largest]


def _main_level(result: ForecastResult) -> list[float]:
    return [interval.level] if (interval := main_interval(result.intervals)) else []


def _share(part: float, whole: float) -> str:
    if whole <= 0:
        return ""
    return "under 1%" if 0 < part / whole < 0.005 else f"{max(part, 0) / whole:.0%}"


def _ages(result: ForecastResult, quantity: Quantity) -> list[Block]:
    if not result.ages:
        return []
    major, levels = major_ages(result), _main_level(result)
    whole = sum(max(age.point, 0) for age in result.ages)
    rows = [[age.age, _share(age.point, whole), *estimate_cells(age, levels, quantity)] for age in major]
    if minor := [age.point for age in result.ages if age not in major]:
        blanks = [""] * len(levels)
        rows.append(
            [
                number_of(len(minor), "other age"),
                _share(sum(minor), whole),
                quantity.cell(sum(minor)),
                *blanks,
            ]
        )
    caption = f"Each age's part{quantity.in_unit}."
    if quantity.cell(added := sum(age.point for age in result.ages)) != quantity.cell(result.point):
        caption += f" The parts add up to {quantity.cell(added)}; the total is forecast as a whole."
    return [Table(caption, ["Age", "Share", "Forecast", *range_headings(levels)], rows)]


def _stocks(result: ForecastResult, quantity: Quantity) -> list[Block]:
    if not result.stocks:
        return []
    levels, added = _main_level(result), sum(stock.point for stock in result.stocks)
    rows = [
        [stock.name or stock.stock, _share(stock.point, added), *estimate_cells(stock, levels, quantity)]
        for stock in result.stocks
    ]
    rows += [
        ["Sum of the stocks' forecasts", "", quantity.cell(added), *[""] * len(levels)],
        [
            "Forecast of the total",
            "",
            quantity.cell(result.point),
            *range_cells(result.intervals, levels, quantity),
        ],
    ]
    columns = ["Forecast", *range_headings(levels)]
    blocks: list[Block] = [
        *paragraphs(sentences.total_beside_sum(result, quantity)),
        Table(
            f"Each stock's part{quantity.in_unit}.", ["Stock", "Share", *columns], rows, 1, [len(rows) - 1]
        ),
    ]
    if len(result.subtotals) > 1:
        rows = [
            [
                label_in_words(part.species or "not stated"),
                str(len(part.stocks)),
                *estimate_cells(part, levels, quantity),
            ]
            for part in result.subtotals
        ]
        blocks.append(
            Table(f"The total of each species{quantity.in_unit}.", ["Species", "Stocks", *columns], rows)
        )
    return [*blocks, note("Ranges do not add up, because the stocks seldom all miss in the same direction.")]
