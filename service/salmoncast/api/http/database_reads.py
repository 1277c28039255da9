"""Runs short reads of the database for the event loop, which must never wait for one itself."""

import asyncio
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from anyio import CapacityLimiter, to_thread
from sqlalchemy import Connection

from salmoncast.store.database import UNAVAILABLE, Database

T = TypeVar("T")
PATIENCE_SECONDS = 0.05
"""How long new reads wait for the group before them, until they take a thread of their own."""
MOST_THREADS = 8


class _Read(NamedTuple):
    query: Callable[[Connection], Any]
    outcome: asyncio.Future[Any]


class Reader:
    """Reads that arrive together share one thread, connection and transaction, which cost more than a read.

    A group's transaction begins after its last read was asked for, so each sees every earlier write. The
    threads are the reader's own, so writes that wait for a lock cannot use them up.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._threads = CapacityLimiter(MOST_THREADS)
        self._waiting: list[_Read] = []
        self._dispatcher: asyncio.Task[None] | None = None
        self._running: set[asyncio.Task[None]] = set()

    async def read(self, query: Callable[[Connection], T]) -> T:
        """Queries that are equal, and in the same group, are run once."""
        outcome: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Read(query, outcome))
        if self._dispatcher is None or self._dispatcher.done():
            self._dispatcher = asyncio.create_task(self._dispatch())
        return await outcome

    async def _dispatch(self) -> None:
        while self._waiting:
            group, self._waiting = self._waiting, []
            task = asyncio.create_task(self._answer(group))
            self._running.add(task)  # the loop itself keeps no task alive
            task.add_done_callback(self._running.discard)
            await asyncio.wait([task], timeout=PATIENCE_SECONDS)

    async def _answer(self, group: list[_Read]) -> None:
        try:
            answers = await to_thread.run_sync(self._run, group, limiter=self._threads)
        except Exception as error:
            answers = [error] * len(group)
        for (_, outcome), answer in zip(group, answers, strict=True):
            if outcome.cancelled():
                continue
            if isinstance(answer, Exception):
                outcome.set_exception(answer)
            else:
                outcome.set_result(answer)

    def _run(self, group: list[_Read]) -> list[Any]:
        """Each read's value or error. A database that is away fails them all at once."""
        answers = {}
        with self._database.read() as connection:
            for query in dict.fromkeys(read.query for read in group):
                try:
                    answers[query] = query(connection)
                except UNAVAILABLE:
                    raise
                except Exception as error:
                    answers[query] = error
                    connection.rollback()  # after a failed statement, PostgreSQL takes no other
        return [answers[read.query] for read in group]
