"""What the Python functions return: the API's results, which can also show and save themselves."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Self, cast

from pydantic import PrivateAttr

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import ForecastResult
from salmoncast.evaluation.result import ComparisonResult, HindcastResult
from salmoncast.reports.plots.drawing import Plot
from salmoncast.reports.report import Report

_WRITERS: dict[str, Callable[[Report], bytes]] = {
    ".html": lambda report: report.html().encode(errors="replace"),
    ".htm": lambda report: report.html().encode(errors="replace"),
    ".docx": lambda report: report.docx(),
    ".xlsx": lambda report: report.xlsx(),
    ".csv": lambda report: report.csv(None),
}


def check_destination(path: Path, sources: list[Path]) -> None:
    """Raise what would stop a report from being saved there, before any work is done for it."""
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InvalidInput(f"{path} is the data file itself. Give the report another name.")
    if path.suffix.lower() not in _WRITERS:
        raise InvalidInput(
            f"A report cannot be saved as {path.name!r}. End its name in .html or .docx for the memo, or in "
            ".xlsx or .csv for its tables."
        )
    if not path.parent.is_dir():
        raise InvalidInput(f"The report cannot be written to {path}: there is no folder {path.parent}.")


class Shown(Record):
    _summary: Callable[..., str] = PrivateAttr()
    _report: Callable[[], Report] = PrivateAttr()
    _sources: list[Path] = PrivateAttr()

    @classmethod
    def _of(
        cls, result: Record, summary: Callable[..., str], report: Callable[[], Report], sources: list[Path]
    ) -> Self:
        shown = cls.model_construct(result.model_fields_set, **dict(result))
        shown._summary, shown._report, shown._sources = summary, report, sources
        return cast(Self, shown)

    def summary(self, flags: Mapping[str, str] | None = None) -> str:
        """The text that the command prints. The command gives its `flags`, to word the advice by."""
        return self._summary(flags=flags)

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """Every table by name, each as records."""
        return self._report().tables

    def records(self, table: str | None = None) -> list[dict[str, Any]]:
        """One table (by default the first) as a list of dicts, which pandas and Polars take as it is."""
        return self._report().rows(table)

    def plots(self) -> dict[str, Plot]:
        """Every plot by name."""
        return self._report().plots

    def plot(self, name: str | None = None) -> Plot:
        """One plot (by default the first). A notebook shows it, and `.image("png")` or "svg" gives bytes."""
        return self._report().plot(name)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the memo (.html or .docx), every table (.xlsx) or the first table (.csv)."""
        path = Path(path)
        check_destination(path, self._sources)
        content = _WRITERS[path.suffix.lower()](self._report())
        try:
            path.write_bytes(content)
        except OSError as error:
            raise InvalidInput(f"The report cannot be written to {path}: {error.strerror}.") from None

    def _repr_html_(self) -> str:
        return self._report().notebook()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.summary())

    def __eq__(self, other: object) -> bool:
        """By their figures, whenever and from wherever they were made."""
        return isinstance(other, Record) and dict(self) == dict(other)


class Forecast(Shown, ForecastResult):
    """A forecast, with the fields of the API's result."""


class Hindcast(Shown, HindcastResult):
    """A hindcast, with the fields of the API's result."""


class Comparison(Shown, ComparisonResult):
    """A comparison of models, with the fields of the API's result."""
