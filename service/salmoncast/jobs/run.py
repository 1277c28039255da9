"""Runs a stored job's verb on the data that it pinned."""

from sqlalchemy import Connection

from salmoncast.domain.history import History
from salmoncast.domain.progress import listening
from salmoncast.domain.results.records import Record
from salmoncast.forecasting.aim import Progress, aim
from salmoncast.forecasting.compare import run_comparison
from salmoncast.forecasting.forecast import Answer, run_forecast
from salmoncast.forecasting.hindcast import run_hindcast
from salmoncast.forecasting.options import Method
from salmoncast.forecasting.regional_forecast import Member, run_total
from salmoncast.forecasting.season import season_under_way
from salmoncast.jobs import data
from salmoncast.jobs.reference_points import run_fit
from salmoncast.jobs.requests import (
    REQUESTS,
    ComparisonRequest,
    ForecastRequest,
    HindcastRequest,
    ReferencePointRequest,
    RegionalForecastRequest,
    given,
)
from salmoncast.store.database import Database
from salmoncast.store.work import results
from salmoncast.store.work.jobs import Job


def run(database: Database, job: Job, progress: Progress) -> results.Outcome:
    request = REQUESTS[job.kind].model_validate(job.request)
    if isinstance(request, ReferencePointRequest):
        return _outcome(run_fit(database, job, request))
    dailies = []
    with database.read() as connection:
        if isinstance(request, RegionalForecastRequest):
            members = _members(connection, job, request)
        else:
            history = history_of(connection, job, request)
        if job.batch and isinstance(request, ForecastRequest):
            dailies = data.dated_since(connection, request.stock, request.revision, request.year or 0)
    source: dict[str, object] = {"covariate_revisions": request.covariate_revisions}
    if isinstance(request, RegionalForecastRequest):
        return _outcome(
            run_total(members, request, request.name, progress, stock_revisions=request.revisions, **source)
        )
    source |= {"stock": request.stock, "revision": request.revision}
    targets = job.stocks[request.stock].targets
    if isinstance(request, HindcastRequest):
        return _outcome(run_hindcast(request, history, progress, **source))
    if isinstance(request, ComparisonRequest):
        return _outcome(run_comparison(request, history, progress, targets, **source))
    with listening(progress):  # a long search reports from inside its one forecast
        made = run_forecast(request, history, targets, **source)
    if dailies:
        made.result.warn(*season_under_way(aim(request, request.year, history), dailies), first=True)
    return _outcome(made)._replace(history=history)


def history_of(
    connection: Connection, job: Job, request: ForecastRequest | HindcastRequest | ComparisonRequest
) -> History:
    """As it was when the job was accepted."""
    return data.load(
        connection,
        request.stock,
        job.stocks[request.stock],
        data.series_read_by(request),
        request.revision,
        request.covariate_revisions,
        every_series=isinstance(request, ComparisonRequest),
        pinned=True,
    ).history


def methods_of(request: RegionalForecastRequest) -> dict[str, Method]:
    """Of a stored total, by stock. One that was stored without `stock_methods` has the same for all."""
    shared = Method(**given(request, Method))
    return {stock: request.stock_methods.get(stock, shared) for stock in request.stocks or ()}


def _members(connection: Connection, job: Job, request: RegionalForecastRequest) -> dict[str, Member]:
    members = {}
    for stock, method in methods_of(request).items():
        revision, details = request.revisions[stock], job.stocks[stock]
        loaded = data.load(
            connection,
            stock,
            details,
            data.series_read_by(method),
            revision,
            request.covariate_revisions,
            pinned=True,
        )
        members[stock] = Member(
            details.name,
            loaded.history,
            method,
            data.dated_since(connection, stock, revision, request.year or 0),
        )
    return members


def _outcome(made: Answer | Record) -> results.Outcome:
    if isinstance(made, Answer):
        return results.Outcome(
            made.result, made.result.model_dump_json(), made.distribution, made.goal_distribution
        )
    return results.Outcome(made, made.model_dump_json())
