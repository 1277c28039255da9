"""The default's forecast of every year, each from the years before it.

`default_record` is the procedure of docs/default.md, and its steps have the same numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.running import or_zero
from salmoncast.models.ensemble import adjustments
from salmoncast.models.ensemble.blend import Blended, blend
from salmoncast.models.ensemble.learned import Learned, Shape, for_species
from salmoncast.models.ensemble.members import (
    Candidate,
    age_members,
    fit_together,
    level_member,
    patterns,
    total_members,
)
from salmoncast.models.ensemble.spread import HORIZON_POWER, Spread
from salmoncast.models.ensemble.table import CountTable, LogScale
from salmoncast.models.ensemble.weights import Average, shares, weigh
from salmoncast.models.shared.covariates import Covariate

TOTALS_PRIOR = 0.15
"""Chosen. The prior weight of the forecast from totals, against 1 for the sum of the ages."""


@dataclass(frozen=True)
class AgeRecord:
    """Arrays are by year and age."""

    average: Average
    moves: adjustments.Terms
    """What step 4 added to the average's log."""
    points: Floats
    """Zero for an age that is not chosen, is retired or has never returned."""
    spread: Spread
    totals_weight: Floats
    """By year: the weight that the forecast from totals has against the sum of `points`."""


@dataclass(frozen=True)
class EnsembleRecord:
    """Arrays have a row for each of the table's years."""

    table: CountTable
    totals: Average
    """The members that forecast the total directly."""
    ages: AgeRecord | None
    own_points: Floats
    own_spread: Spread
    blended: Blended | None
    blended_spread: Spread | None
    learned: Learned
    outcomes: Sequence[Sequence[Outcome]] = ()
    """By member and year, where the members are models of the user's choice."""

    def shape(self, row: int) -> Shape:
        return (self.learned.with_ages if self.table.by_age[row] else self.learned.without_ages).shape


@dataclass(frozen=True)
class Stock:
    """What every step may need."""

    history: History
    table: CountTable
    learned: Learned
    covariates: Sequence[Covariate] = ()
    blend: str | None = None


def default_record(stock: Stock) -> EnsembleRecord:
    history, table = stock.history, stock.table
    scale = LogScale.of_totals(table.totals)  # step 1
    slopes = for_species(stock.learned.pooled_slopes, history.species)
    groups = [total_members(history, table.years, scale, stock.covariates, slopes)]  # step 2
    if table.by_age.any():
        groups.append(age_members(history, table, stock.covariates))
    totals, *by_age = (
        weigh(members, group.scale, members[0], patterns(group.scale, history.species))  # step 3
        for group, members in zip(groups, fit_together(*groups), strict=True)
    )
    if not by_age:
        return _finish(stock, totals, None, totals.points, totals.handicap)

    (average,) = by_age
    moves, points = _adjusted(stock, average)  # step 4
    summed = np.where(table.by_age & points.any(axis=1), points.sum(axis=1), np.nan)[:, None]
    from_ages = Candidate("ages", 1, scale.to_logs(summed))
    both = weigh([from_ages, Candidate("totals", TOTALS_PRIOR, totals.logs)], scale, from_ages)  # step 5

    age_spread = _spread(stock, np.where(points > 0, points, np.nan), average.scale, average.handicap)
    ages = AgeRecord(average, moves, points, age_spread, both.weights[:, 0, 1])
    handicap = (shares(points) * average.handicap).sum(axis=1, keepdims=True)
    own = np.where(np.isnan(both.logs), summed, both.points)
    return _finish(stock, totals, ages, own, np.where(np.isnan(summed), totals.handicap, handicap))


def members_record(
    stock: Stock, models: Sequence[Model], outcomes: Sequence[Sequence[Outcome]]
) -> EnsembleRecord:
    """The user's own choice of models takes the place of steps 2, 4 and 5."""
    scale = LogScale.of_totals(stock.table.totals)
    members = []
    for model, row in zip(models, outcomes, strict=True):
        points = [one.point if isinstance(one, Forecast) and one.point >= 0 else np.nan for one in row]
        members.append(Candidate(model.label, 1, scale.to_logs(np.array(points)[:, None])))
    average = weigh(members, scale, yardstick=level_member(scale))
    return _finish(stock, average, None, average.points, average.handicap, outcomes)


def _adjusted(stock: Stock, average: Average) -> tuple[adjustments.Terms, Floats]:
    """The moves of each age's average, and the points that they lead to."""
    table, learned = stock.table, stock.learned
    terms = adjustments.terms(average, table)
    moves = adjustments.Terms(
        learned.sibling_error_share * terms.sibling_error, learned.line_error_share * terms.line_error
    )
    points = or_zero(average.scale.to_counts(average.logs + moves.sibling_error + moves.line_error))
    wanted: Mask = table.chosen & ~table.retired
    return moves, points * wanted


def _finish(
    stock: Stock,
    totals: Average,
    ages: AgeRecord | None,
    own: Floats,
    handicap: Floats,
    outcomes: Sequence[Sequence[Outcome]] = (),
) -> EnsembleRecord:
    table, scale = stock.table, totals.scale
    blended = blend(stock.history, stock.blend, table.years, own, scale) if stock.blend else None  # step 6
    own_spread = _spread(stock, own, scale, handicap)  # step 7
    blended_spread = _spread(stock, blended.points, scale, handicap) if blended else None
    return EnsembleRecord(
        table, totals, ages, own[:, 0], own_spread, blended, blended_spread, stock.learned, outcomes
    )


def _spread(stock: Stock, points: Floats, scale: LogScale, handicap: Floats) -> Spread:
    table, learned, species = stock.table, stock.learned, stock.history.species
    species_error = np.where(
        table.by_age,
        for_species(learned.with_ages.typical, species),
        for_species(learned.without_ages.typical, species),
    )
    difficulty = handicap * table.years_ahead[:, None] ** HORIZON_POWER
    return Spread.of(points, scale, difficulty, species_error[:, None])
