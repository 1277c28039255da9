"""The record of issued forecasts and totals, and how they turned out."""

from collections.abc import Sequence
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter, Body, Path, Response
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ADMIN, READER
from salmoncast.api.shared import issue_files
from salmoncast.api.shared.parameters import AnyId, IfMatch, Page, Running, Service, Taku, examples
from salmoncast.api.shared.report_routes import AtDesk
from salmoncast.api.shared.stored_reports import Desk
from salmoncast.domain.errors import NotFound
from salmoncast.domain.fishery.management import PRINTABLE, Text
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, Year
from salmoncast.examples import requests
from salmoncast.jobs import scorecard
from salmoncast.jobs.scorecard import ScorecardYear, TotalScorecardYear
from salmoncast.store.record import issued, rename
from salmoncast.store.record.issued import Issued, IssuedTotal, IssueRecord, Order, Owner
from salmoncast.store.stock import regions, series

T = TypeVar("T")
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
TakuYear = Annotated[Year, Path(description="The return year.", openapi_examples=examples(demo=2014))]
TotalYear = Annotated[
    Year, Path(description="The return year.", openapi_examples=examples(demo=requests.DEMO_TOTAL_YEAR))
]


class Issue(Options):
    forecast: Identifier = Field(description="The id of a succeeded forecast, or total, of this year.")
    note: Text | None = Field(default=None, description="Kept with the issue, such as who approved it.")
    replace: bool = Field(default=False, description="Needed to displace a forecast that is already issued.")


class NewName(Options):
    name: Text = Field(description="What the region is to be called.")


class Scorecard(Page[T], Generic[T]):
    """`items` holds the issue that stands for each year. Withdrawn issues are not scored."""

    preseason: list[T] = Field(
        description="Each year's preseason issue, even where an update has replaced it."
    )
    inseason: list[T] = Field(description="Every in-season issue, by year and then oldest first.")


@router.put(
    "/stocks/{id}/issued/{year}", dependencies=[ADMIN], response_model=Issued, responses=declared(409, 412)
)
async def issue_forecast(
    service: Running,
    desk: AtDesk,
    id: Taku,
    year: TakuYear,
    body: Annotated[Issue, Body(openapi_examples=examples(demo={"forecast": requests.DEMO_FORECAST}))],
    response: Response,
    if_match: IfMatch = None,
) -> IssueRecord:
    """Issue the year's forecast, and keep its figures, memos and workbook for good. It takes some seconds.

    While the issue stands, neither the forecast nor its stock can be deleted.
    """
    return await _issue(
        service, desk, Order(issued.of_stock(id), year, **dict(body), if_match=if_match), response
    )


@router.get("/stocks/{id}/issued/{year}", dependencies=[READER], response_model=Issued)
def get_issued_forecast(service: Running, id: Taku, year: TakuYear, response: Response) -> IssueRecord:
    """The issue that stands for the year."""
    with service.database.read() as connection:
        return _tagged(issued.current(connection, issued.of_stock(id), year), response)


@router.delete("/stocks/{id}/issued/{year}", dependencies=[ADMIN], status_code=204, responses=declared(412))
def withdraw_forecast(service: Running, id: AnyId, year: AnyYear, if_match: IfMatch = None) -> None:
    """End the issue. It stays in the history, and so does the forecast."""
    with service.database.write() as connection:
        issued.withdraw(connection, issued.of_stock(id), year, if_match)


@router.get("/stocks/{id}/issued", dependencies=[READER])
def list_issued_forecasts(service: Running, id: Taku, response: Response) -> Page[IssueRecord]:
    """Every issue there has been, oldest first, even if the stock has since been deleted."""
    with service.database.read() as connection:
        history = issued.every(connection, issued.of_stock(id))
        if not history:
            series.get(connection, "stock", id)
    return _listed(history, response)


@router.get("/stocks/{id}/scorecard", dependencies=[READER])
def get_scorecard(service: Running, id: Taku) -> Scorecard[ScorecardYear]:
    """Each issued forecast beside what happened."""
    with service.database.read() as connection:
        history = issued.every(connection, issued.of_stock(id), series.get(connection, "stock", id).id)
        scored = [scorecard.score_forecast(connection, one) for one in _not_withdrawn(history)]
    return Scorecard[ScorecardYear].model_validate(scorecard.lists(scored))


@router.put(
    "/regions/{region:path}/issued/{year}",
    dependencies=[ADMIN],
    response_model=IssuedTotal,
    responses=declared(409, 412),
)
async def issue_total(
    service: Running,
    desk: AtDesk,
    region: DemoRegion,
    year: TotalYear,
    body: Annotated[Issue, Body(openapi_examples=examples(demo={"forecast": requests.DEMO_TOTAL}))],
    response: Response,
    if_match: IfMatch = None,
) -> IssueRecord:
    """Issue a region's total, as for a stock. One of whose stocks has been deleted is refused."""
    return await _issue(
        service, desk, Order(issued.of_region(region), year, **dict(body), if_match=if_match), response
    )


@router.delete(
    "/regions/{region:path}/issued/{year}", dependencies=[ADMIN], status_code=204, responses=declared(412)
)
def withdraw_total(service: Running, region: AnyRegion, year: AnyYear, if_match: IfMatch = None) -> None:
    """End the issue. It stays in the history, and so does the total."""
    with service.database.write() as connection:
        issued.withdraw(connection, issued.of_region(region), year, if_match)


@router.get("/regions/{region:path}/issued", dependencies=[READER])
def list_issued_totals(service: Running, region: DemoRegion, response: Response) -> Page[IssueRecord]:
    """Every issue there has been, oldest first."""
    with service.database.read() as connection:
        return _listed(_history(connection, issued.of_region(region)), response)


@router.get("/regions/{region:path}/scorecard", dependencies=[READER])
def get_region_scorecard(service: Running, region: DemoRegion) -> Scorecard[TotalScorecardYear]:
    """Each issued total beside what happened. A year is scored once every one of its stocks is in."""
    with service.database.read() as connection:
        history = _history(connection, issued.of_region(region))
        scored = [scorecard.score_total(connection, one) for one in _not_withdrawn(history)]
    return Scorecard[TotalScorecardYear].model_validate(scorecard.lists(scored))


@router.get("/regions/{region:path}/issued/{year}", dependencies=[READER], response_model=IssuedTotal)
def get_issued_total(
    service: Running, region: DemoRegion, year: TotalYear, response: Response
) -> IssueRecord:
    """The issue that stands for the year."""
    with service.database.read() as connection:
        return _tagged(issued.current(connection, issued.of_region(region), year), response)


@router.post("/regions/{region:path}/rename", dependencies=[ADMIN], status_code=204, responses=declared(409))
def rename_region(service: Running, region: AnyRegion, body: NewName) -> None:
    """Give all its stocks and issued totals the new name, in one step."""
    with service.database.write() as connection:
        _history(connection, issued.of_region(region))
        rename.rename_region(connection, region, body.name)


async def _issue(service: Service, desk: Desk, order: Order, response: Response) -> IssueRecord:
    return _tagged(await service.slowly(lambda: issue_files.issue(desk, order)), response)


def _tagged(issue: IssueRecord, response: Response) -> IssueRecord:
    response.headers["ETag"] = issue.etag
    return issue


def _listed(history: list[IssueRecord], response: Response) -> Page[IssueRecord]:
    response.headers["ETag"] = issued.tag_of_all(history)
    return Page[IssueRecord](items=history)


def _not_withdrawn(history: Sequence[IssueRecord]) -> list[IssueRecord]:
    return [one for one in history if one.status != "withdrawn"]


def _history(connection: Connection, region: Owner) -> list[IssueRecord]:
    history = issued.every(connection, region)
    if not history and not regions.members(connection, region.name):
        raise NotFound(f"No stock has the region {region.name!r}, and no total is issued for it.")
    return history
