"""What an orchestrator and a monitor ask."""

from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.parameters import Running
from salmoncast.domain.result import VERSION, Record
from salmoncast.store import jobs, queue

router = APIRouter(tags=["Operations"])


class Health(Record):
    status: Literal["ok"] = "ok"
    version: str = VERSION


@router.get("/healthz")
async def check_health() -> Health:
    """The process is up."""
    return Health()


@router.get("/readyz", responses=declared(503))
def check_readiness(service: Running) -> Health:
    """The database answers. The broker need not: jobs wait in the database until it is back."""
    with service.database.read() as connection:
        queue.any_queued(connection)
    return Health()


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(service: Running) -> Response:
    """For Prometheus: this process's requests, and the jobs of all processes."""
    shared = CollectorRegistry()
    gauge = Gauge("salmoncast_jobs", "Stored jobs.", ["status"], registry=shared)
    with service.database.read() as connection:
        for status, count in jobs.count_by_status(connection).items():
            gauge.labels(status).set(count)
    return Response(
        generate_latest(service.metrics) + generate_latest(shared), media_type=CONTENT_TYPE_LATEST
    )
