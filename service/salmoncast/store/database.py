"""Connections and transactions, alike on SQLite and PostgreSQL."""

import copy
import errno
import math
import os
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, Self

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Double,
    Engine,
    Insert,
    Table,
    create_engine,
    event,
    exc,
    func,
    literal_column,
    make_url,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite

from salmoncast.domain.errors import Misconfigured
from salmoncast.store.events import SERVICE, Actor, Journal
from salmoncast.store.faults import Cause, DatabaseFault, FaultLog, classify

OLDEST_SQLITE = (3, 35)
"""The first with RETURNING and DROP COLUMN."""
SQLITE_LOCK_SECONDS = 30
SILENCE_SECONDS = 120.0
"""The longest that PostgreSQL may take over one statement, or a wait for a lock, before it counts as away."""
BRIEF_SECONDS = 10.0
"""The same for the small statements of workers and health checks."""
ROOM_BYTES = 256_000
"""A disk without this much room counts as full. It is several forecasts' worth."""
ROOM_SECONDS = 1.0
"""Room that was found is not looked for again so soon, since anybody may ask for readiness."""
FULL_SECONDS = 3.0
"""A disk also counts as full for this long after a write has found it so."""
CLOCKS = {
    "sqlite": literal_column("((julianday('now') - 2440587.5) * 86400)", Double),
    "postgresql": literal_column("CAST(EXTRACT(EPOCH FROM clock_timestamp()) AS DOUBLE PRECISION)", Double),
}


class Database:
    """A fault of the database leaves `read` and `write` as a `DatabaseFault`, and has been logged."""

    def __init__(self, url: str, silence_seconds: float = SILENCE_SECONDS) -> None:
        self.url = _parse(url)
        self.file = Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None
        self.engine = _sqlite_engine(self.url) if self.file else _postgres().engine(self.url)
        self.faults = FaultLog()
        self._silence_seconds, self._actor = silence_seconds, SERVICE
        # SQLite has one writer. Threads that queue here are served in turn; in SQLite they would poll.
        self._writer: AbstractContextManager[Any] = threading.Lock() if self.file else nullcontext()

    def allowing(self, silence_seconds: float) -> Self:
        """The same database and connections, with another limit on PostgreSQL's silence."""
        view = copy.copy(self)
        view._silence_seconds = silence_seconds
        return view

    def used_by(self, actor: Actor) -> Self:
        """The same database and connections, with each write's events in this name."""
        view = copy.copy(self)
        view._actor = actor
        return view

    @contextmanager
    def naming_faults(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            fault = classify(error)
            if fault is None:
                raise
            self.faults.note(fault)
            raise fault from None

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with self.naming_faults(), self.engine.connect() as connection:
            if not self.file:
                _postgres().allow_silence(connection, self._silence_seconds)
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """One transaction: all of it is stored, with its events, or none."""
        with self._writer, self.read() as connection:
            connection.execution_options(journal=(journal := Journal(self._actor)))
            with connection.begin() as transaction:
                if not self.file and math.isfinite(self._silence_seconds):
                    # The limit holds both ways, so that a client which is cut off cannot keep its locks.
                    limit = round(1000 * self._silence_seconds)
                    connection.exec_driver_sql(f"SET LOCAL idle_in_transaction_session_timeout = {limit}")
                yield connection
                if transaction.is_active:  # a dry run rolls it back
                    journal.store(connection)

    def check_room(self) -> None:
        """Raise a fault unless new data can be stored. A full disk still lets rows be read and changed."""
        if fault := self.faults.within(FULL_SECONDS, Cause.FULL):
            raise DatabaseFault(fault.cause, fault.reason)
        if time.monotonic() - self.faults.room_seen_at < ROOM_SECONDS:
            return
        with self.read() as connection:
            if self.file:
                _take_room(self.file.resolve().parent)
            else:
                _postgres().take_room(connection, ROOM_BYTES)
        self.faults.room_seen_at = time.monotonic()

    def size(self) -> int:
        """In bytes, without the write-ahead log."""
        if self.file:
            return self.file.stat().st_size
        with self.read() as connection:
            return int(
                connection.execute(select(func.pg_database_size(func.current_database()))).scalar_one()
            )

    def close(self) -> None:
        self.engine.dispose()


@cache
def insert_into(table: Table) -> Insert:
    """Building a statement costs more than running it, so a job's are built once."""
    return table.insert()


def insert_if_absent(connection: Connection, table: Table, **values: Any) -> bool:
    """Whether the row was new. A rival transaction inserting the same key is waited for."""
    insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
    statement = insert(table).values(**values).on_conflict_do_nothing().returning(*table.primary_key)
    return connection.execute(statement).first() is not None


def clock(connection: Connection) -> ColumnElement[float]:
    """Seconds on the database's clock, which all machines share."""
    return CLOCKS[connection.dialect.name]


def check_password(url: URL, setting: str) -> None:
    """A bare @ ends the password early. Its rest is then taken for the host, and shown in errors."""
    if url.password and "@" in f"{url.host}{url.database}":
        raise Misconfigured(f"{setting}: in a URL's password, write @ as %40, and / as %2F.")


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        check_password(url, "SALMONCAST_DATABASE_URL")
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise Misconfigured(
        "SALMONCAST_DATABASE_URL must name a SQLite file (sqlite:///salmoncast.db) or a PostgreSQL "
        "database (postgresql://user:password@host/name)."
    )


def _postgres() -> ModuleType:
    try:
        from salmoncast.store import postgres  # its driver is an extra
    except ImportError as error:
        raise Misconfigured(f"{error}. For PostgreSQL, install `salmoncast[postgres]`.") from None
    return postgres


def _sqlite_engine(url: URL) -> Engine:
    import sqlite3

    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise Misconfigured(
            f"This Python has SQLite {sqlite3.sqlite_version}, and Salmoncast needs "
            f"{'.'.join(map(str, OLDEST_SQLITE))} or later. Install Salmoncast with a Python that brings its "
            "own SQLite, as those of uv and conda-forge do, or set SALMONCAST_DATABASE_URL to a PostgreSQL "
            "database."
        )
    engine = create_engine(
        url,
        connect_args={"timeout": SQLITE_LOCK_SECONDS},
        hide_parameters=True,
        pool_size=10,
        max_overflow=-1,
    )
    event.listen(engine, "connect", _configure_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _take_room(folder: Path) -> None:
    try:
        with tempfile.TemporaryFile(dir=folder) as scratch:
            scratch.write(os.urandom(ROOM_BYTES))  # zeros take no room on a disk that compresses
    except OSError as error:
        cause = Cause.READ_ONLY if error.errno in (errno.EROFS, errno.EACCES) else Cause.FULL
        raise DatabaseFault(cause, error.strerror or "a file cannot be written beside it") from None


def _configure_sqlite(connection: Any, _: Any) -> None:
    connection.isolation_level = None  # the driver's own BEGIN leaves out reads and schema changes
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    # A writer takes the lock first. One that read first could not wait for it, and would fail.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if "journal" in connection.get_execution_options() else "BEGIN"
    )
