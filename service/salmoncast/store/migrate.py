"""Brings a database up to this version's schema."""

import math
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from sqlalchemy import Connection, exc, func, select

from salmoncast.bundled import MIGRATIONS
from salmoncast.domain.errors import Misconfigured
from salmoncast.store.database import Database

_ADVISORY_LOCK = 0x5A1_C457


def migrate(database: Database) -> None:
    """Any number of processes may call this at once. A database from a newer version is left untouched."""
    config = alembic_config()
    try:
        lock: AbstractContextManager[Any] = (
            FileLock(f"{database.file}.lock") if database.file else nullcontext()
        )
        with lock:
            with database.allowing(math.inf).write() as connection:
                if not database.file:
                    connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
                if schema_version(connection) != ScriptDirectory.from_config(config).get_current_head():
                    config.attributes["connection"] = connection
                    command.upgrade(config, "head")
            if database.file:
                with closing(database.engine.raw_connection()) as raw:
                    raw.cursor().execute("PRAGMA journal_mode = WAL")
    except exc.DBAPIError as error:
        raise Misconfigured(f"The database cannot be used: {str(error.orig).splitlines()[0]}") from None
    except OSError as error:
        raise Misconfigured(f"The database cannot be used: {error}") from None


def schema_version(connection: Connection) -> str | None:
    """None for an empty database. One that this version does not know is refused."""
    version = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()}
    if version is not None and version not in known:
        raise Misconfigured(
            f"The database has schema {version!r}, from a newer version of Salmoncast. Nothing was changed. "
            "Upgrade Salmoncast, or restore a backup that this version made."
        )
    return version


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config
