"""Removes old jobs with their results. Data, issues and events are never removed."""

import datetime as dt
import time
from collections import Counter, defaultdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, column, exc, func, select, table

from salmoncast.domain.errors import Conflict
from salmoncast.store import events
from salmoncast.store.database import Database
from salmoncast.store.schema import batches, idempotency_keys, issues, jobs, method_forecasts, methods
from salmoncast.store.work.jobs import UNFINISHED, follow_up_id

AT_A_TIME = 1000
"""Jobs in one transaction, so that no other write waits long."""
PAUSE_SECONDS = 0.15
"""A writer that waits for SQLite looks every tenth of a second, so this lets it in."""
_c = jobs.c


class Pruned(NamedTuple):
    removed: Counter[str]
    """Jobs by kind."""
    spared: int
    """Jobs that are as old, and stay."""


def prune(database: Database, before: dt.datetime, dry_run: bool = False) -> Pruned:
    """Remove the jobs that ended before this moment. It may be stopped, and run beside a server."""
    with database.read() as connection:
        ended = select(_c.id, _c.kind).where(_c.finished_at < before, _c.kind != "follow_up")
        old = {row.id: row.kind for row in connection.execute(ended.order_by(_c.number))}
        spared = _spared(connection, before)
    doomed = [job_id for job_id in old if job_id not in spared]
    removed = Counter(old[job_id] for job_id in doomed if dry_run)
    if not dry_run:
        for start in range(0, len(doomed), AT_A_TIME):
            removed += _remove(database, doomed[start : start + AT_A_TIME], before)
            time.sleep(PAUSE_SECONDS if database.file else 0)
        with database.write() as connection:
            _remove_leftovers(connection, before)
    return Pruned(removed, len(old) - removed.total())


def _spared(connection: Connection, before: dt.datetime) -> set[str]:
    """Whatever was ever issued or is the latest word, and the rest of any batch that keeps a job."""
    newest = select(func.max(_c.number)).where(_c.status == "succeeded")
    queries: list[Select[Any]] = [
        select(issues.c.forecast),
        select(table("v_current_forecasts", column("forecast_id"))),
        select(methods.c.refresh_job_id),
        select(_c.id).where(_c.status.in_(UNFINISHED)),
        *(
            select(_c.id).where(_c.number.in_(numbers.correlate(None)))
            for numbers in (
                newest.where(_c.stock_id.is_not(None)).group_by(_c.kind, _c.stock_id, _c.year),
                newest.where(_c.stock_id.is_(None)).group_by(
                    _c.kind, _c.request["name"].as_string(), _c.year
                ),
                newest.join_from(jobs, method_forecasts).group_by(_c.stock_id, _c.year),
            )
        ),
    ]
    spared = {job_id for query in queries for job_id in connection.scalars(query)}
    members, whole = defaultdict(list), set()
    batched = select(_c.id, _c.batch_id, _c.finished_at >= before).where(_c.batch_id.is_not(None))
    for job_id, batch_id, is_recent in connection.execute(batched):
        members[batch_id].append(job_id)
        if is_recent or job_id in spared:
            whole.add(batch_id)
    return spared.union(*(members[batch_id] for batch_id in whole))


def _remove(database: Database, ids: list[str], before: dt.datetime) -> Counter[str]:
    try:
        with database.write() as connection:
            going = _c.id.in_(ids), _c.id.not_in(select(issues.c.forecast))  # one may be issued meanwhile
            kinds = Counter(connection.scalars(jobs.delete().where(*going).returning(_c.kind)))
            if kinds:
                events.record(connection, "jobs.pruned", {"ended_before": before, "jobs": kinds}, None)
    except exc.IntegrityError:
        raise Conflict(
            "A forecast was issued just as it was to be removed. It stays. Run this again."
        ) from None
    return kinds


def _remove_leftovers(connection: Connection, before: dt.datetime) -> None:
    """What only served jobs that have gone."""
    parent = jobs.alias()
    kept = select(parent.c.id).where(
        parent.c.stock_id == _c.stock_id, _c.id.startswith(parent.c.id + follow_up_id(""))
    )
    connection.execute(
        jobs.delete().where(_c.kind == "follow_up", _c.finished_at.is_not(None), ~kept.exists())
    )
    has_jobs = select(_c.id).where(_c.batch_id == batches.c.id).exists()
    connection.execute(batches.delete().where(batches.c.created_at < before, ~has_jobs))
    made = (select(one.c.id).where(one.c.id == idempotency_keys.c.resource_id) for one in (jobs, batches))
    connection.execute(idempotency_keys.delete().where(*(~one.exists() for one in made)))
