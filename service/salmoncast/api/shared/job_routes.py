"""The routes that every kind of job has: read, list, cancel and delete."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from salmoncast.api.http.links import link
from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared.parameters import (
    AnyId,
    Limit,
    NumberCursor,
    Page,
    Running,
    Service,
    Wait,
    name_in_path,
    page,
)
from salmoncast.api.shared.stored_json import JsonText, job_json
from salmoncast.domain.errors import Conflict
from salmoncast.domain.fishery.management import Text
from salmoncast.domain.series import Identifier, Year
from salmoncast.jobs import current
from salmoncast.jobs.submit import JobRequest, Submitter
from salmoncast.store.work import jobs, queue
from salmoncast.store.work.jobs import UNFINISHED, Job, JobSummary, Kind, ListedJob, Status


@dataclass(frozen=True)
class JobResource:
    kind: Kind
    schema: type[JobSummary]
    """The summary with this kind's `result`."""
    example_id: str

    @property
    def path(self) -> str:
        return f"/v1/{self.kind.replace('_', '-')}s"

    @property
    def id_type(self) -> Any:
        return Annotated[str, name_in_path(self.example_id)]

    @property
    def creation(self) -> dict[str, Any]:
        """The arguments of its POST route."""
        finished = {"model": self.schema, "description": "The job ended within `wait`. See its `status`."}
        return {
            "status_code": 202,
            "response_model": self.schema,
            "response_description": "The job is stored. Follow `Location`.",
            "responses": {201: finished} | declared(404, 409, 429),
        }

    async def create(self, http: Request, submitter: Submitter, request: JobRequest, wait: float) -> Response:
        service: Service = http.app.state.service
        http.state.job_id = job_id = await run_in_threadpool(submitter.job, request)
        service.executor.wake()
        await service.watcher.wait(job_id, wait)
        job, body = await service.read(partial(self.read, job_id))
        status = 201 if wait and job.status not in UNFINISHED else 202
        return JsonText(body, status, {"Location": link(http, f"{self.path}/{job_id}")})

    def read(self, job_id: str, connection: Connection) -> tuple[Job, str]:
        job = jobs.get(connection, self.kind, job_id)
        return job, job_json(connection, job)


async def _no_region() -> None:
    """Only a total has one."""


async def _region(
    region: Annotated[Text | None, Query(description="Only the totals of this region.")] = None,
) -> str | None:
    return region


def add_job_routes(router: APIRouter, resource: JobResource) -> None:
    kind, path, JobId = resource.kind, resource.path, resource.id_type

    @router.get(path, dependencies=[READER], name=f"list_{kind}s", response_model=Page[ListedJob])
    async def list_jobs(
        service: Running,
        region: Annotated[str | None, Depends(_region if kind == "regional_forecast" else _no_region)],
        stock: Annotated[Identifier | None, Query(description="Only the jobs of this stock.")] = None,
        status: Annotated[Status | None, Query(description="Only the jobs with this status.")] = None,
        year: Annotated[Year | None, Query(description="The year that is forecast.")] = None,
        cursor: NumberCursor = None,
        limit: Limit = 100,
    ) -> dict[str, Any]:
        """Newest first, without their results."""
        filters = {"stock_id": stock, "status": status, "year": year, "region": region}
        before = int(cursor) if cursor else None
        found = await service.read(lambda connection: jobs.page(connection, kind, filters, before, limit + 1))
        listed = page(found, limit, lambda numbered: numbered[0])
        return listed | {"items": [job for _, job in listed["items"]]}

    @router.get(
        path + "/{id}",
        dependencies=[READER],
        name=f"get_{kind}",
        response_model=resource.schema,
        responses=declared(404),
    )
    async def get_job(service: Running, id: JobId, wait: Wait = 0) -> Response:  # type: ignore[valid-type]
        """The job, with its result once it has succeeded."""
        job, body = await service.read(partial(resource.read, id))
        if wait and job.status in UNFINISHED:
            await service.watcher.wait(id, wait)
            job, body = await service.read(partial(resource.read, id))
        return JsonText(body)

    if kind in ("forecast", "regional_forecast"):

        @router.get(
            path + "/{id}/changes",
            dependencies=[READER],
            name=f"list_{kind}_changes",
            responses=declared(404),
        )
        def list_changes(service: Running, id: JobId) -> Page[current.ChangeSince]:  # type: ignore[valid-type]
            """What has changed since: a series that it read, the targets or the measure."""
            with service.database.read() as connection:
                return Page[current.ChangeSince](
                    items=current.changes_since(connection, jobs.get(connection, kind, id))
                )

    @router.post(
        path + "/{id}/cancel",
        dependencies=[ANALYST],
        name=f"cancel_{kind}",
        response_model=resource.schema,
        responses=declared(404, 409),
    )
    def cancel_job(service: Running, id: AnyId) -> Response:
        """Stop a queued or running job. Its worker is killed within a second."""
        with service.database.write() as connection:
            jobs.get(connection, kind, id)
            queue.cancel(connection, id)
            job, body = resource.read(id, connection)
        if job.status != "cancelled":
            raise Conflict(f"Job {id!r} has already {job.status}, so it cannot be cancelled.")
        return JsonText(body)

    @router.delete(
        path + "/{id}",
        dependencies=[ANALYST],
        name=f"delete_{kind}",
        status_code=204,
        responses=declared(404, 409),
    )
    def delete_job(service: Running, id: AnyId) -> None:
        """Delete a job that has ended, with its result. An issued forecast is refused."""
        with service.database.write() as connection:
            jobs.delete(connection, jobs.get(connection, kind, id))
