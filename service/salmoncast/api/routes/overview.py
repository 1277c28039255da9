"""What a dashboard's front page needs: every stock, every region, and what the caller may do."""

import datetime as dt
import time
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.http.roles import READER, key_of
from salmoncast.api.shared.parameters import Limit, NameCursor, Page, Running, page
from salmoncast.domain.fishery.management import PRINTABLE, Text
from salmoncast.domain.results.records import Record
from salmoncast.jobs import stored
from salmoncast.store import keys, overview
from salmoncast.store.overview import Region, StockOverview

router = APIRouter(prefix="/v1", tags=["Overview"])
SIFTED_AT_A_TIME = 500
COUNTING_SECONDS = 0.3
"""How long a page may spend on checks that have not yet been counted in the background."""


class CallerAccess(Record):
    keys_required: bool = Field(description="Whether the server has API keys.")
    access: Literal["read-write", "read-only"] = Field(description="Whether this caller can store anything.")
    role: keys.Role = Field(description="What this caller may do. Each route names the role that it needs.")
    name: str | None = Field(description="The name of the caller's key.")
    expires_at: dt.datetime | None = Field(description="When that key stops working, in UTC.")
    time_zone: str = Field(description="The zone in which this server's memos and pages give dates.")


@router.get("/overview", dependencies=[READER], response_model=Page[StockOverview])
def get_overview(
    service: Running,
    search: Annotated[
        str | None,
        Query(
            max_length=200,
            pattern=PRINTABLE,
            description="Words in the id, name, region or species, accents aside.",
        ),
    ] = None,
    region: Annotated[Text | None, Query(description="Only this region's stocks.")] = None,
    attention: Annotated[bool, Query(description="Only the stocks that need somebody to look.")] = False,
    cursor: NameCursor = None,
    limit: Limit = 100,
) -> dict[str, Any]:
    """Each stock with its current forecast, its issued one and its open data checks, in order of id."""
    found: list[StockOverview] = []
    deadline, at_a_time = time.monotonic() + COUNTING_SECONDS, SIFTED_AT_A_TIME if attention else limit + 1
    with service.database.read() as connection:
        while len(found) <= limit:
            more = overview.page(connection, search, region, cursor, at_a_time)
            _count_checks(connection, more, deadline)
            found += [stock for stock in more if stock.attention or not attention]
            if len(more) < at_a_time:
                break
            cursor = more[-1].id
    return page(found, limit, lambda stock: stock.id)


@router.get("/regions", dependencies=[READER])
def list_regions(service: Running) -> Page[Region]:
    """Every region that a stock has, in order of name."""
    with service.database.read() as connection:
        return Page[Region](items=overview.regions(connection))


@router.get("/access", dependencies=[READER])
async def get_access(service: Running, http: Request) -> CallerAccess:
    """What the caller may do, so that a page can hide what would be refused."""
    key = key_of(http)
    return CallerAccess(
        keys_required=key is not None,
        access=key.access if key else "read-write",
        role=key.role if key else "admin",
        name=key.name if key else None,
        expires_at=key.expires_at if key else None,
        time_zone=service.settings.time_zone,
    )


def _count_checks(connection: Connection, stocks: list[StockOverview], deadline: float) -> None:
    for stock in stocks:
        if stock.open_checks is None and time.monotonic() < deadline:
            stock.open_checks = len(stored.checks(connection, stock.id)[0])
