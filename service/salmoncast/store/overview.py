"""Every stock and region at a glance, in a few queries however many there are."""

import datetime as dt
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import Literal

from pydantic import Field, computed_field
from sqlalchemy import Connection, case, func, select

from salmoncast.domain.measure import Measure
from salmoncast.domain.results.records import Record
from salmoncast.store.record.current import VIEW
from salmoncast.store.schema import (
    datasets,
    issued_forecasts,
    jobs,
    method_forecasts,
    result_intervals,
    result_summaries,
    stocks,
)
from salmoncast.store.stock import methods
from salmoncast.store.stock.stocks import Stock
from salmoncast.store.work.jobs import JobError

SHOWN_LEVEL = 0.8
Reason = Literal["open_checks", "stale", "failed_refresh", "warnings"]
_APOSTROPHES = dict.fromkeys(map(ord, "'`\u00b4\u02bb\u02bc\u2018\u2019"))


class LatestForecast(Record):
    id: str = Field(description="The forecast, at /v1/forecasts/{id}.")
    year: int = Field(description="The return year that it forecast.")
    point: float = Field(description="In fish.")
    measure: Measure = Field(description="What it counts.")
    model: str = Field(description="The model's name.")
    ages: list[str] | None = Field(description="The ages that it adds up; null for all.")
    level: float | None = Field(
        description="0.8 for a current forecast. Else that of its nearest interval, or null."
    )
    lower: float | None = Field(description="That interval's lower end, in fish.")
    upper: float | None = Field(description="That interval's upper end, in fish.")
    finished_at: dt.datetime = Field(description="In UTC.")
    stale: bool = Field(description="Whether the data, or the settings that it went by, have changed since.")
    current: bool = Field(
        description="Whether it is by the stock's method, for the coming or running season."
    )
    inseason_date: dt.date | None = Field(description="The last day that an in-season update used.")
    warnings: int = Field(description="How many it has.")


class LatestIssued(Record):
    year: int = Field(description="The latest year with an issued forecast.")
    forecast: str = Field(description="That forecast's id.")


class StockOverview(Stock):
    latest_forecast: LatestForecast | None = Field(
        description="The stock's current forecast. Where it has none, the last one that succeeded, "
        "with `current` false."
    )
    issued: LatestIssued | None = Field(description="Null if none has been issued.")
    open_checks: int | None = Field(description="How many data checks are open; null until they are counted.")
    method: str | None = Field(description="The model of the stock's method, if it has one.")
    refresh_error: JobError | None = Field(
        description="Why the last refresh of its forecast came to nothing."
    )

    @computed_field(description="The reasons, if any, for somebody to look at it.")  # type: ignore[prop-decorator]
    @property
    def attention(self) -> list[Reason]:
        shown = self.latest_forecast if self.latest_forecast and self.latest_forecast.current else None
        reasons: dict[Reason, object] = {
            "open_checks": self.open_checks,
            "stale": self.latest_forecast and self.latest_forecast.stale,
            "failed_refresh": self.refresh_error,
            "warnings": shown and shown.warnings,
        }
        return [reason for reason, holds in reasons.items() if holds]


class Region(Record):
    region: str = Field(description="Its name.")
    stocks: int = Field(description="How many stocks it has.")
    species: list[str] = Field(description="Those of its stocks.")


def page(
    connection: Connection, search: str | None, region: str | None, after: str | None, limit: int
) -> list[StockOverview]:
    c = stocks.c
    count = case((c.checked_revision == datasets.c.revision, c.check_count)).label("open_checks")
    query = select(c.id, c.name, c.species, c.region, c.measure, c.age_rule, datasets.c.revision, count)
    query = query.select_from(stocks.join(datasets)).where(c.id > (after or "")).order_by(c.id)
    if region is not None:
        query = query.where(c.region == region)
    words = _plain(search or "").split()
    every = connection.execute(query if words else query.limit(limit)).all()
    texts = ((row, _plain(f"{row.id} {row.name} {row.region or ''} {row.species or ''}")) for row in every)
    rows = list(islice((row for row, text in texts if all(word in text for word in words)), limit))
    revisions = {row.id: row.revision for row in rows}
    latest, issued = _latest_forecasts(connection, revisions), _latest_issued(connection, list(revisions))
    stored, found = methods.of_stocks(connection, list(revisions)), []
    for row in rows:
        method, forecast = stored.get(row.id), latest.get(row.id)
        more = {
            "latest_forecast": forecast,
            "issued": issued.get(row.id),
            "method": method and method.method["model"]["name"],
            "refresh_error": method.refresh_error if method and not _makes_good(forecast) else None,
        }
        found.append(StockOverview.model_validate(row._asdict() | more))
    return found


def failed_refreshes(connection: Connection) -> list[str]:
    """The stocks that need attention for that reason."""
    failed = datasets.c.kind == "stock", datasets.c.name.in_(methods.failed_refreshes(connection))
    revisions = {row.name: row.revision for row in connection.execute(select(datasets).where(*failed))}
    latest = _latest_forecasts(connection, revisions)
    return [stock for stock in revisions if not _makes_good(latest.get(stock))]


def _makes_good(forecast: LatestForecast | None) -> bool:
    """Whether it does what a failed refresh was to do."""
    return bool(forecast and forecast.current and not forecast.stale)


def _plain(text: str) -> str:
    """Without accents, apostrophes or capitals."""
    letters = unicodedata.normalize("NFKD", text.translate(_APOSTROPHES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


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
    current = {row.stock: row for row in connection.execute(select(VIEW).where(VIEW.c.stock.in_(revisions)))}
    done = j.stock_id.in_(revisions.keys() - current), j.kind == "forecast", j.status == "succeeded"
    newest = select(func.max(j.number)).where(*done).group_by(j.stock_id).correlate(None)
    shown = [
        *connection.scalars(select(j.id).where(j.number.in_(newest))),
        *(row.forecast_id for row in current.values()),
    ]
    bounds = interval.level, interval.lower, interval.upper, method_forecasts.c.p10, method_forecasts.c.p90
    query = (
        select(j.stock_id, j.id, j.year, j.finished_at, result_summaries, *bounds)
        .select_from(jobs.join(result_summaries))
        .outerjoin(result_intervals, interval.job_id == j.id)
        .outerjoin(method_forecasts, method_forecasts.c.job_id == j.id)
        .where(j.id.in_(shown))
        .order_by(func.abs(interval.level - SHOWN_LEVEL).desc())
    )
    found = {}
    for stock, row in {row.stock_id: row for row in connection.execute(query)}.items():
        fields = row._asdict() | {"ages": row.ages and row.ages.split(), "warnings": row.warning_count}
        fields |= {"current": stock in current, "stale": row.revision != revisions[stock]}
        if stock in current:
            fields |= {
                "stale": current[stock].stale,
                "level": SHOWN_LEVEL,
                "lower": row.p10,
                "upper": row.p90,
            }
        found[stock] = LatestForecast.model_validate(fields)
    return found


def _latest_issued(connection: Connection, ids: Sequence[str]) -> dict[str, LatestIssued]:
    c = issued_forecasts.c
    rows = connection.execute(
        select(c.stock_id, c.year, c.job_id).where(c.stock_id.in_(ids)).order_by(c.year)
    )
    return {stock: LatestIssued(year=year, forecast=job_id) for stock, year, job_id in rows}
