"""Stocks' methods, and the changes of data that wait to refresh their forecasts."""

from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, or_, select

from salmoncast.domain.series import RETURNS
from salmoncast.store import events
from salmoncast.store.database import clock
from salmoncast.store.schema import jobs, method_forecasts, method_inputs, methods, observations, stocks

_c = methods.c
_METHODS = select(methods, jobs.c.status, jobs.c.error).outerjoin(jobs, jobs.c.id == _c.refresh_job_id)
_OF_STOCKS = _METHODS.where(_c.stock_id.in_(bindparam("ids", expanding=True)))


class StoredMethod(NamedTuple):
    method: dict[str, Any]
    refresh_job_id: str | None
    refresh_error: dict[str, str] | None
    """Why the last refresh could not be queued, or why it failed."""
    changes_wait: bool
    refresh_status: str | None

    @property
    def on_its_way(self) -> bool:
        return self.changes_wait or self.refresh_status in ("queued", "running")


def find(connection: Connection, stock_id: str, lock: bool = False) -> StoredMethod | None:
    if lock:
        connection.execute(select(_c.stock_id).where(_c.stock_id == stock_id).with_for_update())
    return of_stocks(connection, [stock_id]).get(stock_id)


def of_stocks(connection: Connection, stock_ids: Collection[str]) -> dict[str, StoredMethod]:
    return {
        row.stock_id: StoredMethod(
            row.method,
            row.refresh_job_id,
            row.refresh_error or row.error,
            row.last_change_at is not None,
            row.status,
        )
        for row in connection.execute(_OF_STOCKS, {"ids": list(stock_ids)})
    }


def put(connection: Connection, stock_id: str, method: dict[str, Any], watched: Collection[str]) -> None:
    """`watched` names the series whose changes refresh the forecast. The stock must be locked."""
    old = find(connection, stock_id)
    if old is None or old.method != method:
        events.record(connection, "method.changed", old and old.method, method, stock=stock_id)
    _count_checks_again(connection, stock_id)
    values: dict[str, Any] = {"method": method, "refresh_error": None}
    if not watched:
        values |= {"first_change_at": None, "last_change_at": None, "refresh_job_id": None}
    if not connection.execute(methods.update().where(_c.stock_id == stock_id).values(values)).rowcount:
        connection.execute(methods.insert().values(stock_id=stock_id, **values))
    connection.execute(method_inputs.delete().where(method_inputs.c.stock_id == stock_id))
    if watched:
        connection.execute(method_inputs.insert(), [{"stock_id": stock_id, "series": s} for s in watched])


def delete(connection: Connection, stock_id: str) -> None:
    _count_checks_again(connection, stock_id)
    for old in connection.scalars(methods.delete().where(_c.stock_id == stock_id).returning(_c.method)).all():
        events.record(connection, "method.deleted", old, None, stock=stock_id)


def every(connection: Connection) -> dict[str, dict[str, Any]]:
    """By stock, in order of id."""
    return {row.stock_id: row.method for row in connection.execute(select(methods).order_by(_c.stock_id))}


def note_new_settings(connection: Connection, stock_id: str) -> None:
    """A stock's species, measure or targets have changed, and every forecast goes by those."""
    note_change(connection, stock_id, [RETURNS])
    _count_checks_again(connection, stock_id)
    outdated = method_forecasts.update().where(method_forecasts.c.stock_id == stock_id)
    connection.execute(outdated.values(settings_changed=True))


def note_change(connection: Connection, stock_id: str | None, series: Collection[str]) -> None:
    """Mark the methods that read these series of a stock, or (with None) these shared covariates.

    The mark is in the write's own transaction, so a crash cannot lose a refresh.
    """
    inputs = method_inputs.c
    readers = select(inputs.stock_id).where(inputs.series.in_(series))
    if stock_id is None:
        own_series = (
            select(observations.c.id)
            .join_from(stocks, observations, stocks.c.dataset_id == observations.c.dataset_id)
            .where(
                stocks.c.id == inputs.stock_id,
                observations.c.series == inputs.series,
                observations.c.removed_in.is_(None),
            )
        )
        readers = readers.where(~own_series.exists())
    else:
        readers = readers.where(inputs.stock_id == stock_id)
    now = clock(connection)
    marks = {"first_change_at": func.coalesce(_c.first_change_at, now), "last_change_at": now}
    connection.execute(methods.update().where(_c.stock_id.in_(readers)).values(marks))


def due_for_refresh(connection: Connection, quiet_seconds: float, most_seconds: float) -> list[str]:
    """The stocks whose writes have stopped for `quiet_seconds`, or have gone on for `most_seconds`."""
    now = clock(connection)
    due = or_(_c.last_change_at <= now - quiet_seconds, _c.first_change_at <= now - most_seconds)
    return list(connection.scalars(select(_c.stock_id).where(due).order_by(_c.stock_id)))


def failed_refreshes(connection: Connection) -> list[str]:
    """The stocks with `refresh` whose latest one could not be queued, or failed."""
    failed = select(jobs.c.id).where(jobs.c.id == _c.refresh_job_id, jobs.c.status == "failed").exists()
    query = select(_c.stock_id).where(_c.stock_id.in_(select(method_inputs.c.stock_id)))
    return list(connection.scalars(query.where(or_(_c.refresh_error.is_not(None), failed))))


def refreshed(
    connection: Connection, stock_id: str, job_id: str | None, error: dict[str, str] | None
) -> None:
    """Record the job that answers the waiting changes, or why there is none."""
    done = {"first_change_at": None, "last_change_at": None, "refresh_job_id": job_id, "refresh_error": error}
    connection.execute(methods.update().where(_c.stock_id == stock_id).values(done))


def _count_checks_again(connection: Connection, stock_id: str) -> None:
    """Some checks go by the stock's measure or its method."""
    connection.execute(stocks.update().where(stocks.c.id == stock_id).values(checked_revision=None))
