"""The two calculations behind the troll fishery's series (Chinook Technical Committee 1997)."""

from collections import defaultdict
from typing import Annotated, NotRequired, Self

from pydantic import Field, model_validator, with_config
from typing_extensions import TypedDict

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.fishery.management import Count, Text
from salmoncast.domain.model import Options
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import Year

Share = Annotated[float, Field(ge=0, le=1)]


# A dictionary, since 100,000 models would be slow to make.
@with_config(Options.model_config)
class Cohort(TypedDict):
    year: Annotated[Year, Field(description="The year of the fishery.")]
    stock: Annotated[Text, Field(description="Any name for the stock. It need not be a stored one.")]
    age: Annotated[Text, Field(description="Any name for the age class, such as `4`.")]
    cohort: Annotated[Count, Field(description="Fish alive before the fishery.")]
    exploitation_rate: Annotated[
        Share, Field(description="The share of this stock and age that the fishery took in the base period.")
    ]
    not_vulnerable: NotRequired[
        Annotated[Share, Field(default=0, description="The share under the size limit, from 0 to 1.")]
    ]


class IndexYear(Record):
    year: int = Field(description="The year of the fishery.")
    catch: float = Field(description="The catch that base-period exploitation rates would give, in fish.")
    index: float = Field(description="The ratio of that catch to its mean in the base years.")


class AbundanceIndex(Options):
    """Each year's catch at base-period rates, over its mean in the base period."""

    cohorts: list[Cohort] = Field(
        min_length=1, max_length=100_000, description="One row for each year, stock and age."
    )
    base_years: list[Year] = Field(
        default=[1979, 1980, 1981, 1982],
        min_length=1,
        max_length=100,
        description="The years whose mean catch is an index of 1.",
    )

    @model_validator(mode="after")
    def _each_cohort_once(self) -> Self:
        seen = set()
        for row in self.cohorts:
            key = row["year"], row["stock"], row["age"]
            if key in seen:
                raise ValueError(f"stock {row['stock']!r}, age {row['age']!r} appears twice in {row['year']}")
            seen.add(key)
        return self

    def years(self) -> list[IndexYear]:
        catch: dict[int, float] = defaultdict(float)
        for row in self.cohorts:
            catch[row["year"]] += row["cohort"] * row["exploitation_rate"] * (1 - row["not_vulnerable"])
        base_years = set(self.base_years)
        if missing := sorted(base_years - set(catch)):
            raise InvalidInput(f"base_years: there are no cohorts for {', '.join(map(str, missing))}.")
        base = sum(catch[year] for year in base_years) / len(base_years)
        if base < 1e-9:
            raise InvalidInput("base_years: their catch is zero, so nothing can be measured against it.")
        return [
            IndexYear(year=year, catch=value, index=value / base) for year, value in sorted(catch.items())
        ]


class Pts(Options):
    """The power troll statistic: catch per permit in the first five days, without Alaska hatchery fish."""

    catch: Count = Field(description="Chinook landed by power trollers in the first five days.")
    hatchery_share: Share = Field(default=0, description="The share of them from Alaska hatcheries.")
    permits: int = Field(ge=1, le=10**9, description="Permits with landings in those days.")

    def value(self) -> float:
        return self.catch * (1 - self.hatchery_share) / self.permits
