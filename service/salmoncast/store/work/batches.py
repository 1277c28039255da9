"""Batches: forecasts of several stocks that were asked for together."""

import datetime as dt
from typing import Any, Literal

from pydantic import Field
from sqlalchemy import Connection, case, false, func, literal, select, tuple_

from salmoncast.domain.errors import InvalidInput, NotFound
from salmoncast.domain.results.records import Record
from salmoncast.store.schema import api_keys, batches, jobs, now, result_summaries, results
from salmoncast.store.work.jobs import UNFINISHED, JobError, Status

_UNDER_WAY = '"code":"season_under_way"'


class BatchForecast(Record):
    stock: str = Field(description="The stock's id.")
    id: str = Field(description="The forecast, at /v1/forecasts/{id}.")
    status: Status = Field(description="That of its job.")
    year: int = Field(description="The return year that is forecast.")
    point: float | None = Field(description="In fish, once it has succeeded.")
    error: JobError | None = Field(description="Why it failed.")
    season_under_way: bool = Field(
        default=False, description="Whether it is a preseason forecast of a run that is being counted."
    )


class Refusal(Record):
    stock: str = Field(description="The stock's id.")
    error: JobError = Field(description="Why it got no job.")


class _Head(Record):
    id: str = Field(description="Its name in paths.")
    status: Literal["running", "finished"] = Field(
        description="Finished once every forecast is over, well or badly."
    )
    progress: float = Field(description="The share of its jobs that have ended.")
    request: dict[str, Any] = Field(
        description="What was asked. Each job has its own, with the stock's method."
    )
    created_at: dt.datetime = Field(description="When it was accepted, in UTC.")
    created_by: str | None = Field(description="The id of the API key that made it.")


class Batch(_Head):
    forecasts: list[BatchForecast] = Field(description="One for each stock that got a job.")
    refused: list[Refusal] = Field(description="Stocks that got no job, such as unknown ones.")


class BatchSummary(_Head):
    created_by_name: str | None = Field(description="That key's name.")
    year: int | None = Field(description="The year that is forecast, if it is the same for every stock.")
    stocks: int = Field(description="How many it has, with those that were refused.")
    succeeded: int = Field(description="How many of them have a forecast.")
    unsuccessful: int = Field(description="How many were refused, failed or were cancelled.")


def create(
    connection: Connection, batch_id: str, request: dict[str, Any], refused: list[Refusal], author: str | None
) -> None:
    listed = [refusal.model_dump() for refusal in refused]
    connection.execute(
        batches.insert().values(
            id=batch_id, request=request, refused=listed, created_at=now(), created_by=author
        )
    )


def exists(connection: Connection, batch_id: str) -> bool:
    return connection.scalar(select(batches.c.id).where(batches.c.id == batch_id)) is not None


def get(connection: Connection, batch_id: str) -> Batch:
    row = connection.execute(select(batches).where(batches.c.id == batch_id)).mappings().first()
    if row is None:
        raise NotFound(f"There is no batch {batch_id!r}.")
    c = jobs.c
    query = select(c.stock_id.label("stock"), c.id, c.status, c.year, c.error, result_summaries.c.point)
    noticed = select(results.c.job_id).where(results.c.job_id == c.id, results.c.body.contains(_UNDER_WAY))
    query = query.add_columns(
        case((result_summaries.c.warning_count > 0, noticed.exists()), else_=false()).label(
            "season_under_way"
        )
    )
    query = (
        query.join_from(jobs, result_summaries, isouter=True).where(c.batch_id == batch_id).order_by(c.number)
    )
    forecasts = [BatchForecast.model_validate(one) for one in connection.execute(query).mappings()]
    waiting = sum(one.status in UNFINISHED for one in forecasts)
    return Batch.model_validate({**row, **_state(waiting, len(forecasts)), "forecasts": forecasts})


def page(connection: Connection, region: str | None, before: str | None, limit: int) -> list[BatchSummary]:
    """Newest first, from the one after the batch `before`."""
    b, j = batches.c, jobs.c
    query = select(batches, api_keys.c.name.label("created_by_name")).outerjoin_from(batches, api_keys)
    if region is not None:
        query = query.where(b.request["region"].as_string() == region)
    if before is not None:
        made = connection.scalar(select(b.created_at).where(b.id == before))
        if made is None:
            raise InvalidInput(f"cursor: There is no batch {before!r}. Start again from the first page.")
        query = query.where(
            tuple_(b.created_at, b.id) < tuple_(literal(made, b.created_at.type), literal(before))
        )
    rows = connection.execute(query.order_by(b.created_at.desc(), b.id.desc()).limit(limit)).mappings().all()
    tally = select(
        j.batch_id,
        func.count(),
        func.count(case((j.status.in_(UNFINISHED), 1))),
        func.count(case((j.status == "succeeded", 1))),
        case((func.min(j.year) == func.max(j.year), func.min(j.year))),
    )
    tally = tally.where(j.batch_id.in_([row["id"] for row in rows])).group_by(j.batch_id)
    counts = {batch_id: rest for batch_id, *rest in connection.execute(tally)}
    return [_summary(dict(row), *counts.get(row["id"], (0, 0, 0, None))) for row in rows]


def _summary(row: dict[str, Any], jobs: int, waiting: int, succeeded: int, year: int | None) -> BatchSummary:
    stocks = jobs + len(row.pop("refused"))
    ended = {"succeeded": succeeded, "unsuccessful": stocks - waiting - succeeded}
    return BatchSummary.model_validate(row | _state(waiting, jobs) | ended | {"year": year, "stocks": stocks})


def _state(waiting: int, jobs: int) -> dict[str, Any]:
    return {"status": "running" if waiting else "finished", "progress": 1 - waiting / max(jobs, 1)}
