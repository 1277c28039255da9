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
    name: Text = Field(description="Such as `Open the fishery`.")
    threshold: Count = Field(description="The size to reach, in fish.")


class EscapementGoal(Options):
    """The spawners wanted: at least `lower`, and no more than `upper` where the goal is a range."""

    lower: Count = Field(description="In fish.")
    upper: Count | None = Field(default=None, description="In fish; null for a goal with no upper end.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.upper is not None and self.upper < self.lower:
            raise ValueError("the goal's `upper` is below its `lower`")
        return self

    def named_ends(self) -> list[tuple[str, float]]:
        upper = [] if self.upper is None else [("Upper end of the escapement goal", self.upper)]
        return [("Escapement goal", self.lower), *upper]


class Targets(Options):
    targets: list[Target] = Field(
        default=[], max_length=50, description="Named thresholds, answered in each of the stock's forecasts."
    )
    escapement_goal: EscapementGoal | None = Field(default=None, description="The default for harvest risk.")
    ages: Ages | None = Field(
        default=None,
        description="The ages that these numbers count. They are answered on those, whatever is forecast.",
    )

    @model_validator(mode="after")
    def _each_name_once(self) -> Self:
        names = [target.name for target in self.targets]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"target {repeated[0]!r} is given twice")
        return self
