"""A result with everything that can be made of it: a memo in HTML or Word, single plots, and tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from salmoncast.domain.errors import NotFound
from salmoncast.evaluation.result import ComparisonResult, HindcastResult
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.reports import tables
from salmoncast.reports.formats.page import to_fragment, to_page
from salmoncast.reports.formats.sheets import to_csv, to_xlsx
from salmoncast.reports.memos.batch import batch_outline
from salmoncast.reports.memos.comparison import comparison_outline
from salmoncast.reports.memos.forecast import first_page_outline, forecast_outline
from salmoncast.reports.memos.hindcast import hindcast_outline
from salmoncast.reports.outline import Outline
from salmoncast.reports.plots.drawing import Plot
from salmoncast.reports.plots.forecast import forecast_plots
from salmoncast.reports.plots.hindcast import hindcast_plots
from salmoncast.reports.plots.side_by_side import batch_plots, comparison_plots
from salmoncast.reports.rule.plot import rule_plots
from salmoncast.reports.rule.tables import rule_tables
from salmoncast.reports.subject import BatchStock, Stamp, Subject
from salmoncast.reports.tables import Rows


@dataclass(frozen=True)
class Report:
    """Nothing is drawn or worked out until it is asked for."""

    plots: dict[str, Plot]
    tables: dict[str, Rows]
    outline: Callable[[], Outline]
    opening: Callable[[], Outline]
    """The first part of the outline."""
    summary_sheet: bool = False
    """Whether the workbook begins with that, for want of a first table that a person can read."""

    @classmethod
    def of_forecast(cls, subject: Subject, stamp: Stamp, accuracy: Callable[[], Accuracy | None]) -> "Report":
        """For a total too, which holds its own past accuracy."""
        plots = forecast_plots(subject) | rule_plots(subject)
        return cls(
            plots,
            tables.forecast_tables(subject) | rule_tables(subject.result.rule),
            lambda: forecast_outline(subject, stamp, plots, None if subject.result.stocks else accuracy()),
            partial(first_page_outline, subject, stamp, plots),
            summary_sheet=True,
        )

    @classmethod
    def of_hindcast(cls, name: str, result: HindcastResult, ages: list[str] | None, stamp: Stamp) -> "Report":
        plots = hindcast_plots(result)
        outline = partial(hindcast_outline, name, result, ages, stamp, plots)
        return cls(plots, tables.hindcast_tables(name, result), outline, partial(outline, brief=True))

    @classmethod
    def of_comparison(cls, name: str, result: ComparisonResult, stamp: Stamp) -> "Report":
        plots = comparison_plots(result)
        outline = partial(comparison_outline, name, result, stamp, plots)
        return cls(plots, tables.comparison_tables(name, result), outline, partial(outline, brief=True))

    @classmethod
    def of_batch(cls, region: str | None, stocks: Sequence[BatchStock], stamp: Stamp) -> "Report":
        plots = batch_plots([stock.subject for stock in stocks if stock.subject])
        outline = partial(batch_outline, region, stocks, stamp, plots)
        return cls(plots, tables.batch_tables(stocks), outline, outline)

    def html(self) -> str:
        return to_page(self.outline())

    def docx(self) -> bytes:
        from salmoncast.reports.formats.word import to_word

        return to_word(self.outline())

    def notebook(self) -> str:
        return to_fragment(self.opening())

    def plot(self, name: str | None) -> Plot:
        """By default, the first."""
        if (name := name or next(iter(self.plots), "")) not in self.plots:
            raise NotFound(
                f"This result has no plot {name!r}. Its plots are: {', '.join(self.plots) or 'none'}."
            )
        return self.plots[name]

    def rows(self, table: str | None) -> Rows:
        """By default, those of the first table."""
        if (table := table or next(iter(self.tables), "")) not in self.tables:
            raise NotFound(
                f"This result has no table {table!r}. Its tables are: {', '.join(self.tables) or 'none'}."
            )
        return self.tables[table]

    def csv(self, table: str | None) -> bytes:
        return to_csv(self.rows(table))

    def xlsx(self) -> bytes:
        return to_xlsx(self.tables, self.opening() if self.summary_sheet else None)
