"""The record: the one forecast that was issued for each stock and year."""

import datetime as dt

from pydantic import Field
from sqlalchemy import Connection, select

from salmoncast.domain.errors import Conflict, InvalidInput, NotFound
from salmoncast.domain.result import Record
from salmoncast.store import jobs, series
from salmoncast.store.schema import issued_forecasts, now

_c = issued_forecasts.c


class Issued(Record):
    stock: str
    year: int
    forecast: str = Field(description="The forecast's id.")
    note: str | None
    issued_at: dt.datetime
    issued_by: str | None = Field(description="The id of the API key that issued it.")


def issue(
    connection: Connection,
    stock_id: str,
    year: int,
    job_id: str,
    note: str | None,
    replace: bool,
    author: str | None,
) -> Issued:
    series.get(connection, "stock", stock_id, lock=True)
    job = jobs.get(connection, "forecast", job_id)
    if (job.request["stock"], job.request["year"]) != (stock_id, year):
        raise InvalidInput(
            f"forecast: {job_id!r} is for stock {job.request['stock']!r} in {job.request['year']}, "
            f"not {stock_id!r} in {year}."
        )
    if job.status != "succeeded":
        raise Conflict(f"Forecast {job_id!r} cannot be issued, since its status is {job.status}.")
    standing = next(iter(of_stock(connection, stock_id, year)), None)
    if standing and standing.forecast == job_id and note in (None, standing.note):
        return standing
    if standing and not replace:
        raise Conflict(
            f"Forecast {standing.forecast!r} is already issued for {year}. Send `replace: true` to "
            "change that."
        )
    connection.execute(issued_forecasts.delete().where(_c.stock_id == stock_id, _c.year == year))
    made = {"note": note, "issued_at": now(), "issued_by": author}
    connection.execute(issued_forecasts.insert().values(stock_id=stock_id, year=year, job_id=job_id, **made))
    return get(connection, stock_id, year)


def get(connection: Connection, stock_id: str, year: int) -> Issued:
    for found in of_stock(connection, stock_id, year):
        return found
    raise NotFound(f"Stock {stock_id!r} has no issued forecast for {year}.")


def withdraw(connection: Connection, stock_id: str, year: int) -> None:
    get(connection, stock_id, year)
    connection.execute(issued_forecasts.delete().where(_c.stock_id == stock_id, _c.year == year))


def of_stock(connection: Connection, stock_id: str, year: int | None = None) -> list[Issued]:
    query = select(issued_forecasts, _c.stock_id.label("stock"), _c.job_id.label("forecast")).where(
        _c.stock_id == stock_id
    )
    rows = connection.execute((query if year is None else query.where(_c.year == year)).order_by(_c.year))
    return [Issued.model_validate(row) for row in rows.mappings()]
