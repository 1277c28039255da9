"""The options of an import, and its reply."""

import datetime as dt
from typing import Literal

from pydantic import Field

from salmoncast.domain.fishery.management import Text
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import Identifier, SeriesName
from salmoncast.store.stock.series import Change
from salmoncast.tables import Mapping, ReadOptions, ReadReport

MOST_ROWS_LISTED = 200
MOST_ADDITIONS_LISTED = 1000
"""Shared among the stocks of a file, though each may list `FEWEST_ADDITIONS_LISTED`."""
FEWEST_ADDITIONS_LISTED = 20


class ImportOptions(ReadOptions):
    dry_run: bool = Field(default=False, description="Say what would be read and changed, and store nothing.")
    mode: Literal["merge", "replace"] = Field(
        default="merge",
        description="Whether stored rows that the file lacks stay or go, in the series that it holds.",
    )
    guess: bool = Field(default=False, description="Guess how to read the file, whatever mapping is saved.")
    save_mapping: bool | None = Field(
        default=None,
        description="Whether to save the mapping for the next file with the same headings. By default, one "
        "that was sent is saved, and a guess is not.",
    )


class StockImportOptions(ImportOptions):
    name: Text | None = Field(
        default=None, description="Create the stock under this name, in the same transaction. It must be new."
    )
    region: Text | None = Field(default=None, description="The region to file the stock under.")


class PreviewOptions(ReadOptions):
    as_covariate: bool = Field(
        default=False, description="Read it as a shared covariate. Its series then has a name to suggest."
    )


class SheetOptions(PreviewOptions):
    stock: Identifier | None = Field(default=None, description="The stock whose saved mappings to try.")
    covariate: SeriesName | None = Field(
        default=None, description="The covariate whose saved mappings to try."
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
    se: float | None = Field(description="Its standard error, if it has one.")


class Addition(StoredRow):
    """A row that the import adds."""

    file_year: int = Field(
        description="Its year as the file has it, which in a brood table is the brood year."
    )
    blanked_by_hand: bool = Field(description="Whether somebody had taken this place's value out.")


class Correction(StoredRow):
    """A stored row that the import changes or removes."""

    new_value: float | None = Field(description="The file's value, in the same unit; null if the row goes.")
    new_se: float | None = Field(description="The file's standard error; null if it gives none.")
    by_hand: bool = Field(
        description="Whether the stored row was entered in the workbench or through the API."
    )


class Totals(Record):
    """How many rows each list would have if it were not cut short."""

    additions: int = Field(description="Rows that are added.")
    corrections: int = Field(description="Stored rows that change or go.")
    stale: int = Field(description="Stored rows that stay although the file lacks them.")


class Caution(Record):
    """A reason to look again before storing. Its message is among the `warnings` too."""

    code: Literal[
        "another_stock",
        "changes_measure",
        "replaces_most",
        "overwrites_hand_edit",
        "fills_blanked_cell",
        "overwrites_standard_error",
    ] = Field(description="Stable, and safe to branch on.")
    message: str = Field(description="What would happen.")


class SavedMapping(Record):
    """How a stock's or a covariate's files with these headings are read."""

    id: str = Field(description="Its name in paths.")
    mapping: Mapping = Field(description="As an import's reply has it.")
    file_name: str | None = Field(description="The file that it was last saved with.")
    saved_at: dt.datetime = Field(description="In UTC.")


class Preview(ReadReport):
    """How a file was read, and what in its counts may be a slip."""

    checks: list[DataCheck] = Field(
        description="Counts that may be slips. For an import they are of the stock's data as it then stands."
    )
    additions: list[Addition] = Field(
        description=f"The new rows; the latest {MOST_ADDITIONS_LISTED:,}, or fewer among many stocks."
    )
    totals: Totals = Field(description="The full lengths of the lists of rows.")


class Import(Preview):
    """How a file was read, and what it changed or, in a dry run, would change."""

    dry_run: bool = Field(description="Whether nothing was stored.")
    mapping_saved: bool = Field(description="Whether the mapping is saved, for the next file like this one.")
    cautions: list[Caution] = Field(description="Signs of the wrong file, or of work that it undoes.")
    revision: int = Field(description="The revision of the stock or covariate afterwards.")
    changes: list[Change] = Field(description="How many rows of each series are added, corrected or removed.")
    corrections: list[Correction] = Field(
        description=f"The stored rows whose value or error changes, or that go; the first {MOST_ROWS_LISTED}."
    )
    stale: list[StoredRow] = Field(
        description="Stored rows that stay under `merge` although the file leaves their place empty; the "
        f"first {MOST_ROWS_LISTED}. `mode=replace` removes them, as does a PATCH with a null value."
    )


class StockImport(Import):
    """One stock of a file of many."""

    id: str = Field(description="Its id, as `GET /v1/stock-ids` gives it for the name.")
    created: bool = Field(description="Whether the stock is new.")


class StocksImport(Record):
    """Every stock of a file."""

    dry_run: bool = Field(description="Whether nothing was stored.")
    stocks: list[StockImport] = Field(description="In the order of the file.")
