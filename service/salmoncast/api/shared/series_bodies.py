"""Reading and writing one series, which a stock's series and a shared covariate do alike."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import partial
from typing import Annotated, cast

from fastapi import Path, Query, Response
from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, with_config
from pydantic_core import to_json
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool
from typing_extensions import TypedDict

from salmoncast.api.shared.parameters import Service, examples
from salmoncast.api.shared.stored_json import JsonText
from salmoncast.domain.age import AgeText, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.model import Options
from salmoncast.domain.results.records import Extended, Record
from salmoncast.domain.series import MOST_OBSERVATIONS, Observation, Year, repeated
from salmoncast.store.stock import series
from salmoncast.store.stock.series import Change, Dataset, Edit
from salmoncast.tables import series_csv

SHORT_SERIES = 2000
"""Rows. A longer series is read in a thread, where it holds up no other request."""
Number = Annotated[float, Field(strict=True)]
AtRevision = Annotated[int | None, Query(ge=0, le=2**31 - 1, description="An earlier revision to read.")]
EarlierRevision = Annotated[int, Path(ge=0, le=2**31 - 2, openapi_examples=examples(demo=1))]
CSV: dict[int | str, dict[str, object]] = {200: {"content": {"text/csv": {"schema": {"type": "string"}}}}}


_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_VALUE_UNIT = "In the series' own unit, which is fish for `returns`, `spawners` and `harvest`."


def _iso_only(date: object) -> object:
    if not isinstance(date, str) or not _ISO_DATE.fullmatch(date):
        raise ValueError("write a date as YYYY-MM-DD")
    return date


# Rows are dictionaries, since 200,000 models would take over a second to make.
class _Row(TypedDict, total=False):
    year: Annotated[Year | None, Field(description="The year of the value. For `returns`, the return year.")]
    date: Annotated[
        Annotated[dt.date, BeforeValidator(_iso_only)] | None,
        Field(description="In place of `year`, for a daily series, as YYYY-MM-DD."),
    ]
    age: Annotated[
        AgeText | None,
        Field(
            description="European (`1.3`), total (`4`) or Gilbert-Rich (`5(2)`). Leave it out for all ages."
        ),
    ]
    se: Annotated[Number | None, Field(description="The value's standard error, in its own unit.")]
    confirmed: Annotated[
        StrictBool | None,
        Field(
            description="True vouches for an unusual value, so that no data check flags it. Left out, a row "
            "stays confirmed for as long as its value is the same."
        ),
    ]


@with_config(Options.model_config)
class NewObservation(_Row):
    value: Annotated[
        Number,
        Field(description=f"{_VALUE_UNIT} Leave the row out where it is unknown: unknown is not zero."),
    ]


@with_config(Options.model_config)
class ObservationPatch(_Row):
    value: Annotated[Number | None, Field(description=f"{_VALUE_UNIT} Null removes the row.")]


def _has_a_time(row: _Row) -> _Row:
    year, date = row.get("year"), row.get("date")
    if year is None and date is None:
        raise ValueError("give `year`, or `date`")
    if date and year not in (None, date.year):
        raise ValueError("`year` is not the year of `date`")
    return row


def _observation(row: _Row, value: float) -> Observation:
    date, age = row.get("date"), row.get("age")
    year = date.year if date else row.get("year") or 0
    return Observation(
        year, value, parse_age(age) if age else None, row.get("se"), date, row.get("confirmed") is True
    )


def _observations(name: str, rows: Sequence[NewObservation | ObservationPatch]) -> list[Observation]:
    """Of the rows that have a value. Repeats are sought first, since the longest bodies must hold some."""
    seen = set()
    for row in rows:
        if row["value"] is not None:
            key = row.get("date") or row.get("year"), row.get("age")
            if key in seen:
                raise repeated(name, _observation(row, 0))
            seen.add(key)
    return [_observation(row, row["value"]) for row in rows if row["value"] is not None]


def _unconfirmed(rows: Sequence[_Row]) -> set[series.Key]:
    return {_observation(row, 0).key for row in rows if row.get("confirmed") is False}


class NewSeries(Options):
    observations: list[Annotated[NewObservation, AfterValidator(_has_a_time)]] = Field(
        min_length=1, max_length=MOST_OBSERVATIONS, description="Every row of the series, in any order."
    )

    def edit(self, name: str, if_match: str | None) -> Edit:
        rows = _observations(name, self.observations)
        return Edit(rows, True, (), expected_revisions(if_match), _unconfirmed(self.observations))


class SeriesPatch(Options):
    observations: list[Annotated[ObservationPatch, AfterValidator(_has_a_time)]] = Field(
        min_length=1, max_length=MOST_OBSERVATIONS, description="The rows to add, correct or remove."
    )

    def edit(self, name: str, if_match: str | None) -> Edit:
        rows = _observations(name, self.observations)
        removed = {_observation(row, 0).key for row in self.observations if row["value"] is None}
        for row in rows if removed else ():
            if row.key in removed:
                raise InvalidInput(f"observations: {row.place} is both given and removed.")
        return Edit(rows, False, removed, expected_revisions(if_match), _unconfirmed(self.observations))


class StoredObservation(Extended):
    year: int = Field(description="The year of the value. For `returns`, the return year.")
    date: dt.date | None = Field(description="The day, in a daily series; otherwise null.")
    age: str | None = Field(description="European (`1.3`) or total (`4`); null for all ages together.")
    value: float = Field(description=_VALUE_UNIT)
    se: float | None = Field(description="The value's standard error, in its own unit; null if not given.")
    confirmed: bool = Field(default=False, description="Present, and true, if somebody has vouched for it.")


class StoredSeries(Record):
    name: str = Field(description="The name of the series, in lower case.")
    revision: int = Field(description="The revision in which the series last changed. It is also the `ETag`.")
    observations: list[StoredObservation] = Field(description="Its rows, by year or date and then by age.")


def expected_revisions(if_match: str | None) -> range | list[int] | None:
    if if_match is None:
        return None
    if if_match.strip() == "*":
        return range(2**31)
    tags = (re.fullmatch(r'(?:W/)?"?([0-9]{1,10})"?', tag.strip()) for tag in if_match.split(","))
    return [int(tag[1]) for tag in tags if tag]


async def read(service: Service, kind: series.Kind, owner: str, name: str, revision: int | None) -> Response:
    def body(connection: Connection, most_rows: int | None) -> Response | None:
        """A `StoredSeries`, without the cost of a model for each row. None if it is longer than that."""
        dataset = series.get(connection, kind, owner).at(revision)
        found = series.plain_rows(connection, dataset, name, most_rows)
        if found is None:
            return None
        rows = [
            {"year": year, "date": date, "age": age, "value": value, "se": se}
            | ({"confirmed": True} if confirmed else {})
            for year, value, age, se, date, confirmed in found
        ]
        changed = series.last_change(connection, dataset, name)
        text = to_json({"name": name, "revision": changed, "observations": rows})
        return JsonText(text, headers={"ETag": f'"{changed}"'})

    def long_body() -> Response:
        with service.database.read() as connection:
            return cast("Response", body(connection, None))

    return await service.read(partial(body, most_rows=SHORT_SERIES)) or await run_in_threadpool(long_body)


def export(connection: Connection, dataset: Dataset, name: str) -> Response:
    text = series_csv(name, series.read_one(connection, dataset, name))
    return Response(
        text, headers={"Content-Disposition": f'attachment; filename="{name}.csv"'}, media_type="text/csv"
    )


def write(
    connection: Connection, dataset: Dataset, spelt: str, edit: Edit, author: str | None, response: Response
) -> Change:
    """`spelt` is the series' name as the path has it."""
    (change,) = series.write(connection, dataset, {spelt.lower(): edit}, "api", author)
    series.put_titles(connection, dataset, {change.series: spelt})
    response.headers["ETag"] = f'"{change.revision}"'
    return change


def delete(
    connection: Connection, dataset: Dataset, name: str, if_match: str | None, author: str | None
) -> None:
    series.read_one(connection, dataset, name)
    series.write(connection, dataset, {name: Edit((), True, (), expected_revisions(if_match))}, "api", author)
