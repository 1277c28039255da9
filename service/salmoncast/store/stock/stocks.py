"""Stocks and their targets."""

from functools import cache
from typing import Any

from pydantic import Field, field_validator
from sqlalchemy import Connection, Select, bindparam, select

from salmoncast.domain.age import AGE_RULE_HELP, USUAL_AGE_RULE, AgeRule
from salmoncast.domain.errors import Conflict
from salmoncast.domain.fishery.management import Targets, Text
from salmoncast.domain.measure import MEASURES_HELP, Measure
from salmoncast.domain.model import Options
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import Species
from salmoncast.domain.wording.words import worded
from salmoncast.store import events
from salmoncast.store.schema import datasets, issued_forecasts, issued_totals, result_stocks, stocks
from salmoncast.store.stock import methods, regions, series

FORECAST_SETTINGS = {"species", "measure", "age_rule"}
"""The details that forecasts go by."""
_TARGETS = select(stocks.c.targets).where(stocks.c.id == bindparam("id"))


class StockDetails(Options):
    name: Text = Field(description="As reports print it.")
    species: Species | None = Field(
        default=None, description="Tells the models about pink salmon's two lines."
    )
    region: Text | None = Field(default=None, description="Groups stocks for batches and regional totals.")
    measure: Measure | None = Field(
        default=None,
        description=f"What its `returns` count: {MEASURES_HELP} "
        "Left out, it stays as it is, and a new stock counts its run.",
    )
    age_rule: AgeRule | None = Field(
        default=None, description=f"{AGE_RULE_HELP} Left out, it stays as it is."
    )

    @field_validator("species", mode="before")
    @classmethod
    def _any_case(cls, species: object) -> object:
        return species.lower() if isinstance(species, str) else species


class Stock(Record):
    id: str = Field(description="Its name in paths and requests.")
    name: str = Field(description="As reports print it.")
    species: str | None = Field(description="Such as `chinook`; null if it has not been given.")
    region: str | None = Field(description="Groups stocks for batches and regional totals.")
    measure: Measure = Field(description=f"What its `returns` count: {MEASURES_HELP}")
    age_rule: AgeRule = Field(default=USUAL_AGE_RULE, description=AGE_RULE_HELP)
    revision: int = Field(description="Rises with each write that changes any of its series.")


def put(connection: Connection, stock_id: str, details: StockDetails) -> bool:
    """Whether the stock is new. Its series and targets stay as they are."""
    dataset = series.lock_or_create(connection, "stock", stock_id)
    c = stocks.c
    row = connection.execute(
        select(*(c[name] for name in StockDetails.model_fields)).where(c.id == stock_id)
    ).first()
    after = details.model_dump() | {
        "measure": details.measure or (row.measure if row else "run"),
        "age_rule": details.age_rule or (row.age_rule if row else USUAL_AGE_RULE),
    }
    if row is None:
        connection.execute(stocks.insert().values(id=stock_id, dataset_id=dataset.id, targets={}, **after))
        events.record(connection, "stock.created", None, after, stock=stock_id)
    elif (before := row._asdict()) != after:
        connection.execute(stocks.update().where(c.id == stock_id).values(after))
        events.record(connection, "stock.changed", before, after, stock=stock_id)
        if any(before[name] != after[name] for name in FORECAST_SETTINGS):
            methods.note_new_settings(connection, stock_id)
        if row.region and details.region and row.region != details.region:
            regions.follow_move(connection, row.region, details.region)
    return row is None


def get(connection: Connection, stock_id: str) -> Stock:
    row = connection.execute(_by_id(), {"id": stock_id}).first()
    if row is None:
        raise series.unknown("stock", stock_id)
    return Stock.model_validate(row._asdict())


def page(
    connection: Connection, region: str | None, species: str | None, after: str | None, limit: int
) -> list[Stock]:
    query = _select().where(stocks.c.id > (after or "")).order_by(stocks.c.id).limit(limit)
    for column, wanted in ((stocks.c.region, region), (stocks.c.species, species)):
        query = query if wanted is None else query.where(column == wanted)
    return [Stock.model_validate(row) for row in connection.execute(query).mappings()]


def delete(connection: Connection, stock_id: str) -> None:
    """With every revision of its series, and its jobs."""
    dataset = series.get(connection, "stock", stock_id, lock=True)
    years = connection.scalars(
        select(issued_forecasts.c.year).where(issued_forecasts.c.stock_id == stock_id)
    ).all()
    if years:
        raise Conflict(
            worded(
                "Stock {stock!r} has issued forecasts, for {years:list}. To delete it all the same, first "
                "withdraw each with DELETE /v1/stocks/{stock}/issued/{{year}}.",
                "It has issued forecasts, for {years:list}. To delete it all the same, first withdraw each.",
                stock=stock_id,
                years=sorted(years),
            )
        )
    totals = select(issued_totals.c.region, issued_totals.c.year).join_from(
        issued_totals, result_stocks, issued_totals.c.job_id == result_stocks.c.job_id
    )
    if total := connection.execute(totals.where(result_stocks.c.stock == stock_id)).first():
        raise Conflict(
            worded(
                "Stock {stock!r} is part of the issued total of {region!r} for {year}. To delete it all the "
                "same, first withdraw that with DELETE /v1/regions/{{region}}/issued/{{year}}.",
                "It is part of the issued total of {region} for {year}. To delete it all the same, first "
                "withdraw that.",
                stock=stock_id,
                region=total.region,
                year=total.year,
            )
        )
    method = methods.find(connection, stock_id)
    kept = {"targets": targets(connection, stock_id), "method": method and method.method}
    events.record(connection, "stock.deleted", dict(get(connection, stock_id)) | kept, None, stock=stock_id)
    connection.execute(datasets.delete().where(datasets.c.id == dataset.id))


def targets(connection: Connection, stock_id: str) -> Targets:
    stored = connection.scalar(_TARGETS, {"id": stock_id})
    if stored is None:
        raise series.unknown("stock", stock_id)
    return Targets.model_validate(stored)


def put_targets(connection: Connection, stock_id: str, new: Targets) -> None:
    series.get(connection, "stock", stock_id, lock=True)
    if (old := targets(connection, stock_id)) != new:
        connection.execute(stocks.update().where(stocks.c.id == stock_id).values(targets=new.model_dump()))
        events.record(connection, "targets.changed", old, new, stock=stock_id)
        methods.note_new_settings(connection, stock_id)


def unchecked(connection: Connection, limit: int) -> list[str]:
    """Stocks whose data checks have not been counted since their data changed."""
    behind = stocks.c.checked_revision.is_distinct_from(datasets.c.revision)
    return list(
        connection.scalars(select(stocks.c.id).join_from(stocks, datasets).where(behind).limit(limit))
    )


def put_check_count(connection: Connection, stock_id: str, revision: int, count: int) -> None:
    counted = {"check_count": count, "checked_revision": revision}
    connection.execute(stocks.update().where(stocks.c.id == stock_id).values(counted))


@cache
def _by_id() -> Select[Any]:
    return _select().where(stocks.c.id == bindparam("id"))


def _select() -> Select[Any]:
    c = stocks.c
    query: Select[Any] = select(
        c.id, c.name, c.species, c.region, c.measure, c.age_rule, datasets.c.revision
    ).join_from(stocks, datasets)
    return query
