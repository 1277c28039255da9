"""The processes that take jobs, so that an operator can see whether any is alive."""

from sqlalchemy import Column, Connection, Double, Integer, Table, Text, func, select

from salmoncast.store.database import clock
from salmoncast.store.schema import metadata

workers = Table(
    "workers",
    metadata,
    Column("id", Text, primary_key=True),
    Column("host", Text, nullable=False),
    Column("slots", Integer, nullable=False),  # the jobs that it can run at once
    Column("alive_until", Double, nullable=False),  # seconds on the database's clock
)


def report(connection: Connection, worker_id: str, host: str, slots: int, seconds: float) -> None:
    """Count this worker as alive for `seconds` more, and forget those whose time is up."""
    until = clock(connection) + seconds
    if not connection.execute(workers.update().filter_by(id=worker_id).values(alive_until=until)).rowcount:
        connection.execute(workers.insert().values(id=worker_id, host=host, slots=slots, alive_until=until))
    dead = select(workers.c.id).where(workers.c.alive_until < clock(connection))
    connection.execute(workers.delete().where(workers.c.id.in_(dead.with_for_update(skip_locked=True))))


def leave(connection: Connection, worker_id: str) -> None:
    connection.execute(workers.delete().filter_by(id=worker_id))


def live(connection: Connection, host: str | None = None) -> tuple[int, int]:
    """How many workers are alive, on this host or on any, and how many jobs they can run at once."""
    query = select(func.count(), func.coalesce(func.sum(workers.c.slots), 0))
    query = query.where(workers.c.alive_until >= clock(connection))
    processes, slots = connection.execute(query.where(workers.c.host == host) if host else query).one()
    return processes, slots
