"""Stores what the reader made of a file, and says what that changes."""

import datetime as dt
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Literal

from pydantic import Field
from sqlalchemy import Connection

from salmoncast.domain.age import Age
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.management import Text
from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.result import DataCheck, Record
from salmoncast.domain.series import COUNTS, Observation
from salmoncast.domain.validation import validated
from salmoncast.forecasting.checks import check_history
from salmoncast.store import series, stocks
from salmoncast.store.series import Change, Dataset, Edit
from salmoncast.store.stocks import Stock, StockDetails
from salmoncast.tables import Reading, ReadOptions, ReadReport

MOST_ROWS_LISTED = 200
_UNSTORED = 0
"""The id of a dataset that a dry run would create. No stored row has it."""
Data = Mapping[str, Sequence[Observation]]


class ImportOptions(ReadOptions):
    dry_run: bool = Field(default=False, description="Say what would be read and changed, and store nothing.")
    mode: Literal["merge", "replace"] = Field(
        default="merge",
        description="Whether stored rows that the file lacks stay or go, in the series that it holds.",
    )


class StocksImportOptions(ImportOptions):
    region: Text | None = Field(default=None, description="The region to file every stock under.")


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


def preview(reading: Reading) -> Preview:
    report = reading.report
    return Preview(**dict(report), checks=_checks(reading.series, report.species, report.measure or "run"))


def into_stock(
    connection: Connection, stock_id: str, reading: Reading, options: ImportOptions, author: str | None
) -> Import:
    """Store a reading in a stock that exists, with the measure and species that the file states."""
    dataset = series.get(connection, "stock", stock_id, lock=True)
    stock, report = stocks.get(connection, stock_id), reading.report
    region = options.region if isinstance(options, StocksImportOptions) else None
    details = StockDetails.model_validate(
        {
            "name": stock.name,
            "species": stock.species or report.species,
            "region": region or stock.region,
            "measure": report.measure or stock.measure,
        }
    )
    notes = _detail_changes(stock, details, report)
    if notes and not options.dry_run:
        stocks.put(connection, stock_id, details)
    return _store(connection, dataset, reading, options, author, details, notes)


def into_stocks(
    connection: Connection,
    readings: Sequence[tuple[str, Reading]],
    options: StocksImportOptions,
    author: str | None,
) -> StocksImport:
    """Store each reading in the stock of its name, which is created if need be."""
    named = _by_id(readings)
    done = {}
    for stock_id in sorted(named):  # rival imports take their locks in the same order
        name, reading = named[stock_id]
        created = series.find(connection, "stock", stock_id) is None
        stored = (
            _into_new_stock(connection, stock_id, name, reading, options, author)
            if created
            else into_stock(connection, stock_id, reading, options, author)
        )
        done[stock_id] = StockImport(**dict(stored), id=stock_id, created=created)
    return StocksImport(dry_run=options.dry_run, stocks=[done[stock_id] for stock_id in named])


def into_covariate(
    connection: Connection, name: str, reading: Reading, options: ImportOptions, author: str | None
) -> Import:
    if options.dry_run and name not in COUNTS:
        dataset = series.find(connection, "covariate", name) or Dataset(_UNSTORED, "covariate", name, 0)
    else:
        dataset = series.lock_or_create(connection, "covariate", name)
    return _store(connection, dataset, reading, options, author, None, [])


def with_names(readings: Sequence[Reading], file_name: str | None) -> list[tuple[str, Reading]]:
    """A stock goes by the name that the file gives it, or else by the file's own."""
    fallback = PurePath((file_name or "").replace("\\", "/")).stem
    return [(reading.report.stock or fallback, reading) for reading in readings]


def id_for(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    stock_id = re.sub(r"[^a-z0-9_]+", "-", re.sub("['\u2019]", "", plain.lower())).strip("_-")[:64]
    if not stock_id:
        raise InvalidInput(
            f"The stock name {name[:60]!r} has no Latin letter or digit to make an id from. Create the "
            "stock, and import the file into it."
        )
    return stock_id


def _by_id(readings: Sequence[tuple[str, Reading]]) -> dict[str, tuple[str, Reading]]:
    """One stock's series may be spread over several sheets or files, but none may come twice."""
    named: dict[str, tuple[str, Reading]] = {}
    for name, reading in readings:
        stock_id = id_for(name)
        if stock_id not in named:
            named[stock_id] = name, reading
            continue
        first_name, first = named[stock_id]
        if first_name.casefold() != name.casefold():
            raise InvalidInput(f"{first_name!r} and {name!r} would both be stock {stock_id!r}. Rename one.")
        if twice := sorted(first.series.keys() & reading.series.keys()):
            fault = f"Series {twice[0]!r} of stock {name!r} comes twice."
            sheets = [first.report.sheet or "", reading.report.sheet or ""]
            if all(sheets) and sheets[0] != sheets[1]:
                raise Ambiguous(f"{fault} Set `sheet` to {sheets[0]!r} or {sheets[1]!r}.", "sheet", sheets)
            raise InvalidInput(f"{fault} Import the files one at a time.")
        named[stock_id] = name, first.joined_with(reading)
    return named


def _into_new_stock(
    connection: Connection,
    stock_id: str,
    name: str,
    reading: Reading,
    options: StocksImportOptions,
    author: str | None,
) -> Import:
    report = reading.report
    stated = {"name": name[:200], "species": report.species, "measure": report.measure}
    details = validated(StockDetails, stated | {"region": options.region})
    dataset = Dataset(_UNSTORED, "stock", stock_id, 0)
    if not options.dry_run:
        stocks.put(connection, stock_id, details)
        dataset = series.get(connection, "stock", stock_id, lock=True)
    notes = [] if report.stock else [f"The file names no stock, so its own name, {name!r}, stands for one."]
    return _store(connection, dataset, reading, options, author, details, notes)


def _detail_changes(stock: Stock, details: StockDetails, report: ReadReport) -> list[str]:
    notes = []
    if details.measure and details.measure != stock.measure:
        notes.append(
            f"The file's returns count the {noun(details.measure)}, so the import changes the stock's "
            f"measure from `{stock.measure}` to `{details.measure}`. If that is wrong, set `measure`."
        )
    if details.species != stock.species:
        notes.append(f"The stock has no species, so the import sets it to {details.species}.")
    elif report.species not in (None, stock.species):
        notes.append(f"The file is of {report.species}, but the stock is {stock.species}, and stays so.")
    if details.region != stock.region:
        notes.append(f"The import files the stock under the region {details.region!r}.")
    return notes


def _store(
    connection: Connection,
    dataset: Dataset,
    reading: Reading,
    options: ImportOptions,
    author: str | None,
    details: StockDetails | None,
    notes: list[str],
) -> Import:
    replace = options.mode == "replace"
    before = series.read(connection, dataset, {*COUNTS, *reading.series, *reading.blanks})
    edits = {name: Edit(rows, replace) for name, rows in reading.series.items()}
    changes = series.write(connection, dataset, edits, "import", author, options.dry_run)
    after = before | {
        name: _merged(before.get(name, []), rows, replace) for name, rows in reading.series.items()
    }
    stale = _stale(after, reading)
    if stale:
        name, row = stale[0]
        notes = [
            *notes,
            f"The file has no value for {len(stale):,} of the stored rows, and they stay as they are. The "
            f"first is {row.place} of {name!r}, at {row.value:,.10g}. To remove them, import with "
            "`mode=replace`, or PATCH the series with a null value for each.",
        ]
    return Import(
        **dict(reading.report) | {"warnings": [*reading.report.warnings, *notes]},
        checks=_checks(after, details and details.species, (details and details.measure) or "run"),
        dry_run=options.dry_run,
        revision=max(dataset.revision, *(change.revision for change in changes)),
        changes=changes,
        corrections=_corrections(before, after),
        stale=[StoredRow.model_validate(_fields(name, row)) for name, row in stale[:MOST_ROWS_LISTED]],
    )


def _merged(stored: Sequence[Observation], new: Sequence[Observation], replace: bool) -> list[Observation]:
    """The series as the store leaves it: a value that is sent again stays confirmed."""
    vouched = {(row.key, row.value) for row in stored if row.confirmed}
    kept = {} if replace else {row.key: row for row in stored}
    sent = {row.key: row._replace(confirmed=True) if (row.key, row.value) in vouched else row for row in new}
    return list((kept | sent).values())


def _stale(after: Data, reading: Reading) -> list[tuple[str, Observation]]:
    """Rows whose cell is blank, or whose line is gone from amid the others. A file of one new year has none."""

    def line(row: Observation) -> Age | int | None:
        return row.year if row.date else row.age

    def when(row: Observation) -> int:
        return row.date.toordinal() if row.date else row.year

    stale = []
    for name in sorted(after):
        rows, blanks = reading.series.get(name, []), reading.blanks.get(name, set())
        given, times = {row.key for row in rows}, defaultdict(list)
        for row in rows:
            times[line(row)].append(when(row))
        spans = {key: range(min(found), max(found)) for key, found in times.items()}
        stale += [
            (name, row)
            for row in after[name]
            if row.key not in given and (row.key in blanks or when(row) in spans.get(line(row), ()))
        ]
    return stale


def _corrections(before: Data, after: Data) -> list[Correction]:
    found = []
    for name in sorted(before):
        values = {row.key: row.value for row in after[name]}
        found += [
            (name, row, values.get(row.key)) for row in before[name] if values.get(row.key) != row.value
        ]
    return [
        Correction.model_validate(_fields(name, row) | {"new_value": value})
        for name, row, value in found[:MOST_ROWS_LISTED]
    ]


def _fields(name: str, row: Observation) -> dict[str, object]:
    age = row.age and str(row.age)
    return {"series": name, "year": row.year, "date": row.date, "age": age, "value": row.value}


def _checks(data: Data, species: str | None, measure: Measure) -> list[DataCheck]:
    return check_history(History.of(data, species, measure))
