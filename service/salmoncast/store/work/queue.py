"""Moves job rows from queued to finished. The row is the truth; a broker's message only wakes workers.

A claim is one atomic update that takes a lease. Every later write by that worker names the lease, so a
worker that has lost it, to a cancellation or to another worker, can change nothing. The job of a worker
that has gone silent is queued again with its lease still on it. If that worker is back before another
claims the job, it carries on, and the work is not done twice.
"""

import secrets
from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import Connection, Update, bindparam, or_, select

from salmoncast.store.database import CLOCKS, clock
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


# Building a statement costs more than running it, so those that every job needs are built once.
_QUEUED = select(jobs.c.number).where(jobs.c.status == "queued").limit(1)
_NEXT = (
    _QUEUED.where(jobs.c.id.not_in(bindparam("besides", expanding=True)))
    .order_by(jobs.c.priority, jobs.c.number)
    .with_for_update(skip_locked=True)
)
_CLAIM = {
    dialect: jobs.update()
    .where(jobs.c.number == _NEXT.scalar_subquery(), jobs.c.status == "queued")
    .values(status="running", attempts=jobs.c.attempts + 1, lease_until=time + bindparam("seconds"))
    .returning(jobs.c.id, jobs.c.lease)
    for dialect, time in CLOCKS.items()
}
_UNFINISHED = jobs.update().where(
    jobs.c.id == bindparam("job"), or_(*(jobs.c.status == status for status in UNFINISHED))
)
_HELD = _UNFINISHED.where(jobs.c.lease == bindparam("held"))
_NEXT_END = (
    counters.update()
    .where(counters.c.name == "finish_order")
    .values(value=counters.c.value + 1)
    .returning(counters.c.value)
)


def any_queued(connection: Connection) -> bool:
    return connection.scalar(_QUEUED) is not None


def longest_wait(connection: Connection) -> float:
    """Seconds since the oldest queued job was accepted, or 0 if none is queued."""
    oldest = select(jobs.c.created_at).where(jobs.c.status == "queued").order_by(jobs.c.number).limit(1)
    accepted = connection.scalar(oldest)
    return max((now() - accepted).total_seconds(), 0.0) if accepted else 0.0


def claim(connection: Connection, seconds: float, besides: Collection[str] = ()) -> Claim | None:
    """Take the next queued job. `besides` holds the ids of those that the caller is still working on."""
    values = {
        "besides": list(besides),
        "seconds": seconds,
        "lease": secrets.token_hex(8),
        "started_at": now(),
    }
    row = connection.execute(_CLAIM[connection.dialect.name], values).first()
    return Claim(*row) if row else None


def renew(connection: Connection, held: Claim, seconds: float, progress: float) -> bool:
    """Whether the lease is still held."""
    renewed = {"status": "running", "lease_until": clock(connection) + seconds, "progress": progress}
    return bool(connection.execute(_HELD.values(renewed), _naming(held)).rowcount)


def finish(connection: Connection, held: Claim, error: JobError | None = None) -> bool:
    """Whether the lease was still held. If so, the caller writes the result in this transaction."""
    return _end(connection, _HELD, _naming(held), "failed" if error else "succeeded", error)


def cancel(connection: Connection, job_id: str) -> bool:
    return _end(connection, _UNFINISHED, {"job": job_id}, "cancelled", None)


def give_back(connection: Connection, held: Claim) -> None:
    """Queue the job again without counting this try, as when its worker is shut down."""
    _requeue(connection, _HELD, held, lease=None, attempts=jobs.c.attempts - 1)


def crashed(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Queue the job again, or fail it if it has had all its tries."""
    _after_crash(connection, _HELD, held, most_attempts, lease=None)


def leases(connection: Connection) -> list[Lease]:
    query = select(jobs.c.id, jobs.c.lease, jobs.c.lease_until, jobs.c.lease_until < clock(connection))
    rows = connection.execute(query.where(jobs.c.status == "running"))
    return [Lease(Claim(job_id, lease), until, expired) for job_id, lease, until, expired in rows]


def recover(connection: Connection, held: Claim, most_attempts: int) -> None:
    """Treat an expired lease as a crash, unless it was renewed in the meantime."""
    _after_crash(connection, _HELD.where(jobs.c.lease_until < clock(connection)), held, most_attempts)


def _naming(held: Claim) -> dict[str, str]:
    return {"job": held.job_id, "held": held.lease}


def _after_crash(connection: Connection, job: Update, held: Claim, most_attempts: int, **values: Any) -> None:
    error = JobError(
        code="crashed",
        detail=f"The job's worker died in each of {most_attempts} tries. It may need more memory than "
        "a worker has: ask for fewer draws, years or models.",
    )
    if not _end(connection, job.where(jobs.c.attempts >= most_attempts), _naming(held), "failed", error):
        _requeue(connection, job, held, **values)


def _requeue(connection: Connection, job: Update, held: Claim, **values: Any) -> None:
    connection.execute(job.values(status="queued", progress=0, **values), _naming(held))


def _end(
    connection: Connection, job: Update, naming: dict[str, str], status: Status, error: JobError | None
) -> bool:
    # The counter's row stays locked until commit, so ends are committed in the order of their numbers.
    order = connection.scalar(_NEXT_END)
    ended: dict[str, Any] = {"status": status, "finished_at": now(), "finish_order": order, "lease": None}
    ended |= {"progress": 1} if status == "succeeded" else {"error": error and error.model_dump()}
    return bool(connection.execute(job, naming | ended).rowcount)
