"""A PostgreSQL engine that never waits for ever on a connection that has gone silent.

TCP's keepalives notice a cut network or a dead machine. They do not notice a proxy, or a frozen server,
that takes our packets and answers nothing, so each wait for a reply also has a limit of its own.
"""

import time
from collections.abc import Generator
from typing import Any

import psycopg
from sqlalchemy import URL, Connection, Engine, create_engine, event, exc
from sqlalchemy.engine import ExceptionContext

PING_SECONDS = 3.0
"""How long a pooled connection has to show that it still works, before a new one takes its place."""
LIBPQ_SETTINGS = {
    "client_encoding": "utf8",  # or else a SQL_ASCII database gives bytes for text
    "connect_timeout": 5,
    "keepalives": 1,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,  # milliseconds
}
"""The URL can give any of them another value."""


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
    event.listen(made, "handle_error", _lost_connection)
    return made


def allow_silence(connection: Connection, seconds: float) -> None:
    """Set how long to wait for each reply, until the connection goes back to its pool."""
    watched = connection.connection.dbapi_connection
    assert isinstance(watched, _Watched)
    watched.silence_seconds = seconds


def _connect(_dialect: Any, _record: Any, args: Any, kwargs: Any) -> _Watched:
    return _Watched.connect(*args, **kwargs)


def _expect_a_ping(connection: _Watched | None, _record: Any) -> None:
    if connection:
        connection.silence_seconds = PING_SECONDS


def _lost_connection(context: ExceptionContext) -> Exception | None:
    """The server ends an idle transaction with an error of another class, but that too is an outage."""
    if context.is_disconnect and not context.is_pre_ping:
        return exc.OperationalError(None, None, context.original_exception, connection_invalidated=True)
    return None
