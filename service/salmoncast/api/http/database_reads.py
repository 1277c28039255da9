"""Short reads of the database, from the event loop."""

from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from salmoncast.store.database import Database

T = TypeVar("T")


async def read(database: Database, query: Callable[[Connection], T]) -> T:
    """A SQLite reader waits for nothing, and a thread would cost more than its query. PostgreSQL gets one."""

    def run() -> T:
        with database.read() as connection:
            return query(connection)

    return run() if database.file else await run_in_threadpool(run)
