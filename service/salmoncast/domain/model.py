"""The contract between a model and everything that runs one."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Self

import numpy as np
from pydantic import ConfigDict, Field

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import RETURNS, SeriesName
from salmoncast.domain.wording.validation import FailsFast
from salmoncast.domain.wording.words import Worded, setting

Outcome = Forecast | SalmoncastError
HINDCAST_DRAWS = 1000
"""A Stan model's past years need only a point and an interval each, so they get few draws."""
_NOT_SETTINGS = frozenset({"name", "target", "draws", "path", "scenarios"})
"""These options say what to forecast or how much to report, and not how to forecast."""


class Options(FailsFast):
    """Anything a user sends: immutable, with no unknown fields and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Model(Options):
    """A forecasting method with its options. A subclass's docstring is its OpenAPI entry."""

    title: ClassVar[str] = "model"
    """What every page and memo calls it, as it stands in the middle of a sentence."""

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

    def with_children(self, change: Callable[["Model"], "Model"]) -> Self:
        """A copy in which each model that this one holds has gone through `change`.

        A model that holds others overrides this, and nothing else looks inside it.
        """
        return self

    def children(self) -> list["Model"]:
        found: list[Model] = []

        def note(child: Model) -> Model:
            found.append(child)
            return child

        self.with_children(note)
        return found

    def for_hindcast(self, draws: int = HINDCAST_DRAWS) -> Self:
        """The same method, made cheap enough to run for many past years."""
        return self.with_children(lambda child: child.for_hindcast(draws))

    def with_target(self, target: str) -> Self:
        """The same method forecasting another series. The copy is not validated."""
        return self.with_children(lambda child: child.with_target(target)).model_copy(
            update={"target": target}
        )

    @property
    def slow_fits(self) -> int:
        """The likelihood searches that one forecast takes, apart from Stan's."""
        return sum(child.slow_fits for child in self.children())

    @property
    def named(self) -> Worded:
        """Its name, at the start of a sentence."""
        return Worded(self.name, f"The {self.title}")

    @property
    def label(self) -> Worded:
        """Its name, with any options that differ from their defaults."""
        options = ", ".join(f"{key}={_brief(getattr(self, key))}" for key in self._chosen)
        return Worded(f"{self.name}({options})" if options else self.name, self.full_title)

    @property
    def full_title(self) -> str:
        """With the options that tell it from others of its kind."""
        return self.title + (f" ({'; '.join(chosen)})" if (chosen := self.settings) else "")

    @property
    def settings(self) -> list[str]:
        """The options that differ from their defaults, in words."""
        return [setting(key, getattr(self, key)) for key in self._chosen if key not in _NOT_SETTINGS]

    @property
    def _chosen(self) -> list[str]:
        return list(self.model_dump(mode="json", exclude_defaults=True, exclude={"name"}))


def _brief(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_brief, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_brief(item)}' for key, item in value.items())}}}"
    if isinstance(value, bool):
        return str(value).lower()
    return str(getattr(value, "label", value))
