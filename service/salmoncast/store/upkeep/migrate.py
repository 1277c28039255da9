"""Brings a database up to this version's schema, and names whatever stands in the way."""

import logging
import math
import os
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from sqlalchemy import Connection, exc, func, select

from salmoncast.bundled import MIGRATIONS
from salmoncast.domain.errors import Misconfigured
from salmoncast.store.database import Database
from salmoncast.store.faults import Cause, DatabaseFault, classify

log = logging.getLogger(__name__)
_ADVISORY_LOCK = 0x5A1_C457
LOCK_SECONDS = 2.0
"""How long PostgreSQL lets an upgrade wait for a table. Other readers of it queue behind that wait.

It is over the second after which PostgreSQL stops an autovacuum that is in the way.
"""
PAUSE_SECONDS = 1.0
"""Lets those readers through before the next try."""
TRIES = 5
_WAITING = "Another process is checking or upgrading the database. This one waits for it."


def migrate(database: Database) -> None:
    """Any number of processes may call this at once. A database from a newer version is left untouched."""
    try:
        if database.file:
            _migrate_sqlite(database, database.file)
        else:
            _migrate_postgres(database.allowing(math.inf))
    except DatabaseFault as fault:
        raise Misconfigured(str(fault)) from None
    except exc.DBAPIError as error:
        raise Misconfigured(f"The upgrade failed, and changed nothing: {error.orig}") from None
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


def _is_behind(connection: Connection) -> bool:
    return schema_version(connection) != ScriptDirectory.from_config(alembic_config()).get_current_head()


def _upgrade(connection: Connection) -> None:
    config = alembic_config()
    config.attributes["connection"] = connection
    command.upgrade(config, "head")


def _migrate_sqlite(database: Database, file: Path) -> None:
    lock = FileLock(f"{file}.lock")
    try:
        lock.acquire(timeout=LOCK_SECONDS)
    except TimeoutError:
        log.warning(_WAITING)
        lock.acquire()
    try:
        with database.read() as connection:
            behind = _is_behind(connection)
        if behind:
            with database.write() as connection:
                _upgrade(connection)
        with database.naming_faults(), closing(database.engine.raw_connection()) as raw:
            raw.cursor().execute("PRAGMA journal_mode = WAL")
    except DatabaseFault as fault:
        if fault.cause is not Cause.BUSY:
            raise
        users = "; ".join(_users_of(file)) or "a program of another account"
        raise Misconfigured(
            f"The upgrade cannot go on, because {file} stays locked. It is open in {users}. Close that, and "
            "start again."
        ) from None
    finally:
        lock.release()


def _users_of(file: Path) -> list[str]:
    found, path = [], str(file.resolve())
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.pid != os.getpid() and any(one.path == path for one in process.open_files()):
                found.append(f"process {process.pid} ({process.name()})")
    return found


def _migrate_postgres(database: Database) -> None:
    for tried in range(1, TRIES + 1):
        blockers = _try_postgres(database)
        if blockers is None:
            return
        who = "; ".join(blockers.values()) or "another session"
        if tried < TRIES:
            log.warning("The upgrade waits for %s. That was try %d of %d.", who, tried, TRIES)
            time.sleep(PAUSE_SECONDS)
    ends = ", ".join(f"pg_terminate_backend({pid})" for pid in blockers or ())
    raise Misconfigured(
        f"The upgrade is blocked by {who}. Nothing was changed. Have it commit or disconnect"
        f"{f', or end it in PostgreSQL with SELECT {ends}' if ends else ''}. Then start again."
    )


def _try_postgres(database: Database) -> dict[int, str] | None:
    """None once the schema is the latest. Otherwise the sessions that were in the way, by process id."""
    from salmoncast.store import postgres  # its driver is an extra

    with database.write() as connection:
        _take_turn(connection)
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = {round(1000 * LOCK_SECONDS)}")
        with postgres.watching_blockers(connection) as blockers:
            try:
                if _is_behind(connection):
                    _upgrade(connection)
            except exc.DBAPIError as error:
                fault = classify(error)
                if not (fault and fault.cause in (Cause.BUSY, Cause.DEADLOCK)):
                    raise
                connection.rollback()
                return blockers
    return None


def _take_turn(connection: Connection) -> None:
    """This wait has no limit, since it holds up no reader and the other's upgrade may be long."""
    patient_at = time.monotonic() + LOCK_SECONDS
    while not connection.scalar(select(func.pg_try_advisory_xact_lock(_ADVISORY_LOCK))):
        if time.monotonic() > patient_at:
            log.warning(_WAITING)
            connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
            return
        time.sleep(LOCK_SECONDS / 20)
