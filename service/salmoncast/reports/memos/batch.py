"""The memo of a batch: one table of all its stocks."""

from collections.abc import Sequence

from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital, year_spans
from salmoncast.reports.memos.common import Alerts, Plots, figure, note, section
from salmoncast.reports.outline import Block, Bullets, Outline, Paragraph, Table
from salmoncast.reports.sentences import all_odds
from salmoncast.reports.subject import BatchStock, Stamp, Subject
from salmoncast.reports.words.methods import full_title
from salmoncast.reports.words.numbers import ages_in_words
from salmoncast.reports.words.stored_text import plain_warnings, prose


def batch_outline(name: str | None, stocks: Sequence[BatchStock], stamp: Stamp, plots: Plots) -> Outline:
    subjects = [stock.subject for stock in stocks if stock.subject]
    years = sorted({one.result.year for one in subjects})
    alerts = Alerts(
        [f"{one.name}: {text}" for one in subjects for text in plain_warnings(one.result)],
        [check.model_copy(update={"stock": one.name}) for one in subjects for check in one.result.checks],
    )
    failed = [[stock.name, prose(stock.error or "")] for stock in stocks if not stock.subject]
    blocks = [
        Paragraph(_lead(len(subjects), len(stocks), years), "lead"),
        *_forecasts([one for one in subjects if one.quantity.in_fish]),
        *_forecasts([one for one in subjects if not one.quantity.in_fish]),
        note("The stocks' ranges do not add up to the range of their total. A regional forecast gives that."),
        *section("Stocks without a forecast", [Table("", ["Stock", "Why"], failed, 2)] if failed else []),
        *alerts.first(),
        *figure(plots, "stocks"),
        *section("The odds on each goal", _odds(subjects)),
        *section("Methods", _methods(stocks)),
        *alerts.rest(),
    ]
    title = f"{years[0]} forecasts by stock" if len(years) == 1 else "forecasts by stock"
    return Outline(f"{name}: {title}" if name else capital(title), stamp.byline, blocks)


def _lead(done: int, asked: int, years: Sequence[int]) -> str:
    if not done:
        return "No stock in this batch has a forecast."
    some = (
        number_of(done, "stock") if done == asked else f"{done:,} of the {asked:,} stocks that were asked for"
    )
    return f"This batch forecasts {year_spans(years)} for {some}."


def _forecasts(subjects: Sequence[Subject]) -> list[Block]:
    """Stocks in one unit. Where they differ in year, ages or what is counted, each says its own."""
    if not subjects:
        return []
    what = [
        f"{one.result.year} {one.quantity.noun}" + (f" of {ages_in_words(one.ages)}" if one.ages else "")
        for one in subjects
    ]
    alike, rows = len(set(what)) == 1, []
    for one, counted in zip(subjects, what, strict=True):
        quantity, recent, percentiles = one.quantity, one.recent, one.percentiles
        known_last_year = recent and recent.last.year == one.result.year - 1
        rows.append(
            [
                one.name if alike else f"{one.name}, {counted}",
                *map(quantity.cell, (one.result.point, percentiles[10], percentiles[90])),
                quantity.cell(recent.mean if recent else None),
                quantity.counted(recent.last.value) if recent and known_last_year else "",
            ]
        )
    caption = (
        f"The {what[0] if alike else 'forecasts'}{subjects[0].quantity.in_unit}. There is an 80% chance of a "
        "size between p10 and p90. The mean is of the known years among the last ten."
    )
    return [Table(caption, ["Stock", "Forecast", "p10", "p90", "Ten-year mean", "Last year"], rows)]


def _odds(subjects: Sequence[Subject]) -> list[Block]:
    items = [f"{one.name}. {sentence}" for one in subjects for sentence in all_odds(one)]
    return [Bullets(items)] if items else []


def _methods(stocks: Sequence[BatchStock]) -> list[Block]:
    rows = [
        [
            stock.name,
            capital(full_title(made.result.provenance.model)),
            stock.job or "",
            "Yes" if stock.issued else "No",
        ]
        for stock in stocks
        if (made := stock.subject)
    ]
    return (
        [Table("How each stock is forecast.", ["Stock", "Method", "Job", "Issued"], rows, 4)] if rows else []
    )
