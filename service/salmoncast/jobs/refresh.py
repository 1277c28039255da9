"""Keeps what follows from a stock's data current: its method's forecast, and its count of data checks."""

import logging

from sqlalchemy import Connection

from salmoncast.domain.errors import InsufficientData, InvalidInput, NotFound, SalmoncastError
from salmoncast.domain.series import RETURNS
from salmoncast.forecasting.aim import with_default_target
from salmoncast.jobs import current, data, stored
from salmoncast.jobs.prepare import prepare
from salmoncast.jobs.requests import ForecastRequest, StockMethod
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.models.sibling.model import SiblingModel
from salmoncast.store.database import Database
from salmoncast.store.record.current import is_fresh
from salmoncast.store.stock import methods, series, stocks
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import JobError

log = logging.getLogger(__name__)
QUIET_SECONDS = 2.0
"""Writes that come closer together than this share one forecast."""
MOST_SECONDS = 60.0
"""A refresh waits no longer than this for writes to stop."""
CHECKED_AT_A_TIME = 20


def put_method(connection: Connection, stock_id: str, method: StockMethod) -> StockMethod:
    """Series that the method needs may come later. Ages that the stored returns lack are refused.

    With `refresh`, a first forecast is due at once. The same method sent again calls for no other.
    """
    series.get(connection, "stock", stock_id, lock=True)
    history = data.load(
        connection, stock_id, data.snapshot(connection, stock_id), data.series_read_by(method)
    ).history
    model = with_default_target(method.model, history)
    if model.target in history.series:
        ages = history.aimed_at(model.target, method.ages).ages
        if isinstance(model, SiblingModel | SiblingBayes) and not ages:
            raise InsufficientData(
                f"The {model.title} forecasts each age from the one before it, and this stock's "
                f"{model.target} "
                "have no ages. Store them by age, or choose another model."
            )
    inputs = model.inputs()
    if inputs.one_season:
        raise InvalidInput(
            "model: a method serves every year, so it cannot hold one season's `value`. Store the indicator "
            "as a series."
        )
    method = method.model_copy(update={"model": model})
    earlier = methods.find(connection, stock_id)
    document = method.model_dump(mode="json")
    methods.put(connection, stock_id, document, current.series_watched(model) if method.refresh else set())
    current.sort_again(connection, stock_id)
    answered = (
        earlier and earlier.method == document and (earlier.on_its_way or is_fresh(connection, stock_id))
    )
    if method.refresh and not answered:
        methods.note_change(connection, stock_id, [RETURNS])
    return method


def delete_method(connection: Connection, stock_id: str) -> None:
    """The stock must be locked."""
    methods.delete(connection, stock_id)
    current.sort_again(connection, stock_id)


def queue_due(database: Database, most_queued: int, quiet_seconds: float = QUIET_SECONDS) -> int:
    """Queue a forecast for each stock whose writes have stopped, and say how many.

    Any number of processes may call it. While the queue is full, refreshes wait.
    """
    with database.read() as connection:
        due = methods.due_for_refresh(connection, quiet_seconds, MOST_SECONDS)
        room = max(most_queued - jobs.count_by_status(connection, ["queued"])["queued"], 0) if due else 0
    queued = 0
    for stock_id in due[:room]:
        with database.write() as connection:
            queued += queue_now(connection, stock_id) is not None
    _count_checks(database)
    return queued


def queue_now(connection: Connection, stock_id: str) -> str | None:
    """The job that answers the stock's waiting changes. None if none wait, or no forecast can be made."""
    method = series.find(connection, "stock", stock_id, lock=True) and methods.find(
        connection, stock_id, lock=True
    )
    if not (method and method.changes_wait):
        return None
    try:
        new = prepare(connection, ForecastRequest(stock=stock_id), check=False)
    except SalmoncastError as error:
        log.warning("stock %s cannot be refreshed: %s", stock_id, error)
        methods.refreshed(connection, stock_id, None, JobError.of(error).model_dump())
        return None
    job_id = method.refresh_job_id
    if not (job_id and jobs.replace_if_waiting(connection, job_id, new)):
        job_id = jobs.new_id()
        jobs.create(connection, {job_id: new}, None, background=True)
    methods.refreshed(connection, stock_id, job_id, None)
    return job_id


def _count_checks(database: Database) -> None:
    counts = []
    with database.read() as connection:
        for stock_id in stocks.unchecked(connection, CHECKED_AT_A_TIME):
            try:
                checks, revision = stored.checks(connection, stock_id)
            except NotFound:  # it has just been deleted
                continue
            counts.append((stock_id, revision, len(checks)))
    if counts:
        with database.write() as connection:
            for count in sorted(counts):
                stocks.put_check_count(connection, *count)
