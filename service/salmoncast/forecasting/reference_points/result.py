"""Reference points as users get them. These shapes are stored and served, so fields are only ever added."""

from typing import Literal

from pydantic import Field

from salmoncast.domain.fishery.management import EscapementGoal
from salmoncast.domain.results.records import MaybeNumber, Record, Warned
from salmoncast.domain.results.result import DataCheck, Provenance
from salmoncast.forecasting.reference_points.options import CurveModel

RecruitSource = Literal["stored", "summed", "estimated"]


class CredibleInterval(Record):
    """A central interval of the posterior, in the unit of its median."""

    level: float = Field(description="The probability that it holds, such as 0.8.")
    lower: float = Field(description="Its lower end.")
    upper: float = Field(description="Its upper end.")


class PosteriorSummary(Record):
    median: float = Field(description="The posterior median.")
    intervals: list[CredibleInterval] = Field(description="One for each level that was asked for.")


class ReferencePoints(Record):
    s_msy: PosteriorSummary = Field(description="The spawners that give the largest sustained yield.")
    u_msy: PosteriorSummary = Field(description="The share of the run that is then caught, from 0 to 1.")
    s_max: PosteriorSummary = Field(description="The spawners that give the most recruits.")
    s_eq: PosteriorSummary = Field(description="The spawners at which an unfished stock settles.")
    s_gen: PosteriorSummary = Field(
        description="The spawners from which an unfished stock reaches `s_msy` in one generation."
    )
    msy: PosteriorSummary = Field(description="The largest sustained yield, in fish a year.")


class CurveParameter(PosteriorSummary):
    name: str = Field(description="`log_alpha`, `beta` (per spawner), `sigma` or `phi`.")


class CurvePrior(Record):
    parameter: str = Field(description="`log_alpha`, `beta`, `s_max`, `sigma` or `phi`.")
    distribution: str = Field(description="The prior, in words.")
    width_kept: float = Field(
        description="The posterior's SD over the prior's. Near 1, the data have added little."
    )
    pull: float = Field(
        description="How far the estimate would move if this prior counted twice, in posterior SDs."
    )


class YieldProfile(Record):
    """The odds of a good yield, if the stock were held at each escapement year after year."""

    share: float = Field(description="The share of the largest sustained yield that counts as good.")
    spawners: list[float] = Field(description="The escapements, in fish.")
    optimal_yield: list[float] = Field(description="At each, the probability of at least that yield.")
    overfishing: list[float] = Field(
        description="At each, the probability of less than that yield for want of spawners."
    )


class GoalOdds(Record):
    """The profiles at one end of the stock's goal."""

    end: Literal["lower", "upper"] = Field(description="Which end of the goal.")
    spawners: float = Field(description="That end, in fish.")
    share: float = Field(description="The share of the largest sustained yield that counts as good.")
    optimal_yield: float = Field(description="The probability of at least that yield.")
    overfishing: float = Field(description="The probability of less than that yield for want of spawners.")


class CurvePoint(Record):
    spawners: float = Field(description="In fish.")
    recruits: float = Field(description="The posterior median of the curve there, in fish.")
    lower: float = Field(description="The curve's 5th percentile. Single broods scatter more widely.")
    upper: float = Field(description="Its 95th percentile.")


class FittedBrood(Record):
    year: int = Field(description="The brood year.")
    spawners: float = Field(description="In fish; a posterior median in the state-space model.")
    recruits: float = Field(description="The brood's returns at all ages; likewise.")
    residual: float = Field(description="ln(recruits / the median recruits of such spawners).")
    observed: bool = Field(
        description="False where the state-space model filled in its spawners or most of its returns."
    )


class ReferencePointResult(Warned):
    """Reference points inform an escapement goal. They never change the stock's."""

    model: CurveModel = Field(description="The model that was fitted.")
    bias_correction: bool = Field(description="Whether all is of the mean recruits, and not the median.")
    recruits: RecruitSource = Field(
        description="`stored` as the series `recruits`, `summed` from returns, or `estimated` by the model."
    )
    supported: bool = Field(
        description="False if the data cannot support these numbers, or the sampler failed. `warnings` says "
        "why."
    )
    points: ReferencePoints = Field(description="Each is worked out for every posterior draw.")
    parameters: list[CurveParameter] = Field(description="Of ln R = ln S + log_alpha - beta S + e.")
    profiles: list[YieldProfile] = Field(description="At 70, 80 and 90% of the largest sustained yield.")
    escapement_goal: EscapementGoal | None = Field(description="The stock's goal when the fit was asked for.")
    goal_odds: list[GoalOdds] = Field(description="The profiles at each end of that goal.")
    curve: list[CurvePoint] = Field(description="Expected recruits over a range of spawners, for a plot.")
    broods: list[FittedBrood] = Field(description="Those on the curve.")
    contrast: float = Field(description="The most spawners of an observed brood over the fewest.")
    priors: list[CurvePrior] = Field(description="The curve's priors, and how much each matters.")
    diagnostics: dict[str, int | MaybeNumber] = Field(
        description="Checks of the sampler. The effective sample sizes are those of `s_msy`."
    )
    checks: list[DataCheck] = Field(description="Possible slips in the data that was used.")
    provenance: Provenance = Field(description="What it takes to get the same numbers again.")
