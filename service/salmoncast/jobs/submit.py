"""Stores a request as a job, once for each idempotency key, while the queue has room."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import Connection

from salmoncast.domain.errors import QueueFull
from salmoncast.domain.model import Options
from salmoncast.jobs.prepare import prepare, prepare_batch, shown_request
from salmoncast.jobs.requests import BatchRequest, JobRequest
from salmoncast.store.database import Database
from salmoncast.store.stock import stocks
from salmoncast.store.work import batches, idempotency, jobs
from salmoncast.store.work.jobs import JobError, NewJob

__all__ = ["JobRequest", "Submitter", "prepare", "store_batch"]


@dataclass(frozen=True)
class Submitter:
    database: Database
    most_queued: int
    author: str | None = None
    idempotency_key: str | None = None

    def job(self, request: JobRequest) -> str:
        """The id of the new job, or of the one that the idempotency key already made."""
        with self.database.read() as connection:
            if earlier := self._earlier(connection, request):
                return earlier
            make_room(connection, 1, self.most_queued)
            new = prepare(connection, request)

        def create(connection: Connection, job_id: str) -> None:
            if new.stock_id:
                stocks.get(connection, new.stock_id)  # it may have been deleted since
            jobs.create(connection, {job_id: new}, self.author)

        return self._store(request, create)

    def batch(self, request: BatchRequest) -> str:
        with self.database.read() as connection:
            if earlier := self._earlier(connection, request):
                return earlier
            prepared = prepare_batch(connection, request)
            make_room(connection, len(prepared), self.most_queued)
        return self._store(
            request,
            lambda connection, batch_id: store_batch(connection, batch_id, request, prepared, self.author),
        )

    def _store(self, request: Options, create: Callable[[Connection, str], None]) -> str:
        new_id = jobs.new_id()
        with self.database.write() as connection:
            attempt = self._attempt(request)
            stored_id = idempotency.reserve(connection, attempt, new_id) if attempt else new_id
            if stored_id == new_id:
                create(connection, new_id)
        return stored_id

    def _attempt(self, request: Options) -> idempotency.Attempt | None:
        if self.idempotency_key is None:
            return None
        return idempotency.attempt(self.author or "", self.idempotency_key, request)

    def _earlier(self, connection: Connection, request: Options) -> str | None:
        attempt = self._attempt(request)
        return attempt and idempotency.earlier(connection, attempt)


def make_room(connection: Connection, count: int, most_queued: int) -> None:
    queued = jobs.count_by_status(connection, ["queued"])["queued"]
    if queued + count > most_queued:
        raise QueueFull(
            f"{queued:,} jobs are queued, and {count:,} more would pass the limit of {most_queued:,}. "
            "Try again when some have finished."
        )


def store_batch(
    connection: Connection,
    batch_id: str,
    request: BatchRequest,
    prepared: dict[str, NewJob | JobError],
    author: str | None,
) -> None:
    refused = [
        batches.Refusal(stock=stock, error=one)
        for stock, one in prepared.items()
        if isinstance(one, JobError)
    ]
    batches.create(connection, batch_id, shown_request(connection, request, list(prepared)), refused, author)
    jobs.create(
        connection,
        {jobs.new_id(): one for one in prepared.values() if isinstance(one, NewJob)},
        author,
        batch_id,
    )
