"""A path or a data frame, as a table's bytes. Frames are known by their methods, not by their libraries."""

import csv
import io
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.tables import MAX_BYTES, ReadOptions


@runtime_checkable
class PandasFrame(Protocol):
    def to_csv(self, *args: Any, **kwargs: Any) -> Any: ...


@runtime_checkable
class PolarsFrame(Protocol):
    def write_csv(self, *args: Any, **kwargs: Any) -> Any: ...


Source = str | os.PathLike[str] | PandasFrame | PolarsFrame
_WHOLE_NUMBER = re.compile(r"-?\d+\.0")
_MIDNIGHT = re.compile(r"(?<=^\d{4}-\d\d-\d\d)[T ]00:00:00(\.0+)?([+-]\d\d:?\d\d)?$")


def path_of(source: object) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) else None


def content_of(source: Source | Mapping[Any, Any], hints: ReadOptions) -> tuple[bytes, ReadOptions]:
    """For the reader. A frame becomes CSV, so that every layout and check of a file applies to it too."""
    if path := path_of(source):
        try:
            with path.open("rb") as opened:
                return opened.read(MAX_BYTES + 1), hints
        except OSError as error:
            raise InvalidInput(f"{path} cannot be read: {error.strerror}.") from None
    written = {"encoding": "utf-8", "decimal": hints.decimal or "point"}
    return _tidied(_rows(source)), hints.model_copy(update=written)


def _rows(source: object) -> list[list[str]]:
    if isinstance(source, Mapping):
        by_year = all(str(when).isdigit() for when in source)
        values = ([str(when), "" if value is None else str(value)] for when, value in source.items())
        return [["year" if by_year else "date", "value"], *values]
    if isinstance(source, PolarsFrame):
        text = source.write_csv()
    elif isinstance(source, PandasFrame):
        text = _pandas_csv(source)
    else:
        raise InvalidInput(
            f"The data must be a path, or a pandas or Polars data frame, and not {type(source).__name__}."
        )
    return list(csv.reader(io.StringIO(text)))


def _pandas_csv(frame: Any) -> str:
    """The index is kept if it has a name or holds years or dates, but not if it only numbers the rows."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index, has_years = frame.index, any("year" in str(name).lower() for name in frame.columns)
    if index.nlevels == 1 and index.name is None and len(index) and not has_years:
        if index.dtype.kind == "M":
            frame = frame.rename_axis("date")
        elif index.dtype.kind in "iuf" and FIRST_YEAR <= index.min() <= index.max() <= LAST_YEAR:
            frame = frame.rename_axis("year")
    return str(frame.to_csv(index=any(name is not None for name in frame.index.names)))


def _tidied(rows: list[list[str]]) -> bytes:
    """One gap turns a column of whole numbers into floats, and total age 4 must not become European 4.0."""
    for column in range(len(rows[0]) if rows else 0):
        cells = [row for row in rows[1:] if column < len(row)]
        for row in cells:
            row[column] = "" if row[column].lower() == "nan" else _MIDNIGHT.sub("", row[column])
        if all(_WHOLE_NUMBER.fullmatch(row[column]) for row in cells if row[column]):
            for row in cells:
                row[column] = row[column].removesuffix(".0")
    output = io.StringIO()
    csv.writer(output).writerows(rows)
    return output.getvalue().encode(errors="replace")
