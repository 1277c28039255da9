"""Covariates: a series, and the explicit timing that lines it up with return years."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Options
from salmoncast.domain.series import RECRUITS, DailySeries, Floats, Ints, SeriesName
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import Worded, spaced

PINK_AGE = Age(2, 0)


class Months(Options):
    """Average a dated series over some months, as anomalies from its monthly means."""

    start: int = Field(ge=1, le=12, description="The first month, in the year that the timing points to.")
    count: int = Field(ge=1, le=36, description="How many months; 12 from month 9 is September to August.")


class Covariate(Options):
    """A predictor, read in the year that `timing` and `offset` point to."""

    series: SeriesName = Field(description="A series of the stock, or a shared covariate.")
    timing: Literal["return_year", "brood_year", "first_ocean_year", "prelagged"] = Field(
        description="What `offset` counts from. The value must come from before the return year. "
        "`prelagged` is for a series that is already filed under the return year that it predicts, "
        "as ForecastR's `Cov_` and `Pred_` columns are."
    )
    offset: int = Field(default=0, ge=-20, le=10, description="Years after (+) or before (-) that year.")
    freshwater_age: int | None = Field(
        default=None,
        ge=0,
        le=4,
        description="Winters in fresh water, for `first_ocean_year` with total ages: 0 for fish that "
        "go to sea as fry or subyearlings, 1 for yearlings. Pink and chum salmon default to 0.",
    )
    months: Months | None = Field(
        default=None, description="For a dated series, such as monthly temperatures: the months to average."
    )

    @model_validator(mode="after")
    def _not_from_the_future(self) -> Self:
        if self.timing == "prelagged" and (self.offset or self.months):
            raise ValueError("a prelagged series is used as it stands; leave out `offset` and `months`")
        if self.timing == "return_year" and self.offset + self._extra_years >= 0:
            raise ValueError(self._future("the return year"))
        return self

    @property
    def label(self) -> Worded:
        if self.timing == "prelagged":
            return Worded(self.series)
        offset, months = self.offset, self.months
        when = f"{number_of(abs(offset), 'year')} {'after' if offset > 0 else 'before'}" if offset else "in"
        return Worded(
            f"{self.series}@{self.timing}{f'{offset:+}' if offset else ''}"
            + (f" months {months.start}+{months.count}" if months else ""),
            f"{self.series} {when} the {spaced(self.timing)}"
            + (f", over {months.count} months from month {months.start}" if months else ""),
        )

    def lag(self, history: History, age: Age | None) -> int:
        """Years from the covariate's year to the return at `age` (None: a run without ages)."""
        if history.target == RECRUITS:
            return self._lag_from_brood(history)
        if self.timing in ("return_year", "prelagged"):
            return -self.offset
        age = age or (PINK_AGE if history.species == "pink" else None)
        if age is None:
            raise InvalidInput(
                f"Covariate {self.series!r} is timed from the {self.timing}, which a total over ages does "
                "not have. Use timing `return_year` with a negative offset."
            )
        if self.timing == "first_ocean_year":
            lag = age.total - self._freshwater(history, age) - 1 - self.offset
        else:
            lag = history.years_from_brood(age) - self.offset
        if lag - self._extra_years <= 0:
            raise InvalidInput(self._future(f"the return of age {age}"))
        return lag

    def values(self, history: History, return_years: Ints, age: Age | None) -> Floats:
        """The covariate for fish of `age` returning in `return_years`; NaN where it is unknown."""
        years = return_years - self.lag(history, age)
        if self.months:
            return _mean_anomalies(history.daily(self.series), years, self.months)
        series = history.annual(self.series)
        if not series.ages:
            return series.at(years)
        if age is None:
            return series.total(years)
        by_age = series.at(years, age if age in series.ages else Age(age.total))
        return np.where(np.isnan(by_age), series.at(years), by_age)

    def value_for(self, history: History, year: int, age: Age | None) -> float:
        """The value that the forecast of `year` rests on, which must be known."""
        value = float(self.values(history, np.array([year]), age)[0])
        if np.isnan(value):
            whose = f"age {age} in {year}" if age else str(year)
            lacks = "lacks months from" if self.months else "has no value for"
            raise InsufficientData(
                f"Series {self.series!r} {lacks} {year - self.lag(history, age)}, which the forecast of "
                f"{whose} needs."
            )
        return value

    @property
    def _extra_years(self) -> int:
        """Calendar years that the months run on past the first."""
        return (self.months.start + self.months.count - 2) // 12 if self.months else 0

    def _lag_from_brood(self, history: History) -> int:
        if self.timing == "return_year":
            raise InvalidInput(
                f"Recruits are filed by brood year, and return over several. Time covariate {self.series!r} "
                "from the `brood_year` or the `first_ocean_year`."
            )
        if self.timing != "first_ocean_year":
            return -self.offset
        winters = self._freshwater(history, None)
        return -Age(winters + 1, winters).years_from_brood(history.age_rule) - self.offset

    def _freshwater(self, history: History, age: Age | None) -> int:
        by_species = 0 if history.species in ("pink", "chum") else None
        for winters in (age.freshwater if age else None, self.freshwater_age, by_species):
            if winters is not None:
                return winters
        raise InvalidInput(
            f"{f'Total age {age}' if age else 'A brood year'} does not say when the fish went to sea. Give "
            f"covariate {self.series!r} "
            "a `freshwater_age`."
        )

    def _future(self, what: str) -> str:
        return (
            f"Covariate {self.label} would need data from the future: it is not known before {what}. "
            "Lower its offset, or use timing `prelagged` if the series is already lagged."
        )


def _distinct(covariates: tuple[Covariate, ...]) -> tuple[Covariate, ...]:
    if len({covariate.label for covariate in covariates}) < len(covariates):
        raise ValueError("the same series and timing is given twice")
    return covariates


Covariates = Annotated[
    tuple[Covariate, ...],
    Field(max_length=10, description="Further predictors, each with its timing."),
    AfterValidator(_distinct),
]


def covariate_inputs(covariates: Iterable[Covariate | None]) -> Inputs:
    given = [covariate for covariate in covariates if covariate]
    return Inputs(
        required=frozenset(covariate.series for covariate in given),
        current=frozenset(covariate.series for covariate in given if covariate.timing == "prelagged"),
    )


def _mean_anomalies(series: DailySeries, years: Ints, months: Months) -> Floats:
    """The monthly means come from the series as cut, so later years cannot move them."""
    stamps, position = np.unique(series.dates.astype("datetime64[M]").astype(np.int64), return_inverse=True)
    if not len(stamps):
        return np.full(len(years), np.nan)
    monthly = np.bincount(position, series.values) / np.bincount(position)
    calendar = stamps % 12
    anomalies = monthly - np.bincount(calendar, monthly)[calendar] / np.bincount(calendar)[calendar]
    wanted = (years[:, None] - 1970) * 12 + months.start - 1 + np.arange(months.count)
    found = np.minimum(np.searchsorted(stamps, wanted), len(stamps) - 1)
    return np.asarray(np.where(stamps[found] == wanted, anomalies[found], np.nan).mean(axis=1))
