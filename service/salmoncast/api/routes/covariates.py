"""Series that all stocks share."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Response

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared import series_bodies
from salmoncast.api.shared.parameters import (
    AnyId,
    Author,
    IfMatch,
    Limit,
    Lowered,
    NameCursor,
    NumberCursor,
    Page,
    Running,
    Service,
    examples,
    name_in_path,
    page,
)
from salmoncast.api.shared.series_bodies import (
    CSV,
    AtRevision,
    EarlierRevision,
    NewSeries,
    SeriesPatch,
    StoredSeries,
)
from salmoncast.jobs import stored
from salmoncast.store.record import tags
from salmoncast.store.record.restore import Restored, restore
from salmoncast.store.stock import series
from salmoncast.store.stock.series import Change, SeriesSummary
from salmoncast.store.stock.stocks import Stock

router = APIRouter(prefix="/v1/covariates", tags=["Covariates"])
Sst = Annotated[str, name_in_path("simulated_sst"), Lowered]
Scratch = Annotated[str, name_in_path("sandbox_index")]
_ROWS = examples(by_year={"observations": [{"year": 2023, "value": -0.4}, {"year": 2024, "value": 0.7}]})


@router.get("", dependencies=[READER], response_model=Page[SeriesSummary])
def list_covariates(service: Running, cursor: NameCursor = None, limit: Limit = 100) -> dict[str, Any]:
    """In order of name, without their values."""
    with service.database.read() as connection:
        return page(series.shared_summaries(connection, cursor, limit + 1), limit, lambda one: one.name)


@router.put("/{name}", dependencies=[ANALYST], responses=declared(412))
def put_covariate(
    service: Running,
    author: Author,
    name: Scratch,
    body: Annotated[NewSeries, Body(openapi_examples=_ROWS)],
    response: Response,
    if_match: IfMatch = None,
) -> Change:
    """Replace a series for all stocks, by the year observed. A stock's own series of that name wins."""
    return _write(service, name, body.edit(name.lower(), if_match), author, response)


@router.patch("/{name}", dependencies=[ANALYST], responses=declared(412))
def patch_covariate(
    service: Running,
    author: Author,
    name: Scratch,
    body: Annotated[SeriesPatch, Body(openapi_examples=_ROWS)],
    response: Response,
    if_match: IfMatch = None,
) -> Change:
    """Add, correct or remove rows, and keep the rest."""
    return _write(service, name, body.edit(name.lower(), if_match), author, response)


@router.get("/{name}", dependencies=[READER], response_model=StoredSeries, responses=declared(404))
async def get_covariate(service: Running, name: Sst, revision: AtRevision = None) -> Response:
    """Its rows, by year."""
    return await series_bodies.read(service, "covariate", name, name, revision)


@router.get("/{name}/export", dependencies=[READER], response_class=Response, responses=CSV | declared(404))
def export_covariate(service: Running, name: Sst, revision: AtRevision = None) -> Response:
    """As CSV."""
    with service.database.read() as connection:
        return series_bodies.export(connection, series.get(connection, "covariate", name).at(revision), name)


@router.get(
    "/{name}/revisions", dependencies=[READER], response_model=Page[series.Revision], responses=declared(404)
)
def list_covariate_revisions(
    service: Running, name: Sst, cursor: NumberCursor = None, limit: Limit = 100
) -> dict[str, Any]:
    """When it changed, and with which key. Newest first."""
    with service.database.read() as connection:
        found = series.history_of(
            connection, series.get(connection, "covariate", name), int(cursor) if cursor else None, limit + 1
        )
    return page(found, limit, lambda revision: revision.revision)


@router.post("/{name}/revisions/{n}/restore", dependencies=[ANALYST], responses=declared(404, 412))
def restore_covariate_revision(
    service: Running, name: Sst, n: EarlierRevision, response: Response, if_match: IfMatch = None
) -> Restored:
    """Make a new revision that equals revision `n`."""
    with service.database.write() as connection:
        dataset = series.get(connection, "covariate", name, lock=True)
        tags.require_data(connection, if_match, [("covariate", name)])
        restored = restore(connection, dataset, n)
    response.headers["ETag"] = f'"{restored.revision}"'
    return restored


@router.get("/{name}/stocks", dependencies=[READER], responses=declared(404))
def list_covariate_stocks(service: Running, name: Sst) -> Page[Stock]:
    """The stocks whose methods read it, and so would miss it if it were deleted."""
    with service.database.read() as connection:
        series.get(connection, "covariate", name)
        return Page[Stock](items=stored.stocks_reading(connection, name))


@router.delete("/{name}", dependencies=[ANALYST], status_code=204, responses=declared(404, 412))
def delete_covariate(
    service: Running, author: Author, name: Annotated[AnyId, Lowered], if_match: IfMatch = None
) -> None:
    """Make a revision without any rows. Earlier revisions stay, since forecasts rest on them."""
    with service.database.write() as connection:
        series_bodies.delete(
            connection, series.get(connection, "covariate", name, lock=True), name, if_match, author
        )


def _write(service: Service, spelt: str, edit: series.Edit, author: str | None, response: Response) -> Change:
    with service.database.write() as connection:
        dataset = series.lock_or_create(connection, "covariate", spelt.lower())
        return series_bodies.write(connection, dataset, spelt, edit, author, response)
