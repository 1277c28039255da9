"""Stores what the reader made of a file, and says what that changes."""

from collections.abc import Sequence

from sqlalchemy import Connection

from salmoncast.domain.history import History
from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.result import DataCheck
from salmoncast.domain.series import COUNTS, RETURNS
from salmoncast.domain.validation import validated
from salmoncast.forecasting.checks import check_history
from salmoncast.jobs.importing.differences import Data, corrections, merged, row_fields, stale_rows
from salmoncast.jobs.importing.names import Directory, by_id
from salmoncast.jobs.importing.schemas import (
    MOST_ROWS_LISTED,
    Import,
    ImportOptions,
    Preview,
    StockImport,
    StocksImport,
    StocksImportOptions,
    StoredRow,
)
from salmoncast.store import series, stocks
from salmoncast.store.series import Dataset, Edit
from salmoncast.store.stocks import Stock, StockDetails
from salmoncast.tables import RECRUITS, Reading, ReadReport, was_derived

_UNSTORED = 0
"""The id of a dataset that a dry run would create. No stored row has it."""


def preview(reading: Reading) -> Preview:
    report = reading.report
    return Preview(**dict(report), checks=_checks(reading.series, report.species, report.measure or "run"))


def into_stock(
    connection: Connection, stock_id: str, reading: Reading, options: ImportOptions, author: str | None
) -> Import:
    """Store a reading in a stock that exists, with the measure and species that the file states."""
    dataset = series.get(connection, "stock", stock_id, lock=True)
    reading = _sparing_stored_returns(connection, dataset, reading)
    stock, report = stocks.get(connection, stock_id), reading.report
    # A terminal run is a run, so a heading that says only "total run" does not overrule it.
    vague = (stock.measure, report.measure) == ("terminal_run", "run") and report.layout != "forecastr"
    region = options.region if isinstance(options, StocksImportOptions) else None
    details = StockDetails.model_validate(
        {
            "name": stock.name,
            "species": stock.species or report.species,
            "region": region or stock.region,
            "measure": options.measure or (None if vague else report.measure) or stock.measure,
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
    stock_id: str | None = None,
) -> StocksImport:
    """Store each reading in the stock of its name, or all in `stock_id`. A stock is created if need be."""
    named = by_id(readings, (lambda name: stock_id) if stock_id else Directory(connection).id_of)
    done = {}
    for key in sorted(named):  # rival imports take their locks in the same order
        name, reading = named[key]
        created = series.find(connection, "stock", key) is None
        stored = (
            _into_new_stock(connection, key, name, reading, options, author)
            if created
            else into_stock(connection, key, reading, options, author)
        )
        done[key] = StockImport(**dict(stored), id=key, created=created)
    return StocksImport(dry_run=options.dry_run, stocks=[done[key] for key in named])


def into_covariate(
    connection: Connection, name: str, reading: Reading, options: ImportOptions, author: str | None
) -> Import:
    if options.dry_run and name not in COUNTS:
        dataset = series.find(connection, "covariate", name) or Dataset(_UNSTORED, "covariate", name, 0)
    else:
        dataset = series.lock_or_create(connection, "covariate", name)
    return _store(connection, dataset, reading, options, author, None, [])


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
    notes = (
        [f"The file's returns count the {noun(report.measure)}, so that is the stock's measure."]
        if report.measure and report.measure != "run"
        else []
    )
    return _store(connection, dataset, reading, options, author, details, notes)


def _sparing_stored_returns(connection: Connection, dataset: Dataset, reading: Reading) -> Reading:
    """A run that the reader worked out updates one that it worked out before, and never a stated one."""
    stored = series.read(connection, dataset, {*COUNTS, RECRUITS}) if reading.derived else {}
    if RETURNS not in stored or was_derived(stored):
        return reading
    return reading.without_returns().warning(
        "The stock already has returns of its own, so they stay, and the run that was worked out from this "
        "file is not stored. To store it instead, delete the series `returns` first."
    )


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
        name: merged(before.get(name, []), rows, replace) for name, rows in reading.series.items()
    }
    stale = stale_rows({name: after[name] for name in before}, reading)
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
        checks=_checks(after, details.species, details.measure or "run") if details else _checks(after),
        dry_run=options.dry_run,
        revision=max(dataset.revision, *(change.revision for change in changes)),
        changes=changes,
        corrections=corrections(before, after),
        stale=[StoredRow.model_validate(row_fields(name, row)) for name, row in stale[:MOST_ROWS_LISTED]],
    )


def _checks(data: Data, species: str | None = None, measure: Measure = "run") -> list[DataCheck]:
    annual = {name: rows for name, rows in data.items() if not (rows and rows[0].date)}
    return check_history(History.of(annual, species, measure))
