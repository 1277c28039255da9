"""Notices a poller whose cursor is from another history of the database, as after a backup is restored."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import Column, Connection, select

from salmoncast.domain.errors import SalmoncastError
from salmoncast.store.schema import counters, events, jobs

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


class CursorAhead(SalmoncastError):
    """A cursor is past what the database holds."""

    code = "cursor_ahead"


class Feed(NamedTuple):
    counter: str
    order: Column[int]
    time: Column[dt.datetime]

    def stamp(self, connection: Connection, cursor: int) -> str:
        """When the last entry up to `cursor` was stored, in microseconds. A restored database has a later
        entry at that number, once it has caught up."""
        last = select(self.time).where(self.order <= cursor).order_by(self.order.desc()).limit(1)
        return str(((connection.scalar(last) or _EPOCH) - _EPOCH) // dt.timedelta(microseconds=1))

    def check(self, connection: Connection, cursor: int, stamp: str | None) -> None:
        last = connection.execute(
            select(counters.c.value).where(counters.c.name == self.counter)
        ).scalar_one()
        if cursor > last:
            fault = f"Cursor {cursor} is ahead of this database, which has got to {last}."
        elif stamp is not None and int(self.stamp(connection, cursor)) > int(stamp):
            fault = f"This database reached cursor {cursor} after that `stamp` was given."
        else:
            return
        raise CursorAhead(
            f"{fault} It may have been restored from a backup. Poll again from cursor 0, and skip what you "
            f"have."
        )


EVENTS = Feed("events", events.c.id, events.c.at)
FINISHED_JOBS = Feed("finish_order", jobs.c.finish_order, jobs.c.finished_at)
