"""A path or a data frame, as a table's bytes. Frames are known by their methods, not by their libraries."""

import csv
import io
import os
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.domain.wording.validation import validated
from salmoncast.tables import MAX_BYTES, Purpose, Reading, ReadOptions, parse_mapping, read_table, view_sheet
from salmoncast.tables import Mapping as FileMapping
from salmoncast.tables.spelling.words import FISH


@runtime_checkable
class PandasFrame(Protocol):
    def to_csv(self, *args: Any, **kwargs: Any) -> Any: ...


@runtime_checkable
class PolarsFrame(Protocol):
    def write_csv(self, *args: Any, **kwargs: Any) -> Any: ...


Source = str | os.PathLike[str] | PandasFrame | PolarsFrame
MappingSource = str | os.PathLike[str] | Mapping[str, Any] | FileMapping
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


def mapping_of(given: MappingSource | None) -> FileMapping | None:
    if given is None or isinstance(given, FileMapping):
        return given
    if path := path_of(given):
        return parse_mapping(content_of(path, ReadOptions())[0])
    if isinstance(given, Mapping):
        return parse_mapping(dict(given))
    raise InvalidInput(
        f"mapping: give the path of a mapping file, or a dict, and not {type(given).__name__}."
    )


def write_mapping(mapping: FileMapping, destination: object, sources: Sequence[Path]) -> None:
    path = path_of(destination)
    if path is None or path.suffix.lower() != ".json":
        raise InvalidInput("write_mapping: give the path of a file whose name ends in .json.")
    if path.exists() and any(path.samefile(source) for source in sources):
        raise InvalidInput(f"write_mapping: {path} is the data file itself. Give the mapping another name.")
    try:
        path.write_text(mapping.as_text(), encoding="utf-8")
    except OSError as error:
        raise InvalidInput(f"The mapping cannot be written to {path}: {error.strerror}.") from None


@contextmanager
def drafting(
    destination: object, content: bytes, hints: ReadOptions, sources: Sequence[Path], covariate: bool = False
) -> Iterator[None]:
    """If the guess fails, as much of it as there is gets written, for the user to finish."""
    try:
        yield
    except InvalidInput as error:
        if destination is None:
            raise
        draft = view_sheet(content, hints, None, [], "covariate" if covariate else "stock").mapping
        write_mapping(draft, destination, sources)
        error.args = (f"{error} A draft is in {destination}, to finish and give as `mapping`.",)
        raise


def read_file(source: Source, options: dict[str, Any], purpose: Purpose) -> tuple[Reading, ReadOptions]:
    """One stock, and the hints for it. Every option that is about reading is taken out of `options`."""
    named = {name: options.pop(name) for name in ReadOptions.model_fields if name in options}
    hints, mapping = validated(ReadOptions, named), mapping_of(options.pop("mapping", None))
    destination, paths = options.pop("write_mapping", None), list(filter(None, [path_of(source)]))
    content, written = content_of(source, hints)
    with drafting(None if mapping else destination, content, written, paths):
        reading = read_table(content, written, mapping, purpose=purpose)
    if destination is not None:
        write_mapping(reading.report.mapping, destination, paths)
    return reading, hints


def require_counts(reading: Reading, others: Collection[str], options: Mapping[str, Any]) -> None:
    """Without yearly counts there is nothing to forecast, unless a model names a target of its own."""
    models = options.get("models") or options.get("model")
    aimed = any(
        isinstance(model, Mapping) and "target" in model
        for model in (models if isinstance(models, list | tuple) else [models])
    )
    if reading.lacks_counts and not aimed and FISH.isdisjoint({*reading.series, *others}):
        raise InvalidInput(reading.lacks_counts)
