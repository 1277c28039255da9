"""The memo of a forecast or a total: page one, the method, its past accuracy, and then details."""

from collections.abc import Sequence

from salmoncast.domain.result import ForecastResult
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.reports.memos.accuracy import stock_accuracy, total_accuracy
from salmoncast.reports.memos.common import Alerts, Plots, paragraphs, provenance, section
from salmoncast.reports.memos.details import details
from salmoncast.reports.memos.first_page import first_page
from salmoncast.reports.outline import Block, Outline, Table
from salmoncast.reports.subject import Stamp, Subject
from salmoncast.reports.words import methods
from salmoncast.reports.words.numbers import (
    Quantity,
    capital,
    listed,
    spaced,
    year_spans,
    years_between,
)
from salmoncast.reports.words.stored_text import label_in_words, plain_warnings


def forecast_outline(subject: Subject, stamp: Stamp, plots: Plots, accuracy: Accuracy | None) -> Outline:
    result, quantity = subject.result, subject.quantity
    alerts = Alerts(plain_warnings(result), result.checks)
    if result.stocks:
        method, record = _total_method(result, quantity), total_accuracy(result.hindcast, quantity)
    else:
        method, record = _method(result, quantity), stock_accuracy(accuracy, quantity)
    blocks = [
        *first_page(subject, plots, alerts),
        *section("Method", [*method, *paragraphs(_data(result, quantity))]),
        *section("Past accuracy", record),
        *details(subject, plots),
        *alerts.rest(),
        *provenance(result.provenance, result.region),
    ]
    return Outline(_title(subject), stamp.byline, blocks)


def first_page_outline(subject: Subject, stamp: Stamp, plots: Plots) -> Outline:
    alerts = Alerts(plain_warnings(subject.result), subject.result.checks)
    return Outline(_title(subject), stamp.byline, [*first_page(subject, plots, alerts), *alerts.rest()])


def _title(subject: Subject) -> str:
    when = "in-season " * bool(subject.result.inseason)
    return f"{subject.name}: {subject.result.year} {when}{subject.quantity.noun} forecast"


def _method(result: ForecastResult, quantity: Quantity) -> list[Block]:
    model = result.provenance.model
    return paragraphs(
        f"The method is the {methods.title(str(model['name']))}. {methods.description(model, quantity)}",
        _settings(methods.settings(model)),
    )


def _settings(chosen: Sequence[str]) -> str | None:
    return " ".join(f"{capital(setting)}." for setting in chosen) if chosen else None


def _total_method(result: ForecastResult, quantity: Quantity) -> list[Block]:
    adding = (
        "Each stock is forecast on its own, and the forecasts are then added up. Stocks that have missed in "
        "the same direction in the past are taken to do so again, which widens the range of the total."
    )
    if not all(stock.model for stock in result.stocks):
        return [*paragraphs(adding), *_method(result, quantity)]
    rows = [
        [
            stock.name or stock.stock,
            label_in_words(stock.model or "", stock.model_title),
            capital(spaced(stock.measure)),
            listed(stock.ages) if stock.ages else "All",
        ]
        for stock in result.stocks
    ]
    return [
        *paragraphs(adding),
        Table("How each stock is forecast.", ["Stock", "Method", "What is counted", "Ages"], rows, 4),
    ]


def _data(result: ForecastResult, quantity: Quantity) -> str:
    years, said = [run.year for run in result.history], []
    if years:
        said.append(f"The {quantity.noun} is known for {years_between(years)}.")
    if result.excluded_years:
        said.append(f"The forecaster left {year_spans(result.excluded_years)} out of the fit.")
    if "checks" in result.model_fields_set and not result.checks:
        said.append("The data checks found nothing that looks like a slip.")
    return " ".join(said)
