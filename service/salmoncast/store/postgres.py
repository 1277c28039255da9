"""A PostgreSQL engine that never waits for ever on a connection that has gone silent.

TCP's keepalives notice a cut network or a dead machine. They do not notice a proxy, or a frozen server,
that takes our packets and answers nothing, so each wait for a reply also has a limit of its own.
"""

import threading
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, select, text

PING_SECONDS = 3.0
"""How long a pooled connection has to show that it still works, before a new one takes its place."""
LIBPQ_SETTINGS = {
    "fallback_application_name": "salmoncast",
    "client_encoding": "utf8",  # or else a SQL_ASCII database gives bytes for text
    "connect_timeout": 5,
    "keepalives": 1,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,  # milliseconds
}
"""The URL can give any of them another value."""
WATCH_SECONDS = 0.25
# Without the role pg_read_all_stats, another account's address and times are null.
_BLOCKERS = text(
    """SELECT pid, usename, application_name, host(client_addr) AS address, state, xact_start
       FROM pg_stat_activity WHERE pid = ANY(pg_blocking_pids(:pid)) ORDER BY pid"""
)


class _Watched(psycopg.Connection[Any]):
    silence_seconds = PING_SECONDS

    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        """psycopg passes every exchange with the server through this method."""
        return super().wait(self._watch(gen), *args, **kwargs)

    def _watch(self, exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        try:
            wanted, deadline = next(exchange), time.monotonic() + self.silence_seconds
            while True:
                wanted = exchange.send((yield wanted))  # psycopg comes back several times a second
                if time.monotonic() > deadline:
                    self.pgconn.finish()
                    raise psycopg.OperationalError(f"no answer in {self.silence_seconds:g} seconds")
        except StopIteration as end:
            return end.value


def engine(url: URL) -> Engine:
    made = create_engine(
        url,
        connect_args={name: value for name, value in LIBPQ_SETTINGS.items() if name not in url.query},
        hide_parameters=True,
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=10,
    )
    event.listen(made, "do_connect", _connect)
    event.listen(made, "checkin", _expect_a_ping)
    return made


def allow_silence(connection: Connection, seconds: float) -> None:
    """Set how long to wait for each reply, until the connection goes back to its pool."""
    watched = connection.connection.dbapi_connection
    assert isinstance(watched, _Watched)
    watched.silence_seconds = seconds


@contextmanager
def watching_blockers(connection: Connection) -> Iterator[dict[int, str]]:
    """The sessions that this one last waited for, by process id. Only a second connection can see them."""
    pid, over = connection.scalar(select(func.pg_backend_pid())), threading.Event()
    blockers: dict[int, str] = {}

    def watch() -> None:
        while not over.wait(WATCH_SECONDS):
            with suppress(exc.SQLAlchemyError), connection.engine.connect() as other:
                if rows := other.execute(_BLOCKERS, {"pid": pid}).all():
                    blockers.clear()
                    blockers.update({row.pid: _describe(row) for row in rows})

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield blockers
    finally:
        over.set()
        watcher.join()


def take_room(connection: Connection, size: int) -> None:
    """Write a new file of about this many bytes, which goes when the connection is rolled back."""
    if connection.scalar(select(func.has_database_privilege(func.current_database(), "TEMPORARY"))):
        connection.exec_driver_sql(
            f"CREATE TEMPORARY TABLE room AS SELECT repeat('x', 1000) FROM generate_series(1, {size // 1000})"
        )


def _describe(session: Any) -> str:
    facts = (
        session.usename and f"account {session.usename}",
        session.application_name and f"program {session.application_name!r}",
        session.address and f"at {session.address}",
        session.state,
        session.xact_start and f"begun {session.xact_start:%Y-%m-%d %H:%M %Z}",
    )
    return f"session {session.pid} ({', '.join(filter(None, facts))})"


def _connect(_dialect: Any, _record: Any, args: Any, kwargs: Any) -> _Watched:
    return _Watched.connect(*args, **kwargs)


def _expect_a_ping(connection: _Watched | None, _record: Any) -> None:
    if connection:
        connection.silence_seconds = PING_SECONDS
