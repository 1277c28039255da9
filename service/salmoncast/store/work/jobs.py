"""Job rows, as users see them: creating, reading, listing and deleting. `queue` moves them along."""

import datetime as dt
import uuid
from collections.abc import Collection, Sequence
from functools import cache
from typing import Any, Literal, get_args

from pydantic import Field
from sqlalchemy import ColumnElement, Connection, Integer, Select, and_, bindparam, exists, func, or_, select

from salmoncast.domain.age import USUAL_AGE_RULE, AgeRule
from salmoncast.domain.errors import Conflict, NotFound, SalmoncastError
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.measure import Measure
from salmoncast.domain.results.records import Record
from salmoncast.domain.wording.validation import own_plain
from salmoncast.store import events, keys
from salmoncast.store.schema import (
    batches,
    issued_forecasts,
    issued_totals,
    issues,
    jobs,
    now,
    result_summaries,
)

Kind = Literal["forecast", "hindcast", "comparison", "regional_forecast", "reference_point", "follow_up"]
Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
IssueStatus = Literal["current", "replaced", "withdrawn"]
UNFINISHED: tuple[Status, ...] = ("queued", "running")
# Building a statement costs more than running it, so those of frequent reads are built once.
_JOBS: Select[Any] = select(
    jobs, jobs.c.batch_id.label("batch"), keys.name_of(jobs.c.created_by).label("created_by_name")
)
_BY_ID = _JOBS.where(jobs.c.id == bindparam("id"))


class JobError(Record):
    code: str = Field(description="Stable, and safe to branch on.")
    detail: str = Field(description="The cause, and the fix.")
    plain: str | None = Field(default=None, description="The same for a person, where `detail` is not.")

    @classmethod
    def of(cls, error: SalmoncastError) -> "JobError":
        return cls(code=error.code, detail=str(error), plain=own_plain(error))


class StockSnapshot(Record):
    """What a job needs of a stock that has no revisions, as it was when the job was accepted."""

    name: str
    species: str | None
    targets: Targets
    measure: Measure = "run"
    age_rule: AgeRule = USUAL_AGE_RULE


class JobSummary(Record):
    id: str = Field(description="Its name in paths.")
    status: Status = Field(description="It has ended once it is neither `queued` nor `running`.")
    progress: float = Field(description="From 0 to 1.")
    request: dict[str, Any] = Field(
        description="With every default filled in and revisions pinned. Posted again, it gives the "
        "same result."
    )
    error: JobError | None = Field(description="Why it failed.")
    batch: str | None = Field(description="The id of the batch that it is part of.")
    attempts: int = Field(description="How many times a worker has begun it.")
    created_at: dt.datetime = Field(description="When it was accepted, in UTC.")
    created_by: str | None = Field(description="The id of the API key that made it.")
    created_by_name: str | None = Field(default=None, description="That key's name.")
    started_at: dt.datetime | None = Field(description="When a worker last began it, in UTC.")
    finished_at: dt.datetime | None = Field(description="When it ended, in UTC.")


class Job(JobSummary):
    """A summary with what only the service needs."""

    kind: Kind = Field(exclude=True)
    number: int = Field(exclude=True)
    finish_order: int | None = Field(exclude=True)
    stocks: dict[str, StockSnapshot] = Field(exclude=True)


class ListedJob(JobSummary):
    """A job without its result. The last four fields are null unless it is a forecast that succeeded."""

    point: float | None = Field(default=None, description="In fish.")
    measure: Measure | None = Field(default=None, description="What it counts.")
    inseason_date: dt.date | None = Field(
        default=None, description="The last day that an in-season update used."
    )
    issued: IssueStatus | None = Field(
        default=None, description="What became of its last issue, if it has had one."
    )


class NewJob(Record):
    kind: Kind
    stock_id: str | None
    year: int | None
    request: dict[str, Any]
    stocks: dict[str, StockSnapshot]


def follow_up_id(job_id: str, what: str = "") -> str:
    """No path takes an id with a slash, so users never meet these jobs."""
    return f"{job_id}/{what}"


def is_issue_of(job_id: str | ColumnElement[str]) -> ColumnElement[bool]:
    """The demo uses its ids again, so the job's end must agree as well."""
    job = jobs.alias()
    ended = select(job.c.finished_at).where(job.c.id == issues.c.forecast).scalar_subquery()
    return and_(issues.c.forecast == job_id, issues.c.finished_at == ended)


def new_id() -> str:
    return str(uuid.uuid4())


def create(
    connection: Connection,
    new: dict[str, NewJob],
    author: str | None,
    batch_id: str | None = None,
    background: bool = False,
) -> None:
    """Queue jobs by id. Batches and `background` jobs yield to those that somebody may be waiting for."""
    start = {"status": "queued", "progress": 0, "attempts": 0}
    made = {
        "created_at": now(),
        "created_by": author,
        "batch_id": batch_id,
        "priority": int(bool(batch_id) or background),
    }
    if new:
        connection.execute(
            jobs.insert(), [{"id": key, **job.model_dump(), **start, **made} for key, job in new.items()]
        )


def replace_if_waiting(connection: Connection, job_id: str, new: NewJob) -> bool:
    """Whether no worker had begun the job, so that it could be given this request."""
    waiting = jobs.c.id == job_id, jobs.c.status == "queued", jobs.c.attempts == 0
    return bool(connection.execute(jobs.update().where(*waiting).values(new.model_dump())).rowcount)


def find(connection: Connection, job_id: str) -> Job | None:
    return next(iter(_read(connection, _BY_ID, {"id": job_id})), None)


def get(connection: Connection, kind: Kind, job_id: str) -> Job:
    job = find(connection, job_id)
    if job is None or job.kind != kind:
        raise NotFound(f"There is no {kind.replace('_', ' ')} {job_id!r}.")
    return job


def page(
    connection: Connection, kind: Kind, filters: dict[str, Any], before: int | None, limit: int
) -> list[tuple[int, ListedJob]]:
    """Newest first, with their numbers. `filters` holds a value, or None for any, by column or `region`."""
    wanted = {name: value for name, value in filters.items() if value is not None} | {"kind": kind}
    query = _page_query(tuple(wanted), before is not None)
    rows = connection.execute(query, wanted | {"before": before, "limit": limit})
    return [(row.number, ListedJob.model_validate(row._asdict())) for row in rows]


def finished_after(connection: Connection, kind: Kind, cursor: int, limit: int) -> list[Job]:
    """In the order that their ends were committed, so none can turn up behind a cursor."""
    # The concatenation keeps SQLite off the index on kind, which would have it sort every job.
    query = _JOBS.where(jobs.c.kind + "" == kind, jobs.c.finish_order > cursor)
    return _read(connection, query.order_by(jobs.c.finish_order).limit(limit), {})


def unfinished(connection: Connection, ids: Collection[str]) -> set[str]:
    """Those of these jobs, or batches, that are not over."""
    waiting = jobs.c.status.in_(UNFINISHED)
    of_jobs = select(jobs.c.id).where(jobs.c.id.in_(ids), waiting)
    of_batches = select(batches.c.id).where(
        batches.c.id.in_(ids), exists().where(jobs.c.batch_id == batches.c.id, waiting)
    )
    return set(connection.scalars(of_jobs.union(of_batches)))


def count_by_status(connection: Connection, statuses: Sequence[Status] = get_args(Status)) -> dict[str, int]:
    query = select(jobs.c.status, func.count()).where(jobs.c.status.in_(statuses)).group_by(jobs.c.status)
    return dict.fromkeys(statuses, 0) | {row[0]: row[1] for row in connection.execute(query)}


def delete(connection: Connection, job: Job) -> None:
    if job.status in UNFINISHED:
        raise Conflict(f"Job {job.id!r} is {job.status}. Cancel it first.")
    issued = connection.execute(select(issued_forecasts).where(issued_forecasts.c.job_id == job.id)).first()
    if issued:
        raise Conflict(
            f"This is the issued forecast for {issued.year}. To delete it all the same, first withdraw it "
            f"with DELETE /v1/stocks/{issued.stock_id}/issued/{issued.year}."
        )
    if total := connection.execute(select(issued_totals).where(issued_totals.c.job_id == job.id)).first():
        raise Conflict(
            f"This is the issued total of {total.region!r} for {total.year}. To delete it all the same, "
            "first withdraw it with DELETE /v1/regions/{region}/issued/{year}."
        )
    stock = job.request.get("stock")
    connection.execute(jobs.delete().where(jobs.c.id == job.id))
    follow_ups = jobs.c.kind == "follow_up", jobs.c.id.startswith(follow_up_id(job.id), autoescape=True)
    connection.execute(jobs.delete().where(jobs.c.stock_id == stock, *follow_ups))
    gone = {"id": job.id, "kind": job.kind, "status": job.status, "request": job.request}
    events.record(connection, "job.deleted", gone, None, stock=stock, region=job.request.get("name"))


def forget_failure(connection: Connection, job_id: str) -> None:
    """So that a follow-up can be tried again under its id."""
    connection.execute(jobs.delete().where(jobs.c.id == job_id, jobs.c.status == "failed"))


def _filter(name: str) -> ColumnElement[bool]:
    if name != "region":
        return jobs.c[name] == bindparam(name)
    issued_there = select(issues.c.forecast).where(issues.c.region == bindparam(name))  # it may be renamed
    return or_(jobs.c.request["name"].as_string() == bindparam(name), jobs.c.id.in_(issued_there))


@cache
def _page_query(filters: tuple[str, ...], has_cursor: bool) -> Select[Any]:
    s = result_summaries.c
    last_issue = select(issues.c.status).where(is_issue_of(jobs.c.id)).order_by(issues.c.id.desc()).limit(1)
    query = _JOBS.add_columns(
        s.point, s.measure, s.inseason_date, last_issue.scalar_subquery().label("issued")
    )
    query = query.outerjoin(result_summaries, s.job_id == jobs.c.id)
    query = query.where(*(_filter(name) for name in filters))
    if has_cursor:
        query = query.where(jobs.c.number < bindparam("before"))
    return query.order_by(jobs.c.number.desc()).limit(bindparam("limit", type_=Integer))


def _read(connection: Connection, query: Select[Any], values: dict[str, Any]) -> list[Job]:
    found = connection.execute(query, values)
    names = found.keys()
    return [Job.model_validate(dict(zip(names, row, strict=True))) for row in found.all()]
