"""One day of a stock's season."""

from typing import Annotated

from fastapi import APIRouter, Body, Query

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST
from salmoncast.api.shared.parameters import Author, Running, examples, name_in_path
from salmoncast.jobs.days import DayRequest, DayResult, store_day, try_day

router = APIRouter(prefix="/v1/stocks/{id}/days", tags=["Series"], responses=declared(404, 409))
_DAYS = examples(a_count={"date": "2026-07-06", "values": {"weir": 21480}})


@router.post("", dependencies=[ANALYST])
def add_day(
    service: Running,
    author: Author,
    id: Annotated[str, name_in_path("simulated-sockeye")],
    request: Annotated[DayRequest, Body(openapi_examples=_DAYS)],
    dry_run: Annotated[
        bool,
        Query(description="Store nothing, and list the questions.", openapi_examples=examples(trial=True)),
    ] = False,
) -> DayResult:
    """Store a day's count and catch as one revision, and queue an update on it. It is safe to send again.

    It refuses to replace a stored value, or to store a flagged one, until the request says that it may.
    If the `update` is the stock's method, it stands for the refresh too.
    """
    if dry_run:
        with service.database.read() as connection:
            return try_day(connection, id, request)
    with service.database.write() as connection:
        result = store_day(connection, id, request, author, service.settings.max_queued_jobs)
    service.executor.wake()
    return result
