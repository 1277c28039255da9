"""Batches: one forecast for each of several stocks."""

from typing import Annotated

from fastapi import APIRouter, Body, Request, Response
from starlette.concurrency import run_in_threadpool

from salmoncast.api.http.links import link
from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared.parameters import AnyId, Running, Service, Submitting, Wait, examples, name_in_path
from salmoncast.api.shared.report_routes import add_batch_report_routes
from salmoncast.examples import requests
from salmoncast.jobs.requests import BatchRequest
from salmoncast.store.work import batches, queue
from salmoncast.store.work.batches import Batch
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
