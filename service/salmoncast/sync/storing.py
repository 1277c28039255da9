"""Stores what the source gives, with the forecasts that it calls for, and checks it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from sqlalchemy import Connection, select

from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.result import DataCheck
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.options import ForecastOptions, Method
from salmoncast.jobs import refresh
from salmoncast.jobs.prepare import prepare
from salmoncast.jobs.requests import ForecastRequest, given
from salmoncast.store import methods, schema, series, stocks
from salmoncast.store.database import Database
from salmoncast.store.series import Change, Edit
from salmoncast.store.work import jobs
from salmoncast.sync import source
from salmoncast.sync.config import SyncConfig
from salmoncast.sync.rows import Owner, observations
from salmoncast.sync.statements import check_statement


@dataclass
class SyncReport:
    changes: dict[Owner, list[Change]] = field(default_factory=dict)
    queued: dict[str, str] = field(default_factory=dict)
    """Job ids by stock."""
    refreshed: dict[str, str] = field(default_factory=dict)
    """Job ids by stock, of the forecasts that only a method's `refresh` called for."""
    not_queued: dict[str, str] = field(default_factory=dict)
    """Reasons by stock."""
    checks: dict[str, list[DataCheck]] = field(default_factory=dict)
    """On the series that changed, by stock."""
    warnings: list[str] = field(default_factory=list)
    unknown_values: int = 0


def sync(database: Database, config: SyncConfig, dry_run: bool, queue_forecasts: bool) -> SyncReport:
    """Everything is read first, and then stored in one transaction with the jobs that it calls for."""
    report, histories = SyncReport(), {}
    edits = _read(config, report)
    with database.write() as connection:
        report.warnings += _check_spellings(connection, [name for kind, name in edits if kind == "stock"])
        for owner, owned in sorted(edits.items()):
            report.changes[owner] = _write(connection, owner, owned)
        for (kind, stock), changes in report.changes.items():
            changed = [change.series for change in changes if change.any]
            if kind == "stock" and changed:
                histories[stock] = _annual_history(connection, stock, changed, edits[kind, stock])
        options = config.forecast if queue_forecasts else None
        for stock in histories:
            _queue_forecast(connection, stock, options, report)
        _refresh_others(connection, report)
        if dry_run:
            connection.rollback()
    report.checks = {stock: found for stock, one in histories.items() if (found := check_history(one))}
    return report


def _read(config: SyncConfig, report: SyncReport) -> dict[Owner, dict[str, Edit]]:
    for query in config.series:
        check_statement(query)
    edits: dict[Owner, dict[str, Edit]] = defaultdict(dict)
    with source.connected(config.source) as connection:
        for query in config.series:
            answer = source.ask(connection, query.query)
            found = observations(query, answer, config.source.time_zone)
            report.unknown_values += len(answer.rows) - sum(map(len, found.values()))
            report.warnings += [
                f"In the query for series {query.name!r}, `{column}` is a FLOAT, which arrives with only six "
                "digits: 1234567 becomes 1234570. Select it as CAST(... AS DOUBLE)."
                for column in answer.rounded
            ]
            for owner, rows in found.items():
                if query.name in edits[owner]:
                    raise InvalidInput(f"Two queries give series {query.name!r} of {owner[0]} {owner[1]!r}.")
                edits[owner][query.name] = Edit(rows, replace=query.mode == "replace")
    return edits


def _check_spellings(connection: Connection, synced: Collection[str]) -> list[str]:
    """Many databases take `Taku` and `taku` for one stock, and here each would get a part of its years.

    So no stock is made whose id differs from another only in case. Those already stored get a warning.
    """
    stored = set(connection.scalars(select(schema.stocks.c.id)))
    spellings = defaultdict(list)
    for stock in sorted(stored.union(synced)):
        spellings[stock.lower()].append(stock)
    warnings = []
    for alike in spellings.values():
        if len(alike) > 1 and not set(alike).isdisjoint(synced):
            fault = (
                f"The stock ids {' and '.join(map(repr, alike))} differ only in letter case. Give one "
                "spelling in the query, as with LOWER(river) AS stock."
            )
            if not stored.issuperset(alike):
                raise InvalidInput(f"{fault} Nothing was stored.")
            warnings.append(f"{fault} They are stored as separate stocks.")
    return warnings


def _write(connection: Connection, owner: Owner, edits: dict[str, Edit]) -> list[Change]:
    kind, name = owner
    if kind == "stock" and series.find(connection, kind, name) is None:
        stocks.put(connection, name, stocks.StockDetails(name=name))
    try:
        return series.write(connection, series.lock_or_create(connection, kind, name), edits, "sync", None)
    except InvalidInput as error:
        raise InvalidInput(f"{kind.capitalize()} {name!r}: {error} Nothing was stored.") from None


def _annual_history(
    connection: Connection, stock: str, changed: list[str], edits: dict[str, Edit]
) -> History:
    """The changed series as they are stored. Daily ones have no checks."""
    annual = [name for name in changed if not edits[name].rows[0].date]
    data = series.read(connection, series.get(connection, "stock", stock), annual)
    return History.of(data, stocks.get(connection, stock).species)


def _queue_forecast(
    connection: Connection, stock: str, options: ForecastOptions | None, report: SyncReport
) -> None:
    """The refresh that the stock's method calls for, and the forecast that `options` ask for.

    The method fills in what they leave out. One job serves for both, unless they ask for another method or
    year.
    """
    refresh_id = refresh.queue_now(connection, stock)
    if refresh_id:
        report.refreshed[stock] = refresh_id
    if options is None:
        return
    try:
        job = prepare(connection, ForecastRequest(stock=stock, **given(options, ForecastOptions)))
    except SalmoncastError as error:
        report.not_queued[stock] = str(error)
        return
    same_method = options.model_fields_set.isdisjoint({*Method.model_fields, "year"})
    if refresh_id and same_method and jobs.replace_if_waiting(connection, refresh_id, job):
        report.queued[stock] = report.refreshed.pop(stock)
    else:
        report.queued[stock] = jobs.new_id()
        jobs.create(connection, {report.queued[stock]: job}, None)


def _refresh_others(connection: Connection, report: SyncReport) -> None:
    """Stocks whose methods read a shared covariate that has changed."""
    if any(
        change.any for (kind, _), made in report.changes.items() if kind == "covariate" for change in made
    ):
        for stock in methods.due_for_refresh(connection, quiet_seconds=0, most_seconds=0):
            if job_id := refresh.queue_now(connection, stock):
                report.refreshed[stock] = job_id
