"""What a child does with a job that was claimed for it. Its runner keeps the lease and the time."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from salmoncast import logs, stan
from salmoncast.domain.errors import SalmoncastError
from salmoncast.jobs import current, follow_ups
from salmoncast.jobs.run import run
from salmoncast.jobs.workers.messages import Order, Stage
from salmoncast.store import series
from salmoncast.store.database import BRIEF_SECONDS, UNAVAILABLE, Database
from salmoncast.store.work import jobs, queue, results
from salmoncast.store.work.jobs import Job, JobError

log = logging.getLogger(__name__)
T = TypeVar("T")
Tell = Callable[[Stage | float], None]
PROGRESS_SECONDS = 0.1
RETRY_SECONDS = 0.5


def attempt(database: Database, order: Order, tell: Tell) -> None:
    """Run the job and store how it ended."""
    logs.job_id.set(order.job_id)
    stan.cores.set(order.cores)
    brief = database.allowing(BRIEF_SECONDS)

    def read() -> Job | None:
        with brief.read() as connection:
            return jobs.find(connection, order.job_id)

    tell(Stage.WAITING)
    job = _patiently(read)
    if job is None:
        return
    outcome = _patiently(lambda: _compute(database, job, tell))

    def store() -> bool:
        error = outcome if isinstance(outcome, JobError) else None
        with brief.write() as connection:
            noted = job.kind == "forecast" and not error
            if noted:  # before the job's row, as every other writer takes the two
                series.find(connection, "stock", job.request["stock"], lock=True)
            held = queue.finish(connection, queue.Claim(order.job_id, order.lease), error)
            if held and not isinstance(outcome, JobError):
                results.save(connection, job, outcome)
            if held and noted:
                current.note_if_by_method(connection, job.model_copy(update={"status": "succeeded"}))
        return held

    if _patiently(store):
        log.info("job finished", extra={"status": "failed" if isinstance(outcome, JobError) else "succeeded"})


def _compute(database: Database, job: Job, tell: Tell) -> results.Outcome | JobError:
    last_told = 0.0

    def progress(share: float) -> None:
        nonlocal last_told
        if time.monotonic() - last_told > PROGRESS_SECONDS:
            last_told = time.monotonic()
            tell(float(share))

    tell(Stage.COMPUTING)
    try:
        return follow_ups.run(database, job) if job.kind == "follow_up" else run(database, job, progress)
    except SalmoncastError as refusal:
        return JobError.of(refusal)
    except UNAVAILABLE:
        raise
    except Exception as fault:
        log.exception("job raised an unexpected error")
        detail = (
            f"The job hit a fault in Salmoncast ({type(fault).__name__}). The server's log has it "
            "under this job's id."
        )
        return JobError(code="internal_error", detail=detail)
    finally:
        tell(Stage.WAITING)


def _patiently(action: Callable[[], T]) -> T:
    """Outlast an outage of the database, so that it costs the job neither its work nor one of its tries."""
    while True:
        try:
            return action()
        except UNAVAILABLE:
            time.sleep(RETRY_SECONDS)
