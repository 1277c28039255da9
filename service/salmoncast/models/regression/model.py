"""The regression model."""

from collections.abc import Callable, Sequence
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.wording.words import listed
from salmoncast.models.regression.fit import check_part, fit_part
from salmoncast.models.regression.form import Form
from salmoncast.models.regression.on_covariates import covariate_part
from salmoncast.models.shared.by_age import QuickModel, each_column
from salmoncast.models.shared.covariates import Covariates, covariate_inputs
from salmoncast.models.shared.part import Part, correlated_total
from salmoncast.models.shared.recency import current_ages, lapse_warnings


class _Named(QuickModel):
    """Puts these fields ahead of the form's."""

    name: Literal["regression"] = "regression"
    covariates: Covariates = Field(
        default=(), description="The predictors of a plain fit to the log of the total, each with its timing."
    )


class Regression(Form, _Named):
    """Assumes that the return follows its predictors, such as siblings, fry and ocean indices, as it has
    before. It misleads when that link has changed, or was found by trying many predictors.

    With `terms` it fits the equation that you write, by age where a term needs one, and takes the data as
    they are. With `covariates` it is a straight line through the log of the total, which guards itself
    against tiny counts and cycles. The other options are for `terms`.
    """

    title: ClassVar[str] = "regression"

    @model_validator(mode="after")
    def _one_kind_of_predictor(self) -> Self:
        if self.terms is not None and self.covariates:
            raise ValueError("give `terms` or `covariates`, and not both; a term can be of any series")
        if self.terms is None and not self.covariates:
            raise ValueError("give `terms`, or at least one of `covariates`")
        if self.terms is None and (options := [key for key in self._chosen if key in Form.model_fields]):
            raise ValueError(f"`{options[0]}` is an option of a regression with `terms`, not `covariates`")
        return self

    def inputs(self) -> Inputs:
        return covariate_inputs(self.covariates) | self.form_inputs()

    @property
    def slow_fits(self) -> int:
        return int(bool(self.arima or self.drift))

    @property
    def full_title(self) -> str:
        if self.terms is None:
            return f"covariate {super().full_title}"
        on = f"on {listed([term.words() for term in self.terms])}" if self.terms else "with no terms"
        return f"{self.title} {on}" + (f" ({'; '.join(self.remarks)})" if self.remarks else "")

    def check(self, history: History, year: int) -> None:
        if self.slow_fits:
            self.each_part(history, year, lambda age: check_part(self, history, year, age))
        else:
            super().check(history, year)

    def parts(self, history: History, year: int) -> list[Part]:
        if self.terms is None:
            return self.each_part(
                history, year, lambda age: covariate_part(self.covariates, history, year, age)
            )
        return self.each_part(history, year, lambda age: fit_part(self, history, year, age))

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        return correlated_total(year, parts, self.point)

    def each_part(self, history: History, year: int, part: Callable[[Age | None], Part]) -> list[Part]:
        if self.by_age:
            return each_column(history, year, part)
        only_age = history.ages[0] if len(history.ages) == 1 else None
        return [part(only_age).warn(*lapse_warnings(history, current_ages(history, year)))]
