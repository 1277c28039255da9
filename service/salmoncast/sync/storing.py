"""Stores what the source gives, with the forecasts that it calls for, and checks it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import Connection

from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import Observation
from salmoncast.forecasting.options import ForecastOptions, Method
from salmoncast.jobs import refresh, stored
from salmoncast.jobs.importing.names import Directory
from salmoncast.jobs.prepare import prepare
from salmoncast.jobs.requests import ForecastRequest, given
from salmoncast.store.database import Database
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.stock import methods, series
from salmoncast.store.stock.series import Change, Edit
from salmoncast.store.work import jobs, syncs
from salmoncast.sync import doubts, source
from salmoncast.sync.config import SeriesQuery, SyncConfig
from salmoncast.sync.rows import Owner, observations
from salmoncast.sync.statements import check_statement
from salmoncast.sync.stocks import check_spellings, create, ids_of, restore_method


@dataclass
class SyncReport:
    changes: dict[Owner, list[Change]] = field(default_factory=dict)
    created: list[str] = field(default_factory=list)
    """The ids of stocks that are new."""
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
    unfinished_values: int = 0
    """Those that `leave_out_today` left out."""


class _Given(NamedTuple):
    """One series of one stock, or one shared covariate."""

    query: SeriesQuery
    name: str
    """Its owner's, in the source."""
    rows: Sequence[Observation]


def sync(
    database: Database, config: SyncConfig, dry_run: bool, queue_forecasts: bool, allow_removal: bool = False
) -> SyncReport:
    """Everything is read first, and then stored in one transaction with the jobs that it calls for."""
    try:
        return _Run(config, allow_removal).do(database, dry_run, queue_forecasts)
    except Exception:
        if not dry_run:
            with suppress(DatabaseFault), database.write() as connection:
                syncs.failed(connection, config.name)
        raise


class _Run:
    def __init__(self, config: SyncConfig, allow_removal: bool) -> None:
        self._config, self._allow_removal, self._report = config, allow_removal, SyncReport()
        self._today = doubts.today(config.source)
        self._losses: list[str] = []

    def do(self, database: Database, dry_run: bool, queue_forecasts: bool) -> SyncReport:
        report, answers = self._report, self._read()
        options = self._config.forecast if queue_forecasts else None
        with database.write() as connection:
            owned = self._by_owner(connection, answers)
            report.warnings += check_spellings(connection, [name for kind, name in owned if kind == "stock"])
            known = self._note_vanished(connection, owned)
            for owner, by_series in sorted(owned.items()):
                self._write(connection, owner, by_series)
            doubts.refuse_removals(self._losses)
            for (kind, stock), changes in report.changes.items():
                if kind == "stock" and (changed := [change.series for change in changes if change.any]):
                    checks, _ = stored.checks(connection, stock)
                    if found := [check for check in checks if check.series in changed]:
                        report.checks[stock] = found
                    _queue_forecast(connection, stock, options, report)
            _refresh_others(connection, report)
            syncs.succeeded(
                connection, self._config.name, len(report.warnings) + len(report.not_queued), known
            )
            if dry_run:
                connection.rollback()
        return report

    def _read(self) -> list[tuple[SeriesQuery, dict[Owner, list[Observation]]]]:
        """Owners go by the source's names so far."""
        config, answers = self._config, []
        for query in config.series:
            check_statement(query)
        with source.connected(config.source) as connection:
            for query in config.series:
                answer = source.ask(connection, query.query)
                found = observations(query, answer, config.source.time_zone)
                self._report.unknown_values += len(answer.rows) - sum(map(len, found.values()))
                self._report.warnings += [
                    f"In the query for series {query.name!r}, `{column}` is a FLOAT, which arrives with only "
                    "six digits: 1234567 becomes 1234570. Select it as CAST(... AS DOUBLE)."
                    for column in answer.rounded
                ]
                answers.append((query, found))
        return answers

    def _by_owner(
        self, connection: Connection, answers: list[tuple[SeriesQuery, dict[Owner, list[Observation]]]]
    ) -> dict[Owner, dict[str, _Given]]:
        owned: dict[Owner, dict[str, _Given]] = defaultdict(dict)
        directory, ignored = Directory(connection), self._config.ignore
        for query, found in answers:
            kind: series.Kind = "covariate" if query.shared else "stock"
            names = {query.name: query.name}
            if not query.shared:
                names = ids_of(directory, query.name, (name for _, name in found))
                names = {stock: name for stock, name in names.items() if stock not in ignored}
            days: set[dt.date] = set()
            for owner, name in names.items():
                if query.name in owned[kind, owner]:
                    raise InvalidInput(f"Two queries give series {query.name!r} of {kind} {owner!r}.")
                rows = doubts.finished_days(self._config.source, self._today, found[kind, name])
                self._report.unfinished_values += len(found[kind, name]) - len(rows)
                days.update(row.date for row in found[kind, name] if row.date)
                owned[kind, owner][query.name] = _Given(query, name, rows)
            self._report.warnings += doubts.about_today(query, self._config.source, self._today, days)
        return owned

    def _note_vanished(
        self, connection: Connection, owned: dict[Owner, dict[str, _Given]]
    ) -> dict[str, list[str]]:
        """It gives, by series, every stock that this sync has given so far."""
        config, known = self._config, {}
        earlier = {one.name: one.stocks for one in syncs.every(connection)}
        mine = earlier.pop(config.name, {})
        for name in sorted({query.name for query in config.series if not query.shared}):
            present = {stock for (kind, stock), has in owned.items() if kind == "stock" and name in has}
            known[name] = sorted(present.union(mine.get(name, ())))
            # A query in merge mode may well give only the stocks that have news.
            if all(query.mode == "replace" for query in config.series if query.name == name):
                others = {stock for theirs in earlier.values() for stock in theirs.get(name, ())}
                self._report.warnings += doubts.about_vanished(
                    connection, name, present.union(config.ignore), known[name], others
                )
        return known

    def _write(self, connection: Connection, owner: Owner, by_series: dict[str, _Given]) -> None:
        (kind, name), deleted = owner, None
        if series.find(connection, kind, name) is None:
            if not any(one.rows for one in by_series.values()):  # it has only today's so far
                return
            if kind == "stock":
                deleted = create(connection, name, next(iter(by_series.values())).name)
                self._report.created += [] if deleted else [name]
        edits = {key: Edit(one.rows, replace=one.query.mode == "replace") for key, one in by_series.items()}
        try:
            before = series.lock_or_create(connection, kind, name)
            changes = series.write(connection, before, edits, "sync", None, config=self._config.name)
        except InvalidInput as error:
            raise InvalidInput(f"{kind.capitalize()} {name!r}: {error} Nothing was stored.") from None
        self._report.changes[owner] = changes
        if deleted:
            self._report.warnings.append(restore_method(connection, name, deleted))
        for change in changes:
            if change.removed and not self._allow_removal:
                query, _, rows = by_series[change.series]
                old = series.read_one(connection, before, change.series)
                old_finished = doubts.finished_days(self._config.source, self._today, old)
                if loss := doubts.about_removal(old_finished, rows, query.most_removed):
                    self._losses.append(f"Series {change.series!r} of {kind} {name!r} {loss}.")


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
