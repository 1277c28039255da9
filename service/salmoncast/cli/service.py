"""`serve` and `worker`: the commands that run the service."""

import gc
import getpass
import json
import logging
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

from typer import Option

from salmoncast import logs
from salmoncast.cli import terminal
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings

if TYPE_CHECKING:
    from salmoncast.store.database import Database


@contextmanager
def migrated(settings: Settings) -> Iterator["Database"]:
    from salmoncast.store.database import Database
    from salmoncast.store.events import Actor
    from salmoncast.store.faults import DatabaseFault
    from salmoncast.store.upkeep.migrate import migrate

    database = Database(settings.database_url.get_secret_value())
    try:
        migrate(database)
        _finish_upgrade(database)
        yield database.used_by(Actor(f"{_login()} (terminal)"))
    except DatabaseFault as fault:
        raise Misconfigured(str(fault)) from None
    finally:
        database.close()


def _finish_upgrade(database: "Database") -> None:
    from salmoncast.store.record.current import await_sorting

    with database.read() as connection:
        waiting = await_sorting(connection)
    if waiting:
        from salmoncast.jobs.current import sort_after_upgrade  # it brings in every model

        sort_after_upgrade(database)


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # as in a container whose user has no name
        return "somebody"


def serve(
    host: Annotated[str, Option(help="Any address but loopback needs an API key.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535)] = 8000,
    demo: Annotated[bool, Option("--demo", help="Add the example stocks.")] = False,
) -> None:
    """Migrate the database, then serve the API."""
    gc.disable()  # imports make many objects and no garbage; the server turns it on when it has started
    from salmoncast.api import server
    from salmoncast.examples.demo import load_demo

    settings = Settings.load()
    logs.configure(settings)
    if settings.workers and not settings.broker_url:  # otherwise no job runs here
        _check_stan()
    with migrated(settings) as database, server.listen(database, host, port) as listener:
        url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        if demo:
            load_demo(database)

        def on_start() -> None:
            say(f"Salmoncast is serving at {url}, with its API page at {url}/docs")
            if demo:
                threading.Thread(target=_show_demo, args=(database, url), daemon=True).start()

        server.serve(settings, database, listener, on_start)


def worker(
    check: Annotated[
        bool, Option("--check", help="Run nothing, and fail unless a worker on this host is alive.")
    ] = False,
) -> None:
    """Run jobs from the database. With SALMONCAST_BROKER_URL, Celery messages wake it."""
    settings = Settings.load()
    if check:
        _check_worker(settings)
    else:
        _run_worker(settings)


def _run_worker(settings: Settings) -> None:
    from salmoncast.jobs.executor import Executor

    if not settings.workers:
        raise Misconfigured("SALMONCAST_WORKERS is 0, so this worker would run nothing.")
    logs.configure(settings)
    _check_stan()
    with migrated(settings) as database:
        executor, signals = Executor(settings, database, is_worker=True), []
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda received, _: signals.append(received))
        executor.start()
        say(f"Salmoncast is running jobs, {settings.workers} at a time")
        try:
            while not signals:  # on Windows, Ctrl-C cannot interrupt a wait for an event
                time.sleep(0.1)
        finally:
            executor.stop()


def _check_stan() -> None:
    """Refuse an engine that cannot work before any job meets it, and say if CmdStan is passed over."""
    from salmoncast.stan.engine import choose

    if note := choose().note:
        logging.getLogger(__name__).warning(note)


def _check_worker(settings: Settings) -> None:
    from salmoncast.store.database import BRIEF_SECONDS, Database
    from salmoncast.store.faults import DatabaseFault
    from salmoncast.store.work import workers

    database, host = Database(settings.database_url.get_secret_value(), BRIEF_SECONDS), socket.gethostname()
    if database.file and not database.file.is_file():
        raise Misconfigured(f"There is no database at {database.file}. Check SALMONCAST_DATABASE_URL.")
    try:
        with database.read() as connection:
            _, slots = workers.live(connection, host)
    except DatabaseFault as fault:
        raise Misconfigured(str(fault)) from None
    finally:
        database.close()
    if not slots:
        raise Misconfigured(f"No worker on {host} has reported to the database within its lease.")
    say(f"Workers on {host} are alive, and can run jobs {slots} at a time.")


def _show_demo(database: "Database", url: str) -> None:
    from salmoncast.domain.results.result import ForecastResult
    from salmoncast.examples.requests import DEMO_FORECAST
    from salmoncast.store.work import jobs, results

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
        request = json.dumps({"stock": "taku"})
        say(f"curl '{url}/v1/forecasts?wait=60' -H 'Content-Type: application/json' -d '{request}'\n")
    elif job and job.error:
        say(f"The example forecast failed: {job.error.detail}", error=True)
