"""Files, read into a stock's series, into many stocks, or into a shared covariate."""

from typing import Annotated

from fastapi import APIRouter, File, Query, UploadFile

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.parameters import Author, Lowered, Running, Sandbox, examples, name_in_path
from salmoncast.domain.fishery.management import Text
from salmoncast.jobs.importing import names, storing
from salmoncast.jobs.importing.schemas import (
    Import,
    ImportOptions,
    Preview,
    StockId,
    StocksImport,
    StocksImportOptions,
)
from salmoncast.store import stocks
from salmoncast.tables import ReadOptions, read_covariate, read_stocks, read_table

router = APIRouter(prefix="/v1", tags=["Imports"])
Upload = Annotated[
    UploadFile,
    File(description="CSV, TSV, aligned text, xlsx, xls or ods.", json_schema_extra={"format": "binary"}),
]


@router.post("/stocks/{id}/imports", responses=declared(404))
async def import_file(
    service: Running, author: Author, id: Sandbox, file: Upload, options: Annotated[ImportOptions, Query()]
) -> Import:
    """Read a brood table, a return table, a ForecastR file, covariates or daily counts, as one revision.

    The import is all or nothing. Where the file is ambiguous, the 422 names a `parameter` and its `choices`:
    send the file again with one of them added to the query. The stock takes the measure that the file
    states, and its species if it has none.
    """
    content = await file.read()

    def store() -> Import:
        with service.database.read() as connection:
            stock = stocks.get(connection, id)
        reading = read_table(content, options.for_species(stock.species))
        with service.database.write() as connection:
            return storing.into_stock(connection, id, reading, options, author)

    return await service.slowly(store)


@router.post("/imports")
async def import_stocks(
    service: Running, author: Author, file: Upload, options: Annotated[StocksImportOptions, Query()]
) -> StocksImport:
    """Store every stock of a file or workbook in one transaction, and create those that are new.

    A stock is named by its stock column, or else by its sheet, or else by the file's name.
    """
    content = await file.read()

    def store() -> StocksImport:
        with service.database.read() as connection:
            species_of = names.Directory(connection).species_of
        readings = names.with_names(read_stocks(content, options, species_of), file.filename)
        with service.database.write() as connection:
            return storing.into_stocks(connection, readings, options, author)

    return await service.slowly(store)


@router.get("/stock-ids")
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


@router.post("/covariates/{name}/imports")
async def import_covariate(
    service: Running,
    author: Author,
    name: Annotated[str, name_in_path("pts"), Lowered],
    file: Upload,
    options: Annotated[ImportOptions, Query()],
) -> Import:
    """Read a yearly, monthly or daily index into a series that all stocks share.

    From a file of several series it takes the one that has the covariate's name, or the one in `series`.
    """
    content = await file.read()

    def store() -> Import:
        reading = read_covariate(content, name, options)
        with service.database.write() as connection:
            return storing.into_covariate(connection, name, reading, options, author)

    return await service.slowly(store)


@router.post("/import-previews")
async def preview_file(service: Running, file: Upload, options: Annotated[ReadOptions, Query()]) -> Preview:
    """Say how a file would be read, before there is a stock for it. Nothing is stored."""
    content = await file.read()
    return await service.slowly(lambda: storing.preview(read_table(content, options)))
