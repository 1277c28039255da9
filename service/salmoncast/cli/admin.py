"""`keys`, `db` and `stan`: the operator's commands."""

import datetime as dt
import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated, cast

from typer import Argument, Option, Typer

from salmoncast.cli import prune, terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import InvalidInput, Misconfigured
from salmoncast.settings import Settings

LAST_EXPIRY = dt.date(9999, 12, 29)
"""The end of a later day would have no time in UTC."""

keys = Typer(help="Manage API keys.", no_args_is_help=True)
db = Typer(help="Migrate, back up or prune the database.", no_args_is_help=True)
stan = Typer(help="Set up CmdStan, and see which Stan engine is in use.", no_args_is_help=True)


class RoleChoice(StrEnum):
    reader = "reader"
    analyst = "analyst"
    admin = "admin"


@keys.command("create")
def create_key(
    name: Annotated[str, Argument(help="Who or what will use it. The record shows this name.")],
    role: Annotated[
        RoleChoice | None,
        Option(
            help="A reader only reads. An analyst also stores data and runs jobs. An admin (default) also "
            "issues, withdraws, and deletes stocks."
        ),
    ] = None,
    expires: Annotated[
        dt.datetime | None,
        Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The last day on which it works."),
    ] = None,
    read_only: Annotated[bool, Option("--read-only", help="The same as --role reader.")] = False,
) -> None:
    """Print a new key. From then on, every request needs one."""
    from salmoncast.store import keys as store

    if read_only and role not in (None, RoleChoice.reader):
        raise InvalidInput(f"--read-only contradicts --role {role}. Give one of them.")
    settings = Settings.load()
    chosen = cast("store.Role", "reader" if read_only else str(role or "admin"))
    end = expires and dt.datetime.combine(min(expires.date(), LAST_EXPIRY), dt.time.max, settings.zone)
    with migrated(settings) as database, database.write() as connection:
        key_id, token = store.create(connection, name, chosen, end)
    if end and end < dt.datetime.now(dt.UTC):
        say(f"Warning: {end.date()} is past, so this key has already expired.", error=True)
    say(
        f"Key {key_id} ({chosen}) is below. It is stored only as a hash, so it cannot be shown again.",
        error=True,
    )
    say(token)


@keys.command("list")
def list_keys() -> None:
    """List keys by id."""
    from salmoncast.store import keys as store

    settings = Settings.load()

    def day(moment: dt.datetime | None) -> str:
        return str(moment.astimezone(settings.zone).date()) if moment else ""

    with migrated(settings) as database, database.read() as connection:
        rows = [
            [k.id, k.name, k.access, day(k.created_at), day(k.revoked_at), k.role, day(k.expires_at)]
            for k in store.every(connection)
        ]
    terminal.table(["Id", "Name", "Access", "Created", "Revoked", "Role", "Expires"], rows, left=7)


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
    from salmoncast.store.upkeep.migrate import schema_version

    with migrated(Settings.load()) as database, database.read() as connection:
        say(f"The database has schema {schema_version(connection)}, the latest.")


@db.command("backup")
def backup(file: Annotated[Path, Argument(help="The new file.")]) -> None:
    """Copy a SQLite database consistently, even while it is in use."""
    from salmoncast.store.database import Database
    from salmoncast.store.upkeep.backup import backup

    backup(Database(Settings.load().database_url.get_secret_value()), file)
    say(f"Copied the database to {file}.")


db.command("prune")(prune.prune)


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
