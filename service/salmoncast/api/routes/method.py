"""A stock's method."""

from typing import Annotated

from fastapi import APIRouter, Body, Response
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared.parameters import AnyId, IfMatch, IfNoneMatch, Running, Sandbox, Taku, examples
from salmoncast.domain.errors import NotFound
from salmoncast.domain.results.records import Record
from salmoncast.jobs import refresh
from salmoncast.jobs.requests import StockMethod
from salmoncast.store.record import tags
from salmoncast.store.stock import methods, series
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import JobError

router = APIRouter(prefix="/v1/stocks/{id}/method", tags=["Stocks"], responses=declared(404))
_METHODS = examples(the_default_from_2000={"model": {"name": "ensemble"}, "first_year": 2000})


class Refresh(Record):
    """Where the refreshing of a stock's forecast stands."""

    changes_wait: bool = Field(description="Whether data has changed and its forecast is not yet queued.")
    forecast: str | None = Field(description="The id of the forecast that was last queued.")
    error: JobError | None = Field(
        description="Why none could be queued for the last change, or why it failed."
    )


@router.put("", dependencies=[ANALYST], responses=declared(412))
def put_method(
    service: Running,
    id: Sandbox,
    method: Annotated[StockMethod, Body(openapi_examples=_METHODS)],
    response: Response,
    if_match: IfMatch = None,
    if_none_match: IfNoneMatch = None,
) -> StockMethod:
    """Settle how the stock is forecast. Forecasts, batches, totals and syncs use it for what they leave out.

    Hindcasts and comparisons take its ages and years. To overrule a field, give it, as null if need be.
    With `refresh`, a first forecast is queued.
    """
    with service.database.write() as connection:
        standing = _guard(connection, id, if_match)
        tags.require_absent(if_none_match, standing is not None, f"a method for stock {id!r}")
        stored = refresh.put_method(connection, id, method)
        response.headers["ETag"] = tags.of_method(connection, id) or ""
        if jobs.count_by_status(connection, ["queued"])["queued"] < service.settings.max_queued_jobs:
            refresh.queue_now(connection, id)
    service.executor.wake()
    return stored


@router.get("", dependencies=[READER])
def get_method(service: Running, id: Taku, response: Response) -> StockMethod:
    """With every option of its model."""
    with service.database.read() as connection:
        response.headers["ETag"] = tags.of_method(connection, id) or ""
        return StockMethod.model_validate(_stored(connection, id).method)


@router.get("/refresh", dependencies=[READER])
def get_refresh(service: Running, id: Taku) -> Refresh:
    """The forecast that the last change of data queued, or why there is none."""
    with service.database.read() as connection:
        stored = _stored(connection, id)
    error = JobError.model_validate(stored.refresh_error) if stored.refresh_error else None
    return Refresh(changes_wait=stored.changes_wait, forecast=stored.refresh_job_id, error=error)


@router.delete("", dependencies=[ANALYST], status_code=204, responses=declared(412))
def delete_method(service: Running, id: AnyId, if_match: IfMatch = None) -> None:
    """Requests then get the usual defaults. Finished forecasts stay."""
    with service.database.write() as connection:
        _guard(connection, id, if_match)
        _stored(connection, id)
        refresh.delete_method(connection, id)


def _guard(connection: Connection, stock_id: str, if_match: str | None) -> str | None:
    """Lock the stock, and give the tag of its method."""
    series.get(connection, "stock", stock_id, lock=True)
    standing = tags.of_method(connection, stock_id)
    tags.require(if_match, [standing], f"the method of stock {stock_id!r}")
    return standing


def _stored(connection: Connection, stock_id: str) -> methods.StoredMethod:
    series.get(connection, "stock", stock_id)
    stored = methods.find(connection, stock_id)
    if stored is None:
        raise NotFound(f"Stock {stock_id!r} has no method. Store one with PUT /v1/stocks/{stock_id}/method.")
    return stored
