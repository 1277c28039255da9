"""Files, read into a stock's series, into many stocks, or into a shared covariate; and their mappings."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import APIRouter, Depends, File, Form, Path, Query, Response, UploadFile
from pydantic import BeforeValidator
from sqlalchemy import Connection
from starlette.datastructures import UploadFile as FormFile

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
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
from salmoncast.domain.fishery.management import Text
from salmoncast.jobs.importing import files, names, saved, storing
from salmoncast.jobs.importing.files import SentFile
from salmoncast.jobs.importing.schemas import (
    Import,
    ImportOptions,
    Preview,
    PreviewOptions,
    SavedMapping,
    SheetOptions,
    StockId,
    StockImportOptions,
    StocksImport,
    StocksImportOptions,
)
from salmoncast.store.record import tags
from salmoncast.store.stock import mappings, series, stocks
from salmoncast.tables import SheetView, parse_mapping

router = APIRouter(prefix="/v1", tags=["Imports"])
T = TypeVar("T")
Covariate = Annotated[str, name_in_path("pts"), Lowered]
MappingId = Annotated[str, Path(pattern="^[0-9a-f]{1,64}$", description="As the list of mappings gives it.")]


def _as_text(part: object) -> object:
    """A mapping may be sent as a file, as curl's `-F mapping=@broods.json` does."""
    return part.file.read().decode("utf-8-sig", "replace") if isinstance(part, FormFile) else part


def _sent_file(
    file: Annotated[
        UploadFile,
        File(description="CSV, TSV, aligned text, xlsx, xls or ods.", json_schema_extra={"format": "binary"}),
    ],
    mapping: Annotated[
        str | None,
        BeforeValidator(_as_text),
        Form(
            description="JSON, as a reply's `mapping` has it. The file is then read with no guessing.",
            examples=[""],  # or the API's page would fill it in with the word "string"
        ),
    ] = None,
) -> SentFile:
    return SentFile(file.file.read(), file.filename, parse_mapping(mapping) if mapping else None)


Upload = Annotated[SentFile, Depends(_sent_file)]


def _guarded(
    connection: Connection,
    if_match: str | None,
    owners: list[tags.Owner],
    response: Response,
    store: Callable[[], T],
) -> T:
    """The `ETag` of a dry run, sent as `If-Match`, stores the file only if it does what the dry run said."""
    tags.require_data(connection, if_match, owners)
    stored = store()
    response.headers["ETag"] = tags.of_data(connection, owners)
    return stored


@router.post("/stocks/{id}/imports", responses=declared(404, 409, 412), dependencies=[ANALYST])
async def import_file(
    service: Running,
    author: Author,
    id: Sandbox,
    file: Upload,
    options: Annotated[StockImportOptions, Query()],
    response: Response,
    if_match: IfMatch = None,
) -> Import:
    """Read a brood table, a return table, a ForecastR file, covariates or daily counts, as one revision.

    The import is all or nothing. The file is read by the `mapping` that is sent, or else by one saved with
    the stock for the same headings, or else by a guess. Where the guess is in doubt, the 422 names a
    `parameter` and its `choices`: send the file again with one of them added to the query. The stock takes
    the measure that the file states, and its species if it has none.
    """

    def store() -> Import:
        if options.name is None:
            with service.database.read() as connection:
                stocks.get(connection, id)
        reading = files.for_stock(service.database, id, file, options)
        with service.database.write() as connection:
            reply = _guarded(
                connection,
                if_match,
                [("stock", id)],
                response,
                lambda: storing.into_stock(connection, id, reading, options, author),
            )
        return reply()

    return await service.slowly(store)


@router.post("/imports", responses=declared(412), dependencies=[ANALYST])
async def import_stocks(
    service: Running,
    author: Author,
    file: Upload,
    options: Annotated[StocksImportOptions, Query()],
    response: Response,
    if_match: IfMatch = None,
) -> StocksImport:
    """Store every stock of a file or workbook in one transaction, and create those that are new.

    A stock is named by its stock column, or else by its sheet, or else by the file's name.
    """

    def store() -> StocksImport:
        readings = files.for_stocks(service.database, file, options)
        with service.database.write() as connection:
            named = names.by_id(readings, names.Directory(connection).id_of)
            reply = _guarded(
                connection,
                if_match,
                [("stock", key) for key in named],
                response,
                lambda: storing.into_stocks(connection, named, options, author),
            )
        return reply()

    return await service.slowly(store)


@router.post("/covariates/{name}/imports", responses=declared(412), dependencies=[ANALYST])
async def import_covariate(
    service: Running,
    author: Author,
    name: Covariate,
    file: Upload,
    options: Annotated[ImportOptions, Query()],
    response: Response,
    if_match: IfMatch = None,
) -> Import:
    """Read a yearly, monthly or daily index into a series that all stocks share.

    From a file of several series it takes the one that has the covariate's name, or the one in `series`.
    """

    def store() -> Import:
        reading = files.for_covariate(service.database, name, file, options)
        with service.database.write() as connection:
            reply = _guarded(
                connection,
                if_match,
                [("covariate", name)],
                response,
                lambda: storing.into_covariate(connection, name, reading, options, author),
            )
        return reply()

    return await service.slowly(store)


@router.post("/import-previews", dependencies=[READER])
async def preview_file(
    service: Running, file: Upload, options: Annotated[PreviewOptions, Query()]
) -> Preview:
    """Say how a file would be read, before there is a stock for it. Nothing is stored."""
    return await service.slowly(lambda: files.for_nobody(file, options))


@router.post("/sheet-previews", dependencies=[READER])
async def preview_sheet(
    service: Running, file: Upload, options: Annotated[SheetOptions, Query()]
) -> SheetView:
    """Show a file's cells, with a mapping to correct or finish. It answers for a file that is refused too."""
    return await service.slowly(lambda: files.sheet_of(service.database, file, options))


@router.get("/stock-ids", dependencies=[READER])
def get_stock_id(
    service: Running,
    name: Annotated[
        Text, Query(description="A stock's name.", openapi_examples=examples(name="King's River"))
    ],
) -> StockId:
    """The id under which an import files a stock of this name."""
    with service.database.read() as connection:
        directory = names.Directory(connection)
    return StockId(id=directory.id_of(name), exists=directory.find(name) is not None)


@router.get("/stocks/{id}/mappings", responses=declared(404), dependencies=[READER])
def list_stock_mappings(service: Running, id: Taku) -> Page[SavedMapping]:
    """How the stock's files are read: one for each set of headings, newest first."""
    with service.database.read() as connection:
        return Page[SavedMapping](items=saved.listed(connection, series.get(connection, "stock", id)))


@router.delete(
    "/stocks/{id}/mappings/{mapping}", status_code=204, responses=declared(404), dependencies=[ANALYST]
)
def delete_stock_mapping(service: Running, id: AnyId, mapping: MappingId) -> None:
    """The next file with its headings is guessed afresh."""
    with service.database.write() as connection:
        mappings.delete(connection, series.get(connection, "stock", id, lock=True), mapping)


@router.get("/covariates/{name}/mappings", responses=declared(404), dependencies=[READER])
def list_covariate_mappings(service: Running, name: Covariate) -> Page[SavedMapping]:
    """How the covariate's files are read: one for each set of headings, newest first."""
    with service.database.read() as connection:
        return Page[SavedMapping](items=saved.listed(connection, series.get(connection, "covariate", name)))


@router.delete(
    "/covariates/{name}/mappings/{mapping}", status_code=204, responses=declared(404), dependencies=[ANALYST]
)
def delete_covariate_mapping(
    service: Running, name: Annotated[str, name_in_path(), Lowered], mapping: MappingId
) -> None:
    """The next file with its headings is guessed afresh."""
    with service.database.write() as connection:
        mappings.delete(connection, series.get(connection, "covariate", name, lock=True), mapping)
