"""How each sync has fared, so that a monitor can see one that has stopped."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import Connection, select

from salmoncast.store.database import insert_if_absent
from salmoncast.store.schema import now, syncs


class Sync(NamedTuple):
    name: str
    succeeded_at: dt.datetime | None
    failing: bool
    warning_count: int
    stocks: dict[str, list[str]]
    """By series, the ids of all the stocks that it has given."""


def every(connection: Connection) -> list[Sync]:
    return [Sync(*row) for row in connection.execute(select(syncs).order_by(syncs.c.name))]


def succeeded(connection: Connection, name: str, warning_count: int, stocks: dict[str, list[str]]) -> None:
    _put(connection, name, succeeded_at=now(), failing=False, warning_count=warning_count, stocks=stocks)


def failed(connection: Connection, name: str) -> None:
    _put(connection, name, failing=True)


def forget(connection: Connection, name: str) -> bool:
    """Whether there was a sync of this name."""
    return bool(connection.execute(syncs.delete().filter_by(name=name)).rowcount)


def _put(connection: Connection, name: str, **values: object) -> None:
    insert_if_absent(connection, syncs, name=name, failing=False, warning_count=0, stocks={})
    connection.execute(syncs.update().filter_by(name=name).values(values))
