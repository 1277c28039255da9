"""Batches: forecasts of several stocks that were asked for together."""

import datetime as dt
from typing import Any, Literal

from pydantic import Field
from sqlalchemy import Connection, select

from salmoncast.domain.errors import NotFound
from salmoncast.domain.records import Record
from salmoncast.store.schema import batches, jobs, now, result_summaries
from salmoncast.store.work.jobs import UNFINISHED, JobError, Status


class BatchForecast(Record):
    stock: str = Field(description="The stock's id.")
    id: str = Field(description="The forecast, at /v1/forecasts/{id}.")
    status: Status = Field(description="That of its job.")
    year: int = Field(description="The return year that is forecast.")
    point: float | None = Field(description="In fish, once it has succeeded.")
    error: JobError | None = Field(description="Why it failed.")


class Refusal(Record):
    stock: str = Field(description="The stock's id.")
    error: JobError = Field(description="Why it got no job.")


class Batch(Record):
    id: str = Field(description="Its name in paths.")
    status: Literal["running", "finished"] = Field(
        description="Finished once every forecast is over, well or badly."
    )
    progress: float = Field(description="The share of its jobs that have ended.")
    request: dict[str, Any] = Field(
        description="What was asked. Each job has its own, with the stock's method."
    )
    forecasts: list[BatchForecast] = Field(description="One for each stock that got a job.")
    refused: list[Refusal] = Field(description="Stocks that got no job, such as unknown ones.")
    created_at: dt.datetime = Field(description="When it was accepted, in UTC.")
    created_by: str | None = Field(description="The id of the API key that made it.")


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
    query = (
        query.join_from(jobs, result_summaries, isouter=True).where(c.batch_id == batch_id).order_by(c.number)
    )
    forecasts = [BatchForecast.model_validate(one) for one in connection.execute(query).mappings()]
    waiting = sum(one.status in UNFINISHED for one in forecasts)
    state = {"status": "running" if waiting else "finished", "progress": 1 - waiting / max(len(forecasts), 1)}
    return Batch.model_validate({**row, **state, "forecasts": forecasts})
