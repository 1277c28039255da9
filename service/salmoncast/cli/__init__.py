"""The command line. Commands import what they need when they run, so that each starts quickly."""

import sys

import typer

from salmoncast.cli import admin, files, service, sync
from salmoncast.cli.terminal import fail
from salmoncast.domain.errors import SalmoncastError

app = typer.Typer(
    help="Forecasts of Pacific salmon returns, with calibrated intervals.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (files.forecast, files.hindcast, service.serve, service.worker, sync.sync):
    app.command()(command)
app.add_typer(admin.keys, name="keys")
app.add_typer(admin.db, name="db")
app.add_typer(admin.stan, name="stan")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app()
    except SalmoncastError as error:
        fail(error)
