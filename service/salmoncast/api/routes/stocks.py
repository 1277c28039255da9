"""Stocks, their targets, their data checks and their revisions."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Response

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.parameters import (
    AnyId,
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
from salmoncast.api.shared.series_bodies import AtRevision
from salmoncast.domain.fishery.management import Targets, Text
from salmoncast.domain.result import DataCheck
from salmoncast.domain.series import Species
from salmoncast.jobs import stored
from salmoncast.store import series, stocks
from salmoncast.store.stocks import Stock, StockDetails

router = APIRouter(prefix="/v1/stocks", tags=["Stocks"])
_DETAILS = examples(stock={"name": "Sandbox (simulated)", "species": "sockeye"})
_TARGETS = examples(
    targets={
        "targets": [{"name": "Open the fishery", "threshold": 500000}],
        "escapement_goal": {"lower": 200000, "upper": 400000},
    }
)


@router.get("", response_model=Page[Stock])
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


@router.put("/{id}", responses={201: {"model": Stock, "description": "The stock is new."}})
def put_stock(
    service: Running,
    id: Sandbox,
    details: Annotated[StockDetails, Body(openapi_examples=_DETAILS)],
    response: Response,
) -> Stock:
    """Create a stock, or replace its details. Its series and targets stay."""
    with service.database.write() as connection:
        response.status_code = 201 if stocks.put(connection, id, details) else 200
        return stocks.get(connection, id)


@router.get("/{id}", responses=declared(404))
async def get_stock(service: Running, id: Taku) -> Stock:
    """Its details and its latest revision."""
    return await service.read(lambda connection: stocks.get(connection, id))


@router.delete("/{id}", status_code=204, responses=declared(404, 409))
def delete_stock(service: Running, id: AnyId) -> None:
    """Every revision of its series goes with it, and its jobs. A stock with an issued forecast is refused."""
    with service.database.write() as connection:
        stocks.delete(connection, id)


@router.put("/{id}/targets", responses=declared(404))
def put_targets(
    service: Running, id: Sandbox, targets: Annotated[Targets, Body(openapi_examples=_TARGETS)]
) -> Targets:
    """Replace the stock's named thresholds and escapement goal. Finished forecasts keep theirs."""
    with service.database.write() as connection:
        stocks.put_targets(connection, id, targets)
    return targets


@router.get("/{id}/targets", responses=declared(404))
async def get_targets(service: Running, id: Taku) -> Targets:
    """The stock's named thresholds and escapement goal."""
    return await service.read(lambda connection: stocks.targets(connection, id))


@router.get("/{id}/checks", responses=declared(404))
def list_checks(service: Running, id: Taku, revision: AtRevision = None) -> Page[DataCheck]:
    """Values that may be slips, by series and year. To clear one, correct it or mark it `confirmed`."""
    with service.database.read() as connection:
        return Page[DataCheck](items=stored.checks(connection, id, revision)[0])


@router.get("/{id}/revisions", response_model=Page[series.Revision], responses=declared(404))
def list_revisions(
    service: Running, id: Taku, cursor: NumberCursor = None, limit: Limit = 100
) -> dict[str, Any]:
    """What changed, when and with which key. Newest first."""
    with service.database.read() as connection:
        found = series.history_of(
            connection, series.get(connection, "stock", id), int(cursor) if cursor else None, limit + 1
        )
    return page(found, limit, lambda revision: revision.revision)
