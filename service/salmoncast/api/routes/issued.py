"""The record of issued forecasts, and how they turned out."""

from typing import Annotated

from fastapi import APIRouter, Body, Path
from pydantic import Field
from sqlalchemy import Connection

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.parameters import AnyId, Author, Page, Running, Taku, examples
from salmoncast.domain.management import Text
from salmoncast.domain.model import Options
from salmoncast.domain.result import ForecastResult
from salmoncast.domain.series import Identifier, Series, Year, build_series
from salmoncast.evaluation.scorecard import Verdict, verdict
from salmoncast.examples.requests import DEMO_FORECAST
from salmoncast.store import issued, jobs, results, series
from salmoncast.store.issued import Issued

router = APIRouter(prefix="/v1/stocks/{id}", tags=["Issued forecasts"], responses=declared(404))


class Issue(Options):
    forecast: Identifier = Field(description="The id of a succeeded forecast for this stock and year.")
    note: Text | None = None
    replace: bool = Field(default=False, description="Needed to displace a forecast that is already issued.")


class ScorecardYear(Verdict, Issued):
    model: str
    revision: int = Field(description="The data revision that the forecast was made from.")


@router.put("/issued/{year}", responses=declared(409))
def issue_forecast(
    service: Running,
    author: Author,
    id: Taku,
    year: Annotated[Year, Path(openapi_examples=examples(demo=2014))],
    body: Annotated[Issue, Body(openapi_examples=examples(demo={"forecast": DEMO_FORECAST}))],
) -> Issued:
    """Mark the year's issued forecast. Until it is withdrawn, neither it nor its data can be deleted."""
    with service.database.write() as connection:
        return issued.issue(connection, id, year, body.forecast, body.note, body.replace, author)


@router.delete("/issued/{year}", status_code=204)
def withdraw_forecast(service: Running, id: AnyId, year: Annotated[Year, Path()]) -> None:
    """Take the mark off. The forecast itself stays."""
    with service.database.write() as connection:
        issued.withdraw(connection, id, year)


@router.get("/scorecard")
def get_scorecard(service: Running, id: Taku) -> Page[ScorecardYear]:
    """Each issued forecast beside what happened."""
    with service.database.read() as connection:
        stock = series.get(connection, "stock", id)
        return Page[ScorecardYear](
            items=[_score(connection, stock, one) for one in issued.of_stock(connection, id)]
        )


def _score(connection: Connection, stock: series.Dataset, one: Issued) -> ScorecardYear:
    job = jobs.get(connection, "forecast", one.forecast)
    model = job.request["model"]
    holder = (
        series.get(connection, "covariate", model["target"])
        if model["target"] in job.request["covariate_revisions"]
        else stock
    )
    rows = series.read(connection, holder, [model["target"]]).get(model["target"])
    run = build_series(model["target"], rows) if rows else None
    result = ForecastResult.model_validate_json(results.body(connection, job))
    scored = verdict(
        result,
        results.distribution(connection, job),
        job.request["ages"],
        run if isinstance(run, Series) else None,
    )
    return ScorecardYear(**dict(one), **dict(scored), model=model["name"], revision=job.request["revision"])
