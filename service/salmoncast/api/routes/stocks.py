"""Stocks, their targets, their data checks and their revisions."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Response
from sqlalchemy import Connection

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ADMIN, ANALYST, READER
from salmoncast.api.shared.parameters import (
    AnyId,
    IfMatch,
    IfNoneMatch,
    Limit,
    NameCursor,
    NumberCursor,
    Page,
    Running,
    Sandbox,
    Taku,
    examples,
    page,
)
from salmoncast.api.shared.series_bodies import AtRevision, EarlierRevision
from salmoncast.domain.fishery.management import Targets, Text
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import Species
from salmoncast.jobs import stored
from salmoncast.store.record import tags
from salmoncast.store.record.restore import Restored, restore
from salmoncast.store.stock import series, stocks
from salmoncast.store.stock.stocks import Stock, StockDetails

router = APIRouter(prefix="/v1/stocks", tags=["Stocks"])
_DETAILS = examples(stock={"name": "Sandbox (simulated)", "species": "sockeye"})
_TARGETS = examples(
    targets={
        "targets": [{"name": "Open the fishery", "threshold": 500000}],
        "escapement_goal": {"lower": 200000, "upper": 400000},
    }
)


@router.get("", dependencies=[READER], response_model=Page[Stock])
async def list_stocks(
    service: Running,
    region: Annotated[Text | None, Query(description="Only this region's stocks.")] = None,
    species: Annotated[Species | None, Query(description="Only this species' stocks.")] = None,
    cursor: NameCursor = None,
    limit: Limit = 100,
) -> dict[str, Any]:
    """In order of id."""
    found = await service.read(lambda connection: stocks.page(connection, region, species, cursor, limit + 1))
    return page(found, limit, lambda stock: stock.id)


@router.put(
    "/{id}",
    dependencies=[ANALYST],
    responses={201: {"model": Stock, "description": "The stock is new."}} | declared(412),
)
def put_stock(
    service: Running,
    id: Sandbox,
    details: Annotated[StockDetails, Body(openapi_examples=_DETAILS)],
    response: Response,
    if_match: IfMatch = None,
    if_none_match: IfNoneMatch = None,
) -> Stock:
    """Create a stock, or replace its details. Its series and targets stay."""
    with service.database.write() as connection:
        tags.require_data(connection, if_match, [("stock", id)])
        created = stocks.put(connection, id, details)
        tags.require_absent(if_none_match, not created, f"a stock {id!r}")
        response.status_code = 201 if created else 200
        return _stock(connection, id, response)


@router.get("/{id}", dependencies=[READER], responses=declared(404))
async def get_stock(service: Running, id: Taku, response: Response) -> Stock:
    """Its details and its latest revision. The `ETag` changes with either."""
    return await service.read(lambda connection: _stock(connection, id, response))


@router.delete("/{id}", dependencies=[ADMIN], status_code=204, responses=declared(404, 409, 412))
def delete_stock(service: Running, id: AnyId, if_match: IfMatch = None) -> None:
    """Its series and jobs go for good, while its events and past issues stay.

    A stock with an issue that stands is refused.
    """
    with service.database.write() as connection:
        series.get(connection, "stock", id, lock=True)
        tags.require_data(connection, if_match, [("stock", id)])
        stocks.delete(connection, id)


@router.put("/{id}/targets", dependencies=[ANALYST], responses=declared(404, 412))
def put_targets(
    service: Running,
    id: Sandbox,
    targets: Annotated[Targets, Body(openapi_examples=_TARGETS)],
    response: Response,
    if_match: IfMatch = None,
) -> Targets:
    """Replace the stock's named thresholds and escapement goal. Finished forecasts keep theirs."""
    with service.database.write() as connection:
        series.get(connection, "stock", id, lock=True)
        tags.require(if_match, [tags.of_targets(connection, id)], f"what stock {id!r} is managed by")
        stocks.put_targets(connection, id, targets)
        return _targets(connection, id, response)


@router.get("/{id}/targets", dependencies=[READER], responses=declared(404))
async def get_targets(service: Running, id: Taku, response: Response) -> Targets:
    """The stock's named thresholds and escapement goal."""
    return await service.read(lambda connection: _targets(connection, id, response))


@router.get("/{id}/checks", dependencies=[READER], responses=declared(404))
def list_checks(service: Running, id: Sandbox, revision: AtRevision = None) -> Page[DataCheck]:
    """Values that may be slips, by series and year. To clear one, correct it or mark it `confirmed`."""
    with service.database.read() as connection:
        return Page[DataCheck](items=stored.checks(connection, id, revision)[0])


@router.get(
    "/{id}/revisions", dependencies=[READER], response_model=Page[series.Revision], responses=declared(404)
)
def list_revisions(
    service: Running, id: Taku, cursor: NumberCursor = None, limit: Limit = 100
) -> dict[str, Any]:
    """What changed, when and with which key. Newest first."""
    with service.database.read() as connection:
        found = series.history_of(
            connection, series.get(connection, "stock", id), int(cursor) if cursor else None, limit + 1
        )
    return page(found, limit, lambda revision: revision.revision)


@router.post("/{id}/revisions/{n}/restore", dependencies=[ANALYST], responses=declared(404, 412))
def restore_revision(
    service: Running, id: Sandbox, n: EarlierRevision, response: Response, if_match: IfMatch = None
) -> Restored:
    """Make a new revision that equals revision `n`: every series, and the measure.

    Standard errors and confirmations come back too. The revisions in between stay, so this can itself be
    undone. `If-Match` takes the stock's `ETag` or its revision.
    """
    with service.database.write() as connection:
        dataset = series.get(connection, "stock", id, lock=True)
        tags.require_data(connection, if_match, [("stock", id)])
        restored = restore(connection, dataset, n)
        response.headers["ETag"] = tags.of_stock(connection, id)
    return restored


def _stock(connection: Connection, stock_id: str, response: Response) -> Stock:
    """The tag is read first, so that it is never newer than what it comes with."""
    response.headers["ETag"] = tags.of_stock(connection, stock_id)
    return stocks.get(connection, stock_id)


def _targets(connection: Connection, stock_id: str, response: Response) -> Targets:
    response.headers["ETag"] = tags.of_targets(connection, stock_id)
    return stocks.targets(connection, stock_id)
