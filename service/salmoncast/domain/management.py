"""The numbers that a stock is managed by."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from salmoncast.domain.age import AgeText
from salmoncast.domain.model import Options
from salmoncast.domain.series import LARGEST_VALUE

PRINTABLE = r"^[^\x00-\x1f\x7f]*$"
Text = Annotated[str, Field(min_length=1, max_length=200, pattern=PRINTABLE)]
Count = Annotated[float, Field(ge=0, le=LARGEST_VALUE)]
Ages = Annotated[list[AgeText], Field(min_length=1, max_length=60)]


class Target(Options):
    name: Text
    threshold: Count


class EscapementGoal(Options):
    """The spawners wanted: at least `lower`, and no more than `upper` where the goal is a range."""

    lower: Count
    upper: Count | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.upper is not None and self.upper < self.lower:
            raise ValueError("the goal's `upper` is below its `lower`")
        return self


class Targets(Options):
    targets: list[Target] = Field(
        default=[], max_length=50, description="Named thresholds, answered in each of the stock's forecasts."
    )
    escapement_goal: EscapementGoal | None = Field(default=None, description="The default for harvest risk.")
    ages: Ages | None = Field(
        default=None, description="The ages that these numbers count. A forecast of other ages says so."
    )

    @model_validator(mode="after")
    def _each_name_once(self) -> Self:
        names = [target.name for target in self.targets]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"target {repeated[0]!r} is given twice")
        return self

    def mismatch(self, ages: list[str]) -> list[str]:
        """A warning, if a forecast of `ages` counts other fish than these numbers do."""
        if self.ages is None or set(self.ages) == set(ages):
            return []
        counted = f"ages {', '.join(ages)}" if ages else "the whole run"
        return [
            f"The stock's targets and goal are for ages {', '.join(self.ages)}, but this forecast "
            f"counts {counted}."
        ]
