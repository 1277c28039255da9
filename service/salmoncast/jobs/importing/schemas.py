"""The options of an import, and its reply."""

import datetime as dt
from typing import Literal

from pydantic import Field

from salmoncast.domain.fishery.management import Text
from salmoncast.domain.result import DataCheck, Record
from salmoncast.store.series import Change
from salmoncast.tables import ReadOptions, ReadReport

MOST_ROWS_LISTED = 200


class ImportOptions(ReadOptions):
    dry_run: bool = Field(default=False, description="Say what would be read and changed, and store nothing.")
    mode: Literal["merge", "replace"] = Field(
        default="merge",
        description="Whether stored rows that the file lacks stay or go, in the series that it holds.",
    )


class StocksImportOptions(ImportOptions):
    region: Text | None = Field(default=None, description="The region to file every stock under.")


class StockId(Record):
    """Where a stock of some name is, or would be, stored."""

    id: str = Field(
        description="The id of the stock that goes by the name, or else the one that it would get."
    )
    exists: bool = Field(description="Whether there is such a stock.")


class StoredRow(Record):
    """A row as it was stored before the import."""

    series: str = Field(description="The series that holds it.")
    year: int = Field(description="The year that it is filed under.")
    date: dt.date | None = Field(description="Its date; null in an annual series.")
    age: str | None = Field(description="Its age; null in a series without ages.")
    value: float = Field(description="The stored value; for a count, in fish.")


class Correction(StoredRow):
    """A stored row that the import changes or removes."""

    new_value: float | None = Field(description="The file's value, in the same unit; null if the row goes.")


class Preview(ReadReport):
    """How a file was read, and what in its counts may be a slip."""

    checks: list[DataCheck] = Field(
        description="Counts that may be slips. For an import they are of the stock's data as it then stands."
    )


class Import(Preview):
    """How a file was read, and what it changed or, in a dry run, would change."""

    dry_run: bool = Field(description="Whether nothing was stored.")
    revision: int = Field(description="The revision of the stock or covariate afterwards.")
    changes: list[Change] = Field(description="How many rows of each series are added, corrected or removed.")
    corrections: list[Correction] = Field(
        description=f"The stored values that change or go; the first {MOST_ROWS_LISTED}."
    )
    stale: list[StoredRow] = Field(
        description="Stored rows that stay under `merge` although the file leaves their place empty; the "
        f"first {MOST_ROWS_LISTED}. `mode=replace` removes them, as does a PATCH with a null value."
    )


class StockImport(Import):
    """One stock of a file of many."""

    id: str = Field(description="Its name in lower case, with a hyphen for each run of other characters.")
    created: bool = Field(description="Whether the stock is new.")


class StocksImport(Record):
    """Every stock of a file."""

    dry_run: bool = Field(description="Whether nothing was stored.")
    stocks: list[StockImport] = Field(description="In the order of the file.")
