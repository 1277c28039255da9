"""Files, read into a stock's series."""

from typing import Annotated, Literal

from fastapi import APIRouter, File, Query, UploadFile
from pydantic import Field

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.parameters import Author, Running, Sandbox
from salmoncast.store import series
from salmoncast.store.series import Change, Edit
from salmoncast.tables import ReadOptions, ReadReport, read_table

router = APIRouter(prefix="/v1", tags=["Imports"])
Upload = Annotated[
    UploadFile, File(description="CSV, TSV, xlsx, xls or ods.", json_schema_extra={"format": "binary"})
]


class ImportOptions(ReadOptions):
    dry_run: bool = Field(default=False, description="Say what would be read and changed, and store nothing.")
    mode: Literal["merge", "replace"] = Field(
        default="merge",
        description="Whether stored rows that the file lacks stay or go, in the series that it holds.",
    )


class Import(ReadReport):
    dry_run: bool
    revision: int = Field(description="The stock's revision afterwards.")
    changes: list[Change]


@router.post("/stocks/{id}/imports", responses=declared(404))
async def import_file(
    service: Running, author: Author, id: Sandbox, file: Upload, options: Annotated[ImportOptions, Query()]
) -> Import:
    """Read a brood table, a return table, a ForecastR file, covariates or daily counts, as one revision.

    The import is all or nothing. Where the file is ambiguous, the 422 names a `parameter` and its `choices`.
    """
    content = await file.read()

    def store() -> Import:
        with service.database.read() as connection:
            series.get(connection, "stock", id)
        reading = read_table(content, options)
        edits = {name: Edit(rows, options.mode == "replace") for name, rows in reading.series.items()}
        with service.database.write() as connection:
            stock = series.get(connection, "stock", id, lock=True)
            changes = series.write(connection, stock, edits, "import", author, options.dry_run)
        revision = max(stock.revision, *(change.revision for change in changes))
        return Import(**dict(reading.report), dry_run=options.dry_run, revision=revision, changes=changes)

    return await service.slowly(store)


@router.post("/import-previews")
async def preview_file(
    service: Running, file: Upload, options: Annotated[ReadOptions, Query()]
) -> ReadReport:
    """Say how a file would be read, before there is a stock for it. Nothing is stored."""
    content = await file.read()
    return await service.slowly(lambda: read_table(content, options).report)
