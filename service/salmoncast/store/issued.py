"""The record: the one forecast that was issued for each stock, or region, and year."""

import datetime as dt
from typing import Any, NamedTuple

from pydantic import Field
from sqlalchemy import Column, Connection, Table, select

from salmoncast.domain.errors import Conflict, InvalidInput, NotFound
from salmoncast.domain.records import Record
from salmoncast.store import series
from salmoncast.store.schema import issued_forecasts, issued_totals, now
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import Job


class Mark(Record):
    """That a forecast was issued."""

    year: int = Field(description="The return year that it forecast.")
    forecast: str = Field(description="The forecast's id.")
    note: str | None = Field(description="What was said when it was issued.")
    issued_at: dt.datetime = Field(description="In UTC.")
    issued_by: str | None = Field(description="The id of the API key that issued it.")


class Owner(NamedTuple):
    """The stock or region whose record it is."""

    kind: str
    name: str
    table: Table
    column: Column[Any]


def of_stock(stock_id: str) -> Owner:
    return Owner("Stock", stock_id, issued_forecasts, issued_forecasts.c.stock_id)


def of_region(region: str) -> Owner:
    return Owner("Region", region, issued_totals, issued_totals.c.region)


def issue(
    connection: Connection,
    owner: Owner,
    year: int,
    job_id: str,
    note: str | None,
    replace: bool,
    author: str | None,
) -> Mark:
    job = _job_of(connection, owner, year, job_id)
    if job.status != "succeeded":
        raise Conflict(f"Forecast {job_id!r} cannot be issued, since its status is {job.status}.")
    standing = find(connection, owner, year)
    if standing and standing.forecast == job_id and note in (None, standing.note):
        return standing
    if standing and not replace:
        raise Conflict(
            f"Forecast {standing.forecast!r} is already issued for {year}. Send `replace: true` to "
            "change that."
        )
    if standing:
        withdraw(connection, owner, year)
    if of_job(connection, job):
        raise Conflict(f"Forecast {job_id!r} is already issued for another region.")
    mark = Mark(year=year, forecast=job_id, note=note, issued_at=now(), issued_by=author)
    row = mark.model_dump(exclude={"forecast"}) | {owner.column.name: owner.name, "job_id": job_id}
    connection.execute(owner.table.insert().values(row))
    return mark


def withdraw(connection: Connection, owner: Owner, year: int) -> None:
    mine = owner.column == owner.name, owner.table.c.year == year
    if not connection.execute(owner.table.delete().where(*mine)).rowcount:
        raise NotFound(f"{owner.kind} {owner.name!r} has no issued forecast for {year}.")


def find(connection: Connection, owner: Owner, year: int) -> Mark | None:
    return next((mark for mark in every(connection, owner) if mark.year == year), None)


def every(connection: Connection, owner: Owner) -> list[Mark]:
    """Earliest year first."""
    return _marks(connection, owner.table, owner.column, owner.name)


def of_job(connection: Connection, job: Job) -> Mark | None:
    table = issued_totals if job.kind == "regional_forecast" else issued_forecasts
    return next(iter(_marks(connection, table, table.c.job_id, job.id)), None)


def _marks(connection: Connection, table: Table, column: Column[Any], value: str) -> list[Mark]:
    query = select(table, table.c.job_id.label("forecast")).where(column == value).order_by(table.c.year)
    return [Mark.model_validate(row) for row in connection.execute(query).mappings()]


def _job_of(connection: Connection, owner: Owner, year: int, job_id: str) -> Job:
    """The job, which must be this owner's and this year's. A total with no name can be any region's."""
    if owner.table is issued_forecasts:
        series.get(connection, "stock", owner.name, lock=True)
        job = jobs.get(connection, "forecast", job_id)
        whose = job.request["stock"]
    else:
        job = jobs.get(connection, "regional_forecast", job_id)
        whose = job.request.get("name") or owner.name
    if (whose, job.request["year"]) != (owner.name, year):
        raise InvalidInput(
            f"forecast: {job_id!r} is for {owner.kind.lower()} {whose!r} in {job.request['year']}, "
            f"not {owner.name!r} in {year}."
        )
    return job
