"""Reading and writing one series, which a stock's series and a shared covariate do alike."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Annotated, Self

from fastapi import Header, Query, Response
from pydantic import BeforeValidator, Field, model_validator
from pydantic_core import to_json
from sqlalchemy import Connection

from salmoncast.domain.age import AgeText, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.model import Options
from salmoncast.domain.result import Extended, Record
from salmoncast.domain.series import MOST_OBSERVATIONS, Observation, Year
from salmoncast.store import series
from salmoncast.store.series import Change, Dataset, Edit
from salmoncast.tables import series_csv

Number = Annotated[float, Field(strict=True)]
AtRevision = Annotated[int | None, Query(ge=0, le=2**31 - 1, description="An earlier revision to read.")]
IfMatch = Annotated[
    str | None,
    Header(
        max_length=200,
        description="The `ETag` that you read. The write is refused if the series has changed.",
    ),
]
CSV: dict[int | str, dict[str, object]] = {200: {"content": {"text/csv": {"schema": {"type": "string"}}}}}


def _iso_only(date: object) -> object:
    if not isinstance(date, str) or not re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", date):
        raise ValueError("write a date as YYYY-MM-DD")
    return date


class _Row(Options):
    year: Year | None = Field(default=None, description="For `returns`, the return year.")
    date: Annotated[dt.date, BeforeValidator(_iso_only)] | None = Field(
        default=None, description="In place of `year`, for a daily series."
    )
    age: AgeText | None = None
    se: Number | None = Field(default=None, description="The value's standard error, in its own unit.")
    confirmed: bool | None = Field(
        default=None,
        strict=True,
        description="True vouches for an unusual value, so that no data check flags it. Left out, a row "
        "stays confirmed for as long as its value is the same.",
    )

    @model_validator(mode="after")
    def _has_a_time(self) -> Self:
        if self.year is None and self.date is None:
            raise ValueError("give `year`, or `date`")
        if self.date and self.year not in (None, self.date.year):
            raise ValueError("`year` is not the year of `date`")
        return self

    def with_value(self, value: float) -> Observation:
        year = self.date.year if self.date else self.year or 0
        return Observation(
            year, value, parse_age(self.age) if self.age else None, self.se, self.date, bool(self.confirmed)
        )


def _unconfirmed(rows: Sequence[_Row]) -> set[series.Key]:
    return {row.with_value(0).key for row in rows if row.confirmed is False}


class NewObservation(_Row):
    value: Number = Field(description="Leave the row out where it is unknown: unknown is not zero.")


class ObservationPatch(_Row):
    value: Number | None = Field(description="Null removes the row.")


class NewSeries(Options):
    observations: list[NewObservation] = Field(min_length=1, max_length=MOST_OBSERVATIONS, fail_fast=True)

    def edit(self, if_match: str | None) -> Edit:
        return Edit(
            [row.with_value(row.value) for row in self.observations],
            True,
            (),
            expected_revisions(if_match),
            _unconfirmed(self.observations),
        )


class SeriesPatch(Options):
    observations: list[ObservationPatch] = Field(min_length=1, max_length=MOST_OBSERVATIONS, fail_fast=True)

    def edit(self, if_match: str | None) -> Edit:
        rows = [row.with_value(row.value) for row in self.observations if row.value is not None]
        removed = {row.with_value(0).key for row in self.observations if row.value is None}
        for row in rows:
            if row.key in removed:
                raise InvalidInput(f"observations: {row.place} is both given and removed.")
        return Edit(rows, False, removed, expected_revisions(if_match), _unconfirmed(self.observations))


class StoredObservation(Extended):
    year: int
    date: dt.date | None
    age: str | None
    value: float
    se: float | None
    confirmed: bool = Field(default=False, description="Present, and true, if somebody has vouched for it.")


class StoredSeries(Record):
    name: str
    revision: int = Field(description="The revision in which the series last changed. It is also the `ETag`.")
    observations: list[StoredObservation]


def expected_revisions(if_match: str | None) -> range | list[int] | None:
    if if_match is None:
        return None
    if if_match.strip() == "*":
        return range(2**31)
    tags = (re.fullmatch(r'(?:W/)?"?([0-9]{1,10})"?', tag.strip()) for tag in if_match.split(","))
    return [int(tag[1]) for tag in tags if tag]


def read(connection: Connection, dataset: Dataset, name: str) -> Response:
    found = series.read_one(connection, dataset, name)
    ages = {age: age and str(age) for age in {row.age for row in found}}
    rows = [
        {"year": year, "date": date, "age": ages[age], "value": value, "se": se}
        | ({"confirmed": True} if confirmed else {})
        for year, value, age, se, date, confirmed in found
    ]
    revision = series.last_change(connection, dataset, name)
    stored = to_json({"name": name, "revision": revision, "observations": rows})
    return Response(stored, headers={"ETag": f'"{revision}"'}, media_type="application/json")


def export(connection: Connection, dataset: Dataset, name: str) -> Response:
    text = series_csv(name, series.read_one(connection, dataset, name))
    return Response(
        text, headers={"Content-Disposition": f'attachment; filename="{name}.csv"'}, media_type="text/csv"
    )


def write(
    connection: Connection, dataset: Dataset, name: str, edit: Edit, author: str | None, response: Response
) -> Change:
    (change,) = series.write(connection, dataset, {name: edit}, "api", author)
    response.headers["ETag"] = f'"{change.revision}"'
    return change


def delete(
    connection: Connection, dataset: Dataset, name: str, if_match: str | None, author: str | None
) -> None:
    series.read_one(connection, dataset, name)
    series.write(connection, dataset, {name: Edit((), True, (), expected_revisions(if_match))}, "api", author)
