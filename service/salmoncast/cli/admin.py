"""`keys`, `db` and `stan`: the operator's commands."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from salmoncast.cli import terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings

keys = Typer(help="Manage API keys.", no_args_is_help=True)
db = Typer(help="Migrate or back up the database.", no_args_is_help=True)
stan = Typer(help="Set up CmdStan, and see which Stan engine is in use.", no_args_is_help=True)


@keys.command("create")
def create_key(
    name: Annotated[str, Argument(help="Who or what will use it.")],
    read_only: Annotated[
        bool, Option("--read-only", help="It can read, but not write or start jobs.")
    ] = False,
) -> None:
    """Print a new key. From then on, every request needs one."""
    from salmoncast.store import keys as store

    with migrated(Settings.load()) as database, database.write() as connection:
        key_id, token = store.create(connection, name, "read-only" if read_only else "read-write")
    say(f"Key {key_id} is below. It is stored only as a hash, so it cannot be shown again.", error=True)
    say(token)


@keys.command("list")
def list_keys() -> None:
    """List keys by id."""
    from salmoncast.store import keys as store

    with migrated(Settings.load()) as database, database.read() as connection:
        rows = [
            [k.id, k.name, k.access, k.created_at.date(), k.revoked_at.date() if k.revoked_at else ""]
            for k in store.every(connection)
        ]
    terminal.table(["Id", "Name", "Access", "Created", "Revoked"], rows, left=5)


@keys.command("revoke")
def revoke_key(key_id: Annotated[str, Argument(metavar="ID")]) -> None:
    """Stop a key from working, at once."""
    from salmoncast.store import keys as store

    with migrated(Settings.load()) as database, database.write() as connection:
        store.revoke(connection, key_id)
    say(f"Key {key_id} is revoked.")


@db.command("upgrade")
def upgrade() -> None:
    """Bring the database up to this version's schema, as `serve` and `worker` do when they start."""
    from salmoncast.store.migrate import schema_version

    with migrated(Settings.load()) as database, database.read() as connection:
        say(f"The database has schema {schema_version(connection)}, the latest.")


@db.command("backup")
def backup(file: Annotated[Path, Argument(help="The new file.")]) -> None:
    """Copy a SQLite database consistently, even while it is in use."""
    from salmoncast.store.backup import backup
    from salmoncast.store.database import Database

    backup(Database(Settings.load().database_url.get_secret_value()), file)
    say(f"Copied the database to {file}.")


@stan.command("install")
def install(cores: Annotated[int, Option(min=1)] = os.cpu_count() or 1) -> None:
    """Download and build CmdStan in ~/.cmdstan. It takes some minutes."""
    from salmoncast.stan.cmdstan import install_cmdstan

    install_cmdstan(cores)
    say("CmdStan is installed. Next, run `salmoncast stan compile`.")


@stan.command("compile")
def compile_programs() -> None:
    """Build every program with CmdStan now, so that no job has to."""
    from salmoncast.stan.cmdstan import CmdStan
    from salmoncast.stan.engine import choose
    from salmoncast.stan.programs import programs

    engine, note = choose()
    if not isinstance(engine, CmdStan):
        raise Misconfigured(
            note
            or "The embedded engine is in use, and needs no compiling. For CmdStan, run `salmoncast stan "
            "install`."
        )
    for source in programs():
        say(f"{source.stem}: {engine.compile(source)}")


@stan.command("status")
def status() -> None:
    """Say which engine jobs will use, and which programs are compiled."""
    from salmoncast.stan.cmdstan import CmdStan
    from salmoncast.stan.engine import choose
    from salmoncast.stan.programs import programs

    engine, note = choose()
    say(f"Engine: {engine.name}")
    if note:
        say(note)
    for source in programs():
        waiting = isinstance(engine, CmdStan) and not engine.cached(source).exists()
        say(f"{source.stem}: {'not compiled yet' if waiting else 'ready'}")
