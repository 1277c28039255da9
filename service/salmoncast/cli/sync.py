"""`sync`: reads series from an agency's own database."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from salmoncast.cli import terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import NotFound
from salmoncast.domain.wording.plurals import number_of
from salmoncast.settings import Settings


def sync(
    config: Annotated[Path, Argument(help="A TOML file with the source and its queries.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Say what would change, and store nothing.")] = False,
    forecast: Annotated[
        bool, Option("--forecast", help="Queue a forecast for each stock that changed.")
    ] = False,
    allow_removal: Annotated[
        bool, Option("--allow-removal", help="Remove the rows that the source lacks, however many.")
    ] = False,
    forget: Annotated[
        bool, Option("--forget", help="Read nothing, and take this retired sync out of the metrics.")
    ] = False,
) -> None:
    """Read series from your own database."""
    from salmoncast import sync as syncing

    if forget:
        _forget(syncing.SyncConfig.read(config).name if config.exists() else config.stem, dry_run)
        return
    plan = syncing.SyncConfig.read(config)
    with migrated(Settings.load()) as database:
        report = syncing.sync(database, plan, dry_run, forecast, allow_removal)
    rows = [
        [
            name if kind == "stock" else "(shared)",
            change.series,
            change.added,
            change.corrected,
            change.removed,
            change.revision,
        ]
        for (kind, name), changes in report.changes.items()
        for change in changes
        if change.any
    ]
    if rows:
        terminal.table(["Stock", "Series", "Added", "Corrected", "Removed", "Revision"], rows, left=2)
    say(
        f"{len(rows)} of {sum(map(len, report.changes.values()))} series "
        f"{'would change' if dry_run else 'changed'}."
    )
    for stock in report.created:
        say(f"{'Would create' if dry_run else 'Created'} stock {stock}, with no species or method yet.")
    if report.unfinished_values:
        say(f"Left out {number_of(report.unfinished_values, 'row')} whose day is not over.")
    if report.unknown_values:
        say(f"{report.unknown_values} rows have a null value, and count as unknown.")
    for warning in report.warnings:
        say(f"Warning: {warning}", error=True)
    for stock, checks in report.checks.items():
        for check in checks:
            say(f"Check {stock}: {check.message}")
    for stock, job_id in report.queued.items():
        say(f"Would queue a forecast for {stock}." if dry_run else f"Queued forecast {job_id} for {stock}.")
    for stock, job_id in report.refreshed.items():
        say(f"Would refresh {stock}." if dry_run else f"Queued forecast {job_id} to refresh {stock}.")
    for stock, reason in report.not_queued.items():
        say(f"Warning: no forecast for {stock}. {reason}", error=True)


def _forget(name: str, dry_run: bool) -> None:
    from salmoncast.store.work import syncs

    with migrated(Settings.load()) as database, database.write() as connection:
        if not syncs.forget(connection, name):
            known = ", ".join(one.name for one in syncs.every(connection)) or "none"
            raise NotFound(f"No sync is called {name!r}. Those that have run are: {known}.")
        if dry_run:
            connection.rollback()
    say(f"{'Would forget' if dry_run else 'Forgot'} the sync {name!r}. Its data stay as they are.")
