"""Moves job rows from queued to finished. The row is the truth; executors only carry its id.

A claim is one atomic update that takes a lease. Every later write by that worker names the lease, so a
worker that has lost it, to a cancellation or to its own silence, can change nothing.
"""

import secrets
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, and_, case, select

from salmoncast.store.database import clock
from salmoncast.store.jobs import UNFINISHED, JobError, Status
from salmoncast.store.schema import counters, jobs, now

_MOST_DOUBLINGS = 5


class Claim(NamedTuple):
    job_id: str
    lease: str


def any_queued(connection: Connection) -> bool:
    return connection.scalar(select(jobs.c.number).where(jobs.c.status == "queued").limit(1)) is not None


def claim(connection: Connection, seconds: float, job_id: str | None = None) -> Claim | None:
    """Take this job, or the next one, if it is still queued."""
    queued = select(jobs.c.number).where(jobs.c.status == "queued")
    if job_id:
        queued = queued.where(jobs.c.id == job_id)
    # A named job is waited for: its row is locked for a moment while its delivery is recorded.
    first = queued.order_by(jobs.c.priority, jobs.c.number).limit(1).with_for_update(skip_locked=not job_id)
    taken = jobs.update().where(jobs.c.number == first.scalar_subquery(), jobs.c.status == "queued")
    row = connection.execute(
        taken.values(
            status="running",
            attempts=jobs.c.attempts + 1,
            lease=secrets.token_hex(8),
            lease_until=clock(connection) + seconds,
            started_at=now(),
        ).returning(jobs.c.id, jobs.c.lease)
    ).first()
    return Claim(*row) if row else None


def renew(connection: Connection, held: Claim, seconds: float, progress: float) -> bool:
    """Whether the lease is still held."""
    renewal = (
        jobs.update().where(_holds(held)).values(lease_until=clock(connection) + seconds, progress=progress)
    )
    return bool(connection.execute(renewal).rowcount)


def finish(connection: Connection, held: Claim, error: JobError | None = None) -> bool:
    """Whether the lease was still held. If so, the caller writes the result in this transaction."""
    return _end(connection, _holds(held), "failed" if error else "succeeded", error)


def cancel(connection: Connection, job_id: str) -> bool:
    return _end(connection, and_(jobs.c.id == job_id, jobs.c.status.in_(UNFINISHED)), "cancelled", None)


def give_back(connection: Connection, held: Claim) -> None:
    """Queue the job again without counting this try, as when its worker is shut down."""
    _requeue(connection, _holds(held), attempts=jobs.c.attempts - 1)


def crashed(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Queue the job again, or fail it if it has had all its tries."""
    _after_crash(connection, _holds(held), most_attempts)


def expired(connection: Connection) -> list[Claim]:
    query = select(jobs.c.id, jobs.c.lease).where(
        jobs.c.status == "running", jobs.c.lease_until < clock(connection)
    )
    return [Claim(*row) for row in connection.execute(query)]


def recover(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Treat an expired lease as a crash, unless it was renewed in the meantime."""
    _after_crash(connection, and_(_holds(held), jobs.c.lease_until < clock(connection)), most_attempts)


def due_for_delivery(connection: Connection, limit: int) -> list[str]:
    due = select(jobs.c.id).where(jobs.c.status == "queued", jobs.c.deliver_at <= clock(connection))
    return list(connection.scalars(due.order_by(jobs.c.priority, jobs.c.number).limit(limit)))


def delivered(connection: Connection, ids: list[str], seconds: float) -> None:
    """A broker can lose a message, so a job that stays queued is sent again, ever less often."""
    factor = case(
        {n: 2**n for n in range(_MOST_DOUBLINGS)}, value=jobs.c.deliveries, else_=2**_MOST_DOUBLINGS
    )
    free = (
        select(jobs.c.number)
        .where(jobs.c.id.in_(ids), jobs.c.status == "queued")
        .with_for_update(skip_locked=True)
    )
    again = {"deliveries": jobs.c.deliveries + 1, "deliver_at": clock(connection) + seconds * factor}
    connection.execute(jobs.update().where(jobs.c.number.in_(free)).values(again))


def _holds(held: Claim) -> ColumnElement[bool]:
    return and_(jobs.c.id == held.job_id, jobs.c.lease == held.lease, jobs.c.status == "running")


def _after_crash(connection: Connection, job: ColumnElement[bool], most_attempts: int) -> None:
    error = JobError(
        code="crashed",
        detail=f"The job's worker died in each of {most_attempts} tries. It may need more memory than "
        "a worker "
        "has: ask for fewer draws, years or models.",
    )
    if not _end(connection, and_(job, jobs.c.attempts >= most_attempts), "failed", error):
        _requeue(connection, job)


def _requeue(connection: Connection, job: ColumnElement[bool], **values: Any) -> None:
    start = {"status": "queued", "progress": 0, "lease": None, "deliveries": 0, "deliver_at": 0}
    connection.execute(jobs.update().where(job).values(start | values))


def _end(connection: Connection, job: ColumnElement[bool], status: Status, error: JobError | None) -> bool:
    # The counter's row stays locked until commit, so ends are committed in the order of their numbers.
    counter = counters.update().where(counters.c.name == "finish_order").values(value=counters.c.value + 1)
    order = connection.scalar(counter.returning(counters.c.value))
    ended: dict[str, Any] = {"status": status, "finished_at": now(), "finish_order": order, "lease": None}
    ended |= {"progress": 1} if status == "succeeded" else {"error": error and error.model_dump()}
    return bool(connection.execute(jobs.update().where(job).values(ended)).rowcount)
