"""The event log: who changed what, and when. An event is stored in the transaction of its change."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from pydantic import Field
from pydantic_core import to_jsonable_python
from sqlalchemy import ColumnElement, Connection, and_, or_, select

from salmoncast.domain.results.records import Record
from salmoncast.store.schema import counters, events, now

Action = Literal[
    "stock.created",
    "stock.changed",
    "stock.deleted",
    "targets.changed",
    "method.changed",
    "method.deleted",
    "series.changed",
    "series.imported",
    "series.synced",
    "series.restored",
    "series.deleted",
    "mapping.saved",
    "mapping.deleted",
    "forecast.issued",
    "forecast.withdrawn",
    "job.deleted",
    "jobs.pruned",
    "region.renamed",
    "key.created",
    "key.revoked",
]
_c = events.c


class Actor(NamedTuple):
    name: str
    key_id: str | None = None


SERVICE = Actor("Salmoncast")
LOCAL_USER = Actor("local user")
"""Whoever calls a server that has no keys."""


class Event(Record):
    id: int = Field(description="Rises in the order in which changes were stored. It serves as a `cursor`.")
    at: dt.datetime = Field(description="In UTC.")
    actor: str = Field(description="The name of the API key, or else who acted without one.")
    key_id: str | None = Field(description="The id of that key.")
    action: str = Field(description="Such as `targets.changed` or `forecast.issued`. More may be added.")
    stock: str | None = Field(description="The id of the stock that it concerns.")
    region: str | None = Field(description="The region, for a total or a new name.")
    covariate: str | None = Field(description="The shared covariate that it concerns.")
    before: dict[str, Any] | None = Field(description="What stood before; null if nothing did.")
    after: dict[str, Any] | None = Field(description="What stood afterwards; null if nothing did.")


@dataclass
class Journal:
    """One transaction's actor and events."""

    actor: Actor
    entries: list[dict[str, Any]] = field(default_factory=list)

    def store(self, connection: Connection) -> None:
        """Call it last. The counter stays locked until commit, so no event can turn up behind a cursor."""
        if not self.entries:
            return
        counter = counters.update().where(counters.c.name == "events")
        last = connection.execute(
            counter.values(value=counters.c.value + len(self.entries)).returning(counters.c.value)
        ).scalar_one()
        made = {"at": now(), "actor": self.actor.name, "key_id": self.actor.key_id}
        numbered = enumerate(self.entries, last - len(self.entries) + 1)
        connection.execute(events.insert(), [{"id": number, **made, **entry} for number, entry in numbered])


def journal(connection: Connection) -> Journal:
    """That of the `Database.write` which gave the connection."""
    found: Journal = connection.get_execution_options()["journal"]
    return found


def record(
    connection: Connection,
    action: Action,
    before: object,
    after: object,
    *,
    stock: str | None = None,
    region: str | None = None,
    covariate: str | None = None,
) -> None:
    """`before` and `after` are each None, a dictionary or a Pydantic model."""
    values = {"before": to_jsonable_python(before), "after": to_jsonable_python(after)}
    journal(connection).entries.append(
        {"action": action, "stock": stock, "region": region, "covariate": covariate, **values}
    )


def page(
    connection: Connection, about: dict[str, str | None], cursor: int | None, newest_first: bool, limit: int
) -> list[Event]:
    """Those beyond `cursor`. `about` holds a value, or None for any, by column name."""
    given = {name: value for name, value in about.items() if value is not None}
    regions = [_of_region(connection, given.pop("region"), None)] if "region" in given else []
    query = select(events).filter_by(**given).where(*regions)
    if cursor is not None:
        query = query.where(_c.id < cursor if newest_first else _c.id > cursor)
    rows = connection.execute(query.order_by(_c.id.desc() if newest_first else _c.id).limit(limit))
    return [Event.model_validate(row) for row in rows.mappings()]


def of_stock(connection: Connection, stock_id: str, action: Action) -> list[Event]:
    """Newest first."""
    return page(connection, {"stock": stock_id, "action": action}, None, True, 2**31 - 1)


def _of_region(connection: Connection, name: str, before: int | None) -> ColumnElement[bool]:
    """Its events, with those under the names that it had earlier."""
    own = _c.region == name if before is None else and_(_c.region == name, _c.id < before)
    renamings = connection.execute(select(_c.id, _c.before).where(own, _c.action == "region.renamed")).all()
    return or_(own, *(_of_region(connection, row.before["region"], row.id) for row in renamings))
