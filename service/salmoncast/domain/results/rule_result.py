"""A harvest rule's answer. These shapes are stored and served, so fields are only ever added."""

from pydantic import ConfigDict, Field

from salmoncast.domain.results.records import Record


class Allowance(Record):
    """What the rule allows from a run that is known."""

    run: float = Field(description="In fish.")
    tier: str = Field(description="The name of the tier that holds this run.")
    catch: float = Field(description="The allowed catch, in fish.")
    escapement: float = Field(description="The rest of the run, before any losses on the way.")
    harvest_rate: float = Field(description="The catch as a share of the run.")


class QuantileAllowance(Allowance):
    p: float = Field(description="The probability of this run or less.")


class TierOdds(Record):
    """A tier as it stood when the forecast was made, and its odds."""

    model_config = ConfigDict(serialize_by_alias=True)

    name: str = Field(description="As in the stock's rule.")
    probability: float = Field(description="That the run falls in this tier.")
    start: float = Field(alias="from", description="The smallest run in it.")
    harvest_rate: float | None = Field(default=None, description="Its rate, if it gives one.")
    harvest_rate_at_top: float | None = Field(default=None, description="What that rate rises to.")
    escapement: float | None = Field(default=None, description="Its fixed escapement, if it gives one.")
    catch: float | None = Field(default=None, description="Its fixed catch, if it gives one.")


class RuleResult(Record):
    """The stock's harvest rule, applied to the forecast of the ages that its goal counts."""

    ages: list[str] | None = Field(description="Those ages, where they are not the forecast's.")
    at_point: Allowance = Field(description="At the forecast's point.")
    at_quantiles: list[QuantileAllowance] = Field(description="At each of the forecast's quantiles.")
    at: list[Allowance] = Field(description="At each run in the request's `rule_at`.")
    tiers: list[TierOdds] = Field(description="From the smallest runs up.")
    catch_left: float | None = Field(
        description="In season: the catch at the point, less the catch to date. Null where that is not known."
    )
    goal: float | None = Field(description="The lower end of the escapement goal; null if there is none.")
    catch_cv: float = Field(description="The error that was assumed in the catch: its SD over its mean.")
    loss_rate: float = Field(description="The share of uncaught fish that were assumed to die unspawned.")
    risk: float | None = Field(
        description="The probability of missing the goal, if the catch at the point is taken whatever the "
        "run proves to be."
    )
    risk_without_catch: float | None = Field(description="The same if nothing more is caught.")
