"""The numbers that a stock is managed by."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from salmoncast.domain.age import AgeText
from salmoncast.domain.model import Options
from salmoncast.domain.series import LARGEST_VALUE

PRINTABLE = r"^[^\x00-\x1f\x7f]*$"
Text = Annotated[str, Field(min_length=1, max_length=200, pattern=PRINTABLE)]
Count = Annotated[float, Field(ge=0, le=LARGEST_VALUE)]
Ages = Annotated[list[AgeText], Field(min_length=1, max_length=60)]
Rate = Annotated[float, Field(ge=0, le=1)]
CatchCv = Annotated[float, Field(ge=0, le=2)]
LossRate = Annotated[float, Field(ge=0, le=0.99)]
CATCH_CV_HELP = "The error in hitting a planned catch or rate: its SD over its mean."
LOSS_RATE_HELP = "The share of uncaught fish that die before they spawn."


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


def _absent(value: object) -> bool:
    return value is None


class Tier(Options):
    """What may be caught from a run of this size or more: give `harvest_rate`, `escapement` or `catch`."""

    model_config = ConfigDict(serialize_by_alias=True)

    name: Text = Field(description="Such as `Cautious`.")
    start: Count = Field(alias="from", description="The smallest run in this tier. The first tier's is 0.")
    harvest_rate: Rate | None = Field(
        default=None, exclude_if=_absent, description="The share of the run that may be caught, from 0 to 1."
    )
    harvest_rate_at_top: Rate | None = Field(
        default=None,
        exclude_if=_absent,
        description="The rate rises in a straight line from `harvest_rate` to this, at the next `from`.",
    )
    escapement: Count | None = Field(
        default=None, exclude_if=_absent, description="The fish to leave. The rest may be caught."
    )
    catch: Count | None = Field(default=None, exclude_if=_absent, description="A fixed catch, in fish.")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if [self.harvest_rate, self.escapement, self.catch].count(None) != 2:
            raise ValueError(f"tier {self.name!r} must give one of `harvest_rate`, `escapement` and `catch`")
        if self.harvest_rate_at_top is not None:
            if self.harvest_rate is None:
                raise ValueError(f"tier {self.name!r} needs `harvest_rate` for its rate to rise from")
            if self.harvest_rate_at_top < self.harvest_rate:
                raise ValueError(f"the rate at the top of tier {self.name!r} is below the rate at its start")
        return self


class Targets(Options):
    targets: list[Target] = Field(
        default=[], max_length=50, description="Named thresholds, answered in each of the stock's forecasts."
    )
    escapement_goal: EscapementGoal | None = Field(default=None, description="The default for harvest risk.")
    ages: Ages | None = Field(
        default=None,
        description="The ages that these numbers count. They are answered on those, whatever is forecast.",
    )
    rule: list[Tier] | None = Field(
        default=None,
        max_length=20,
        description="The harvest rule, from the smallest runs up. A run is in the last tier whose `from` is "
        "at or below it.",
    )
    catch_cv: CatchCv = Field(default=0, description=CATCH_CV_HELP)
    loss_rate: LossRate = Field(default=0, description=LOSS_RATE_HELP)

    @field_validator("rule")
    @classmethod
    def _every_run_in_one_tier(cls, tiers: list[Tier] | None) -> list[Tier] | None:
        if not tiers:
            return None
        for lower, upper in pairwise(tiers):
            if upper.start == lower.start:
                raise ValueError(
                    f"tiers {lower.name!r} and {upper.name!r} overlap, since both start at {lower.start:,.0f}"
                )
            if upper.start < lower.start:
                raise ValueError(
                    f"the tiers are out of order: {upper.name!r} starts at {upper.start:,.0f}, below "
                    f"{lower.name!r} at {lower.start:,.0f}. List them from the smallest runs up"
                )
        if tiers[0].start:
            raise ValueError(
                f"no tier holds a run under {tiers[0].start:,.0f}. Start the first tier at 0, or put one "
                "before it, such as a harvest rate of 0"
            )
        if tiers[-1].harvest_rate_at_top is not None:
            raise ValueError(
                f"the rate of the last tier, {tiers[-1].name!r}, cannot rise, since it has no top. Add a "
                "tier above it"
            )
        _refuse_repeats("tier", [tier.name for tier in tiers])
        return tiers

    @model_validator(mode="after")
    def _each_name_once(self) -> Self:
        _refuse_repeats("target", [target.name for target in self.targets])
        return self


class RuleOptions(Options):
    """What a forecast may ask of its stock's harvest rule."""

    rule_at: list[Count] = Field(
        default=[], max_length=200, description="Runs to apply the stock's harvest rule to, in fish."
    )
    catch_cv: CatchCv | None = Field(
        default=None, description=f"For the rule's risk; default the stock's. {CATCH_CV_HELP}"
    )
    loss_rate: LossRate | None = Field(
        default=None, description=f"For the rule's risk; default the stock's. {LOSS_RATE_HELP}"
    )

    @property
    def asks_of_rule(self) -> bool:
        return bool(self.rule_at) or self.catch_cv is not None or self.loss_rate is not None

    def over(self, targets: Targets) -> Targets:
        """The targets, with the error and the losses that are asked for here."""
        return targets.model_copy(
            update=self.model_dump(include={"catch_cv", "loss_rate"}, exclude_none=True)
        )


def _refuse_repeats(kind: str, names: list[str]) -> None:
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{kind} {repeated[0]!r} is given twice")
