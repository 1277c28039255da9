"""What a user can ask of a stock's data, whether it is stored or in a file."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from salmoncast.domain.fishery.management import Ages, Count, RuleOptions
from salmoncast.domain.model import Model, Options
from salmoncast.domain.results.result import DEFAULT_LEVELS, DEFAULT_QUANTILES
from salmoncast.domain.results.workings import Odds
from salmoncast.domain.series import Year
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import RankBy, Scheme
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.registry import AnyModel
from salmoncast.models.shared.covariates import Covariates
from salmoncast.models.sibling.linear import ColumbiaModels

MOST_YEARS = 400
MOST_COMPARED = 40
Probability = Annotated[float, Field(gt=0, lt=1, ge=1e-6, le=1 - 1e-6)]


class DataChoice(Options):
    """Which of a stock's returns are used, and where the odds come from."""

    ages: Ages | None = Field(default=None, description="The ages to add up; default all.")
    first_year: Year | None = Field(
        default=None, description="The first year of returns to use; default all."
    )
    exclude_years: list[Year] = Field(
        default=[], max_length=MOST_YEARS, description="Return years to leave out of every fit."
    )
    odds: Odds = Field(
        default="model",
        description="`record` keeps the model's point, and takes its intervals and odds from the errors "
        "that it has made on this stock. With `inseason`, it is the prior that gets them.",
    )


class Method(DataChoice):
    """How a stock is forecast: a model, and the returns that it uses."""

    model: AnyModel = Field(default_factory=Ensemble, description="By default, `ensemble`.")

    @property
    def methods(self) -> list[Model]:
        return [self.model]


class _Common(DataChoice):
    levels: list[Probability] = Field(
        default=list(DEFAULT_LEVELS), max_length=10, description="Each interval's probability, such as 0.9."
    )
    seed: int = Field(default=1, ge=0, le=2**53, description="The same seed gives the same numbers.")


class _ComingYear(_Common):
    year: Year | None = Field(
        default=None,
        description="By default, the year after the last return; for pink salmon of one line, its next year.",
    )
    thresholds: list[Count] = Field(
        default=[], max_length=200, description="Sizes to give the odds of, in fish."
    )


class ForecastOptions(RuleOptions, Method, _ComingYear):
    quantiles: list[Probability] = Field(
        default=list(DEFAULT_QUANTILES), max_length=200, description="Probabilities to give the sizes at."
    )


class ComparisonOptions(_ComingYear):
    models: list[AnyModel] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_COMPARED,
        description="By default, each that the data allows.",
    )
    covariates: Covariates = Field(
        default=(), description="Each default model that takes covariates is tried with these too."
    )
    also: AnyModel | None = Field(
        default=None, description="A model to try beside the default ones. By default, the stock's method."
    )
    rank_by: Literal["mean_abs_log_error", "mape", "mae"] = Field(
        default="mean_abs_log_error", description="The score that sets the ranks."
    )

    @property
    def methods(self) -> list[Model]:
        """Those that the request names."""
        return list(self.models or filter(None, [self.also]))

    @model_validator(mode="after")
    def _covariates_go_with_the_default_models(self) -> Self:
        if self.models and self.covariates:
            raise ValueError("with `models`, give covariates to the models that should use them")
        return self


class HindcastOptions(_Common):
    models: list[AnyModel] | None = Field(
        default=None, min_length=1, max_length=100, description="By default, `ensemble` and `naive`."
    )
    columbia: ColumbiaModels | None = Field(default=None, description="Adds M1 to M16, after `models`.")
    scheme: Scheme = Field(
        default="expanding",
        description="Fit each year on all earlier years, on a `window` of them, or on all others.",
    )
    windows: list[Annotated[int, Field(ge=3, le=200)]] = Field(
        default=[], max_length=100, description="Their lengths in years, for scheme `window`."
    )
    years: list[Year] | None = Field(
        default=None, min_length=1, max_length=MOST_YEARS, description="By default, all that can be scored."
    )
    rank_by: RankBy = Field(default="mean_abs_log_error", description="The score that sets the ranks.")

    @model_validator(mode="after")
    def _windows_go_with_their_scheme(self) -> Self:
        if (self.scheme == "window") != bool(self.windows):
            raise ValueError("give `windows` with `scheme: window`, and only then")
        if len(set(self.windows)) < len(self.windows):
            raise ValueError("`windows` has the same length twice")
        return self

    @property
    def labelled(self) -> list[tuple[str, Model]]:
        given = self.models or ([] if self.columbia else [Ensemble(), Naive()])
        return [*((m.label, m) for m in given), *(self.columbia.expand().items() if self.columbia else ())]

    @property
    def methods(self) -> list[Model]:
        return [model for _, model in self.labelled]

    @property
    def plan(self) -> Plan:
        return Plan(
            self.scheme,
            self.windows,
            self.years,
            self.ages,
            self.first_year,
            self.levels,
            self.rank_by,
            self.seed,
        )
