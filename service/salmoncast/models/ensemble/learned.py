"""The constants that are learned across stocks. `benchmarks/learn_ensemble.py` writes `learned.json`."""

from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict

FILE = Path(__file__).with_name("learned.json")
ANY_SPECIES = "any"
"""The entry for a stock whose species is not given, or was not among those learned from."""

T = TypeVar("T")


class _Constants(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Shape(_Constants):
    """The distribution of errors, learned from their 10th and 90th percentiles."""

    width: float
    """The distribution's scale, in expected errors."""
    lean: float


class Errors(_Constants):
    """How forecasts of one kind miss."""

    typical: dict[str, float]
    """The mean absolute log error, by species."""
    shape: Shape


class Learned(_Constants):
    pooled_slopes: dict[str, tuple[float, ...]]
    """By species, a slope for each of `pooled.TERMS`."""
    sibling_error_share: float
    line_error_share: float
    """The shares of the two `adjustments.Terms` that are carried into an age's forecast."""
    with_ages: Errors
    without_ages: Errors


def for_species(values: dict[str, T], species: str | None) -> T:
    return values.get(species or ANY_SPECIES, values[ANY_SPECIES])


LEARNED = Learned.model_validate_json(FILE.read_text(encoding="utf-8"))
