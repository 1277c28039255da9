"""Fits that a finished forecast turns out to need: its past accuracy, and the forecast of a goal's ages.

Most forecasts never need them. So each is a job of its own, which is queued when its answer is first asked
for, runs on a worker like any other, and is kept for as long as the forecast.
"""

import datetime as dt

from sqlalchemy import Connection

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InsufficientData, InvalidInput, Misconfigured, NotFound, SalmoncastError
from salmoncast.domain.results.records import Record
from salmoncast.forecasting.accuracy import Accuracy, past_accuracy
from salmoncast.forecasting.aim import aim
from salmoncast.forecasting.forecast import forecast_of_ages
from salmoncast.jobs.requests import ForecastRequest
from salmoncast.jobs.run import history_of
from salmoncast.jobs.submit import make_room
from salmoncast.store.database import Database
from salmoncast.store.schema import now
from salmoncast.store.stock import series
from salmoncast.store.work import jobs, results
from salmoncast.store.work.jobs import UNFINISHED, Job, NewJob

RETRY_AFTER = dt.timedelta(minutes=5)
"""A failure stands for this long, and is then tried again in case its cause has been mended."""
_REFUSALS = {"invalid_input", "insufficient_data", "model_failure"}


class StillWorking(SalmoncastError):
    """The reply needs a follow-up that no worker has finished."""

    code = "still_working"


class Pending(Exception):
    """Says which follow-up is needed. Whoever catches it queues that, waits, and starts again."""

    def __init__(self, job_id: str, new: NewJob) -> None:
        super().__init__(job_id)
        self.job_id, self.new = job_id, new


def accuracy(connection: Connection, forecast: Job) -> Accuracy:
    """How a forecast's method did in the years before it, on the data that the job pinned."""
    job = _ended(connection, forecast, None)
    if job.error is None:
        return Accuracy.model_validate_json(results.body(connection, job))
    reasons = {
        "time_limit": "The fits took longer than this server allows.",
        "crashed": "The process that made the fits died, most likely for lack of memory.",
    }
    return Accuracy(unknown=reasons.get(job.error.code, job.error.plain or job.error.detail))


def of_ages(connection: Connection, forecast: Job, ages: list[str]) -> Distribution:
    """The same forecast, on the same data, of other ages."""
    job = _ended(connection, forecast, sorted(set(ages)))
    if job.error is None:
        return results.distribution(connection, job)
    fault = InvalidInput if job.error.code in _REFUSALS else Misconfigured
    raise fault(
        f"The stock's goal counts ages {', '.join(ages)}, which this forecast cannot answer for: "
        f"{job.error.detail}"
    )


def queue(database: Database, pending: Pending, most_queued: int) -> None:
    """Once, however many ask."""
    with database.write() as connection:
        series.get(connection, "stock", str(pending.new.stock_id), lock=True)
        job = jobs.find(connection, pending.job_id)
        if job is None or _is_due_again(job):
            make_room(connection, 1, most_queued)
            jobs.forget_failure(connection, pending.job_id)
            jobs.create(connection, {pending.job_id: pending.new}, None)


def run(database: Database, job: Job) -> results.Outcome:
    request, ages = ForecastRequest.model_validate(job.request["forecast"]), job.request["ages"]
    with database.read() as connection:
        history = history_of(connection, job, request)
    if ages:
        forecast = forecast_of_ages(aim(request, request.year, history), ages, request.seed)
        return results.Outcome(Record(), "{}", forecast.distribution)
    found = past_accuracy(request, history, most_seconds=None)
    if found.unknown:  # the cause may be this worker's, so it is not kept as an answer
        raise InsufficientData(found.unknown)
    return results.Outcome(found, found.model_dump_json())


def _ended(connection: Connection, forecast: Job, ages: list[str] | None) -> Job:
    job_id = jobs.follow_up_id(forecast.id, " ".join(ages) if ages else "accuracy")
    job = jobs.find(connection, job_id)
    if job and job.status not in UNFINISHED and not _is_due_again(job):
        return job
    stock = forecast.request["stock"]
    dataset = series.find(connection, "stock", stock)
    if not (dataset and series.has_revision(connection, dataset, forecast.request["revision"])):
        raise NotFound("The stock's data has been deleted.")
    request = {"forecast": forecast.request, "ages": ages}
    raise Pending(
        job_id, NewJob(kind="follow_up", stock_id=stock, year=None, request=request, stocks=forecast.stocks)
    )


def _is_due_again(job: Job) -> bool:
    return job.status == "failed" and job.finished_at is not None and job.finished_at + RETRY_AFTER < now()
