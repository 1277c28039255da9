"""What a user may say about a file that the file does not say itself."""

from typing import Annotated, Literal

from pydantic import Field

from salmoncast.domain.measure import MEASURES_HELP, Measure
from salmoncast.domain.model import Options
from salmoncast.domain.series import SeriesName

YearType = Literal["brood", "return"]
Unit = Literal["fish", "hundreds", "thousands", "millions"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]

FISH_PER: dict[Unit, int] = {"fish": 1, "hundreds": 100, "thousands": 1000, "millions": 1_000_000}


class ReadOptions(Options):
    """Hints for reading a file. Most files need none, and a refusal names the one that is missing."""

    select: str | None = Field(
        default=None,
        min_length=1,
        max_length=200,
        description="The stock, or the sheet, to read from a file that holds several.",
    )
    sheet: str | None = Field(
        default=None,
        min_length=1,
        max_length=200,
        description="The sheet to read, when `select` is needed for a stock within it.",
    )
    year_type: YearType | None = Field(
        default=None,
        description="Whether a column headed only `Year` holds brood years or return years.",
    )
    columns: list[Annotated[str, Field(min_length=3, max_length=300)]] = Field(
        default=[],
        max_length=200,
        description="What columns hold, each as `heading=role`; `#C` stands for the heading of column C. "
        "Roles: `year`, `brood_year`, `return_year`, `date`, `month`, `day`, `day_of_year`, `age`, "
        "`freshwater_age`, "
        "`ocean_age`, `stock`, `species`, `series`, `value`, `se`, `cv`, `total`, `ignore`, an age "
        "such as `1.3`, "
        "or the name of a series such as `returns`, `spawners` or `sst`.",
    )
    unit: Unit | None = Field(
        default=None,
        description="What counts of fish and their standard errors are written in. "
        "Covariates are never scaled.",
    )
    series: SeriesName | None = Field(
        default=None,
        description="The name for the file's one series of values, such as its daily counts.",
    )
    measure: Measure | None = Field(
        default=None,
        description=f"What the file's returns count, where it does not say so itself: {MEASURES_HELP}",
    )
    encoding: str | None = Field(
        default=None,
        min_length=1,
        max_length=40,
        description="The encoding of a text file, such as `cp1252`. Detected by default.",
    )
    decimal: DecimalMark | None = Field(
        default=None,
        description="The decimal mark, for a file whose numbers (`1.234`) can be read either way.",
    )
    date_order: DateOrder | None = Field(
        default=None,
        description="The order of day, month and year, for a file whose dates (`06/07/2024`) can be read "
        "either way.",
    )
