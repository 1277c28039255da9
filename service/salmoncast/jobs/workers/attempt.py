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
from salmoncast.store.database import BRIEF_SECONDS, Database
from salmoncast.store.faults import Cause, DatabaseFault
from salmoncast.store.stock import series
from salmoncast.store.work import jobs, queue, results
from salmoncast.store.work.jobs import Job, JobError

log = logging.getLogger(__name__)
T = TypeVar("T")
Tell = Callable[[Stage | float | DatabaseFault], None]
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

    def store(job: Job | None, outcome: results.Outcome | JobError) -> None:
        error = outcome if isinstance(outcome, JobError) else None
        with brief.write() as connection:
            forecast = job if job and job.kind == "forecast" and not error else None
            if forecast:  # before the job's row, as every other writer takes the two
                series.find(connection, "stock", forecast.request["stock"], lock=True)
            held = queue.finish(connection, queue.Claim(order.job_id, order.lease), error)
            if held and job and not isinstance(outcome, JobError):
                results.save(connection, job, outcome)
                if forecast:
                    succeeded = forecast.model_copy(update={"status": "succeeded"})
                    current.note_if_by_method(connection, succeeded, outcome.history)
        if held:
            log.info("job finished", extra={"status": "failed" if error else "succeeded"})

    try:
        if job := _patiently(read, tell):
            outcome = _patiently(lambda: _compute(database, job, tell), tell)
            _patiently(lambda: store(job, outcome), tell)
    except DatabaseFault as fault:
        failure = JobError(code=fault.code, detail=fault.detail)
        _patiently(lambda: store(None, failure), tell)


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
    except DatabaseFault:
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


def _patiently(action: Callable[[], T], tell: Tell) -> T:
    """Outlast an outage of the database, so that it costs the job neither its work nor one of its tries."""
    while True:
        try:
            return action()
        except DatabaseFault as fault:
            if not fault.passes:
                raise
            if fault.cause is Cause.FULL:  # a lease may still be renewed, so this would look like a stall
                tell(fault)
            time.sleep(RETRY_SECONDS)
