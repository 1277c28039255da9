"""The report of a stored job or batch."""

import datetime as dt
from dataclasses import replace
from functools import partial
from typing import NamedTuple
from zoneinfo import ZoneInfo

from salmoncast.api.shared.follow_ups import Delay
from salmoncast.domain.errors import Conflict, InvalidInput, NotFound
from salmoncast.domain.fishery.harvest import HarvestRisk
from salmoncast.domain.wording.plurals import number_of
from salmoncast.evaluation.result import ComparisonResult, HindcastResult
from salmoncast.forecasting.accuracy import Accuracy
from salmoncast.forecasting.forecast import Answer
from salmoncast.forecasting.reference_points import ReferencePointResult
from salmoncast.jobs import follow_ups, stored
from salmoncast.reports.reference_points import reference_point_report
from salmoncast.reports.report import Report
from salmoncast.reports.subject import BatchStock, Stamp, Subject, long_date
from salmoncast.reports.words.numbers import region_name
from salmoncast.store.database import Database
from salmoncast.store.record import issued
from salmoncast.store.work import batches, jobs, results
from salmoncast.store.work.jobs import Job, Kind

_NOT_YET = {
    "busy": "The workers had not finished the fits when this memo was made.",
    "no_worker": "No worker was running to make the fits when this memo was made.",
}


class Desk(NamedTuple):
    """What it takes to make a report."""

    database: Database
    zone: ZoneInfo
    delay: Delay | None = None
    """Why the past accuracy cannot be waited for; None if it can."""
    plan: HarvestRisk | None = None
    """A planned catch to put into the memo."""

    def day(self, moment: dt.datetime) -> dt.date:
        return moment.astimezone(self.zone).date()

    def issued_on(self, at: dt.datetime, note: str | None) -> str:
        return f"Issued on {long_date(self.day(at))}" + (f": {note}" if note else "")


def job_report(desk: Desk, kind: Kind, job_id: str) -> Report:
    with desk.database.read() as connection:
        job = jobs.get(connection, kind, job_id)
        name = next(iter(job.stocks.values())).name
        if kind in ("hindcast", "comparison", "reference_point"):
            body, stamp = results.body(connection, job), _stamp(desk, job)
            if kind == "reference_point":
                return reference_point_report(name, ReferencePointResult.model_validate_json(body), stamp)
            if kind == "comparison":
                return Report.of_comparison(name, ComparisonResult.model_validate_json(body), stamp)
            return Report.of_hindcast(
                name, HindcastResult.model_validate_json(body), job.request.get("ages"), stamp
            )
        answer, issue = stored.answer(connection, job), issued.of_job(connection, job.id)
    return forecast_report(desk, job, answer, _status(desk, issue))


def forecast_report(desk: Desk, job: Job, answer: Answer, status: str) -> Report:
    """Of a forecast or a total."""
    subject = _stock(desk.database, job, answer) if job.kind == "forecast" else _total(job, answer)
    return Report.of_forecast(
        replace(subject, plan=desk.plan), _stamp(desk, job, status), partial(_accuracy, desk, job)
    )


def batch_report(desk: Desk, batch_id: str) -> Report:
    with desk.database.read() as connection:
        batch = batches.get(connection, batch_id)
        if batch.status != "finished":
            raise Conflict(
                f"Batch {batch_id!r} is still running. Wait for its end with `?wait=` on the batch."
            )
        rows = stored.batch_results(connection, batch_id)
        issues = (issued.of_job(connection, row.job.id) for row in rows if row.job)
        marks = {issue.stock for issue in issues if issue and issue.status == "current"}
    stocks = [
        BatchStock(
            id=row.stock,
            name=row.name,
            species=row.species,
            job=row.job.id if row.job else None,
            status=row.job.status if row.job else "refused",
            issued=row.stock in marks,
            subject=_stock(desk.database, row.job, row.answer) if row.job and row.answer else None,
            error=row.error,
        )
        for row in rows
    ]
    status = f"{number_of(len(marks), 'forecast')} issued" if marks else "Not issued"
    region = batch.request.get("region")
    return Report.of_batch(
        region and region_name(region), stocks, Stamp(desk.day(batch.created_at), f"Batch {batch.id}", status)
    )


def _accuracy(desk: Desk, job: Job) -> Accuracy:
    try:
        with desk.database.read() as connection:
            return follow_ups.accuracy(connection, job)
    except NotFound as gone:
        return Accuracy(unknown=str(gone))
    except follow_ups.Pending:
        if desk.delay is None:
            raise
        return Accuracy(unknown=_NOT_YET[desk.delay])


def _stock(database: Database, job: Job, answer: Answer) -> Subject:
    stock = job.stocks[job.request["stock"]]
    targets, theirs, answered = stock.targets, answer.goal_distribution, True
    if targets.escapement_goal and not answer.answers_goal:  # or it was never tried, as in schema 0001
        try:
            theirs = stored.other_ages(database, job, answer, targets.ages)
        except (InvalidInput, NotFound):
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


def _stamp(desk: Desk, job: Job, status: str | None = None) -> Stamp:
    return Stamp(desk.day(job.finished_at or job.created_at), f"Job {job.id}", status)


def _status(desk: Desk, issue: issued.IssueRecord | None) -> str:
    if issue is None:
        return "Not issued"
    if issue.status == "withdrawn" and issue.ended_at:
        return f"Withdrawn on {long_date(desk.day(issue.ended_at))}"
    if desk.plan:
        return f"A working copy, and not the memo that was issued on {long_date(desk.day(issue.issued_at))}"
    return desk.issued_on(issue.issued_at, issue.note)
