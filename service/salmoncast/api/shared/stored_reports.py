"""The report of a stored job or batch."""

import datetime as dt
from functools import partial

from salmoncast.domain.errors import Conflict, InvalidInput
from salmoncast.domain.plurals import number_of
from salmoncast.evaluation.result import ComparisonResult, HindcastResult
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.forecasting.forecast import Answer
from salmoncast.jobs import stored
from salmoncast.reports.report import Report
from salmoncast.reports.subject import BatchStock, Stamp, Subject, long_date
from salmoncast.reports.words.numbers import region_name
from salmoncast.store.database import Database
from salmoncast.store.issued import Mark
from salmoncast.store.work import batches, jobs, results
from salmoncast.store.work.jobs import Job, Kind

MOST_REMEMBERED = 64
_ACCURACIES: dict[tuple[str, dt.datetime], Accuracy] = {}


def job_report(database: Database, kind: Kind, job_id: str) -> Report:
    with database.read() as connection:
        job = jobs.get(connection, kind, job_id)
        name, source = next(iter(job.stocks.values())).name, f"Job {job.id}"
        if kind in ("hindcast", "comparison"):
            body, stamp = results.body(connection, job), Stamp(_day_of(job), source)
            if kind == "comparison":
                return Report.of_comparison(name, ComparisonResult.model_validate_json(body), stamp)
            return Report.of_hindcast(
                name, HindcastResult.model_validate_json(body), job.request.get("ages"), stamp
            )
        answer, mark = stored.answer(connection, job), stored.issued(connection, job)
    subject = _stock(database, job, answer) if kind == "forecast" else _total(job, answer)
    return Report.of_forecast(
        subject, Stamp(_day_of(job), source, _status(mark)), partial(_accuracy, database, job)
    )


def batch_report(database: Database, batch_id: str) -> Report:
    with database.read() as connection:
        batch = batches.get(connection, batch_id)
        if batch.status != "finished":
            raise Conflict(
                f"Batch {batch_id!r} is still running. Wait for its end with `?wait=` on the batch."
            )
        rows = stored.batch_results(connection, batch_id)
        marks = {row.stock for row in rows if row.job and stored.issued(connection, row.job)}
    stocks = [
        BatchStock(
            id=row.stock,
            name=row.name,
            species=row.species,
            job=row.job.id if row.job else None,
            status=row.job.status if row.job else "refused",
            issued=row.stock in marks,
            subject=_stock(database, row.job, row.answer) if row.job and row.answer else None,
            error=row.error,
        )
        for row in rows
    ]
    status = f"{number_of(len(marks), 'forecast')} issued" if marks else "Not issued"
    region = batch.request.get("region")
    return Report.of_batch(
        region and region_name(region), stocks, Stamp(batch.created_at.date(), f"Batch {batch.id}", status)
    )


def _accuracy(database: Database, job: Job) -> Accuracy | None:
    """It takes ten more fits and cannot change, so the memos of one job share it."""
    key = job.id, job.created_at
    if found := _ACCURACIES.get(key) or stored.accuracy(database, job):
        if len(_ACCURACIES) >= MOST_REMEMBERED:
            _ACCURACIES.clear()
        _ACCURACIES[key] = found
    return found


def _stock(database: Database, job: Job, answer: Answer) -> Subject:
    stock = job.stocks[job.request["stock"]]
    targets, theirs, answered = stock.targets, answer.goal_distribution, True
    if targets.escapement_goal:
        try:
            theirs = stored.other_ages(database, job, answer, targets.ages)
        except InvalidInput:
            answered = False
    return Subject(
        stock.name, answer.result, answer.distribution, theirs, answered, targets, job.request.get("ages")
    )


def _total(job: Job, answer: Answer) -> Subject:
    """A total that was stored without its stocks' names gets them from the job."""
    result = answer.result
    for part in result.stocks:
        part.name = part.name or job.stocks[part.stock].name
    result.region = result.region or job.request.get("region")
    first, *others = (stock.name for stock in job.stocks.values())
    if name := job.request.get("name") or result.region:
        name = region_name(name)
    elif others:
        name = f"{first} and {others[0] if len(others) == 1 else number_of(len(others), 'other stock')}"
    return Subject(name or first, result, answer.distribution, ages=job.request.get("ages"))


def _day_of(job: Job) -> dt.date:
    return (job.finished_at or job.created_at).date()


def _status(mark: Mark | None) -> str:
    if mark is None:
        return "Not issued"
    return f"Issued on {long_date(mark.issued_at.date())}" + (f": {mark.note}" if mark.note else "")
