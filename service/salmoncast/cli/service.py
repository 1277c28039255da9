"""`serve`, `worker` and `sync`: the commands that work on the service's database."""

import json
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from salmoncast import logs
from salmoncast.cli import terminal
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings

if TYPE_CHECKING:
    from salmoncast.store.database import Database


@contextmanager
def migrated(settings: Settings) -> Iterator["Database"]:
    from salmoncast.store.database import UNAVAILABLE, Database
    from salmoncast.store.migrate import migrate

    database = Database(settings.database_url.get_secret_value())
    try:
        migrate(database)
        yield database
    except UNAVAILABLE as error:
        raise Misconfigured(f"The database cannot be used: {str(error).splitlines()[0]}") from None
    finally:
        database.close()


def serve(
    host: Annotated[str, Option(help="Any address but loopback needs an API key.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535)] = 8000,
    demo: Annotated[bool, Option("--demo", help="Add the example stocks.")] = False,
) -> None:
    """Migrate the database, then serve the API."""
    from salmoncast.api import server
    from salmoncast.examples.demo import load_demo

    settings = Settings.load()
    logs.configure(settings)
    with migrated(settings) as database, server.listen(database, host, port) as listener:
        url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        if demo:
            load_demo(database)

        def on_start() -> None:
            say(f"Salmoncast is serving at {url}, with its API page at {url}/docs")
            if demo:
                threading.Thread(target=_show_demo, args=(database, url), daemon=True).start()

        server.serve(settings, database, listener, on_start)


def worker() -> None:
    """Run jobs: from Celery if SALMONCAST_BROKER_URL is set, or else straight from the database."""
    from salmoncast.jobs.executor import Executor

    settings = Settings.load()
    if not settings.workers:
        raise Misconfigured("SALMONCAST_WORKERS is 0, so this worker would run nothing.")
    logs.configure(settings)
    with migrated(settings) as database:
        executor, stop = Executor(settings, database), threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stop.set())
        executor.start()
        say(f"Salmoncast is running jobs, {settings.workers} at a time")
        try:
            if executor.broker:
                executor.broker.consume(database)
            else:
                stop.wait()
        finally:
            executor.stop()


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
    for stock, job_id in report.queued.items():
        say(f"Would queue a forecast for {stock}." if dry_run else f"Queued forecast {job_id} for {stock}.")
    for stock, reason in report.not_queued.items():
        say(f"Warning: no forecast for {stock}. {reason}", error=True)


def _show_demo(database: "Database", url: str) -> None:
    from salmoncast.domain.result import ForecastResult
    from salmoncast.examples.requests import DEMO_FORECAST, TAKU_2014
    from salmoncast.store import jobs, results

    while True:
        with database.read() as connection:
            job = jobs.find(connection, DEMO_FORECAST)
            if job is None or job.status not in jobs.UNFINISHED:
                body = results.body(connection, job) if job and job.status == "succeeded" else None
                break
        time.sleep(0.2)
    if job and body:
        say()
        terminal.show_forecast(job.stocks["taku"].name, ForecastResult.model_validate_json(body))
        say(f"\nIts report: {url}/v1/forecasts/{DEMO_FORECAST}/report\nTo repeat it:")
        say(
            f"curl '{url}/v1/forecasts?wait=60' -H 'Content-Type: application/json' -d "
            f"'{json.dumps(TAKU_2014)}'\n"
        )
    elif job and job.error:
        say(f"The example forecast failed: {job.error.detail}", error=True)
