"""Runs queries at the agency's database, read-only, and allows for each database's ways."""

import datetime as dt
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, exc, func, make_url, select

from salmoncast.domain.errors import Misconfigured
from salmoncast.store.database import check_password
from salmoncast.sync.config import Source

_READ_ONLY = {
    "postgresql": "SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY",
    "mysql": "SET SESSION TRANSACTION READ ONLY",
    "mariadb": "SET SESSION TRANSACTION READ ONLY",
    "sqlite": "PRAGMA query_only = ON",
    "oracle": "SET TRANSACTION READ ONLY",
}
_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mariadb+pymysql",
}
_MYSQL = ("mysql", "mariadb")
_MYSQL_FLOAT, _MYSQL_TIMESTAMP = 4, 7
"""Column types, as the MySQL protocol numbers them."""
_TIMES_AT_ONCE = 500


class Answer(NamedTuple):
    columns: list[str]
    """In lower case."""
    rows: list[dict[str, Any]]
    """A moment in time is a datetime with its offset, on any database."""
    rounded: list[str]
    """The columns whose numbers the database cut to six digits on their way here."""


@contextmanager
def connected(source: Source) -> Iterator[Connection]:
    """Read-only where the database can enforce it, and never committed. No error repeats the URL."""
    text = source.url.get_secret_value() if source.url else os.environ.get(source.url_env or "")
    if not text:
        raise Misconfigured("source: the variable that `url_env` names is not set.")
    engine = _engine(text)
    try:
        with engine.connect() as connection:
            _prepare_session(connection, source)
            yield connection
    except exc.SQLAlchemyError as error:
        reason = str(getattr(error, "orig", None) or error).splitlines()[0]
        hidden = (str(value) for name, value in engine.url.query.items() if name != "client_encoding")
        for secret in filter(None, (text, engine.url.password, *hidden)):
            reason = reason.replace(secret, "***")
        if "invalid byte sequence" in reason:
            reason += ". Name the encoding of its text at the end of the URL, as in ?client_encoding=latin1"
        raise Misconfigured(f"The source database failed: {reason}") from None


def ask(connection: Connection, sql: str) -> Answer:
    # Through a cursor, PostgreSQL itself takes one query and nothing else, however the text is quoted.
    options = {"no_parameters": True, "stream_results": connection.dialect.name == "postgresql"}
    result = connection.exec_driver_sql(sql, execution_options=options)
    columns = [str(name).lower() for name in result.keys()]  # noqa: SIM118
    types = {}
    if connection.dialect.name in _MYSQL:
        types = {name: about[1] for name, about in zip(columns, result.cursor.description, strict=True)}
    rows = [dict(zip(columns, row, strict=True)) for row in result]
    if types.get("date") == _MYSQL_TIMESTAMP:
        _add_offsets(connection, rows)
    return Answer(columns, rows, [name for name in ("value", "se") if types.get(name) == _MYSQL_FLOAT])


def _engine(text: str) -> Engine:
    try:
        url: URL = make_url(text)
        check_password(url, "source")
        url = url.set(drivername=_DRIVERS.get(url.drivername, url.drivername))
        if url.get_backend_name() == "sqlite" and not url.query and not Path(url.database or "").is_file():
            raise Misconfigured("source: there is no such SQLite file.")
        if url.get_driver_name().startswith("psycopg") and "client_encoding" not in url.query:
            url = url.update_query_dict({"client_encoding": "utf8"})  # or SQL_ASCII text comes as bytes
        return create_engine(url, poolclass=NullPool)
    except (exc.ArgumentError, ValueError, ImportError) as error:
        lacks = f" It needs the Python package {error.name}." if isinstance(error, ImportError) else ""
        raise Misconfigured(
            f"source: the URL is not a SQLAlchemy URL that can be used here.{lacks}"
        ) from None


def _prepare_session(connection: Connection, source: Source) -> None:
    database = connection.dialect.name
    if database == "postgresql" and source.time_zone:  # so that a query's own casts to a date agree
        connection.execute(select(func.set_config("TimeZone", source.time_zone.key, False)))
    if statement := _READ_ONLY.get(database):
        connection.exec_driver_sql(statement)
        if database != "oracle":  # there it holds for this transaction, and elsewhere from the next
            connection.commit()


def _add_offsets(connection: Connection, rows: list[dict[str, Any]]) -> None:
    """MySQL shows a TIMESTAMP on the session's clock without saying so. It alone knows that clock's zone."""
    shown = list({row["date"] for row in rows if isinstance(row["date"], dt.datetime)})
    moments = {}
    for start in range(0, len(shown), _TIMES_AT_ONCE):
        some = shown[start : start + _TIMES_AT_ONCE]
        seconds = connection.execute(select(*map(func.unix_timestamp, some))).one()
        for time, second in zip(some, seconds, strict=True):
            moments[time] = dt.datetime.fromtimestamp(float(second), dt.UTC)
    for row in rows:
        row["date"] = moments.get(row["date"], row["date"])
