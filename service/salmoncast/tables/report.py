"""What the reader made of a file."""

import datetime as dt
from dataclasses import dataclass, field, replace
from typing import Literal

from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.measure import MEASURES_HELP, Measure
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import RETURNS, Observation, Species
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.options import YearType

Format = Literal["csv", "tsv", "text", "xlsx", "xls", "ods"]
Layout = Literal["long", "wide", "annual", "forecastr", "daily", "daily_wide"]
MappingSource = Literal["guessed", "sent", "saved"]
Key = tuple[int, dt.date | None, Age | None]


class SeriesRead(Record):
    """One series found in the file."""

    name: str = Field(description="The name that it is stored under.")
    title: str | None = Field(description="Its heading, where it is named after one column.")
    count: int = Field(description="How many observations it has.")
    first_year: int = Field(description="Its first year: of return, of spawning, or of observation.")
    last_year: int = Field(description="Its last year.")
    ages: list[str] = Field(description="Youngest first; empty for a series without ages.")
    prelagged: bool = Field(
        description="Whether it is filed under the return year that it predicts, as ForecastR's `Cov_` and "
        "`Pred_` columns are. Models read such a series with covariate timing `prelagged`."
    )


class ColumnRead(Record):
    """One column that was used."""

    heading: str = Field(description="As the file has it; the rows of a tall header are joined by spaces.")
    read_as: str = Field(description="Its meaning, such as `brood_year`, `spawners` or `returns, age 1.3`.")


class ReadReport(Record):
    """What was read from a file, and what was not."""

    format: Format = Field(description="Found from the content, not the name. `text` is aligned with spaces.")
    sheet: str | None = Field(description="The sheet that was read; null for a text file.")
    layout: Layout = Field(
        description="`long` has a row for each year and age (or series), `wide` a column for each age, "
        "`annual` a row for each year and no ages, `daily` a row for each date, and `daily_wide` a column "
        "for each year (or month)."
    )
    year_type: YearType | None = Field(
        description="How the file's years were taken; null where it makes no difference."
    )
    stock: str | None = Field(description="The stock, where the file names it.")
    species: Species | None = Field(description="The species, where the file names it.")
    measure: Measure | None = Field(
        description=f"What its returns count, where the file or the `measure` option says: {MEASURES_HELP}"
    )
    forecast_year: int | None = Field(description="The year to forecast, where the file states it.")
    series: list[SeriesRead] = Field(description="The series that were read.")
    columns: list[ColumnRead] = Field(description="The columns that were used, from left to right.")
    ignored: list[str] = Field(description="The sheets, rows and columns that were left out, and why.")
    warnings: list[str] = Field(
        description="What was summed, multiplied, shifted or read as unknown, and what else to check."
    )
    mapping: Mapping = Field(
        description="How it was read. Sent back as JSON in the form field `mapping`, it reads the file with "
        "no guessing and no other option."
    )
    mapping_source: MappingSource = Field(
        description="Whether the mapping was guessed, came with the request, or was saved with the stock."
    )

    @property
    def titles(self) -> dict[str, str]:
        """The user's own spelling of each series that has one."""
        return {one.name: one.title for one in self.series if one.title}


@dataclass(frozen=True)
class Reading:
    """Checked observations by series name, and the account of how they were read."""

    series: dict[str, list[Observation]]
    report: ReadReport
    blanks: dict[str, frozenset[Key]] = field(default_factory=dict)
    """By series, the places for which the file has a cell but no value."""
    derived: bool = False
    """Whether its returns were worked out from its other series, and are not in the file itself."""
    joined: tuple[Mapping, ...] = ()
    """The mappings of further sheets or files that were joined to it."""
    file_name: str | None = None
    lacks_counts: str | None = None
    """If it has no yearly counts: a sentence that says so, and names the columns that might be one."""

    def warning(self, text: str) -> "Reading":
        return replace(
            self, report=self.report.model_copy(update={"warnings": [*self.report.warnings, text]})
        )

    def without_returns(self) -> "Reading":
        summaries = [one for one in self.report.series if one.name != RETURNS]
        changes = {"series": summaries, "measure": None}
        return replace(
            self,
            series={name: rows for name, rows in self.series.items() if name != RETURNS},
            report=self.report.model_copy(update=changes),
            blanks={name: keys for name, keys in self.blanks.items() if name != RETURNS},
            derived=False,
        )

    def joined_with(self, other: "Reading") -> "Reading":
        """One stock's series from two sheets or files."""
        mine, theirs = self.report, other.report
        lists = ("series", "columns", "ignored", "warnings")
        joined = {name: getattr(mine, name) + getattr(theirs, name) for name in lists}
        stated = {"species": mine.species or theirs.species, "measure": mine.measure or theirs.measure}
        report = mine.model_copy(update=joined | stated)
        return replace(
            self,
            series=self.series | other.series,
            report=report,
            blanks=self.blanks | other.blanks,
            derived=self.derived or other.derived,
            joined=(*self.joined, theirs.mapping, *other.joined),
        )
