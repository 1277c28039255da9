"""The record of issued forecasts and totals, and how they turned out."""

from typing import Annotated

from fastapi import APIRouter, Body, Path
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ADMIN, READER
from salmoncast.api.shared.parameters import AnyId, Author, Page, Running, Taku, examples
from salmoncast.domain.errors import NotFound
from salmoncast.domain.fishery.management import PRINTABLE, Text
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, Year
from salmoncast.evaluation.scorecard import Verdict
from salmoncast.examples import requests
from salmoncast.jobs import stored
from salmoncast.store import issued, series, stocks
from salmoncast.store.issued import Mark
from salmoncast.store.work import jobs

router = APIRouter(prefix="/v1", tags=["Issued forecasts"], responses=declared(404))
AnyRegion = Annotated[str, Path(min_length=1, max_length=200, pattern=PRINTABLE, description="Its name.")]
DemoRegion = Annotated[
    str,
    Path(
        max_length=200,
        pattern=PRINTABLE,
        description="Its name.",
        openapi_examples=examples(demo=requests.REGION["region"]),
    ),
]
AnyYear = Annotated[Year, Path(description="The return year.")]


class Issue(Options):
    forecast: Identifier = Field(description="The id of a succeeded forecast, or total, of this year.")
    note: Text | None = Field(default=None, description="Kept with the mark, such as who approved it.")
    replace: bool = Field(default=False, description="Needed to displace a forecast that is already issued.")


class Issued(Mark):
    stock: str = Field(description="The stock's id.")


class IssuedTotal(Mark):
    region: str = Field(description="The region's name.")


class ScorecardYear(Verdict, Issued):
    model: str = Field(description="The model's name.")
    revision: int = Field(description="The data revision that the forecast was made from.")


class TotalScorecardYear(Verdict, IssuedTotal):
    stocks: list[str] = Field(description="The ids of the stocks that were added up.")


@router.put("/stocks/{id}/issued/{year}", dependencies=[ADMIN], responses=declared(409))
def issue_forecast(
    service: Running,
    author: Author,
    id: Taku,
    year: Annotated[Year, Path(description="The return year.", openapi_examples=examples(demo=2014))],
    body: Annotated[Issue, Body(openapi_examples=examples(demo={"forecast": requests.DEMO_FORECAST}))],
) -> Issued:
    """Mark the year's issued forecast. Until it is withdrawn, neither it nor its data can be deleted."""
    with service.database.write() as connection:
        mark = issued.issue(
            connection, issued.of_stock(id), year, body.forecast, body.note, body.replace, author
        )
    return Issued(stock=id, **dict(mark))


@router.delete("/stocks/{id}/issued/{year}", dependencies=[ADMIN], status_code=204)
def withdraw_forecast(service: Running, id: AnyId, year: AnyYear) -> None:
    """Take the mark off. The forecast itself stays."""
    with service.database.write() as connection:
        issued.withdraw(connection, issued.of_stock(id), year)


@router.get("/stocks/{id}/scorecard", dependencies=[READER])
def get_scorecard(service: Running, id: Taku) -> Page[ScorecardYear]:
    """Each issued forecast beside what happened."""
    with service.database.read() as connection:
        series.get(connection, "stock", id)
        marks = issued.every(connection, issued.of_stock(id))
        return Page[ScorecardYear](items=[_score_forecast(connection, id, mark) for mark in marks])


@router.put("/regions/{region:path}/issued/{year}", dependencies=[ADMIN], responses=declared(409))
def issue_total(
    service: Running,
    author: Author,
    region: DemoRegion,
    year: Annotated[
        Year, Path(description="The return year.", openapi_examples=examples(demo=requests.DEMO_TOTAL_YEAR))
    ],
    body: Annotated[Issue, Body(openapi_examples=examples(demo={"forecast": requests.DEMO_TOTAL}))],
) -> IssuedTotal:
    """Mark a region's issued total. Until it is withdrawn, neither it nor its stocks can be deleted."""
    with service.database.write() as connection:
        mark = issued.issue(
            connection, issued.of_region(region), year, body.forecast, body.note, body.replace, author
        )
    return IssuedTotal(region=region, **dict(mark))


@router.delete("/regions/{region:path}/issued/{year}", dependencies=[ADMIN], status_code=204)
def withdraw_total(service: Running, region: AnyRegion, year: AnyYear) -> None:
    """Take the mark off. The total itself stays."""
    with service.database.write() as connection:
        issued.withdraw(connection, issued.of_region(region), year)


@router.get("/regions/{region:path}/scorecard", dependencies=[READER])
def get_region_scorecard(service: Running, region: DemoRegion) -> Page[TotalScorecardYear]:
    """Each issued total beside what happened. A year is scored once every one of its stocks is in."""
    with service.database.read() as connection:
        marks = issued.every(connection, issued.of_region(region))
        if not marks and not stocks.page(connection, region, None, None, 1):
            raise NotFound(f"No stock has the region {region!r}, and no total is issued for it.")
        return Page[TotalScorecardYear](items=[_score_total(connection, region, mark) for mark in marks])


def _score_forecast(connection: Connection, stock: str, mark: Mark) -> ScorecardYear:
    job = jobs.get(connection, "forecast", mark.forecast)
    made = {"stock": stock, "model": job.request["model"]["name"], "revision": job.request["revision"]}
    return ScorecardYear(**dict(mark), **dict(stored.outcome(connection, job)), **made)


def _score_total(connection: Connection, region: str, mark: Mark) -> TotalScorecardYear:
    job = jobs.get(connection, "regional_forecast", mark.forecast)
    scored = stored.outcome(connection, job)
    return TotalScorecardYear(**dict(mark), **dict(scored), region=region, stocks=job.request["stocks"])
