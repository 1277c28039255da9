"""What a user can ask of a stock's data, whether it is stored or in a file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from salmoncast.domain.history import Origin
from salmoncast.domain.management import Ages, Count
from salmoncast.domain.model import Model, Options
from salmoncast.domain.result import DEFAULT_LEVELS, DEFAULT_QUANTILES
from salmoncast.domain.series import Year
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import RankBy, Scheme
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.registry import AnyModel
from salmoncast.models.sibling.linear import ColumbiaModels

Probability = Annotated[float, Field(gt=0, lt=1, ge=1e-6, le=1 - 1e-6)]


class _Common(Options):
    ages: Ages | None = Field(default=None, description="The ages to add up; default all.")
    first_year: Year | None = Field(
        default=None, description="The first year of returns to use; default all."
    )
    levels: list[Probability] = Field(
        default=list(DEFAULT_LEVELS), max_length=10, description="Of the central intervals, such as 0.9."
    )
    seed: int = Field(default=1, ge=0, le=2**53)


class ForecastOptions(_Common):
    year: Year | None = Field(default=None, description="By default, the year after the last return.")
    model: AnyModel = Field(default_factory=Ensemble, description="By default, `ensemble`.")
    quantiles: list[Probability] = Field(default=list(DEFAULT_QUANTILES), max_length=200)
    thresholds: list[Count] = Field(default=[], max_length=200, description="Run sizes to give the odds of.")

    @property
    def methods(self) -> list[Model]:
        return [self.model]

    def origin(self, last_year: int) -> Origin:
        return Origin(self.year or last_year + 1, self.first_year)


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
        default=None, min_length=1, max_length=400, description="By default, all that can be scored."
    )
    rank_by: RankBy = "mean_abs_log_error"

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
