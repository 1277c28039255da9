"""What a user may say about a file that the file does not say itself."""

from typing import Annotated, Literal, Protocol, Self, get_args

from pydantic import Field, field_validator

from salmoncast.domain.age import AGE_RULE_HELP, USUAL_AGE_RULE, AgeRule
from salmoncast.domain.measure import MEASURES_HELP, Measure
from salmoncast.domain.model import Options
from salmoncast.domain.series import SeriesName, Species

YearType = Literal["brood", "return"]
Unit = Literal["fish", "hundreds", "thousands", "millions"]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
AgeNotation = Literal["european", "gilbert_rich", "total", "ocean"]

FISH_PER: dict[Unit, int] = {"fish": 1, "hundreds": 100, "thousands": 1000, "millions": 1_000_000}
NO_CODES = "none"
"""For `missing`: every number is a real value."""


class KnownStock(Protocol):
    """What is stored of a stock that bears on reading its files."""

    @property
    def species(self) -> str | None: ...

    @property
    def age_rule(self) -> AgeRule: ...


STOCK_TRAITS = ("species", "age_rule")


class SharedOptions(Options):
    """What is said alike as a hint and in a mapping."""

    species: Species | None = Field(
        default=None,
        description="The species, where the file does not name it. It settles what ages are possible.",
    )
    measure: Measure | None = Field(
        default=None,
        description=f"What the file's returns count, whatever the file says: {MEASURES_HELP}",
    )
    age_notation: AgeNotation | None = Field(
        default=None,
        description="How to read ages that could be written in two ways: `32` as `european` 3.2 or as "
        "`gilbert_rich` 3(2), and `2` as a `total` age or as `ocean` years.",
    )
    freshwater_age: int | None = Field(
        default=None,
        ge=0,
        le=6,
        description="Winters in fresh water after emergence, for a file that gives only ocean ages.",
    )
    age_rule: AgeRule | None = Field(default=None, description=AGE_RULE_HELP)
    season_year: Literal["start", "end"] | None = Field(
        default=None,
        description="Whether a season that crosses New Year is named for the year of its start or its end.",
    )
    missing: list[Annotated[str, Field(min_length=1, max_length=40)]] = Field(
        default=[],
        max_length=20,
        description="What stands for an unknown value, such as `9999`, `-` or `0`, beside the codes that are "
        f"recognised. With `{NO_CODES}`, no number is taken for a code.",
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

    @field_validator("species", mode="before")
    @classmethod
    def _any_case(cls, species: object) -> object:
        return species.lower() if isinstance(species, str) else species


class ReadOptions(SharedOptions):
    """Hints for guessing how to read a file. Most files need none, and a refusal names the missing one."""

    select: str | None = Field(
        default=None,
        min_length=1,
        max_length=200,
        description="The stock, the sheet or the group of rows (such as `Natural`) to read from a file that "
        "holds several. Join the names of several columns with ` / `.",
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
        "`freshwater_age`, `ocean_age`, `stock`, `species`, `series`, `sum_over` (its rows are added up), "
        "`value`, `age_share`, `se`, `cv`, `total`, `ignore`, an age such as `1.3`, or the name of a series "
        "such as `returns`, `spawners` or `sst`.",
    )
    unit: Unit | None = Field(
        default=None,
        description="What counts of fish and their standard errors are written in. "
        "Covariates are never scaled.",
    )
    series: SeriesName | None = Field(
        default=None,
        description="The name for the file's one series of values, such as its daily counts. In an import "
        "of a covariate, which of the file's series to take.",
    )

    @property
    def hints(self) -> list[str]:
        """The names of those that are set. Those that describe the stock, and not the file, are none."""
        given = (name for name in ReadOptions.model_fields if getattr(self, name) not in (None, []))
        return [name for name in given if name not in STOCK_TRAITS]

    def for_stock(self, stock: KnownStock | None) -> Self:
        """With what is stored of a stock, unless the user has said otherwise."""
        if stock is None:
            return self
        species = stock.species if stock.species in get_args(Species) else None
        rule = None if stock.age_rule == USUAL_AGE_RULE else stock.age_rule
        return self.model_copy(update={"species": self.species or species, "age_rule": self.age_rule or rule})
