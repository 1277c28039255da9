"""The event log, which is also a feed of changes."""

from typing import Annotated

from fastapi import APIRouter, Query

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import READER
from salmoncast.api.shared.parameters import Feed, Limit, NumberCursor, Running, Stamp
from salmoncast.domain.fishery.management import Text
from salmoncast.domain.series import Identifier
from salmoncast.store import events
from salmoncast.store.events import Event
from salmoncast.store.record.feeds import EVENTS

router = APIRouter(prefix="/v1", tags=["Events"])


class Events(Feed[Event]):
    """Changes, in the order in which they were stored."""


@router.get("/events", dependencies=[READER], responses=declared(409))
def list_events(
    service: Running,
    stock: Annotated[
        Identifier | None, Query(description="Only this stock's. It may have been deleted.")
    ] = None,
    region: Annotated[Text | None, Query(description="Only those of this region's totals.")] = None,
    covariate: Annotated[Identifier | None, Query(description="Only this shared covariate's.")] = None,
    newest_first: Annotated[bool, Query(description="For browsing, and not for polling.")] = False,
    cursor: NumberCursor = None,
    stamp: Stamp = None,
    limit: Limit = 100,
) -> Events:
    """Who changed what and when, oldest first. A poller that keeps its cursor misses none."""
    about = {"stock": stock, "region": region, "covariate": covariate and covariate.lower()}
    given = int(cursor) if cursor else None
    with service.database.read() as connection:
        EVENTS.check(connection, given or 0, stamp)
        found = events.page(connection, about, given, newest_first, limit + 1)
        last = found[:limit][-1].id if found else given or 0
        return Events(
            items=found[:limit],
            next=str(last) if len(found) > limit else None,
            cursor=str(last),
            stamp=EVENTS.stamp(connection, last),
        )
