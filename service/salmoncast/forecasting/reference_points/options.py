"""What a user can ask of a fit of reference points."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from salmoncast.domain.age import OLDEST
from salmoncast.domain.fishery.management import Ages
from salmoncast.domain.model import Options
from salmoncast.domain.results.result import DEFAULT_LEVELS
from salmoncast.domain.series import COUNTS, LARGEST_VALUE, RECRUITS, Year
from salmoncast.forecasting.options import MOST_YEARS, Probability

SERIES_READ = COUNTS | {RECRUITS}
CurveModel = Literal["brood_table", "state_space"]
Line = Literal["odd", "even"]
USUAL_AGE_SAMPLE = 100
USUAL_DRAWS, STATE_SPACE_DRAWS = 10_000, 4000


class SMaxPrior(Options):
    """A lognormal prior on the spawners that give the most recruits, as from a study of the habitat."""

    median: float = Field(ge=1, le=LARGEST_VALUE, description="In fish.")
    log_sd: float = Field(ge=0.01, le=10, description="The standard deviation of ln Smax.")


class ReferencePointOptions(Options):
    model: CurveModel = Field(
        default="brood_table",
        description="`brood_table` takes each brood's spawners and recruits as exact. `state_space` takes "
        "spawners, harvest and ages with their errors, and allows missing years.",
    )
    ar1: bool = Field(
        default=True, description="Whether a brood's good or bad luck carries over to the next."
    )
    bias_correction: bool = Field(
        default=True,
        description="Whether the points are those of the mean recruits, as in Alaska, or else of the median "
        "recruits, as on the Fraser.",
    )
    s_max_prior: SMaxPrior | None = Field(
        default=None, description="By default, beta's prior is nearly flat."
    )
    age_sample_size: float = Field(
        default=USUAL_AGE_SAMPLE,
        ge=1,
        le=10_000,
        description="For `state_space`: the effective number of fish that are aged in a year.",
    )
    ages: Ages | None = Field(
        default=None, description="The ages that count, where the spawners leave out jacks; default all."
    )
    return_age: int | None = Field(
        default=None,
        ge=1,
        le=OLDEST,
        description="Years from spawning to return, for a run without ages. Pink salmon default to 2.",
    )
    line: Line | None = Field(
        default=None, description="For pink salmon: fit only the odd years, or only the even ones."
    )
    first_brood: Year | None = Field(default=None, description="The first brood year to fit.")
    last_brood: Year | None = Field(default=None, description="The last brood year to fit.")
    exclude_broods: list[Year] = Field(
        default=[], max_length=MOST_YEARS, description="Brood years to leave off the curve."
    )
    exclude_years: list[Year] = Field(
        default=[], max_length=MOST_YEARS, description="Return years whose returns and harvest are not used."
    )
    levels: list[Probability] = Field(
        default=list(DEFAULT_LEVELS), max_length=10, description="Each interval's probability, such as 0.9."
    )
    draws: int = Field(
        default=USUAL_DRAWS,
        ge=100,
        le=40_000,
        description=f"Posterior draws to keep. For `state_space`, the default is {STATE_SPACE_DRAWS:,}.",
    )
    seed: int = Field(default=1, ge=0, le=2**53, description="The same seed gives the same numbers.")

    @model_validator(mode="before")
    @classmethod
    def _fewer_draws_of_the_slow_model(cls, given: Any) -> Any:
        slow = isinstance(given, dict) and given.get("model") == "state_space"
        return {"draws": STATE_SPACE_DRAWS} | given if slow else given

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.model != "state_space" and self.age_sample_size != USUAL_AGE_SAMPLE:
            raise ValueError("`age_sample_size` is for the model `state_space`")
        if self.first_brood and self.last_brood and self.last_brood < self.first_brood:
            raise ValueError("`last_brood` is before `first_brood`")
        return self
