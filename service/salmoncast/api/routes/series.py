"""A stock's series."""

from typing import Annotated

from fastapi import APIRouter, Body, Response

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared import series_bodies
from salmoncast.api.shared.parameters import (
    AnyId,
    Author,
    IfMatch,
    Lowered,
    Page,
    Running,
    Sandbox,
    Taku,
    examples,
    name_in_path,
)
from salmoncast.api.shared.series_bodies import CSV, AtRevision, NewSeries, SeriesPatch, StoredSeries
from salmoncast.store.stock import series
from salmoncast.store.stock.series import Change, SeriesSummary

router = APIRouter(prefix="/v1/stocks/{id}/series", tags=["Series"], responses=declared(404))
Returns = Annotated[str, name_in_path("returns"), Lowered]
Smolts = Annotated[str, name_in_path("smolts")]
_NEW = examples(
    by_age={
        "observations": [
            {"year": 2023, "age": "1.2", "value": 34471, "se": 3870},
            {"year": 2024, "age": "1.2", "value": 8685},
        ]
    }
)
_PATCH = examples(one_more_row={"observations": [{"year": 2025, "age": "1.2", "value": 2880}]})


@router.get("", dependencies=[READER])
def list_series(service: Running, id: Taku, revision: AtRevision = None) -> Page[SeriesSummary]:
    """Each series' years and ages, without its values."""
    with service.database.read() as connection:
        return Page[SeriesSummary](
            items=series.summaries(connection, series.get(connection, "stock", id).at(revision))
        )


@router.put("/{name}", dependencies=[ANALYST], responses=declared(412))
def put_series(
    service: Running,
    author: Author,
    id: Sandbox,
    name: Smolts,
    body: Annotated[NewSeries, Body(openapi_examples=_NEW)],
    response: Response,
    if_match: IfMatch = None,
) -> Change:
    """Replace the whole series. Earlier revisions stay readable.

    `returns` is by return year, `spawners` by spawning year and `harvest` by return year. Any other series
    is by the year observed. Names ignore letter case.
    """
    edit = body.edit(name.lower(), if_match)
    with service.database.write() as connection:
        return series_bodies.write(
            connection, series.get(connection, "stock", id, lock=True), name, edit, author, response
        )


@router.patch("/{name}", dependencies=[ANALYST], responses=declared(412))
def patch_series(
    service: Running,
    author: Author,
    id: Sandbox,
    name: Smolts,
    body: Annotated[SeriesPatch, Body(openapi_examples=_PATCH)],
    response: Response,
    if_match: IfMatch = None,
) -> Change:
    """Add, correct or remove rows, and keep the rest. A corrected row is replaced whole, with its `se`."""
    edit = body.edit(name.lower(), if_match)
    with service.database.write() as connection:
        return series_bodies.write(
            connection, series.get(connection, "stock", id, lock=True), name, edit, author, response
        )


@router.get("/{name}", dependencies=[READER], response_model=StoredSeries)
async def get_series(service: Running, id: Taku, name: Returns, revision: AtRevision = None) -> Response:
    """Its rows, by year and then age."""
    return await series_bodies.read(service, "stock", id, name, revision)


@router.get("/{name}/export", dependencies=[READER], response_class=Response, responses=CSV)
def export_series(service: Running, id: Taku, name: Returns, revision: AtRevision = None) -> Response:
    """As CSV that imports back unchanged."""
    with service.database.read() as connection:
        return series_bodies.export(connection, series.get(connection, "stock", id).at(revision), name)


@router.delete("/{name}", dependencies=[ANALYST], status_code=204, responses=declared(412))
def delete_series(
    service: Running, author: Author, id: AnyId, name: Annotated[AnyId, Lowered], if_match: IfMatch = None
) -> None:
    """Make a revision without the series. Earlier revisions keep it."""
    with service.database.write() as connection:
        series_bodies.delete(
            connection, series.get(connection, "stock", id, lock=True), name, if_match, author
        )
