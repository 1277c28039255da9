"""The memo of a batch: one table of all its stocks."""

from collections.abc import Sequence

from salmoncast.reports.memos.common import Alerts, Plots, figure, note, section
from salmoncast.reports.outline import Block, Outline, Paragraph, Table
from salmoncast.reports.subject import PERCENTILES, BatchStock, Stamp, Subject
from salmoncast.reports.words.methods import full_title, prose
from salmoncast.reports.words.numbers import capital, count, listed, year_spans


def batch_outline(name: str | None, stocks: Sequence[BatchStock], stamp: Stamp, plots: Plots) -> Outline:
    done = [(stock, stock.subject) for stock in stocks if stock.subject]
    subjects = [subject for _, subject in done]
    years = sorted({one.result.year for one in subjects})
    alerts = Alerts(
        [f"{one.name}: {text}" for one in subjects for text in one.result.warnings],
        [check.model_copy(update={"stock": one.name}) for one in subjects for check in one.result.checks],
    )
    failed = [[stock.name, prose(stock.error or "")] for stock in stocks if not stock.subject]
    methods = [
        [
            stock.name,
            capital(full_title(one.result.provenance.model)),
            listed(one.ages or ["All"]),
            f"{stock.job}{', issued' * stock.issued}",
        ]
        for stock, one in done
    ]
    have = "has" if len(done) == 1 else "have"
    lead = f"{len(done):,} of the {count(len(stocks), 'stock')} in this batch {have} a forecast"
    blocks = [
        Paragraph(lead + (f" for {year_spans(years)}." if years else "."), "lead"),
        *_forecasts([one for one in subjects if one.quantity.in_fish]),
        *_forecasts([one for one in subjects if not one.quantity.in_fish]),
        note("The columns do not add up to the percentiles of a total. A regional forecast gives those."),
        *section("Stocks without a forecast", [Table("", ["Stock", "Why"], failed, 2)] if failed else []),
        *alerts.first(),
        *figure(plots, "stocks"),
        *section(
            "Methods",
            [Table("How each stock is forecast.", ["Stock", "Method", "Ages", "Job"], methods, 4)]
            if methods
            else [],
        ),
        *alerts.rest(),
    ]
    title = f"{years[0]} forecasts by stock" if len(years) == 1 else "forecasts by stock"
    return Outline(f"{name}: {title}" if name else capital(title), stamp.byline, blocks)


def _forecasts(subjects: Sequence[Subject]) -> list[Block]:
    """Stocks in one unit. Where they differ in year or in what is counted, each says its own."""
    if not subjects:
        return []
    what = [f"{one.result.year} {one.quantity.noun}" for one in subjects]
    alike, rows = len(set(what)) == 1, []
    for one, counted in zip(subjects, what, strict=True):
        quantity, recent = one.quantity, one.recent
        last_year = recent.last.value if recent and recent.last.year == one.result.year - 1 else None
        rows.append(
            [
                one.name if alike else f"{one.name}, {counted}",
                *map(
                    quantity.cell,
                    [one.result.point, *one.percentiles.values(), recent and recent.mean, last_year],
                ),
            ]
        )
    caption = (
        f"{f'The {what[0]}' if alike else 'The forecasts'}{subjects[0].quantity.in_unit or ' of indices'}. "
        "There is a 10% chance of less than p10, and so on. The mean is of the known years among the last "
        "ten."
    )
    headings = ["Stock", "Forecast", *(f"p{p}" for p in PERCENTILES), "Ten-year mean", "Last year"]
    return [Table(caption, headings, rows)]
