"""Reads series from an agency's own database, by the queries in the operator's config file."""

import datetime as dt
import os
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, SecretStr, model_validator
from sqlalchemy import URL, Connection, NullPool, create_engine, exc, make_url

from salmoncast.domain.age import parse_age
from salmoncast.domain.errors import InvalidInput, Misconfigured, SalmoncastError
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, Observation, SeriesName
from salmoncast.domain.validation import validated
from salmoncast.jobs.requests import ForecastOptions, ForecastRequest
from salmoncast.jobs.submit import prepare
from salmoncast.store import jobs, series, stocks
from salmoncast.store.database import Database
from salmoncast.store.series import Change, Edit, Kind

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
_COLUMNS = {"stock", "year", "date", "age", "value", "se"}
Owner = tuple[Kind, str]


class Source(Options):
    url: SecretStr | None = None
    url_env: str | None = Field(default=None, description="The environment variable that holds the URL.")

    @model_validator(mode="after")
    def _given_one_way(self) -> Self:
        if (self.url is None) == (self.url_env is None):
            raise ValueError("give either `url` or `url_env`")
        return self


class SeriesQuery(Options):
    name: SeriesName
    query: str
    stock: Identifier | None = Field(default=None, description="In place of a `stock` column.")
    shared: bool = Field(default=False, description="Store it as a covariate for all stocks.")
    mode: Literal["replace", "merge"] = "replace"


class SyncConfig(Options):
    source: Source
    series: list[SeriesQuery] = Field(min_length=1)
    forecast: ForecastOptions = ForecastOptions()

    @classmethod
    def read(cls, path: Path) -> "SyncConfig":
        try:
            return validated(cls, tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except (OSError, UnicodeError, tomllib.TOMLDecodeError, InvalidInput) as error:
            raise Misconfigured(f"{path}: {error}") from None


@dataclass
class SyncReport:
    changes: dict[Owner, list[Change]] = field(default_factory=dict)
    queued: dict[str, str] = field(default_factory=dict)
    """Job ids by stock."""
    not_queued: dict[str, str] = field(default_factory=dict)
    """Reasons by stock."""
    unknown_values: int = 0


def sync(database: Database, config: SyncConfig, dry_run: bool, queue_forecasts: bool) -> SyncReport:
    """Everything is read first, and then stored in one transaction with the jobs that it calls for."""
    report = SyncReport()
    edits = _read(config, report)
    with database.write() as connection:
        for (kind, name), owned in sorted(edits.items()):
            if kind == "stock" and series.find(connection, kind, name) is None:
                stocks.put(connection, name, stocks.StockDetails(name=name))
            try:
                report.changes[kind, name] = series.write(
                    connection, series.lock_or_create(connection, kind, name), owned, "sync", None
                )
            except InvalidInput as error:
                raise InvalidInput(f"{kind.capitalize()} {name!r}: {error} Nothing was stored.") from None
        for (kind, name), changes in report.changes.items():
            if queue_forecasts and kind == "stock" and any(change.any for change in changes):
                try:
                    job = prepare(connection, ForecastRequest(stock=name, **dict(config.forecast)))
                except SalmoncastError as error:
                    report.not_queued[name] = str(error)
                else:
                    report.queued[name] = jobs.new_id()
                    jobs.create(connection, {report.queued[name]: job}, None)
        if dry_run:
            connection.rollback()
    return report


def _read(config: SyncConfig, report: SyncReport) -> dict[Owner, dict[str, Edit]]:
    edits: dict[Owner, dict[str, Edit]] = defaultdict(dict)
    with _source(config.source) as connection:
        for query in config.series:
            found: dict[Owner, list[Observation]] = defaultdict(list)
            result = connection.exec_driver_sql(query.query, execution_options={"no_parameters": True})
            for number, row in enumerate(result.mappings(), 1):
                try:
                    owner, observation = _parse(
                        query, {str(name).lower(): value for name, value in row.items()}
                    )
                except (InvalidInput, ValueError, TypeError, ArithmeticError) as error:
                    raise InvalidInput(
                        f"The query for series {query.name!r}, row {number}: {error}"
                    ) from None
                if observation:
                    found[owner].append(observation)
                else:
                    report.unknown_values += 1
            if not found:
                raise InvalidInput(
                    f"The query for series {query.name!r} gave no values, so nothing was stored."
                )
            for owner, rows in found.items():
                if query.name in edits[owner]:
                    raise InvalidInput(f"Two queries give series {query.name!r} of {owner[0]} {owner[1]!r}.")
                edits[owner][query.name] = Edit(rows, replace=query.mode == "replace")
    return edits


class _Named(Options):
    stock: Identifier


def _parse(query: SeriesQuery, row: Mapping[str, Any]) -> tuple[Owner, Observation | None]:
    """A null value is unknown."""
    if extra := sorted(set(row) - _COLUMNS):
        raise InvalidInput(
            f"column {extra[0]!r} is unknown. Name columns {', '.join(sorted(_COLUMNS))} with AS."
        )
    if "value" not in row or row.get("year", row.get("date")) is None:
        raise InvalidInput("it needs a `value` column, and a `year` or `date` that is not null.")
    if query.shared + (query.stock is not None) + (row.get("stock") is not None) != 1:
        raise InvalidInput("say whose it is in exactly one way: a `stock` column, `stock` or `shared`.")
    owner: Owner = ("covariate", query.name)
    if not query.shared:
        owner = "stock", query.stock or validated(_Named, {"stock": str(row["stock"]).strip()}).stock
    if row["value"] is None:
        return owner, None
    date = dt.date.fromisoformat(str(row["date"])[:10]) if row.get("date") else None
    year = Decimal(date.year if date else row["year"])
    if year % 1:
        raise InvalidInput(f"{year} is not a year.")
    age = None if row.get("age") in (None, "") else parse_age(_age_text(row["age"]))
    return owner, Observation(
        int(year), float(row["value"]), age, None if row.get("se") is None else float(row["se"]), date
    )


def _age_text(age: object) -> str:
    """In a numeric column, 4.0 is total age 4 and 1.30 is 1.3."""
    return f"{float(age):.6g}" if isinstance(age, float | Decimal) else str(age)


@contextmanager
def _source(source: Source) -> Iterator[Connection]:
    """Read-only where the database can enforce it, and never committed. No error repeats the URL."""
    text = source.url.get_secret_value() if source.url else os.environ.get(source.url_env or "")
    if not text:
        raise Misconfigured("source: the variable that `url_env` names is not set.")
    url = URL.create("unreadable")
    try:
        url = make_url(text)
        url = url.set(drivername=_DRIVERS.get(url.drivername, url.drivername))
        if url.get_backend_name() == "sqlite" and not url.query and not Path(url.database or "").is_file():
            raise Misconfigured("source: there is no such SQLite file.")
        engine = create_engine(url, poolclass=NullPool)
    except (exc.ArgumentError, ValueError, ImportError) as error:
        lacks = f" It needs the Python package {error.name}." if isinstance(error, ImportError) else ""
        raise Misconfigured(
            f"source: the URL is not a SQLAlchemy URL that can be used here.{lacks}"
        ) from None
    try:
        with engine.connect() as connection:
            if statement := _READ_ONLY.get(engine.dialect.name):
                connection.exec_driver_sql(statement)
                if (
                    engine.dialect.name != "oracle"
                ):  # there it holds for this transaction, elsewhere for the next
                    connection.commit()
            yield connection
    except exc.SQLAlchemyError as error:
        reason = str(getattr(error, "orig", None) or error).splitlines()[0]
        for secret in filter(None, (text, url.password, *map(str, url.query.values()))):
            reason = reason.replace(secret, "***")
        raise Misconfigured(f"The source database failed: {reason}") from None
