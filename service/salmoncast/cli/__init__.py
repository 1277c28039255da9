"""The command line. Commands import what they need when they run, so that each starts quickly."""

import sys
from typing import Annotated

import typer

from salmoncast.cli import admin, files, importing, service, sync
from salmoncast.cli.reference_points import reference_points
from salmoncast.cli.terminal import fail, say
from salmoncast.domain.errors import SalmoncastError

app = typer.Typer(
    help="Forecasts of Pacific salmon returns, with calibrated intervals.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (files.forecast, files.hindcast, files.compare, service.serve, service.worker, sync.sync):
    app.command()(command)
app.command()(reference_points)
app.command("import")(importing.import_files)
app.add_typer(admin.keys, name="keys")
app.add_typer(admin.db, name="db")
app.add_typer(admin.stan, name="stan")


def _show_version(asked: bool) -> None:
    if asked:
        from salmoncast.build import VERSION

        say(f"salmoncast {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app()
    except SalmoncastError as error:
        fail(error)
