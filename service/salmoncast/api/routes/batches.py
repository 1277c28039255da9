"""Batches: one forecast for each of several stocks."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from salmoncast.api.http.links import link
from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared.parameters import (
    AnyId,
    Limit,
    NameCursor,
    Page,
    Running,
    Service,
    Submitting,
    Wait,
    examples,
    name_in_path,
    page,
)
from salmoncast.api.shared.report_routes import add_batch_report_routes
from salmoncast.domain.fishery.management import Text
from salmoncast.examples import requests
from salmoncast.jobs.requests import BatchRequest
from salmoncast.store.work import batches, queue
from salmoncast.store.work.batches import Batch, BatchSummary
from salmoncast.store.work.jobs import UNFINISHED

router = APIRouter(prefix="/v1/batches", tags=["Batches"], responses=declared(404))


@router.post(
    "",
    dependencies=[ANALYST],
    status_code=202,
    response_description="The jobs are stored. Follow `Location`.",
    responses={201: {"model": Batch, "description": "Every job ended within `wait`."}} | declared(409, 429),
)
async def create_batch(
    service: Running,
    http: Request,
    submitter: Submitting,
    request: Annotated[BatchRequest, Body(openapi_examples=examples(region=requests.REGION))],
    response: Response,
    wait: Wait = 0,
) -> Batch:
    """Each stock gets a forecast job of its own, so one's failure does not stop the rest."""
    batch_id = await run_in_threadpool(submitter.batch, request)
    service.executor.wake()
    batch = await _after(service, batch_id, wait)
    response.status_code = 201 if wait and batch.status == "finished" else 202
    response.headers["Location"] = link(http, f"{router.prefix}/{batch_id}")
    return batch


@router.get("", dependencies=[READER], response_model=Page[BatchSummary])
def list_batches(
    service: Running,
    region: Annotated[
        Text | None, Query(description="Only those that were asked for by this region.")
    ] = None,
    cursor: NameCursor = None,
    limit: Limit = 100,
) -> dict[str, Any]:
    """Newest first, with counts in place of their forecasts."""
    with service.database.read() as connection:
        return page(batches.page(connection, region, cursor, limit + 1), limit, lambda batch: batch.id)


@router.get("/{id}", dependencies=[READER])
async def get_batch(
    service: Running, id: Annotated[str, name_in_path(requests.DEMO_BATCH)], wait: Wait = 0
) -> Batch:
    """Each stock's job, with its point forecast or its error."""
    return await _after(service, id, wait)


@router.post("/{id}/cancel", dependencies=[ANALYST])
def cancel_batch(service: Running, id: AnyId) -> Batch:
    """Cancel those of its jobs that have not ended."""
    with service.database.write() as connection:
        for forecast in batches.get(connection, id).forecasts:
            if forecast.status in UNFINISHED:
                queue.cancel(connection, forecast.id)
        return batches.get(connection, id)


add_batch_report_routes(router)


async def _after(service: Service, batch_id: str, wait: float) -> Batch:
    def read() -> Batch:
        with service.database.read() as connection:
            return batches.get(connection, batch_id)

    await service.watcher.wait(batch_id, wait)
    return await run_in_threadpool(read)
