"""Step 2: the members, and what each would have forecast in every year from the years before it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.ragged.absences import is_whole
from salmoncast.domain.series import LARGEST_VALUE, RECRUITS, SPAWNERS, Floats, Ints
from salmoncast.domain.wording.words import joined
from salmoncast.fitting.drifting_regression import (
    Dynamics,
    OutlierRule,
    Problem,
    Regression,
    Term,
    one_step_forecasts,
)
from salmoncast.fitting.running import (
    carried_forward,
    count_before,
    faded_mean,
    lagged,
    lagged_columns,
    line_mean,
    or_zero,
)
from salmoncast.models.ensemble import pooled
from salmoncast.models.ensemble.table import RUN_SHIFT_SHARE, SHIFT_SHARE, CountTable, LogScale, small_year
from salmoncast.models.shared.covariates import Covariate

STEADY = Dynamics(level_drift=0.05, lingering_variance=1.0, persistence=0.6, unseen_drift=0.05)
"""Chosen. How the level of every regression moves, apart from the trend's."""
TRENDING = STEADY._replace(level_drift=1.0, trend_variance=10.0, trend_drift=0.3)
"""Chosen, to follow a steady rise or fall closely."""
OUTLIERS = OutlierRule(limit=3.0, first_variance=0.15, first_weight=2.0, fade=0.93)
"""Chosen, so that one freak year moves a regression little."""
SLOPE_MEAN, SLOPE_VARIANCE = 0.6, 0.2
"""Chosen. The prior of the slope on a single log count."""
SLOPE_SHARING = 0.7
"""Chosen. With k counts, which tell much the same story, each slope's mean is divided by k to this power."""
COVARIATE_VARIANCE = 0.3
"""Chosen. The prior variance of a standardised covariate's effect, about zero."""
SCALING_YEARS = 6
"""Chosen. A covariate is standardised on this many of its first values."""
COVARIATE_REACH = 0.5
"""Chosen. A covariate counts as lying no further outside its earlier range than this share of the range."""
FITTED_MARGIN = math.log(2)
"""Chosen. A count over twice the largest that was fitted, or under half the smallest, is extrapolated."""
LINE_FADE = 0.6
"""Chosen. The fading of each earlier generation in the `cycle line` predictor."""
PATTERN_FADE = 0.9
"""Chosen. The fading of each earlier generation in a cycle, and of each earlier change in a trend."""
STEEPEST_FALL = 0.5
"""Chosen. The straight line keeps at least this share of the latest count, so it never reaches zero."""
CYCLES = {f"{years}-year cycle": years for years in (2, 3, 4, 5)}
"""The cycles that are looked for, whatever the species, and their lengths."""
GENERATIONS = {"pink": (2,), "coho": (3, 4), "chinook": (4, 5), "chum": (4, 5), "sockeye": (4, 5)}
OTHER_GENERATIONS = (4, 5, 2)
"""The usual years from spawning to return, commonest first, for a run without ages."""

SIBLING, YOUNGER, PARENTS, LINE = "sibling", "younger ages", "parent run", "cycle line"

# The prior weights below are all chosen. The `level` member's is 1.
AGE_REGRESSIONS: Mapping[tuple[str, ...], float] = {
    (SIBLING,): 2,
    (YOUNGER,): 1,
    (SPAWNERS,): 1,
    (PARENTS,): 1,
    (LINE,): 1,
    (SIBLING, SPAWNERS): 4,
    (YOUNGER, SPAWNERS): 2,
    (SIBLING, LINE): 2,
}
COMMONEST_GENERATION_PRIOR, OTHER_GENERATION_PRIOR = 1.0, 0.5
POOLED_PRIOR = 3.0
COVARIATE_PRIOR = 2.0
TREND_PRIOR = 0.3
PATTERN_PRIOR = 0.02
"""Of each pattern, against 1 for all the other members together."""


@dataclass(frozen=True)
class Candidate:
    """A member before it is weighted."""

    name: str
    prior: float
    logs: Floats
    """Its forecasts by year and column; NaN where it has none."""
    overreach: Floats | float = 0.0
    """How far its furthest predictor lies past the range fitted so far and `FITTED_MARGIN`."""
    foreseen: bool = False
    """Whether the species' biology calls for this pattern, so that a good record is no luck."""
    follows_latest: bool = False
    """Whether it starts from the latest count alone, which is safe only in a run with hardly any noise."""


@dataclass(frozen=True)
class _Recipe:
    name: str
    prior: float
    regression: Regression
    fewest_years: int
    """It forecasts once it has been fitted on this many."""


class Unfitted(NamedTuple):
    """The members for the columns of one scale, with `level` first."""

    scale: LogScale
    recipes: Sequence[_Recipe]
    ready: Sequence[Candidate] = ()
    """Those that need no fitting."""


_LEVEL = _Recipe("level", 1.0, Regression(STEADY), fewest_years=1)
_TREND = _Recipe("trend", TREND_PRIOR, Regression(TRENDING), fewest_years=3)


def level_member(scale: LogScale) -> Candidate:
    """The plainest member, against which the others' records are measured."""
    return fit_together(Unfitted(scale, [_LEVEL]))[0][0]


def age_members(history: History, table: CountTable, covariates: Sequence[Covariate]) -> Unfitted:
    """Every age has them, chosen or not, since a sibling's error is one of the adjustments."""
    scale = LogScale.of(table.counts, RUN_SHIFT_SHARE * or_zero(small_year(table.whole_run))[:, None])
    ages = table.ages
    generations = np.array([age.years_from_brood(history.age_rule) for age in ages])
    counts = {
        SIBLING: np.column_stack([_sibling(table, age) for age in ages]),
        YOUNGER: np.column_stack([_younger_ages(table, age) for age in ages]),
        PARENTS: lagged_columns(table.whole_run[:, None].repeat(len(ages), axis=1), generations),
        SPAWNERS: _spawners(history, table.years, np.array([history.years_from_brood(age) for age in ages])),
    }
    logs = LogScale.of(np.hstack(list(counts.values()))).logs.reshape(-1, len(counts), len(ages))
    predictors = {name: logs[:, i] for i, name in enumerate(counts)}
    predictors[LINE] = _cycle_line(scale, generations)
    regressions = [
        _on_counts({name: predictors[name] for name in names}, prior)
        for names, prior in AGE_REGRESSIONS.items()
    ]
    bases = [_LEVEL, _on_counts({YOUNGER: predictors[YOUNGER]}, 1)]
    regressions += _with_covariates(bases, covariates, history, table.years, ages)
    return Unfitted(scale, [_LEVEL, *regressions, _TREND])


def total_members(
    history: History, years: Ints, scale: LogScale, covariates: Sequence[Covariate], slopes: Sequence[float]
) -> Unfitted:
    """The members for the run's total. `slopes` are those of the pooled regression."""
    generations = GENERATIONS.get(history.species or "", OTHER_GENERATIONS)
    # Recruits are filed under their spawners' own year.
    lags = (0,) if history.target == RECRUITS else generations
    spawners = LogScale.of(_spawners(history, years, np.array(lags))).logs
    regressions = []
    for i, back in enumerate(generations):
        prior = OTHER_GENERATION_PRIOR if i else COMMONEST_GENERATION_PRIOR
        if i < len(lags):
            name = f"{SPAWNERS}, {back} years back" if lags[i] else SPAWNERS
            regressions.append(_on_counts({name: spawners[:, [i]]}, prior))
        regressions.append(_on_counts({f"{PARENTS}, {back} years back": lagged(scale.logs, back)}, prior))
    regressions += _with_covariates([_LEVEL, regressions[0]], covariates, history, years, [None])
    across_stocks = Candidate("pooled across stocks", POOLED_PRIOR, pooled.forecasts(scale.logs, slopes))
    return Unfitted(scale, [_LEVEL, *regressions, _TREND], [across_stocks])


def fit_together(*groups: Unfitted) -> list[list[Candidate]]:
    problems = [Problem(group.scale.logs, [one.regression for one in group.recipes]) for group in groups]
    fitted = zip(groups, one_step_forecasts(problems, OUTLIERS), strict=True)
    return [[*_candidates(group, logs), *group.ready] for group, logs in fitted]


def _candidates(group: Unfitted, logs: Floats) -> list[Candidate]:
    scale, recipes, _ = group
    fitted_years = count_before(~np.isnan(logs + scale.logs[..., None]))
    logs = np.where(fitted_years >= [recipe.fewest_years for recipe in recipes], logs, np.nan)
    terms = [term for recipe in recipes for term in recipe.regression.terms]
    overreach = iter(_overreach(terms, scale) if terms else ())
    return [
        Candidate(
            recipe.name,
            recipe.prior,
            logs[..., i],
            reduce(np.maximum, islice(overreach, len(recipe.regression.terms)), 0.0),
        )
        for i, recipe in enumerate(recipes)
    ]


def _overreach(terms: Sequence[Term], scale: LogScale) -> Floats:
    """By term, year and column."""
    values = np.array([term.values for term in terms]).swapaxes(0, 1)
    fitted = lagged(np.where(np.isnan(scale.logs)[:, None], np.nan, values))
    outside = np.fmax(values - np.fmax.accumulate(fitted), np.fmin.accumulate(fitted) - values)
    return np.asarray(np.fmax(outside - FITTED_MARGIN, 0)).swapaxes(0, 1)


def _on_counts(predictors: Mapping[str, Floats], prior: float) -> _Recipe:
    mean = SLOPE_MEAN / len(predictors) ** SLOPE_SHARING
    terms = [Term(logs, mean, SLOPE_VARIANCE) for logs in predictors.values()]
    return _Recipe(" + ".join(predictors), prior, Regression(STEADY, terms), fewest_years=len(terms) + 1)


def _with_covariates(
    bases: Sequence[_Recipe],
    covariates: Sequence[Covariate],
    history: History,
    years: Ints,
    ages: Sequence[Age | None],
) -> list[_Recipe]:
    """Each base with each covariate, and with all of them."""
    terms = {}
    for covariate in covariates:
        values = np.column_stack([_standardised(covariate, history, years, age) for age in ages])
        terms[covariate_name(covariate)] = Term(values, 0.0, COVARIATE_VARIANCE)
    groups = [[name] for name in terms] + ([list(terms)] if len(terms) > 1 else [])
    return [
        _Recipe(
            joined(" + ", [base.name, *group] if base.regression.terms else group),
            COVARIATE_PRIOR,
            Regression(STEADY, [*base.regression.terms, *(terms[name] for name in group)]),
            SCALING_YEARS,
        )
        for base in bases
        for group in groups
    ]


def covariate_name(covariate: Covariate) -> str:
    """What a covariate is called in the names of members."""
    return joined(" ", [covariate.label, "(covariate)"])


def within_reach(values: Floats) -> Floats:
    """A covariate, held near the range of its earlier values. No fit says what a far one would do."""
    held, known = values.copy(), np.flatnonzero(~np.isnan(values))
    first = values[known[:SCALING_YEARS]]
    low, high = first.min(initial=np.inf), first.max(initial=-np.inf)
    for row in known[SCALING_YEARS:].tolist():
        if reach := COVARIATE_REACH * (high - low):
            held[row] = min(max(held[row], low - reach), high + reach)
        low, high = min(low, held[row]), max(high, held[row])
    return held


def _standardised(covariate: Covariate, history: History, years: Ints, age: Age | None) -> Floats:
    try:
        covariate.lag(history, age)
    except InvalidInput:  # the model's `check` refuses this timing if the age is one that is asked for
        return np.full(len(years), np.nan)
    values = within_reach(covariate.values(history, years, age))
    first = values[~np.isnan(values)][:SCALING_YEARS]
    if len(first) < SCALING_YEARS:
        return np.full_like(values, np.nan)
    return np.asarray((values - first.mean()) / (first.std() or abs(first.mean()) or 1.0))


def patterns(scale: LogScale, species: str | None) -> list[Candidate]:
    """Members that are exact for a clean pattern. They start with little weight, and must earn the rest."""
    latest = lagged(carried_forward(scale.counts))
    straight = np.maximum(_continued(scale.counts), STEEPEST_FALL * latest)
    log_counts = np.log(np.maximum(scale.counts, SHIFT_SHARE * scale.small))
    compounding = np.exp(np.minimum(_continued(log_counts), np.log(LARGEST_VALUE)))
    return [
        *_cycles(scale, species),
        Candidate("latest count", PATTERN_PRIOR, scale.to_logs(latest), follows_latest=True),
        Candidate("straight line", PATTERN_PRIOR, scale.to_logs(straight), follows_latest=True),
        Candidate("steady rate", PATTERN_PRIOR, scale.to_logs(compounding), follows_latest=True),
    ]


def _continued(values: Floats) -> Floats:
    """The latest value, plus the usual yearly change for each year since."""
    rows = np.arange(len(values), dtype=float)[:, None]
    latest = lagged(carried_forward(values))
    years_since = rows - lagged(carried_forward(np.where(np.isnan(values), np.nan, rows)))
    return latest + years_since * faded_mean((values - latest) / years_since, PATTERN_FADE)


def _cycles(scale: LogScale, species: str | None) -> list[Candidate]:
    """The mean of the year's own line, taken on cube roots: they act much as logs do, and need no shift."""
    roots = np.cbrt(scale.counts)
    return [
        Candidate(
            name,
            PATTERN_PRIOR,
            scale.to_logs(line_mean(roots, years, PATTERN_FADE) ** 3),
            foreseen=GENERATIONS.get(species or "") == (years,),
        )
        for name, years in CYCLES.items()
    ]


def _cycle_line(scale: LogScale, generations: Ints) -> Floats:
    """The mean log count of each age in its earlier generations."""
    means = np.empty_like(scale.logs)
    for years in set(generations.tolist()):
        means[:, generations == years] = line_mean(scale.logs[:, generations == years], years, LINE_FADE)
    return means


def _sibling(table: CountTable, age: Age) -> Floats:
    if age.sibling not in table.ages:
        return np.full(len(table.years), np.nan)
    return lagged(table.siblings[:, table.ages.index(age.sibling)])


def _younger_ages(table: CountTable, age: Age) -> Floats:
    """The brood's return so far."""
    years_younger = np.array([age.total - other.total for other in table.ages])
    younger = years_younger > 0
    if not younger.any():
        return np.full(len(table.years), np.nan)
    counts = lagged_columns(table.counts[:, younger], years_younger[younger])
    only_strays = np.isnan(lagged_columns(table.siblings[:, younger], years_younger[younger])).all(axis=1)
    unknown = np.isnan(counts)
    whole = is_whole(table.sizes[:, younger], unknown) & ~only_strays
    return np.where(whole, or_zero(counts).sum(axis=1), np.nan)


def _spawners(history: History, years: Ints, generations: Ints) -> Floats:
    """By return year, a column for each of `generations`. They may reach back before the first return."""
    if SPAWNERS not in history.series:
        return np.full((len(years), len(generations)), np.nan)
    spawners = history.annual(SPAWNERS)
    return np.column_stack([spawners.total(years - back) for back in generations.tolist()])
