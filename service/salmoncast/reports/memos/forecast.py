"""The memo of a forecast or a total: page one, the method, its past accuracy, and then details."""

from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.wording.words import capital, listed, respelled, spaced, year_spans
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.reports.memos.accuracy import stock_accuracy, total_accuracy
from salmoncast.reports.memos.common import Alerts, Plots, paragraphs, provenance, section
from salmoncast.reports.memos.details import details
from salmoncast.reports.memos.first_page import first_page
from salmoncast.reports.memos.workings import workings
from salmoncast.reports.outline import Block, Outline, Table
from salmoncast.reports.subject import Stamp, Subject
from salmoncast.reports.words import methods
from salmoncast.reports.words.numbers import Quantity, years_between
from salmoncast.reports.words.stored_text import label_in_words, plain_warnings


def forecast_outline(subject: Subject, stamp: Stamp, plots: Plots, accuracy: Accuracy | None) -> Outline:
    result, quantity = subject.result, subject.quantity
    alerts = _alerts(result)
    if result.stocks:
        method, record = _total_method(result, quantity), total_accuracy(result.hindcast, quantity)
    else:
        method, record = _method(result, quantity, plots), stock_accuracy(accuracy, quantity)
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
    alerts = _alerts(subject.result)
    return Outline(_title(subject), stamp.byline, [*first_page(subject, plots, alerts), *alerts.rest()])


def _alerts(result: ForecastResult) -> Alerts:
    names = {stock.stock: stock.name or stock.stock for stock in result.stocks}
    checks = [one.model_copy(update={"stock": names.get(one.stock or "")}) for one in result.checks]
    return Alerts(plain_warnings(result), checks)


def _title(subject: Subject) -> str:
    when = "in-season " * bool(subject.result.inseason)
    return f"{subject.name}: {subject.result.year} {when}{subject.quantity.noun} forecast"


def _method(result: ForecastResult, quantity: Quantity, plots: Plots) -> list[Block]:
    model = result.provenance.model
    method = methods.model_of(model)
    # The tables of its workings say what the settings of such a method would.
    told = result.workings and not result.inseason and (result.workings.ages or not result.workings.choices)
    settings = [] if told else [respelled(setting, result.series_titles) for setting in method.settings]
    return [
        *paragraphs(
            f"The method is the {method.title}. {methods.description(model, quantity)}",
            " ".join(f"{capital(setting)}." for setting in settings),
            _kind_of_odds(result),
        ),
        *(workings(result.workings, quantity, plots) if result.workings else []),
    ]


def _kind_of_odds(result: ForecastResult) -> str:
    whose = "The preseason ranges" if result.inseason else "The ranges and odds"
    if result.odds == "record":
        return f"{whose} come from this method's record: how it has missed this stock in earlier years."
    years = result.provenance.model.get("interval_years")
    basis = f", which it takes from its errors in the last {years} years" if years else ""
    return f"{whose} are the model's own{basis}."


def _total_method(result: ForecastResult, quantity: Quantity) -> list[Block]:
    adding = (
        "Each stock is forecast on its own, and the forecasts are then added up. Stocks that have missed in "
        "the same direction in the past are taken to do so again, which widens the range of the total."
    )
    if not all(stock.model for stock in result.stocks):
        return [*paragraphs(adding), *_method(result, quantity, {})]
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
