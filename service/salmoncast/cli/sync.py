"""`sync`: reads series from an agency's own database."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from salmoncast.cli import terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.settings import Settings


def sync(
    config: Annotated[Path, Argument(help="A TOML file with the source and its queries.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Say what would change, and store nothing.")] = False,
    forecast: Annotated[
        bool, Option("--forecast", help="Queue a forecast for each stock that changed.")
    ] = False,
) -> None:
    """Read series from your own database."""
    from salmoncast import sync as syncing

    plan = syncing.SyncConfig.read(config)
    with migrated(Settings.load()) as database:
        report = syncing.sync(database, plan, dry_run, forecast)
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
