"""The ensemble's forecast of every year, each from the years before it, and the spread of its errors."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.series import Floats, Ints
from salmoncast.models.ensemble.learned import Learned
from salmoncast.models.ensemble.predictors import (
    MISSING_SHARE,
    Layout,
    LogScale,
    faded_sums,
    lagged,
    lagged_columns,
)
from salmoncast.models.ensemble.regressions import growth_with_horizon, one_step_forecasts
from salmoncast.models.ensemble.weights import ERROR_FADE, Average, before, shares

SMALLEST = 0.2
"""A forecast is at least this share of its shift, since taking the shift off again could leave nothing."""
LARGEST_ERROR = 3.0
PRIOR_YEARS = 5
"""The weight of the learned variance ratio against a stock's own errors."""
DEGREES_OF_FREEDOM = 10


@dataclass(frozen=True)
class Record:
    """Arrays have a row for each year, and a column for each of `ages` (or one for the whole run)."""

    years: Ints
    ages: tuple[Age | None, ...]
    counts: Floats
    shift: Floats
    members: list[str]
    average: Average
    logs: Floats
    """The average after any adjustment."""
    variance_ratio: float
    outcomes: Sequence[Sequence[Outcome]] = field(default=())
    """By member and year, where the members are models of the user's choice."""

    @cached_property
    def points(self) -> Floats:
        """An age that has never returned gets zero."""
        return np.nan_to_num(self.to_counts(self.logs, self.shift))

    @cached_property
    def errors(self) -> Floats:
        """ln(observed / forecast) of the total, over the ages that have both."""
        scored = ~np.isnan(self.counts) & (self.points > 0)
        forecast, observed = (self.points * scored).sum(axis=1), np.nansum(self.counts * scored, axis=1)
        whole = forecast > (1 - MISSING_SHARE) * self.points.sum(axis=1)
        ratio = observed / np.where(whole, forecast, np.nan)
        return np.asarray(np.log(np.clip(ratio, np.exp(-LARGEST_ERROR), np.exp(LARGEST_ERROR))))

    @cached_property
    def expected_variance(self) -> Floats:
        """What the members' records suggest. It rises in a year when the best of them cannot forecast."""
        sd = (shares(self.points) * np.sqrt(self.average.mse)).sum(axis=1)
        return np.where(sd > 0, sd**2, np.nan) * growth_with_horizon(self.years_ahead)

    @cached_property
    def scales(self) -> Floats:
        """Of the total's t distribution, on the log scale."""
        squares, years = map(before, faded_sums(self.errors**2 / self.expected_variance, ERROR_FADE))
        own = squares * (DEGREES_OF_FREEDOM - 2) / DEGREES_OF_FREEDOM
        return np.sqrt(
            self.expected_variance * (own + PRIOR_YEARS * self.variance_ratio) / (years + PRIOR_YEARS)
        )

    @cached_property
    def years_ahead(self) -> Floats:
        """Years since the last one with any count."""
        seen = np.where(np.isnan(self.counts).all(axis=1), np.nan, self.years)
        return np.nan_to_num(self.years - lagged(np.fmax.accumulate(seen), 1), nan=1)

    @staticmethod
    def to_counts(logs: Floats, shift: Floats) -> Floats:
        return np.maximum(np.exp(logs) - shift, SMALLEST * shift)


def default_record(layout: Layout, learned: Learned) -> Record:
    average = Average.of(one_step_forecasts(layout), layout.target.logs)
    terms = adjustment_terms(layout, average)
    logs = average.logs + sum(weight * terms[name] for name, weight in learned.adjustments.items())
    names = [" + ".join(member) or "level" for member in layout.members]
    shift = layout.target.shift
    return Record(
        layout.years, layout.ages, layout.counts, shift, names, average, logs, learned.variance_ratio
    )


def adjustment_terms(layout: Layout, average: Average) -> dict[str, Floats]:
    """Ways in which the average misses that one stock's record is too short to show."""
    errors = np.clip(layout.target.logs - average.logs, -2, 2)
    terms = {
        "constant": np.ones_like(errors),
        "error_variance": np.minimum(average.mse, 1.5),
        "sibling_anomaly": np.clip(layout.sibling_anomaly, -3, 3),
        "excess_over_mean": np.maximum(average.logs - np.log(layout.target.mean), 0),
        "error_last_year": lagged(errors, 1),
        "error_two_generations_back": lagged_columns(errors, 2 * layout.generation),
    }
    return {name: np.nan_to_num(values) for name, values in terms.items()}


def members_record(
    members: Sequence[Model],
    outcomes: Sequence[Sequence[Outcome]],
    history: History,
    years: Ints,
    ratio: float,
) -> Record:
    """The average of other models' totals."""
    counts = history.totals(years)[:, None]
    target = LogScale.of_target(counts)
    points = np.array([[o.point if isinstance(o, Forecast) else np.nan for o in row] for row in outcomes])
    forecasts = np.log(np.where(points.T >= 0, points.T, np.nan) + target.shift)
    average = Average.of(forecasts[:, None, :], target.logs)
    labels = [member.label for member in members]
    return Record(years, (None,), counts, target.shift, labels, average, average.logs, ratio, outcomes)
