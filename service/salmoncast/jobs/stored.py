"""Further questions about stored data and finished jobs, which need no job of their own."""

from typing import NamedTuple

from sqlalchemy import Connection

from salmoncast.domain.age import parse_age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.history import History
from salmoncast.domain.results.result import DataCheck, ForecastResult
from salmoncast.forecasting.aim import aim
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.checks.daily import without_closures
from salmoncast.forecasting.forecast import Answer, counts_other_ages
from salmoncast.jobs import data, follow_ups
from salmoncast.jobs.prepare import method_of
from salmoncast.jobs.requests import ForecastRequest, StockMethod
from salmoncast.jobs.run import history_of
from salmoncast.store.database import Database
from salmoncast.store.record import issued
from salmoncast.store.stock import methods, series, stocks
from salmoncast.store.work import batches, jobs, results
from salmoncast.store.work.jobs import Job


class BatchRow(NamedTuple):
    stock: str
    name: str
    species: str | None
    job: Job | None
    """None for a stock that was refused."""
    answer: Answer | None
    error: str | None


def checks(connection: Connection, stock_id: str, revision: int | None = None) -> tuple[list[DataCheck], int]:
    """The checks on all of a stock's series, and the revision that they are of."""
    stock = series.get(connection, "stock", stock_id).at(revision)
    names = [one.name for one in series.summaries(connection, stock)]
    details = stocks.get(connection, stock_id)
    history = History.of(
        series.read(connection, stock, names), details.species, details.measure, age_rule=details.age_rule
    )
    method = method_of(connection, stock_id)
    return without_closures(check_history(history), [method.model] if method else []), stock.revision


def stocks_reading(connection: Connection, covariate: str) -> list[stocks.Stock]:
    """Those whose method names a shared covariate, and that have no series of that name themselves."""
    return [
        stocks.get(connection, stock)
        for stock, method in methods.every(connection).items()
        if covariate in data.series_read_by(StockMethod.model_validate(method))
        and series.last_year(connection, series.get(connection, "stock", stock), covariate) is None
    ]


def answer(connection: Connection, job: Job) -> Answer:
    """Of a forecast or a total."""
    distributions = results.distribution(connection, job), results.goal_distribution(connection, job)
    return Answer(_result(job, results.body(connection, job)), *distributions)


def of_issue(connection: Connection, issue_id: int) -> tuple[Job, Answer]:
    """From the issue's own copy, so the job need no longer be there."""
    job, body, total, goal = issued.copy_of(connection, issue_id)
    return job, Answer(_result(job, body), total, goal)


def _result(job: Job, body: str) -> ForecastResult:
    result = ForecastResult.model_validate_json(body)
    if job.kind == "forecast" and "goal_answered" not in result.model_fields_set:  # as in schema 0001
        theirs = job.stocks[job.request["stock"]].targets.ages
        own = job.request["ages"] or [age.age for age in result.ages]
        result.goal_answered = theirs is None or set(theirs) == set(own)
    return result


def other_ages(database: Database, job: Job, made: Answer, ages: list[str] | None) -> Distribution | None:
    """The forecast of the ages that a goal counts; None if those are the job's own.

    It is stored with the result, unless the goal's ages were set later. Then it takes a follow-up.
    """
    if ages is None:
        return None
    theirs = made.result.goal_ages
    if theirs and set(map(parse_age, theirs.ages)) == set(map(parse_age, ages)):
        return made.goal_distribution
    if set(ages) == set(job.request["ages"] or ()):
        return None
    request = ForecastRequest.model_validate(job.request)
    with database.read() as connection:
        aimed = aim(request, request.year, history_of(connection, job, request))
        return follow_ups.of_ages(connection, job, ages) if counts_other_ages(ages, aimed.known) else None


def batch_results(connection: Connection, batch_id: str) -> list[BatchRow]:
    """The stocks that got a job, then those that were refused."""
    batch, rows = batches.get(connection, batch_id), []
    for one in batch.forecasts:
        job = jobs.get(connection, "forecast", one.id)
        made = answer(connection, job) if job.status == "succeeded" else None
        error = job.error.detail if job.error else None if made else f"Its forecast is {job.status}."
        details = job.stocks[one.stock]
        rows.append(BatchRow(one.stock, details.name, details.species, job, made, error))
    return rows + [
        BatchRow(one.stock, one.stock, None, None, None, one.error.detail) for one in batch.refused
    ]
