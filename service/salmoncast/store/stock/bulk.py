"""Writes observations by the thousand. SQLite has one writer, so every other write waits for these."""

import datetime as dt
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from sqlalchemy import Connection, bindparam

from salmoncast.domain.series import Observation
from salmoncast.store.schema import observations

_MOST_PARAMETERS = 990
"""In one statement; older builds of SQLite take no more than 999."""
_POSTGRES_TYPES = {
    "year": "integer",
    "value": "double precision",
    "age": "text",
    "se": "double precision",
    "date": "date",
    "confirmed": "boolean",
}


def add(
    connection: Connection, dataset_id: int, series: str, revision: int, rows: Sequence[Observation]
) -> None:
    """SQLAlchemy's handling of each row would cost several times what the database spends on it."""
    if not rows:
        return
    columns = _columns(rows)
    into = f"INSERT INTO observations (dataset_id, series, added_in, {', '.join(columns)})"
    place = dataset_id, series, revision
    if connection.dialect.name == "postgresql":
        arrays = ", ".join(f"CAST(%s AS {_POSTGRES_TYPES[name]}[])" for name in columns)
        connection.exec_driver_sql(
            f"{into} SELECT %s, %s, %s, * FROM unnest({arrays})", (*place, *columns.values())
        )
        return
    width = len(columns)
    values = list(chain.from_iterable(zip(*columns.values(), strict=True)))
    step = _MOST_PARAMETERS // width * width
    for start in range(0, len(values), step):
        some = values[start : start + step]
        marks = ", ".join([f"({', '.join('?' * width)})"] * (len(some) // width))
        connection.exec_driver_sql(f"{into} SELECT ?, ?, ?, * FROM (VALUES {marks})", (*place, *some))


def close(connection: Connection, row_ids: Sequence[int], revision: int) -> None:
    """Take rows out of `revision` and all later ones."""
    runs: list[dict[str, int]] = []  # rows that were written together have consecutive ids
    for row_id in sorted(row_ids):
        if runs and runs[-1]["last"] == row_id - 1:
            runs[-1]["last"] = row_id
        else:
            runs.append({"first": row_id, "last": row_id})
    if runs:
        within = observations.c.id.between(bindparam("first"), bindparam("last"))
        connection.execute(observations.update().where(within).values(removed_in=revision), runs)


def _columns(rows: Sequence[Observation]) -> dict[str, list[Any]]:
    """As plain numbers and text, without the columns that would hold only their default."""
    years, values, ages, errors, dates, confirmed = zip(*rows, strict=True)
    columns: dict[str, list[Any]] = {"year": list(map(int, years)), "value": list(map(float, values))}
    if any(ages):
        texts = {age: age and str(age) for age in set(ages)}
        columns["age"] = [texts[age] for age in ages]
    if errors.count(None) < len(rows):
        columns["se"] = [None if se is None else float(se) for se in errors]
    if any(dates):
        columns["date"] = list(map(_iso, dates))
    if any(confirmed):
        columns["confirmed"] = list(map(bool, confirmed))
    return columns


@lru_cache(maxsize=2**15)
def _iso(date: dt.date | None) -> str | None:
    """The series of one file share their dates."""
    return date.isoformat() if date else None
