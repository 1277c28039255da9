"""What an orchestrator and a monitor ask."""

from typing import Literal

import anyio
from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest
from pydantic import Field
from sqlalchemy import inspect

from salmoncast.api.http.problems import declared, problem
from salmoncast.api.http.roles import READER
from salmoncast.api.shared.parameters import Running
from salmoncast.build import VERSION
from salmoncast.domain.results.records import Record
from salmoncast.store import overview
from salmoncast.store.database import BRIEF_SECONDS, Database
from salmoncast.store.faults import Cause, DatabaseFault
from salmoncast.store.schema import metadata
from salmoncast.store.work import jobs, queue, syncs, workers

router = APIRouter(tags=["Operations"])
READY_SECONDS = 3.0


class Health(Record):
    status: Literal["ok"] = Field(default="ok", description="Always `ok`: a failed check has status 503.")
    version: str = Field(default=VERSION, description="The version of Salmoncast that is running.")


@router.get("/healthz")
async def check_health() -> Health:
    """The process is up."""
    return Health()


@router.get("/readyz", response_model=Health, responses=declared(503))
async def check_readiness(service: Running) -> Health | Response:
    """Within three seconds, the database shows that it has its tables and room for more data.

    The broker need not answer, since workers also poll.
    """
    fault = DatabaseFault(Cause.UNREACHABLE, f"no answer in {READY_SECONDS:g} seconds")
    with anyio.move_on_after(READY_SECONDS):
        try:
            await anyio.to_thread.run_sync(_check, service.database, abandon_on_cancel=True)
            return Health()
        except DatabaseFault as found:
            fault = found
    return problem(503, fault.code, fault.detail)


def _check(database: Database) -> None:
    database = database.allowing(READY_SECONDS)
    with database.read() as connection:
        queue.any_queued(connection)
        if missing := sorted(set(metadata.tables) - set(inspect(connection).get_table_names())):
            raise DatabaseFault(Cause.INCOMPLETE, f"there is no table {missing[0]}")
    database.check_room()


@router.get("/metrics", dependencies=[READER], response_class=PlainTextResponse, responses=declared(503))
def get_metrics(service: Running) -> Response:
    """For Prometheus: this process's requests, and the jobs, workers, syncs and database of all processes."""
    database, shared = service.database.allowing(BRIEF_SECONDS), CollectorRegistry()
    with database.read() as connection:
        counts = jobs.count_by_status(connection)
        longest_wait = queue.longest_wait(connection)
        processes, slots = workers.live(connection)
        failed, synced = overview.failed_refreshes(connection), syncs.every(connection)
    good_at = {one.name: one.succeeded_at.timestamp() if one.succeeded_at else 0 for one in synced}
    for name, meaning, value in (
        ("oldest_queued_job_seconds", "Age of the oldest queued job, or 0 if there is none.", longest_wait),
        ("live_workers", "Processes that take jobs, and have reported within their lease.", processes),
        ("live_worker_slots", "Jobs that the live workers can run at once.", slots),
        ("failed_refreshes", "Stocks whose latest refresh failed, or could not be queued.", len(failed)),
        (
            "last_sync_timestamp_seconds",
            "When any sync last succeeded, or 0.",
            max(good_at.values(), default=0),
        ),
        ("database_writable", "1 if the database has room and takes writes.", _writable(database)),
        ("database_bytes", "The size of the database.", database.size()),
    ):
        Gauge(f"salmoncast_{name}", meaning, registry=shared).set(value)
    for name, meaning, label, values in (
        ("jobs", "Stored jobs.", "status", counts),
        ("sync_success_timestamp_seconds", "When this sync last succeeded, or 0.", "sync", good_at),
        ("sync_failing", "1 if its latest run failed.", "sync", {one.name: one.failing for one in synced}),
        ("sync_warnings", "Of its latest good run.", "sync", {one.name: one.warning_count for one in synced}),
    ):
        gauge = Gauge(f"salmoncast_{name}", meaning, [label], registry=shared)
        for key, count in values.items():
            gauge.labels(key).set(count)
    return Response(
        generate_latest(service.metrics) + generate_latest(shared), media_type=CONTENT_TYPE_LATEST
    )


def _writable(database: Database) -> bool:
    try:
        database.check_room()
    except DatabaseFault:
        return False
    return True
