"""Holds the clients that wait for jobs. They share one query, and take no thread or connection each."""

import asyncio
import contextlib
from functools import partial

from salmoncast.api.http.database_reads import Reader
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.work import jobs

POLL_SECONDS = 0.1
"""How soon the end of a job in another process is noticed."""


class Watcher:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._waiting: dict[asyncio.Event, str] = {}
        self._nudged = asyncio.Event()
        self._loop: asyncio.AbstractEventLoop | None = None
        self.closing = False

    async def wait(self, job_or_batch: str, seconds: float) -> None:
        """Return when it is over, or after `seconds`."""
        if seconds <= 0:
            return
        over = asyncio.Event()
        self._waiting[over] = job_or_batch
        self._nudged.set()
        try:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(over.wait(), seconds)
        finally:
            del self._waiting[over]

    def nudge(self, job_id: str) -> None:
        """Say, from any thread, that a job has ended."""
        if job_id in list(self._waiting.values()) and self._loop and not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._nudged.set)

    def close(self) -> None:
        """Answer every waiting client with its job as it stands, so that the server can stop."""
        self.closing = True

    async def run(self) -> None:
        self._loop = asyncio.get_running_loop()
        while True:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._nudged.wait(), POLL_SECONDS if self._waiting else None)
            self._nudged.clear()
            waiting = dict(self._waiting)
            ids = set() if self.closing else set(waiting.values())
            with contextlib.suppress(DatabaseFault):
                unfinished = ids and await self._reader.read(partial(jobs.unfinished, ids=ids))
                for over, awaited in waiting.items():
                    if awaited not in unfinished:
                        over.set()
