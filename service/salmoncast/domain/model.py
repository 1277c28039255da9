"""The contract between a model and everything that runs one."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import ConfigDict, Field

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.series import RETURNS, SeriesName
from salmoncast.domain.validation import FailsFast

Outcome = Forecast | SalmoncastError


class Options(FailsFast):
    """Anything a user sends: immutable, with no unknown fields and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Model(Options):
    """A forecasting method with its options. A subclass's docstring is its OpenAPI entry."""

    name: str
    target: SeriesName = Field(default=RETURNS, description="The series to forecast.")

    @abstractmethod
    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        """Forecast `year` from a history that is already cut, or raise a `SalmoncastError`."""

    def inputs(self) -> Inputs:
        """The series that the model reads besides its target."""
        return Inputs()

    def settled(self, history: History, year: int | None) -> tuple[Self, int | None]:
        """The model with any option that comes from the data filled in, and the year that it is for.

        `history` is aimed but not cut, and `year` is None where the user gave none. A job stores what this
        returns, so that it can be repeated.
        """
        return self, year

    def check(self, history: History, year: int) -> None:
        """Raise whatever refusal can be found without fitting. This runs on the request path."""

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> Sequence[Outcome] | None:
        """Optionally, forecast many origins in one pass; None leaves them to `forecast`.

        The history is cut at the latest origin only, and no origin is a jackknife's. Each outcome must
        equal what `forecast` gives on that origin's own cut, which the contract test checks.
        """
        return None

    @property
    def label(self) -> str:
        """The name, with any options that differ from their defaults."""
        options = self.model_dump(mode="json", exclude_defaults=True, exclude={"name"})
        listed = ", ".join(f"{key}={_brief(getattr(self, key))}" for key in options)
        return f"{self.name}({listed})" if options else self.name


def _brief(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_brief, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return str(getattr(value, "label", value))
