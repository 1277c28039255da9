"""Further questions about stored data and finished jobs, which need no job of their own."""

from typing import NamedTuple

from sqlalchemy import Connection

from salmoncast.domain.age import parse_age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.result import DataCheck, ForecastResult
from salmoncast.evaluation.scorecard import Verdict, observed_total, verdict
from salmoncast.forecasting.accuracy import Accuracy, past_accuracy
from salmoncast.forecasting.aim import aim
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.forecast import Answer, counts_other_ages, forecast_of_ages
from salmoncast.forecasting.options import Method
from salmoncast.jobs import data
from salmoncast.jobs.requests import ForecastRequest, RegionalForecastRequest, StockMethod
from salmoncast.jobs.run import history_of, methods_of
from salmoncast.store import issued as record
from salmoncast.store import methods, series, stocks
from salmoncast.store.database import Database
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
    """The checks on all of a stock's annual series, and the revision that they are of."""
    stock = series.get(connection, "stock", stock_id).at(revision)
    annual = [one.name for one in series.summaries(connection, stock) if not one.daily]
    return check_history(History.of(series.read(connection, stock, annual))), stock.revision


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
    result = ForecastResult.model_validate_json(results.body(connection, job))
    if job.kind == "forecast" and "goal_answered" not in result.model_fields_set:  # as in schema 0001
        theirs = job.stocks[job.request["stock"]].targets.ages
        own = job.request["ages"] or [age.age for age in result.ages]
        result.goal_answered = theirs is None or set(theirs) == set(own)
    return Answer(result, results.distribution(connection, job), results.goal_distribution(connection, job))


def issued(connection: Connection, job: Job) -> record.Mark | None:
    return record.of_job(connection, job)


def accuracy(database: Database, job: Job) -> Accuracy | None:
    """How a forecast's method did in the years before it, on the data that the job pinned."""
    if job.kind != "forecast":
        return None
    request = ForecastRequest.model_validate(job.request)
    with database.read() as connection:
        history = history_of(connection, job, request)
    return past_accuracy(request, history)


def other_ages(database: Database, job: Job, made: Answer, ages: list[str] | None) -> Distribution | None:
    """The forecast of the ages that a goal counts; None if those are the job's own.

    It is stored with the result, unless the goal's ages were set later. Then it is made on the same data.
    """
    if ages is None:
        return None
    theirs = made.result.goal_ages
    if theirs and set(map(parse_age, theirs.ages)) == set(map(parse_age, ages)):
        return made.goal_distribution
    request = ForecastRequest.model_validate(job.request)
    with database.read() as connection:
        aimed = aim(request, request.year, history_of(connection, job, request))
    if not counts_other_ages(ages, aimed.known):
        return None
    try:
        return forecast_of_ages(aimed, ages, request.seed).distribution
    except SalmoncastError as error:
        raise InvalidInput(
            f"The stock's goal counts ages {', '.join(ages)}, which this forecast cannot answer for: {error}"
        ) from None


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


def outcome(connection: Connection, job: Job) -> Verdict:
    """A forecast or a total, beside what the latest data says came."""
    made = answer(connection, job)
    methods: dict[str, Method]
    if job.kind == "forecast":
        methods = {job.request["stock"]: ForecastRequest.model_validate(job.request)}
    else:
        methods = methods_of(RegionalForecastRequest.model_validate(job.request))
    observed = 0.0
    for stock, method in methods.items():
        target, run = method.model.target, None
        if series.find(connection, "stock", stock):
            run = data.load(connection, stock, job.stocks[stock], [target]).history.series.get(target)
        observed += observed_total(run, made.result.year, method.ages)
    return verdict(made.result, made.distribution, observed)
