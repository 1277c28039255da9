"""The mean of recent years: the forecast that any other has to beat."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History
from salmoncast.models.shared.by_age import Part, QuickModel, assemble, log_shift

FEWEST_ERRORS = 3
ERROR_FADE = 0.92
"""Stocks change, so an error counts for less with each year that it lies from the forecast."""


class Naive(QuickModel):
    """The mean of the last few runs, with an interval from the log errors that this rule made before."""

    name: Literal["naive"] = "naive"
    years: int = Field(default=5, ge=1, le=100, description="How many runs to average; 1 is last year's.")
    cycle: int = Field(
        default=1,
        ge=1,
        le=10,
        description="Years between those runs: 2 follows a pink salmon line, 4 a Fraser sockeye cycle line.",
    )

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        parts = self.parts(history, year)
        return assemble(year, parts, parts[0].point, parts[0].distribution)

    def parts(self, history: History, year: int) -> list[Part]:
        """The total, then each age that has enough data."""
        run = history.run
        years = np.arange(min(run.first_year, year), max(run.last_year, year) + 1)
        at = year - int(years[0])
        counts = np.array([history.totals(years), *(run.at(years, age) for age in history.ages)])
        sums, found = np.zeros((2, *counts.shape))
        filled, known = np.nan_to_num(counts), ~np.isnan(counts)
        for lag in range(self.cycle, min(self.cycle * self.years + 1, len(years)), self.cycle):
            sums[:, lag:] += filled[:, :-lag]
            found[:, lag:] += known[:, :-lag]
        means = sums / np.where(found > 0, found, np.nan)
        scored = known & (found > 0)
        if not found[0, at]:
            first = year - self.cycle * self.years
            span = str(first) if self.years == 1 else f"{first} to {year - self.cycle}"
            raise InsufficientData(f"The mean for {year} needs a whole run from {span}, and there is none.")
        if scored[0].sum() < FEWEST_ERRORS:
            raise InsufficientData(
                f"The interval needs at least {FEWEST_ERRORS} past years in which to try this mean, "
                f"and there are {scored[0].sum()}."
            )
        parts = []
        for age, row, mean, tried in zip((None, *history.ages), counts, means, scored, strict=True):
            if tried.sum() >= FEWEST_ERRORS and not math.isnan(mean[at]):
                shift = log_shift(row)
                errors = np.log((row[tried] + shift) / (mean[tried] + shift))
                weights = ERROR_FADE ** np.abs(years[tried] - year)
                scale = math.sqrt(np.average(errors**2, weights=weights))
                df = round(weights.sum() ** 2 / (weights @ weights))
                point = float(mean[at])
                parts.append(Part(age, point, StudentT(math.log(point + shift), scale, df, True, shift)))
        if found[0, at] < self.years:
            note = f"Only {found[0, at]:.0f} of the {self.years} runs to average are known and whole."
            parts[0] = parts[0]._replace(warnings=[note])
        return parts
