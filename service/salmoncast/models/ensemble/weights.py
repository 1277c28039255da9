"""Step 3: average the members on the log scale, by their prior weights and their records so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.running import faded_totals, lagged, or_zero, picked
from salmoncast.models.ensemble.members import Candidate
from salmoncast.models.ensemble.table import LogScale

RECORD_FADE = 0.97
"""Chosen. The yearly fading of old errors in a member's record."""
FIRST_ERROR = 0.3
"""Chosen. Each record starts with this made-up error, so that one lucky year does not take the weight."""
FULL_EVIDENCE, HALF_EVIDENCE_YEARS = 10.0, 20.0
"""Chosen. The most years that an ordinary member's record counts for, and the years that earn half."""
LUCKY_YEARS = 2.0
"""Chosen. Of several patterns, one will fit a few years by luck, so this many do not count."""
CLEAN_ERROR = 0.25
"""Chosen. A pattern that follows the latest count, and misses by more than this, earns less by the square."""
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
    overreach: Floats

    @cached_property
    def logs(self) -> Floats:
        """NaN where no member forecast."""
        return _weighted_mean(self.forecasts, self.weights)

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
        """How many times larger the error should be, because members cannot forecast or must extrapolate."""
        possible = (self.earned * self.errors).sum(axis=-1)
        for_want_of_members = np.maximum(self.usual_error / np.where(possible > 0, possible, 1), 1)
        overreach = (self.weights * self.overreach).sum(axis=-1)
        return np.asarray(for_want_of_members * np.hypot(1, overreach))


class Standing(NamedTuple):
    """The members' records so far, by year, column and member."""

    advantage: Floats
    """About ln(the yardstick's errors / the member's)."""
    years: Floats
    """The faded number of years behind it."""
    errors: Floats
    """The mean absolute error."""

    @classmethod
    def of(cls, forecasts: Floats, observed: Floats, yardstick: Floats) -> "Standing":
        """Errors are set beside the yardstick's of the same years, so a late start costs nothing."""
        errors, yardstick_errors = (
            np.abs(observed[..., None] - forecasts),
            np.abs(observed - yardstick)[..., None],
        )
        both = ~np.isnan(errors + yardstick_errors)
        own_sum, yardstick_sum, years = faded_totals([errors, yardstick_errors, 1.0], both, RECORD_FADE)
        ratio = (yardstick_sum + FIRST_ERROR) / (own_sum + FIRST_ERROR)
        # Near 1 this is ln(ratio). It grows much faster, so that a far better record settles the matter.
        return cls((ratio - 1 / ratio) / 2, years, (own_sum + FIRST_ERROR) / (years + 1))

    @property
    def tempered_evidence(self) -> Floats:
        """Ordinary members are all somewhat wrong, and do best when none of them takes all the weight."""
        return self.advantage * FULL_EVIDENCE * self.years / (self.years + HALF_EVIDENCE_YEARS)

    def full_evidence(self, patterns: Sequence[Candidate]) -> Floats:
        """About the log likelihood ratio. A run either has a pattern or has not, so this is not tempered."""
        lucky_years = np.array([0 if pattern.foreseen else LUCKY_YEARS for pattern in patterns])
        evidence = self.advantage * np.maximum(self.years - lucky_years, 0)
        noisy = np.array([pattern.follows_latest for pattern in patterns]) & (evidence > 0)
        return np.asarray(evidence * np.where(noisy, np.minimum(CLEAN_ERROR / self.errors, 1) ** 2, 1))


def weigh(
    members: Sequence[Candidate], scale: LogScale, yardstick: Candidate, patterns: Sequence[Candidate] = ()
) -> Average:
    """`members` are measured against the `yardstick`, and then `patterns` against the members' average.

    A merit is the log of a weight, before the weights are made to sum to 1.
    """
    forecasts = _by_member([member.logs for member in members])
    standing = Standing.of(forecasts, scale.logs, yardstick.logs)
    merit = np.log([member.prior for member in members]) + standing.tempered_evidence
    if patterns:
        ordinary = weights_from(merit, ~np.isnan(forecasts))
        patterned = _by_member([pattern.logs for pattern in patterns])
        theirs = Standing.of(patterned, scale.logs, _weighted_mean(forecasts, ordinary))
        merit -= _log_total(merit, ordinary > 0)
        their_merit = np.log([pattern.prior for pattern in patterns]) + theirs.full_evidence(patterns)
        merit = np.concatenate([merit, their_merit], axis=-1)
        forecasts = np.concatenate([forecasts, patterned], axis=-1)
        standing = Standing(*(np.concatenate(pair, axis=-1) for pair in zip(standing, theirs, strict=True)))

    able = ~np.isnan(forecasts)
    wild = _wild(forecasts, scale.logs, merit, standing.errors)
    earned, weights = weights_from(merit, able | (standing.years > 0)), weights_from(merit, able & ~wild)
    names = [member.name for member in (*members, *patterns)]
    overreach = np.zeros(forecasts.shape)
    for place, member in enumerate(members):
        overreach[..., place] = member.overreach
    return Average(scale, names, forecasts, earned, wild, weights, standing.errors, overreach)


def _by_member(tables: Sequence[Floats]) -> Floats:
    return np.array(tables).transpose(1, 2, 0).copy()


def _weighted_mean(forecasts: Floats, weights: Floats) -> Floats:
    return np.where(weights.any(axis=-1), or_zero(weights * forecasts).sum(axis=-1), np.nan)


def shares(values: Floats) -> Floats:
    """Of the sum along the last axis; zeros where that is zero."""
    total = values.sum(axis=-1, keepdims=True)
    return np.asarray(values / np.where(total > 0, total, 1))


def weights_from(merit: Floats, included: Mask) -> Floats:
    return shares(_below_the_best(merit, included)[1])


def _log_total(merit: Floats, included: Mask) -> Floats:
    """The log of the included members' summed weight; zero where there are none."""
    best, weights = _below_the_best(merit, included)
    return np.asarray(best + np.log(np.maximum(weights.sum(axis=-1, keepdims=True), 1)))


def _below_the_best(merit: Floats, included: Mask) -> tuple[Floats, Floats]:
    """The best merit, and the weights over that member's, which cannot overflow."""
    merit = np.where(included, merit, -np.inf)
    best = merit.max(axis=-1, keepdims=True)
    best[~np.isfinite(best)] = 0
    return best, np.exp(merit - best)


def _wild(forecasts: Floats, observed: Floats, merit: Floats, errors: Floats) -> Mask:
    """Forecasts of `WILD_FACTOR` times the largest count on record, unless all are; and those that lie that
    factor, and `WILD_ERRORS` of their own errors, from the members' weighted median."""
    far, able = np.log(WILD_FACTOR), ~np.isnan(forecasts)
    unheard_of = forecasts > lagged(np.fmax.accumulate(observed, axis=0))[..., None] + far
    unheard_of &= (able & ~unheard_of).any(axis=-1, keepdims=True)
    order = forecasts.argsort(axis=-1)
    passed = picked(weights_from(merit, able & ~unheard_of), order).cumsum(axis=-1)
    median = picked(picked(forecasts, order), (passed >= 0.5).argmax(axis=-1)[..., None])
    return np.asarray(unheard_of | (np.abs(forecasts - median) > np.maximum(far, WILD_ERRORS * errors)))
