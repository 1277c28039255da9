"""How to read a file. Guessing proposes it, a user may correct it, and reading needs nothing else."""

import json
import re
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from salmoncast.domain.age import AgeText
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.model import Options
from salmoncast.domain.series import SeriesName, Year
from salmoncast.domain.wording.validation import validated
from salmoncast.tables.cells import column_at, letter
from salmoncast.tables.limits import MAX_COLUMNS, MAX_MAPPING_BYTES, MAX_ROWS
from salmoncast.tables.options import SharedOptions, Unit

MappedRole = Literal[
    "return_year", "brood_year", "year", "water_year", "date", "month", "day", "day_of_year",
    "age", "freshwater_age", "ocean_age", "stock", "species", "series", "sum_over", "heading",
    "returns", "spawners", "harvest", "recruits", "value", "age_share", "total", "se", "cv",
    "forecast_year", "ignore",
]  # fmt: skip
COUNT_ROLES = ("returns", "spawners", "harvest", "recruits")
VALUE_ROLES = (*COUNT_ROLES, "value")
Separator = Literal[",", ";", "\t", "|", " "]
TALLEST_HEADER = 20

Letters = Annotated[str, Field(pattern="^[A-Za-z]{1,3}$"), AfterValidator(str.upper)]
Source = Annotated[str, Field(pattern="^([A-Za-z]{1,3}|[1-9][0-9]{0,5})$"), AfterValidator(str.upper)]
"""A column's letters, or a row's number."""
CellName = Annotated[str, Field(pattern="^[A-Za-z]{1,3}[1-9][0-9]{0,5}$"), AfterValidator(str.upper)]
Month = Annotated[int, Field(ge=1, le=12)]
Words = Annotated[str, Field(max_length=300, pattern=r"^[^\x00]*$")]
_RANGE = re.compile("([A-Z]{1,3})([1-9][0-9]{0,5}):([A-Z]{1,3})([1-9][0-9]{0,5})?")
_NUMBERS = (*VALUE_ROLES, "age_share", "total")
_FITS: dict[str, tuple[str, ...]] = {
    "age": (*VALUE_ROLES, "age_share"),
    "series": _NUMBERS,
    "unit": (*_NUMBERS, "cv"),
    "of": ("se", "cv"),
    "year": VALUE_ROLES,
    "month": VALUE_ROLES,
    "labels": ("series",),
}
"""The roles that a field can go with."""
_ALWAYS_WRITTEN = ("sheet", "separator", "range", "header_rows", "orientation", "columns", "role")


class Area(NamedTuple):
    """A range, counted from zero. `right` and `bottom` are its last column and row."""

    left: int
    top: int
    right: int
    bottom: int | None = None

    @classmethod
    def parse(cls, text: str) -> "Area":
        if not (match := _RANGE.fullmatch(text.strip().upper())):
            raise ValueError("Write it as B3:E, or with a last row as B3:E40")
        bottom = int(match[4]) - 1 if match[4] else None
        area = cls(column_at(match[1]), int(match[2]) - 1, column_at(match[3]), bottom)
        if area.right < area.left or (bottom is not None and bottom < area.top):
            raise ValueError("It must run from its top left to its bottom right")
        if area.right >= MAX_COLUMNS:
            raise ValueError(f"It can reach no further than column {letter(MAX_COLUMNS - 1)}")
        return area

    def __str__(self) -> str:
        last = "" if self.bottom is None else self.bottom + 1
        return f"{letter(self.left)}{self.top + 1}:{letter(self.right)}{last}"

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)


class _Brief(Options):
    """Written without the fields that are at their defaults, so that a person can read and edit it."""

    @model_serializer(mode="wrap")
    def _briefly(self, write: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # With a return type, Pydantic would describe that type in the API reference, and not the fields.
        fields = type(self).model_fields
        return {
            name: value
            for name, value in write(self).items()
            if name in _ALWAYS_WRITTEN or value != fields[name].default
        }


class MappedColumn(_Brief):
    """What one column holds; or one row, in a table whose years run across."""

    column: Letters | None = Field(default=None, description="Its letters, as in a spreadsheet.")
    row: int | None = Field(
        default=None, ge=1, le=MAX_ROWS, description="In place of `column`, where the years run across."
    )
    role: MappedRole = Field(
        description="What it holds. Columns of the same series and age are added up. `value` is any series "
        "but the four counts, `total` checks the ages or is divided by each `age_share`, the rows that "
        "`sum_over` tells apart are added up, and `heading` names the rows where the years run across."
    )
    age: AgeText | None = Field(default=None, description="The age of all its fish, such as `1.3` or `4`.")
    unit: Unit | Literal["percent"] | None = Field(
        default=None, description="What its numbers are written in. `percent` is for shares and CVs."
    )
    series: SeriesName | None = Field(
        default=None,
        description="The series of a `value`, by default its heading; or of shares or a total, by default "
        "`returns`.",
    )
    of: Source | None = Field(
        default=None,
        description="For `se` and `cv`, the column or row of the values. By default, the nearest before it.",
    )
    year: Annotated[str, Field(max_length=40, coerce_numbers_to_str=True)] | None = Field(
        default=None, description="Where each year or season has a column of days: `2016` or `2022-23`."
    )
    month: Month | None = Field(default=None, description="Where each month has a column: 1 to 12.")
    per: Literal["brood_year", "return_year"] | None = Field(
        default=None, description="It has one value for each such year, repeated on the rows of its ages."
    )
    part: Words | None = Field(default=None, description="Its name among columns that are added up.")
    keep_as: SeriesName | None = Field(
        default=None, description="A series that also keeps its numbers, as they are written."
    )
    adds_up: bool = Field(
        default=False,
        description="Whether a `value` may be added over the rows of `sum_over`, as counts are.",
    )
    prelagged: bool = Field(default=False, description="Whether it is filed under the year that it predicts.")
    labels: dict[Words, Annotated[str, Field(max_length=64)]] = Field(
        default={},
        max_length=MAX_COLUMNS,
        description="For `series`, what each label stands for: a series, an age of the returns, or `ignore`.",
    )

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.column is None) == (self.row is None):
            raise ValueError("Give its `column`, or where the years run across, its `row`")
        for name, roles in _FITS.items():
            if getattr(self, name) and self.role not in (*roles, "ignore"):
                raise ValueError(f"The role `{self.role}` takes no `{name}`")
        if (
            self.unit
            and self.role != "ignore"
            and (self.unit == "percent") != (self.role in ("age_share", "cv"))
        ):
            raise ValueError(f"The role `{self.role}` cannot be in {self.unit}")
        return self

    @property
    def source(self) -> str:
        return self.column or str(self.row)


class Mapping(_Brief, SharedOptions):
    """Where a file's table is, and what each of its columns holds."""

    sheet: Words | None = Field(default=None, description="The sheet; null for a text file.")
    separator: Separator | None = Field(
        default=None, description="Between a text file's cells. A space stands for aligned text."
    )
    range: Annotated[str, Field(max_length=20), AfterValidator(lambda text: str(Area.parse(text)))] = Field(
        description="From the header's first cell, as in `B3:E`. Without a last row, it runs to the end of "
        "the table."
    )
    header_rows: int = Field(default=1, ge=0, le=TALLEST_HEADER, description="How many rows the header has.")
    orientation: Literal["down", "across"] = Field(
        default="down", description="Whether the years run down a column, or across the header's last row."
    )
    columns: list[MappedColumn] = Field(
        max_length=MAX_COLUMNS, description="The columns to read. One that is not listed is not read."
    )
    year: Year | CellName | None = Field(
        default=None, description="The year of the whole table, or the cell that holds it, such as `E1`."
    )
    month: Month | CellName | None = Field(
        default=None, description="The month of the whole table, or the cell that holds it."
    )
    select: Words | None = Field(
        default=None, description="The stock or group of rows to read. Join several names with ` / `."
    )
    stock: Words | None = Field(default=None, description="The stock's name, where no column gives it.")
    series: SeriesName | None = Field(default=None, description="For a covariate, which series to take.")
    convention: Literal["forecastr", "export"] | None = Field(
        default=None,
        description="With either, no run is worked out from catch and escapement. An `export` is taken word "
        "for word, with no number read as a code or as padding.",
    )
    headings: dict[Source, Annotated[str, Field(max_length=300 * TALLEST_HEADER)]] = Field(
        default={},
        max_length=2 * MAX_COLUMNS,
        description="The headings of the file that it was made for, to follow columns that move. Leave them "
        "out to read by position alone.",
    )
    title: Words | None = Field(
        default=None, description="The line above the table, to find it again among several on a sheet."
    )

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        area, seen = self.area, set()
        for one in self.columns:
            name = f"column {one.column}" if one.column else f"row {one.row}"
            if one.source in seen:
                raise ValueError(f"`columns` lists {name} twice")
            seen.add(one.source)
            if not self.across and (one.row or one.role == "heading"):
                raise ValueError(f"As it is listed, {name} needs the `orientation` to be `across`")
            if not (
                column_at(one.column) in area.columns
                if one.column
                else area.top < (one.row or 0) <= (area.bottom or MAX_ROWS) + 1
            ):
                raise ValueError(f"The range {area} does not reach {name}")
        if self.across and not self.header_rows:
            raise ValueError("Years that run across need a header row")
        return self

    @property
    def area(self) -> Area:
        return Area.parse(self.range)

    @property
    def across(self) -> bool:
        return self.orientation == "across"

    @property
    def used(self) -> list[MappedColumn]:
        return [one for one in self.columns if one.role != "ignore"]

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def as_text(self) -> str:
        """JSON for a mapping file, with a line for each field and each column."""
        fields = self.model_dump(mode="json")
        columns = ",\n".join(f"    {json.dumps(one, ensure_ascii=False)}" for one in fields.pop("columns"))
        lines = [f'  "{name}": {json.dumps(value, ensure_ascii=False)},' for name, value in fields.items()]
        return "\n".join(["{", *lines, '  "columns": [', columns, "  ]", "}", ""])


class _Sent(Options):
    mapping: Mapping


def parse_mapping(given: str | bytes | dict[str, Any]) -> Mapping:
    """From JSON. A refusal names the field, as in `mapping.columns[2].role`."""
    if not isinstance(given, dict):
        if len(given) > MAX_MAPPING_BYTES:
            raise InvalidInput(f"mapping: it is over the limit of {MAX_MAPPING_BYTES // 2**10} kB.")
        try:
            given = json.loads(given)
        except (ValueError, RecursionError) as error:
            raise InvalidInput(f"mapping: it is not JSON: {error}.") from None
    return validated(_Sent, {"mapping": given}).mapping
