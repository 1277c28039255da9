"""What a worker process does with a job that has been claimed for it."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.result import Record
from salmoncast.forecasting import forecast as compute
from salmoncast.jobs import data
from salmoncast.jobs.requests import ForecastRequest, HindcastRequest, RegionalForecastRequest
from salmoncast.store import jobs, queue, results, series
from salmoncast.store.database import UNAVAILABLE, Database
from salmoncast.store.jobs import Job, JobError

log = logging.getLogger(__name__)
T = TypeVar("T")
_REQUESTS: dict[str, type[ForecastRequest | HindcastRequest | RegionalForecastRequest]] = {
    "forecast": ForecastRequest,
    "hindcast": HindcastRequest,
    "regional_forecast": RegionalForecastRequest,
}


def work(database: Database, held: queue.Claim, progress: compute.Progress) -> None:
    """Run the job and store how it ended. Its supervisor keeps the lease, and enforces the time limit."""

    def read_job() -> Job | None:
        with database.read() as connection:
            return jobs.find(connection, held.job_id)

    job = _patiently(read_job)
    if job is None:
        return
    result, distribution, body, error = None, None, "", None
    try:
        result, distribution = _patiently(lambda: _run(database, job, progress))
        body = result.model_dump_json()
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
            if queue.finish(connection, held, error) and result and not error:
                results.save(connection, job, result, body, distribution)

    _patiently(store)
    log.info("job finished", extra={"status": "failed" if error else "succeeded"})


def _run(database: Database, job: Job, progress: compute.Progress) -> tuple[Record, Distribution | None]:
    request = _REQUESTS[job.kind].model_validate(job.request)
    covariates = request.covariate_revisions

    def load(stock: str, revision: int | None) -> History:
        with database.read() as connection:
            dataset = series.get(connection, "stock", stock).at(revision)
            return data.load(connection, dataset, job.stocks[stock].species, request.methods, covariates)

    if isinstance(request, RegionalForecastRequest):
        histories = {stock: load(stock, revision) for stock, revision in request.revisions.items()}
        return compute.run_total(
            request, histories, progress, stock_revisions=request.revisions, covariate_revisions=covariates
        )
    history = load(request.stock, request.revision)
    source = {"stock": request.stock, "revision": request.revision, "covariate_revisions": covariates}
    if isinstance(request, HindcastRequest):
        return compute.run_hindcast(request, history, progress, **source), None
    return compute.run_forecast(request, history, job.stocks[request.stock].targets, **source)


def _patiently(action: Callable[[], T]) -> T:
    """Outlast an outage of the database, so that it costs the job neither its work nor one of its tries."""
    while True:
        try:
            return action()
        except UNAVAILABLE:
            time.sleep(0.5)
