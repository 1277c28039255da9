"""The options of a regression with terms: its response, its errors and the broods that it fits."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from salmoncast.domain.history import Inputs
from salmoncast.domain.model import Options
from salmoncast.domain.results.workings import Response
from salmoncast.domain.series import SPAWNERS, Year
from salmoncast.domain.wording.words import listed
from salmoncast.fitting.linear.arima import fit_arima, fit_auto_arima
from salmoncast.fitting.linear.drift import fit_drift
from salmoncast.fitting.linear.sample import Errors, Fitted, Order, Sample, fit_least_squares
from salmoncast.models.regression.terms import Added, Terms, term_inputs

MOST_ARMA_COEFFICIENTS = 5
MOST_BROODS = 400
Point = Literal["median", "mean"]
ArimaOrder = Annotated[
    tuple[Annotated[int, Field(ge=0, le=MOST_ARMA_COEFFICIENTS)], ...], Field(min_length=3, max_length=3)
]


class Form(Options):
    terms: Terms | None = Field(
        default=None, description="The predictors, in place of `covariates`. The list may be empty."
    )
    response: Response = Field(
        default="log",
        description="What is fitted: the `log` of the return, its plain `count`, or `log_per_spawner`, which "
        "is ln(return / the brood's spawners).",
    )
    add: Added = Field(
        default=0, description="What to add to the return before its logarithm, and take off the forecast."
    )
    intercept: bool = Field(default=True, description="Whether the equation has a constant.")
    arima: Literal["auto"] | ArimaOrder | None = Field(
        default=None,
        description="ARIMA errors, as `[p, d, q]` with d of 0 or 1; or `auto` for a stepwise search by AICc.",
    )
    period: int | None = Field(
        default=None, ge=2, le=10, description="With `auto`, also try seasonal terms of this many years."
    )
    drift: tuple[Literal["intercept", "slopes"], ...] = Field(
        default=(), max_length=2, description="The coefficients that follow a random walk. Not with `arima`."
    )
    exclude_broods: tuple[Year, ...] = Field(
        default=(), max_length=MOST_BROODS, description="Brood years to leave out of the fit."
    )
    first_brood: Year | None = Field(default=None, description="The first brood year to fit.")
    point: Point = Field(
        default="median", description="`mean` adds half the variance to the log forecast and to its bounds."
    )

    @field_validator("arima", mode="wrap")
    @classmethod
    def _auto_or_an_order(cls, given: object, parse: Callable[[object], object]) -> object:
        try:
            return parse(given)
        except ValidationError:
            raise ValueError(
                f"Give `auto`, or an order such as [1, 0, 0]: three whole numbers up to "
                f"{MOST_ARMA_COEFFICIENTS}"
            ) from None

    @model_validator(mode="after")
    def _options_agree(self) -> Self:
        if isinstance(self.arima, tuple) and self.arima[1] > 1:
            raise ValueError("`arima` takes one difference at most, so its second number is 0 or 1")
        if isinstance(self.arima, tuple) and (size := self.arima[0] + self.arima[2]) > MOST_ARMA_COEFFICIENTS:
            raise ValueError(f"`arima` has {size} coefficients, over the limit of {MOST_ARMA_COEFFICIENTS}")
        if self.period and self.arima != "auto":
            raise ValueError("`period` is for the search for an order, so set `arima` to `auto`")
        if self.drift and self.arima:
            raise ValueError("give `drift` or `arima`, and not both")
        if "intercept" in self.drift and not self.intercept:
            raise ValueError("`drift` has the intercept drift, but `intercept` is false")
        if self.response == "count" and (self.add or self.point == "mean"):
            raise ValueError("`add` and a `point` of `mean` are for the log responses, and not for `count`")
        return self

    @property
    def by_age(self) -> bool:
        """Whether it is fitted to each age in turn, and not to their sum."""
        return self.follows_broods or any(term.needs_age for term in self.terms or ())

    @property
    def follows_broods(self) -> bool:
        return self.response == "log_per_spawner" or bool(self.exclude_broods or self.first_brood)

    @property
    def given_errors(self) -> Errors | None:
        if not isinstance(self.arima, tuple):
            return None
        p, d, q = self.arima
        return Errors(Order(p, q), d, 1)

    def form_inputs(self) -> Inputs:
        divisor = [SPAWNERS] if self.response == "log_per_spawner" else []
        return term_inputs(self.terms or ()) | Inputs(frozenset(divisor))

    def fit(self, sample: Sample, subject: str) -> Fitted:
        if self.arima == "auto":
            return fit_auto_arima(sample, self.intercept, self.period or 1, subject)
        if errors := self.given_errors:
            return fit_arima(sample, errors, self.intercept and not errors.differences, subject)
        slopes = range(self.intercept, self.intercept + sample.x.shape[1]) if "slopes" in self.drift else ()
        if moving := [0] * ("intercept" in self.drift) + list(slopes):
            return fit_drift(sample, self.intercept, moving, subject)
        return fit_least_squares(sample, self.intercept, subject)

    @property
    def remarks(self) -> list[str]:
        """Its options other than the terms, in words, where they are not the defaults."""
        response = {
            "log": "",
            "count": "a straight line in fish",
            "log_per_spawner": "of returns per spawner",
        }
        automatic = "automatic ARIMA errors" + (f" with a period of {self.period}" if self.period else "")
        given = f"ARIMA({','.join(map(str, self.arima or ()))}) errors"
        remarks = {
            response[self.response]: self.response != "log",
            f"{self.add:.10g} added to the return": self.add,
            "no intercept": not self.intercept,
            automatic if self.arima == "auto" else given: self.arima,
            f"drifting {listed(sorted(set(self.drift)))}": self.drift,
            f"from brood {self.first_brood}": self.first_brood,
            f"without {'broods' if len(self.exclude_broods) > 1 else 'brood'} "
            + listed([str(brood) for brood in self.exclude_broods]): self.exclude_broods,
            "the mean": self.point == "mean",
        }
        return [remark for remark, holds in remarks.items() if holds]
