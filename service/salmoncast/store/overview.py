"""Every stock and region at a glance, in a few queries however many there are."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence

from pydantic import Field
from sqlalchemy import Connection, case, func, or_, select

from salmoncast.domain.measure import Measure
from salmoncast.domain.records import Record
from salmoncast.store.schema import (
    datasets,
    issued_forecasts,
    jobs,
    methods,
    result_intervals,
    result_summaries,
    stocks,
)
from salmoncast.store.stocks import Stock

SHOWN_LEVEL = 0.8


class LatestForecast(Record):
    id: str = Field(description="The forecast, at /v1/forecasts/{id}.")
    year: int = Field(description="The return year that it forecast.")
    point: float = Field(description="In fish.")
    measure: Measure = Field(description="What it counts.")
    model: str = Field(description="The model's name.")
    ages: list[str] | None = Field(description="The ages that it adds up; null for all.")
    level: float | None = Field(description="Of its interval that is nearest to 80%; null if it has none.")
    lower: float | None = Field(description="That interval's lower end, in fish.")
    upper: float | None = Field(description="That interval's upper end, in fish.")
    finished_at: dt.datetime = Field(description="In UTC.")
    stale: bool = Field(description="Whether the stock's data has changed since.")


class LatestIssued(Record):
    year: int = Field(description="The latest year with an issued forecast.")
    forecast: str = Field(description="That forecast's id.")


class StockOverview(Stock):
    latest_forecast: LatestForecast | None = Field(description="The last one asked for that succeeded.")
    issued: LatestIssued | None = Field(description="Null if none has been issued.")
    open_checks: int | None = Field(description="How many data checks are open; null until they are counted.")
    method: str | None = Field(description="The model of the stock's method, if it has one.")


class Region(Record):
    region: str = Field(description="Its name.")
    stocks: int = Field(description="How many stocks it has.")
    species: list[str] = Field(description="Those of its stocks.")


def page(
    connection: Connection, search: str | None, region: str | None, after: str | None, limit: int
) -> list[StockOverview]:
    c = stocks.c
    count = case((c.checked_revision == datasets.c.revision, c.check_count)).label("open_checks")
    query = select(c.id, c.name, c.species, c.region, c.measure, datasets.c.revision, count, methods.c.method)
    query = query.select_from(stocks.join(datasets).outerjoin(methods)).where(c.id > (after or ""))
    if region is not None:
        query = query.where(c.region == region)
    for word in (search or "").split():
        query = query.where(
            or_(*(text.icontains(word, autoescape=True) for text in (c.id, c.name, c.region, c.species)))
        )
    rows = connection.execute(query.order_by(c.id).limit(limit)).mappings().all()
    revisions = {row["id"]: row["revision"] for row in rows}
    latest, issued = _latest_forecasts(connection, revisions), _latest_issued(connection, list(revisions))
    return [
        StockOverview.model_validate(
            {
                **row,
                "latest_forecast": latest.get(row["id"]),
                "issued": issued.get(row["id"]),
                "method": row["method"] and row["method"]["model"]["name"],
            }
        )
        for row in rows
    ]


def regions(connection: Connection) -> list[Region]:
    c = stocks.c
    groups = (
        select(c.region, c.species, func.count()).where(c.region.is_not(None)).group_by(c.region, c.species)
    )
    counts: dict[str, dict[str | None, int]] = defaultdict(dict)
    for region, species, count in connection.execute(groups):
        counts[region][species] = count
    return [
        Region(region=region, stocks=sum(by_species.values()), species=sorted(filter(None, by_species)))
        for region, by_species in sorted(counts.items())
    ]


def _latest_forecasts(connection: Connection, revisions: dict[str, int]) -> dict[str, LatestForecast]:
    j, interval = jobs.c, result_intervals.c
    done = j.stock_id.in_(revisions), j.kind == "forecast", j.status == "succeeded"
    newest = select(func.max(j.number)).where(*done).group_by(j.stock_id).correlate(None)
    query = (
        select(
            j.stock_id,
            j.id,
            j.year,
            j.finished_at,
            result_summaries,
            interval.level,
            interval.lower,
            interval.upper,
        )
        .select_from(jobs.join(result_summaries).outerjoin(result_intervals, interval.job_id == j.id))
        .where(j.number.in_(newest))
        .order_by(func.abs(interval.level - SHOWN_LEVEL).desc())
    )
    nearest = {row["stock_id"]: row for row in connection.execute(query).mappings()}
    return {
        stock: LatestForecast.model_validate(
            {**row, "ages": row["ages"] and row["ages"].split(), "stale": row["revision"] != revisions[stock]}
        )
        for stock, row in nearest.items()
    }


def _latest_issued(connection: Connection, ids: Sequence[str]) -> dict[str, LatestIssued]:
    c = issued_forecasts.c
    rows = connection.execute(
        select(c.stock_id, c.year, c.job_id).where(c.stock_id.in_(ids)).order_by(c.year)
    )
    return {stock: LatestIssued(year=year, forecast=job_id) for stock, year, job_id in rows}
