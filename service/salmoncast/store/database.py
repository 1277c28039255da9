"""Connections and transactions, alike on SQLite and PostgreSQL."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Double,
    Table,
    create_engine,
    event,
    exc,
    literal_column,
    make_url,
)
from sqlalchemy.dialects import postgresql, sqlite

from salmoncast.domain.errors import Misconfigured

UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""What is raised while the database cannot be reached, or stays locked."""


class Database:
    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.file = Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None
        arguments = {"timeout": 30} if self.file else {"connect_timeout": 5}
        try:
            self.engine = create_engine(
                self.url,
                connect_args=arguments,
                hide_parameters=True,
                pool_pre_ping=not self.file,
                pool_size=10,
                max_overflow=-1 if self.file else 10,
            )
        except ImportError as error:
            raise Misconfigured(f"{error}. For PostgreSQL, install `salmoncast[postgres]`.") from None
        # SQLite has one writer. Threads that queue here are served in turn; in SQLite they would poll.
        self._writer: AbstractContextManager[Any] = threading.Lock() if self.file else nullcontext()
        if self.file:
            event.listen(self.engine, "connect", _configure_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """One transaction: all of it is stored, or none."""
        with self._writer, self.engine.connect() as connection:
            connection.execution_options(writing=True)
            with connection.begin():
                yield connection

    def close(self) -> None:
        self.engine.dispose()


def insert_if_absent(connection: Connection, table: Table, **values: Any) -> bool:
    """Whether the row was new. A rival transaction inserting the same key is waited for."""
    insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
    statement = insert(table).values(**values).on_conflict_do_nothing().returning(*table.primary_key)
    return connection.execute(statement).first() is not None


def clock(connection: Connection) -> ColumnElement[float]:
    """Seconds on the database's clock, which all machines share."""
    if connection.dialect.name == "sqlite":
        return literal_column("((julianday('now') - 2440587.5) * 86400)", Double)
    return literal_column("CAST(EXTRACT(EPOCH FROM clock_timestamp()) AS DOUBLE PRECISION)", Double)


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.drivername in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    on_disk = url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:")
    if on_disk or url.get_backend_name() == "postgresql":
        return url
    raise Misconfigured(
        "SALMONCAST_DATABASE_URL must name a SQLite file (sqlite:///salmoncast.db) or a PostgreSQL "
        "database (postgresql://user:password@host/name)."
    )


def _configure_sqlite(connection: Any, _: Any) -> None:
    connection.isolation_level = None  # the driver's own BEGIN leaves out reads and schema changes
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    # A writer takes the lock first. One that read first could not wait for it, and would fail.
    connection.exec_driver_sql(
        "BEGIN IMMEDIATE" if connection.get_execution_options().get("writing") else "BEGIN"
    )
