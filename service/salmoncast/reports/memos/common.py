"""The sections that every kind of memo has."""

from collections.abc import Mapping, Sequence

from salmoncast.domain.results.result import DataCheck, Estimate, Interval, Provenance
from salmoncast.domain.wording.words import unmarked
from salmoncast.reports.outline import Block, Bullets, Figure, Heading, Paragraph, Table
from salmoncast.reports.plots.drawing import Plot
from salmoncast.reports.sentences import check_text
from salmoncast.reports.words.numbers import Quantity, level

Plots = Mapping[str, Plot]
MOST_ALERTS_UP_FRONT = 5
MOST_RANGES = 3
"""A page has room for this many columns of ranges."""


def figure(plots: Plots, name: str, note: str = "") -> list[Block]:
    return [Figure(name, plots[name], note)] if name in plots else []


def section(heading: str, blocks: Sequence[Block]) -> list[Block]:
    """Nothing, where there is nothing to put under the heading."""
    return [Heading(heading), *blocks] if blocks else []


def paragraphs(*texts: str | None) -> list[Block]:
    return [Paragraph(text) for text in texts if text]


def note(text: str) -> Paragraph:
    return Paragraph(text, "note")


def _finding(check: DataCheck) -> str:
    """A memo's reader is not the one to mend the data, so the advice is left out."""
    return unmarked(check_text(check, advice=False))


class Alerts:
    """Warnings and data checks. The first few go on page one, and any others at the end."""

    def __init__(self, warnings: Sequence[str], checks: Sequence[DataCheck]) -> None:
        self._kinds = {
            "warnings": list(warnings),
            "data checks": [_finding(check) for check in checks],
        }

    def first(self) -> list[Block]:
        blocks: list[Block] = []
        for kind, items in self._kinds.items():
            if items:
                blocks += [Heading(kind.capitalize()), Bullets(items[:MOST_ALERTS_UP_FRONT], alert=True)]
            if items and kind == "data checks":
                blocks.append(note("These values may be slips in the data. They were used as they stand."))
            if more := len(items[MOST_ALERTS_UP_FRONT:]):
                blocks.append(note(f"See “Further {kind}” for {more} more."))
        return blocks

    def rest(self) -> list[Block]:
        return [
            block
            for kind, items in self._kinds.items()
            if (more := items[MOST_ALERTS_UP_FRONT:])
            for block in (Heading(f"Further {kind}"), Bullets(more, alert=True))
        ]


def shown_levels(intervals: Sequence[Interval]) -> list[float]:
    return sorted(sorted({one.level for one in intervals}, key=lambda p: abs(p - 0.8))[:MOST_RANGES])


def range_headings(levels: Sequence[float]) -> list[str]:
    return [f"{level(one)} range" for one in levels]


def range_cells(intervals: Sequence[Interval], levels: Sequence[float], quantity: Quantity) -> list[str]:
    spans = {interval.level: quantity.span(interval) for interval in intervals}
    return [spans.get(one, "") for one in levels]


def estimate_cells(estimate: Estimate, levels: Sequence[float], quantity: Quantity) -> list[str]:
    return [quantity.cell(estimate.point), *range_cells(estimate.intervals, levels, quantity)]


def provenance(source: Provenance, region: str | None = None) -> list[Block]:
    stocks = {source.stock: source.revision} if source.stock else source.stock_revisions
    rows = (
        [["Data", "; ".join(f"stock {name}, revision {n}" for name, n in stocks.items())]] if stocks else []
    )
    rows += [["Region", region]] if region else []
    rows += [["Covariate", f"{name}, revision {n}"] for name, n in source.covariate_revisions.items()]
    rows += [["Stan engine", source.engine]] if source.engine else []
    build = f" (build {source.build})" if source.build else ""
    rows.append(["Made by", f"Salmoncast {source.version}{build}, with random seed {source.seed}"])
    return section("Provenance", [Table("", [], rows, 2)])
