"""A fit of reference points as a job. It reads the stock's own counts, and takes nothing from its method."""

from sqlalchemy import Connection

from salmoncast.forecasting.reference_points import (
    SERIES_READ,
    ReferencePointResult,
    check_reference_points,
    run_reference_points,
)
from salmoncast.jobs import data
from salmoncast.jobs.requests import ReferencePointRequest
from salmoncast.store.database import Database
from salmoncast.store.work.jobs import Job, NewJob, StockSnapshot


def prepare_fit(connection: Connection, request: ReferencePointRequest) -> NewJob:
    details = data.snapshot(connection, request.stock)
    loaded = _load(connection, request, details)
    check_reference_points(request, loaded.history)
    return NewJob(
        kind="reference_point",
        stock_id=request.stock,
        year=None,
        request=request.model_dump(mode="json") | {"revision": loaded.revision},
        stocks={request.stock: details},
    )


def run_fit(database: Database, job: Job, request: ReferencePointRequest) -> ReferencePointResult:
    details = job.stocks[request.stock]
    with database.read() as connection:
        history = _load(connection, request, details).history
    return run_reference_points(
        request, history, details.targets, stock=request.stock, revision=request.revision
    )


def _load(connection: Connection, request: ReferencePointRequest, details: StockSnapshot) -> data.Loaded:
    """It pins no shared covariate, so none can stand in for the stock's recruits."""
    return data.load(connection, request.stock, details, SERIES_READ, request.revision, pinned=True)
