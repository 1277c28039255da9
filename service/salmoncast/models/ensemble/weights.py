"""Step 3: average the members on the log scale, by their prior weights and their records so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.running import faded_sums, lagged
from salmoncast.models.ensemble.members import Candidate
from salmoncast.models.ensemble.table import LogScale

RECORD_FADE = 0.97
"""Chosen. The yearly fading of old errors in a member's record."""
FIRST_ERROR = 0.3
"""Chosen. Each record starts with this made-up error, so that one lucky year does not take the weight."""
FULL_EVIDENCE, HALF_EVIDENCE_YEARS = 10.0, 20.0
"""Chosen. The power to which a long record's advantage is raised, and the years that earn half of it."""
WILD_FACTOR, WILD_ERRORS = 10.0, 5.0
"""Chosen. See `_wild`."""


@dataclass(frozen=True)
class Average:
    """Arrays are by year and column, and then by member."""

    scale: LogScale
    names: list[str]
    forecasts: Floats
    earned: Floats
    """The weights that the members would have if all of those with a record could forecast."""
    wild: Mask
    weights: Floats
    errors: Floats
    """Each member's mean absolute error so far."""

    @cached_property
    def logs(self) -> Floats:
        """NaN where no member forecast."""
        return np.where(self.weights.any(axis=-1), np.nansum(self.weights * self.forecasts, axis=-1), np.nan)

    @cached_property
    def points(self) -> Floats:
        return self.scale.to_counts(self.logs)

    @cached_property
    def member_points(self) -> Floats:
        return self.scale.to_counts(self.forecasts)

    @cached_property
    def started(self) -> Mask:
        """Whether a member has made a forecast yet."""
        return np.logical_or.accumulate(~np.isnan(self.forecasts), axis=0)

    @cached_property
    def usual_error(self) -> Floats:
        """The error of the members in use, weighted as they are."""
        return np.asarray((self.weights * self.errors).sum(axis=-1))

    @cached_property
    def handicap(self) -> Floats:
        """How many times larger `usual_error` is for want of the members that cannot forecast."""
        possible = (self.earned * self.errors).sum(axis=-1)
        return np.asarray(np.maximum(self.usual_error / np.where(possible > 0, possible, 1), 1))


class Merits(NamedTuple):
    """By year, column and member."""

    merit: Floats
    """The log of the weight, before the weights are made to sum to 1."""
    errors: Floats
    """The mean absolute error so far."""
    years: Floats
    """The faded number of years behind both."""


def weigh(members: Sequence[Candidate], scale: LogScale, yardstick: Candidate) -> Average:
    forecasts = np.stack([member.logs for member in members], axis=-1)
    merit, errors, years = merits(members, scale, yardstick)
    able = ~np.isnan(forecasts)
    wild = _wild(forecasts, scale.logs, merit, errors)
    earned, weights = weights_from(merit, able | (years > 0)), weights_from(merit, able & ~wild)
    return Average(scale, [member.name for member in members], forecasts, earned, wild, weights, errors)


def merits(members: Sequence[Candidate], scale: LogScale, yardstick: Candidate) -> Merits:
    """A member's errors are set beside the `yardstick`'s of the same years, so a late start costs nothing."""
    errors = np.abs(scale.logs[..., None] - np.stack([member.logs for member in members], axis=-1))
    yardstick_errors = np.abs(scale.logs - yardstick.logs)[..., None]
    both = ~np.isnan(errors + yardstick_errors)
    own_sum, years = faded_sums(np.where(both, errors, np.nan), RECORD_FADE)
    yardstick_sum, _ = faded_sums(np.where(both, yardstick_errors, np.nan), RECORD_FADE)

    advantage = (yardstick_sum + FIRST_ERROR) / (own_sum + FIRST_ERROR)
    evidence = FULL_EVIDENCE * years / (years + HALF_EVIDENCE_YEARS)
    # Near 1 this is ln(advantage). It grows much faster, so that a clean cycle or trend settles the matter.
    merit = np.log([member.prior for member in members]) + evidence * (advantage - 1 / advantage) / 2
    return Merits(merit, (own_sum + FIRST_ERROR) / (years + 1), years)


def shares(values: Floats) -> Floats:
    """Of the sum along the last axis; zeros where that is zero."""
    total = values.sum(axis=-1, keepdims=True)
    return np.asarray(values / np.where(total > 0, total, 1))


def weights_from(merit: Floats, included: Mask) -> Floats:
    best = merit.max(axis=-1, keepdims=True, where=included, initial=merit.min())
    return shares(np.exp(np.where(included, merit - best, -np.inf)))


def _wild(forecasts: Floats, observed: Floats, merit: Floats, errors: Floats) -> Mask:
    """Forecasts of `WILD_FACTOR` times the largest count on record, unless all are; and those that lie that
    factor, and `WILD_ERRORS` of their own errors, from the members' weighted median."""
    far, able = np.log(WILD_FACTOR), ~np.isnan(forecasts)
    unheard_of = forecasts > lagged(np.fmax.accumulate(observed, axis=0))[..., None] + far
    unheard_of &= (able & ~unheard_of).any(axis=-1, keepdims=True)
    order = np.argsort(forecasts, axis=-1)
    passed = np.cumsum(np.take_along_axis(weights_from(merit, able & ~unheard_of), order, axis=-1), axis=-1)
    middle = np.take_along_axis(order, np.argmax(passed >= 0.5, axis=-1)[..., None], axis=-1)
    median = np.take_along_axis(forecasts, middle, axis=-1)
    return np.asarray(unheard_of | (np.abs(forecasts - median) > np.maximum(far, WILD_ERRORS * errors)))
