"""What a worker process does with a job that has been claimed for it."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from salmoncast.domain.errors import SalmoncastError
from salmoncast.jobs.run import run
from salmoncast.store import jobs, queue, results
from salmoncast.store.database import UNAVAILABLE, Database
from salmoncast.store.jobs import Job, JobError

log = logging.getLogger(__name__)
T = TypeVar("T")


def work(database: Database, held: queue.Claim, progress: Callable[[float], None]) -> None:
    """Run the job and store how it ended. Its supervisor keeps the lease, and enforces the time limit."""

    def read_job() -> Job | None:
        with database.read() as connection:
            return jobs.find(connection, held.job_id)

    job = _patiently(read_job)
    if job is None:
        return
    outcome, error = None, None
    try:
        outcome = _patiently(lambda: run(database, job, progress))
    except SalmoncastError as refusal:
        error = JobError.of(refusal)
    except Exception as fault:
        log.exception("job raised an unexpected error")
        detail = (
            f"The job hit a fault in Salmoncast ({type(fault).__name__}). The server's log has it "
            "under this job's id."
        )
        error = JobError(code="internal_error", detail=detail)

    def store() -> None:
        with database.write() as connection:
            if queue.finish(connection, held, error) and outcome:
                results.save(connection, job, outcome)

    _patiently(store)
    log.info("job finished", extra={"status": "failed" if error else "succeeded"})


def _patiently(action: Callable[[], T]) -> T:
    """Outlast an outage of the database, so that it costs the job neither its work nor one of its tries."""
    while True:
        try:
            return action()
        except UNAVAILABLE:
            time.sleep(0.5)
