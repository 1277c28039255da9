"""Turns a request into a job: applies the stock's method, pins the data, and refuses what it can at once."""

from typing import Any

from sqlalchemy import Connection

from salmoncast.domain.errors import InsufficientData, InvalidInput, NotFound, SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.wording.words import worded
from salmoncast.forecasting.aim import aim, with_default_target
from salmoncast.forecasting.compare import settle_comparison
from salmoncast.forecasting.hindcast import settle_hindcast
from salmoncast.forecasting.options import ForecastOptions, Method
from salmoncast.forecasting.regional.total import naming_stock
from salmoncast.forecasting.regional_forecast import Member, aim_all
from salmoncast.jobs import data
from salmoncast.jobs.reference_points import prepare_fit
from salmoncast.jobs.requests import (
    MOST_IN_BATCH,
    MOST_IN_TOTAL,
    REQUESTS,
    BatchRequest,
    ComparisonRequest,
    ForecastRequest,
    HindcastRequest,
    JobRequest,
    ReferencePointRequest,
    RegionalForecastRequest,
    StockMethod,
    given,
    with_method,
)
from salmoncast.store.stock import methods, stocks
from salmoncast.store.work.jobs import JobError, NewJob


def method_of(connection: Connection, stock_id: str) -> StockMethod | None:
    stored = methods.find(connection, stock_id)
    return StockMethod.model_validate(stored.method) if stored else None


def prepare(connection: Connection, request: JobRequest, check: bool = True) -> NewJob:
    """Without `check`, a forecast that its model would refuse is accepted, and fails as a job."""
    if isinstance(request, RegionalForecastRequest):
        return _prepare_total(connection, request)
    if isinstance(request, ReferencePointRequest):
        return prepare_fit(connection, request)
    details, method = data.snapshot(connection, request.stock), method_of(connection, request.stock)
    request = with_method(request, method)
    comparing = isinstance(request, ComparisonRequest)
    history, revision, covariates = data.load(
        connection,
        request.stock,
        details,
        data.series_read_by(request),
        request.revision,
        request.covariate_revisions,
        every_series=comparing,
    )
    _require_target(request, history)
    settled = _settle(request, history, check)
    kind = next(name for name, kind in REQUESTS.items() if isinstance(request, kind))
    stored = (
        request.model_dump(mode="json") | settled | {"revision": revision, "covariate_revisions": covariates}
    )
    return NewJob(
        kind=kind,
        stock_id=request.stock,
        year=settled.get("year"),
        request=stored,
        stocks={request.stock: details},
    )


def prepare_batch(connection: Connection, request: BatchRequest) -> dict[str, NewJob | JobError]:
    """A stock that is unknown, or has nothing to forecast, is refused. Other faults fail its job."""
    prepared: dict[str, NewJob | JobError] = {}
    for stock in _stock_ids(connection, request, MOST_IN_BATCH):
        try:
            one = ForecastRequest(stock=stock, **given(request, ForecastOptions))
            prepared[stock] = prepare(connection, one, check=False)
        except SalmoncastError as error:
            prepared[stock] = JobError.of(error)
    return prepared


def shown_request(
    connection: Connection, request: BatchRequest | RegionalForecastRequest, ids: list[str]
) -> dict[str, Any]:
    """The request with its defaults, less those that a stock's method may have overruled."""
    overruled = any(methods.find(connection, stock) for stock in ids)
    hidden = set(Method.model_fields) - request.model_fields_set if overruled else set()
    return request.model_dump(mode="json", exclude=hidden)


def _settle(
    request: ForecastRequest | HindcastRequest | ComparisonRequest, history: History, check: bool
) -> dict[str, Any]:
    """The fields that the data decides."""
    if isinstance(request, ComparisonRequest):
        shared = settle_comparison(request, history)
        named = [with_default_target(model, history).model_dump(mode="json") for model in request.methods]
        models = {"models": named} if request.models else {"also": next(iter(named), None)}
        return {"year": shared.origin.year, **models}
    if isinstance(request, HindcastRequest):
        settled = settle_hindcast(request, history)[0][: len(request.models or ())]
        return {"models": [model.model_dump(mode="json") for model in settled] or None}
    # In a batch, ages that one stock lacks are for its own job to report.
    aimed = aim(request if check else request.model_copy(update={"ages": None}), request.year, history)
    if check:
        aimed.check()
    return {"year": aimed.origin.year, "model": aimed.model.model_dump(mode="json")}


def _require_target(request: ForecastRequest | HindcastRequest | ComparisonRequest, history: History) -> None:
    for model in request.methods[:1]:
        if (name := with_default_target(model, history).target) not in history.series:
            raise InsufficientData(
                worded(
                    "Stock {stock!r} has no series {name!r}. Store it with PUT "
                    "/v1/stocks/{stock}/series/{name}, or import a file.",
                    "This stock has no series “{name}”. Add a file of it first.",
                    stock=request.stock,
                    name=name,
                )
            )


def _prepare_total(connection: Connection, request: RegionalForecastRequest) -> NewJob:
    ids = _stock_ids(connection, request, MOST_IN_TOTAL)
    if strays := sorted(set(request.stock_methods) - set(ids)):
        raise InvalidInput(f"stock_methods: {strays[0]!r} is not one of the total's stocks.")
    members, snapshots, revisions = {}, {}, {}
    covariates: dict[str, int] = {}
    for stock in ids:
        with naming_stock(stock):
            snapshots[stock] = details = data.snapshot(connection, stock)
        with naming_stock(stock, details.name):
            asked = Method(**given(request, Method))
            method = request.stock_methods.get(stock) or with_method(asked, method_of(connection, stock))
            history, revisions[stock], used = data.load(
                connection,
                stock,
                details,
                data.series_read_by(method),
                request.revisions.get(stock),
                request.covariate_revisions,
            )
        covariates |= used
        members[stock] = Member(details.name, history, method)
    aims = aim_all(members, request.year)
    year = aims[ids[0]].origin.year
    pinned = {
        "stocks": ids,
        "region": None,
        "name": request.name or request.region,
        "year": year,
        "revisions": revisions,
        "covariate_revisions": covariates,
        "stock_methods": {
            stock: member.method.model_dump(mode="json")
            | {"model": aims[stock].model.model_dump(mode="json")}
            for stock, member in members.items()
        },
    }
    stored = shown_request(connection, request, ids) | pinned
    return NewJob(kind="regional_forecast", stock_id=None, year=year, request=stored, stocks=snapshots)


def _stock_ids(
    connection: Connection, request: BatchRequest | RegionalForecastRequest, most: int
) -> list[str]:
    ids = request.stocks or [
        stock.id for stock in stocks.page(connection, request.region, None, None, most + 1)
    ]
    if not ids:
        raise NotFound(f"region: no stock has the region {request.region!r}.")
    if len(ids) > most:
        raise InvalidInput(f"stocks: this request can take at most {most:,} stocks. Split it.")
    return ids
