"""A hindcast's years. They are held as arrays, since a large one has a quarter of a million estimates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, overload

import numpy as np
from pydantic import (
    Field,
    GetPydanticSchema,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    ValidatorFunctionWrapHandler,
    WrapSerializer,
    WrapValidator,
)

from salmoncast.domain.results.result import AgeEstimate, Estimate
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Notice


class HindcastAge(AgeEstimate):
    observed: float | None = Field(description="What came, in fish; null if it was not counted.")
    percentile: float | None = Field(description="Where that fell in the forecast, from 0 to 100.")
    fit: dict[str, float | None] = Field(description="Statistics of this age's regression, if it had one.")


class HindcastYear(Estimate):
    year: int = Field(description="The return year.")
    observed: float = Field(description="What came, in fish.")
    percentile: float = Field(description="Where the run fell in the forecast distribution, from 0 to 100.")
    ages: list[HindcastAge] = Field(description="Each age's part, for models that forecast by age.")
    warnings: list[str] = Field(description="Those of that year's forecast.")


@dataclass(frozen=True, eq=False)
class Estimates:
    """One model's forecasts. Each takes a row for its total, and then one for each of its ages."""

    levels: Sequence[float]
    years: Sequence[int]
    warnings: Sequence[Sequence[Notice]]
    starts: Ints
    """Each forecast's first row, and then the number of rows."""
    ages: Sequence[str]
    figures: Floats
    """The point, median, observed value and percentile, then each level's lower and upper end."""
    statistic_names: Sequence[tuple[str, ...]]
    statistics: Floats
    """Each row's fit statistics, one row after another."""
    statistic_starts: Ints

    def fields(self, first: int, last: int) -> Iterator[dict[str, Any]]:
        """The fields of `HindcastYear` for these forecasts."""
        starts = self.starts[first : last + 1].tolist()
        figures = iter(nullable(self.figures[starts[0] : starts[-1]]))
        statistics = iter(nullable(self.statistics[slice(*self.statistic_starts[[starts[0], starts[-1]]])]))

        def estimate(key: str, value: object) -> dict[str, Any]:
            point, median, observed, percentile, *ends = next(figures)
            intervals = [
                {"level": level, "lower": ends[2 * i], "upper": ends[2 * i + 1]}
                for i, level in enumerate(self.levels)
            ]
            heading = {"point": point, "median": median, "intervals": intervals}
            return {**heading, key: value, "observed": observed, "percentile": percentile}

        for i, start, end in zip(range(first, last), starts, starts[1:], strict=False):
            year, ages = estimate("year", self.years[i]), []
            for row in range(start + 1, end):
                ages.append(estimate("age", self.ages[row]))
                ages[-1]["fit"] = dict(zip(self.statistic_names[row], statistics, strict=False))
            yield {**year, "ages": ages, "warnings": list(map(str, self.warnings[i]))}


class YearRows(Sequence[HindcastYear]):
    """Reads as a list, and makes each year when it is asked for."""

    def __init__(self, estimates: Estimates, first: int, last: int) -> None:
        self._estimates, self._first, self._last = estimates, first, last

    def fields(self) -> list[dict[str, Any]]:
        return list(self._estimates.fields(self._first, self._last))

    def __len__(self) -> int:
        return self._last - self._first

    def __iter__(self) -> Iterator[HindcastYear]:
        return map(HindcastYear.model_validate, self._estimates.fields(self._first, self._last))

    @overload
    def __getitem__(self, index: int) -> HindcastYear: ...

    @overload
    def __getitem__(self, index: slice) -> list[HindcastYear]: ...

    def __getitem__(self, index: int | slice) -> HindcastYear | list[HindcastYear]:
        if isinstance(index, slice):
            return list(self)[index]
        at = range(self._first, self._last)[index]
        return HindcastYear.model_validate(next(self._estimates.fields(at, at + 1)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | YearRows) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))


def nullable(values: Floats) -> list[Any]:
    """As lists, with None for what is not finite."""
    finite = np.isfinite(values)
    cells: list[Any] = (values if finite.all() else np.where(finite, values, np.array(None))).tolist()
    return cells


def _keep_rows(value: object, validate: ValidatorFunctionWrapHandler) -> object:
    return value if isinstance(value, YearRows) else validate(value)


def _write_rows(value, write: SerializerFunctionWrapHandler, info: SerializationInfo):  # type: ignore[no-untyped-def]
    # A return annotation would replace the field's type in the OpenAPI document.
    whole = not (info.include or info.exclude or info.exclude_none)
    return value.fields() if isinstance(value, YearRows) and whole else write(list(value))


Years = Annotated[
    Sequence[HindcastYear],
    GetPydanticSchema(lambda _, schema_of: schema_of(list[HindcastYear])),
    WrapValidator(_keep_rows),
    WrapSerializer(_write_rows),
]
"""A list of years, or `YearRows` standing in for one."""
