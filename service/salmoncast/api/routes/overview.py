"""What a dashboard's front page needs: every stock, every region, and what the caller may do."""

import time
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.shared.parameters import Author, Limit, NameCursor, Page, Running, page
from salmoncast.domain.fishery.management import PRINTABLE, Text
from salmoncast.domain.result import Record
from salmoncast.jobs import stored
from salmoncast.store import keys, overview
from salmoncast.store.overview import Region, StockOverview

router = APIRouter(prefix="/v1", tags=["Overview"])
COUNTING_SECONDS = 0.3
"""How long a page may spend on checks that have not yet been counted in the background."""


class CallerAccess(Record):
    keys_required: bool = Field(description="Whether the server has API keys.")
    access: Literal["read-write", "read-only"] = Field(description="What this caller may do.")


@router.get("/overview", response_model=Page[StockOverview])
def get_overview(
    service: Running,
    search: Annotated[
        str | None,
        Query(max_length=200, pattern=PRINTABLE, description="Words in the id, name, region or species."),
    ] = None,
    region: Annotated[Text | None, Query(description="Only this region's stocks.")] = None,
    cursor: NameCursor = None,
    limit: Limit = 100,
) -> dict[str, Any]:
    """Each stock with its latest forecast, its issued one and its open data checks, in order of id."""
    with service.database.read() as connection:
        found = overview.page(connection, search, region, cursor, limit + 1)
        _count_checks(connection, found)
    return page(found, limit, lambda stock: stock.id)


@router.get("/regions")
def list_regions(service: Running) -> Page[Region]:
    """Every region that a stock has, in order of name."""
    with service.database.read() as connection:
        return Page[Region](items=overview.regions(connection))


@router.get("/access")
def get_access(service: Running, author: Author) -> CallerAccess:
    """Whether the caller can write, so that a page can hide what would be refused."""
    with service.database.read() as connection:
        key = next((key for key in keys.every(connection) if key.id == author), None)
    return CallerAccess(keys_required=key is not None, access=key.access if key else "read-write")


def _count_checks(connection: Connection, stocks: list[StockOverview]) -> None:
    deadline = time.monotonic() + COUNTING_SECONDS
    for stock in stocks:
        if stock.open_checks is None and time.monotonic() < deadline:
            stock.open_checks = len(stored.checks(connection, stock.id)[0])
