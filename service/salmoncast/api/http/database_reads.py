"""Runs short reads of the database for the event loop."""

from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from sqlalchemy import Connection

from salmoncast.store.database import Database

T = TypeVar("T")
MOST_THREADS = 8


class Reader:
    """PostgreSQL is read in the reader's own threads, so writes that wait for a lock cannot use them up.

    A SQLite file is read on the spot. In WAL mode a read waits for no writer, and threads would cost more
    than the read.
    """

    def __init__(self, database: Database) -> None:
        self._database, self._threads = database, CapacityLimiter(MOST_THREADS)

    async def read(self, query: Callable[[Connection], T]) -> T:
        def run() -> T:
            with self._database.read() as connection:
                return query(connection)

        return run() if self._database.file else await to_thread.run_sync(run, limiter=self._threads)
