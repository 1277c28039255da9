"""Moves job rows from queued to finished. The row is the truth; a broker's message only wakes workers.

A claim is one atomic update that takes a lease. Every later write by that worker names the lease, so a
worker that has lost it, to a cancellation or to another worker, can change nothing. The job of a worker
that has gone silent is queued again with its lease still on it. If that worker is back before another
claims the job, it carries on, and the work is not done twice.
"""

import secrets
from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, and_, select

from salmoncast.store.database import clock
from salmoncast.store.schema import counters, jobs, now
from salmoncast.store.work.jobs import UNFINISHED, JobError, Status


class Claim(NamedTuple):
    job_id: str
    lease: str


class Lease(NamedTuple):
    """A running job's lease, as the database has it."""

    held: Claim
    until: float
    expired: bool


def any_queued(connection: Connection) -> bool:
    return connection.scalar(select(jobs.c.number).where(jobs.c.status == "queued").limit(1)) is not None


def longest_wait(connection: Connection) -> float:
    """Seconds since the oldest queued job was accepted, or 0 if none is queued."""
    oldest = select(jobs.c.created_at).where(jobs.c.status == "queued").order_by(jobs.c.number).limit(1)
    accepted = connection.scalar(oldest)
    return max((now() - accepted).total_seconds(), 0.0) if accepted else 0.0


def claim(connection: Connection, seconds: float, besides: Collection[str] = ()) -> Claim | None:
    """Take the next queued job. `besides` holds the ids of those that the caller is still working on."""
    queued = select(jobs.c.number).where(jobs.c.status == "queued", jobs.c.id.not_in(besides))
    first = queued.order_by(jobs.c.priority, jobs.c.number).limit(1).with_for_update(skip_locked=True)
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
    renewed = {"status": "running", "lease_until": clock(connection) + seconds, "progress": progress}
    return bool(connection.execute(jobs.update().where(_holds(held)).values(renewed)).rowcount)


def finish(connection: Connection, held: Claim, error: JobError | None = None) -> bool:
    """Whether the lease was still held. If so, the caller writes the result in this transaction."""
    return _end(connection, _holds(held), "failed" if error else "succeeded", error)


def cancel(connection: Connection, job_id: str) -> bool:
    return _end(connection, and_(jobs.c.id == job_id, jobs.c.status.in_(UNFINISHED)), "cancelled", None)


def give_back(connection: Connection, held: Claim) -> None:
    """Queue the job again without counting this try, as when its worker is shut down."""
    _requeue(connection, _holds(held), lease=None, attempts=jobs.c.attempts - 1)


def crashed(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Queue the job again, or fail it if it has had all its tries."""
    _after_crash(connection, _holds(held), most_attempts, lease=None)


def leases(connection: Connection) -> list[Lease]:
    query = select(jobs.c.id, jobs.c.lease, jobs.c.lease_until, jobs.c.lease_until < clock(connection))
    rows = connection.execute(query.where(jobs.c.status == "running"))
    return [Lease(Claim(job_id, lease), until, expired) for job_id, lease, until, expired in rows]


def recover(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Treat an expired lease as a crash, unless it was renewed in the meantime."""
    _after_crash(connection, and_(_holds(held), jobs.c.lease_until < clock(connection)), most_attempts)


def _holds(held: Claim) -> ColumnElement[bool]:
    return and_(jobs.c.id == held.job_id, jobs.c.lease == held.lease, jobs.c.status.in_(UNFINISHED))


def _after_crash(connection: Connection, job: ColumnElement[bool], most_attempts: int, **values: Any) -> None:
    error = JobError(
        code="crashed",
        detail=f"The job's worker died in each of {most_attempts} tries. It may need more memory than "
        "a worker has: ask for fewer draws, years or models.",
    )
    if not _end(connection, and_(job, jobs.c.attempts >= most_attempts), "failed", error):
        _requeue(connection, job, **values)


def _requeue(connection: Connection, job: ColumnElement[bool], **values: Any) -> None:
    connection.execute(jobs.update().where(job).values(status="queued", progress=0, **values))


def _end(connection: Connection, job: ColumnElement[bool], status: Status, error: JobError | None) -> bool:
    # The counter's row stays locked until commit, so ends are committed in the order of their numbers.
    counter = counters.update().where(counters.c.name == "finish_order").values(value=counters.c.value + 1)
    order = connection.scalar(counter.returning(counters.c.value))
    ended: dict[str, Any] = {"status": status, "finished_at": now(), "finish_order": order, "lease": None}
    ended |= {"progress": 1} if status == "succeeded" else {"error": error and error.model_dump()}
    return bool(connection.execute(jobs.update().where(job).values(ended)).rowcount)
