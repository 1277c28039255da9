"""Stores what the reader made of a file, and says what that changes.

Each `into_` function gives a function that makes the reply. Call it after the transaction: the data checks of
a large file take seconds, and other writes would wait for them.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection

from salmoncast.domain.errors import Conflict, InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import COUNTS, RETURNS
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.checks import check_history
from salmoncast.jobs.importing import saved
from salmoncast.jobs.importing.cautions import another_stock, overwriting
from salmoncast.jobs.importing.differences import (
    Data,
    Differences,
    additions,
    compare,
    corrections,
    merged,
    row_fields,
    stale_rows,
)
from salmoncast.jobs.importing.names import Directory
from salmoncast.jobs.importing.schemas import (
    FEWEST_ADDITIONS_LISTED,
    MOST_ADDITIONS_LISTED,
    MOST_ROWS_LISTED,
    Caution,
    Import,
    ImportOptions,
    Preview,
    StockImport,
    StockImportOptions,
    StocksImport,
    StocksImportOptions,
    StoredRow,
    Totals,
)
from salmoncast.store.stock import hand_edits, series, stocks
from salmoncast.store.stock.series import Dataset, Edit
from salmoncast.store.stock.stocks import Stock, StockDetails
from salmoncast.tables import RECRUITS, Reading, ReadReport, was_derived

_UNSTORED = 0
"""The id of a dataset that a dry run would create. No stored row has it."""


class _Target(NamedTuple):
    """What is the same for all that one request stores."""

    connection: Connection
    options: ImportOptions
    author: str | None
    region: str | None = None
    most_additions: int = MOST_ADDITIONS_LISTED


def preview(reading: Reading) -> Preview:
    report, added = reading.report, compare({}, reading.series, {}).added
    return Preview(
        **dict(report),
        checks=_checks(reading.series, report.species, report.measure or "run"),
        additions=additions(added, report, MOST_ADDITIONS_LISTED),
        totals=Totals(additions=len(added), corrections=0, stale=0),
    )


def into_stock(
    connection: Connection, stock_id: str, reading: Reading, options: StockImportOptions, author: str | None
) -> Callable[[], Import]:
    """Store a reading in a stock that exists, or with `name` in one that does not."""
    target = _Target(connection, options, author, options.region)
    if options.name is None:
        return _into_stock(target, stock_id, reading, Directory(connection))
    if series.find(connection, "stock", stock_id, lock=True):
        raise Conflict(f"There is already a stock {stock_id!r}. To import into it, leave out `name`.")
    return _into_new_stock(target, stock_id, options.name, reading)


def into_stocks(
    connection: Connection,
    named: Mapping[str, tuple[str, Reading]],
    options: StocksImportOptions,
    author: str | None,
    check_names: bool = False,
) -> Callable[[], StocksImport]:
    """Store each reading in the stock of its id, which is created if need be."""
    listed = max(FEWEST_ADDITIONS_LISTED, MOST_ADDITIONS_LISTED // len(named))
    target, done = _Target(connection, options, author, options.region, listed), {}
    for key in sorted(named):  # rival imports take their locks in the same order
        name, reading = named[key]
        created = series.find(connection, "stock", key) is None
        stored = (
            _into_new_stock(target, key, name, reading)
            if created
            else _into_stock(target, key, reading, Directory(connection) if check_names else None)
        )
        done[key] = stored, created
    return lambda: StocksImport(
        dry_run=options.dry_run,
        stocks=[StockImport(**dict(done[key][0]()), id=key, created=done[key][1]) for key in named],
    )


def into_covariate(
    connection: Connection, name: str, reading: Reading, options: ImportOptions, author: str | None
) -> Callable[[], Import]:
    if options.dry_run and name not in COUNTS:
        dataset = series.find(connection, "covariate", name) or Dataset(_UNSTORED, "covariate", name, 0)
    else:
        dataset = series.lock_or_create(connection, "covariate", name)
    return _store(_Target(connection, options, author), dataset, reading, None, [], [])


def _into_stock(
    target: _Target, stock_id: str, reading: Reading, directory: Directory | None
) -> Callable[[], Import]:
    """With the measure and species that the file states. With a `directory`, its names are checked."""
    connection, options = target.connection, target.options
    dataset = series.get(connection, "stock", stock_id, lock=True)
    reading = _sparing_stored_returns(connection, dataset, reading)
    stock, report = stocks.get(connection, stock_id), reading.report
    # A terminal run is a run, so a heading that says only "total run" does not overrule it.
    vague = (stock.measure, report.measure) == ("terminal_run", "run") and report.layout != "forecastr"
    details = StockDetails.model_validate(
        {
            "name": stock.name,
            "species": stock.species or report.species,
            "region": target.region or stock.region,
            "age_rule": report.mapping.age_rule or stock.age_rule,
            "measure": options.measure or (None if vague else report.measure) or stock.measure,
        }
    )
    notes = _detail_changes(stock, details, report)
    cautions = list(another_stock(stock, reading, directory)) if directory else []
    if details.measure and details.measure != stock.measure:
        message = (
            f"The file's returns count the {noun(details.measure)}, so the import changes the stock's "
            f"measure from `{stock.measure}` to `{details.measure}`. If that is wrong, set `measure`."
        )
        cautions.append(Caution(code="changes_measure", message=message))
    if not options.dry_run:
        stocks.put(connection, stock_id, details)
    return _store(target, dataset, reading, details, notes, cautions)


def _into_new_stock(target: _Target, stock_id: str, name: str, reading: Reading) -> Callable[[], Import]:
    report = reading.report
    stated = {"name": name[:200], "species": report.species, "measure": report.measure}
    details = validated(StockDetails, stated | {"region": target.region, "age_rule": report.mapping.age_rule})
    dataset = Dataset(_UNSTORED, "stock", stock_id, 0)
    if not target.options.dry_run:
        stocks.put(target.connection, stock_id, details)
        dataset = series.get(target.connection, "stock", stock_id, lock=True)
    notes = (
        [f"The file's returns count the {noun(report.measure)}, so that is the stock's measure."]
        if report.measure and report.measure != "run"
        else []
    )
    return _store(target, dataset, reading, details, notes, [])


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
    if details.species != stock.species:
        notes.append(f"The stock has no species, so the import sets it to {details.species}.")
    elif report.species not in (None, stock.species):
        notes.append(f"The file is of {report.species}, but the stock is {stock.species}, and stays so.")
    if details.age_rule != stock.age_rule:
        notes.append(f"The import changes the stock's `age_rule` to `{details.age_rule}`.")
    if details.region != stock.region:
        notes.append(f"The import files the stock under the region {details.region!r}.")
    return notes


def _store(
    target: _Target,
    dataset: Dataset,
    reading: Reading,
    details: StockDetails | None,
    notes: list[str],
    cautions: list[Caution],
) -> Callable[[], Import]:
    connection, options, report = target.connection, target.options, reading.report
    replace = options.mode == "replace"
    before = series.read(connection, dataset, {*COUNTS, *reading.series, *reading.blanks})
    written = {name: merged(before.get(name, []), rows, replace) for name, rows in reading.series.items()}
    by_hand = {name: hand_edits.places(connection, dataset, name) for name in written if dataset.revision}
    differences, after = compare(before, written, by_hand), before | written
    _refuse_fixed_time(reading, differences)
    edits = {name: Edit(rows, replace) for name, rows in reading.series.items()}
    changes = series.write(
        connection, dataset, edits, "import", target.author, options.dry_run, file=reading.file_name
    )
    if not options.dry_run:
        series.put_titles(connection, dataset, report.titles)
    stale = stale_rows({name: after[name] for name in before}, reading)
    if stale:
        name, row = stale[0]
        notes = [
            *notes,
            f"The file has no value for {len(stale):,} of the stored rows, and they stay as they are. The "
            f"first is {row.place} of {name!r}, at {row.value:,.10g}. To remove them, import with "
            "`mode=replace`, or PATCH the series with a null value for each.",
        ]
    cautions = [*cautions, *overwriting(before, differences)]
    reply = partial(
        Import,
        **dict(report) | {"warnings": [*(one.message for one in cautions), *report.warnings, *notes]},
        dry_run=options.dry_run,
        mapping_saved=saved.keep(connection, dataset, reading, options),
        cautions=cautions,
        revision=max(dataset.revision, *(change.revision for change in changes)),
        changes=changes,
        corrections=corrections(differences.changed),
        stale=[StoredRow.model_validate(row_fields(name, row)) for name, row in stale[:MOST_ROWS_LISTED]],
        totals=Totals(
            additions=len(differences.added), corrections=len(differences.changed), stale=len(stale)
        ),
    )
    return lambda: reply(
        checks=_checks(after, details.species, details.measure or "run") if details else _checks(after),
        additions=additions(differences.added, report, target.most_additions),
    )


def _refuse_fixed_time(reading: Reading, differences: Differences) -> None:
    """A year or month that was typed for one file would put the next one's counts over its own."""
    mapping = reading.report.mapping
    fixed = [
        f"{name} {value}" for name in ("year", "month") if isinstance(value := getattr(mapping, name), int)
    ]
    changed = sum(one.changes_value for one in differences.changed)
    restated = sum(map(len, reading.series.values())) - len(differences.added)
    if fixed and reading.report.mapping_source == "saved" and 2 * changed > restated:
        raise InvalidInput(
            f"The saved mapping gives every row the {' and the '.join(fixed)}, for which other values are "
            "stored already. Send the mapping with this file's own."
        )


def _checks(data: Data, species: str | None = None, measure: Measure = "run") -> list[DataCheck]:
    return check_history(History.of(data, species, measure))
