"""Lays a stock out for the default ensemble: a row for each year, a column for each age.

A row holds only what was known before its year, apart from its own counts. That is what lets one pass
over the rows be a hindcast.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.series import SPAWNERS, Floats, Ints
from salmoncast.models.shared.covariates import Covariate

SIZE_FADE = 0.92
"""How fast old years stop counting in a series' typical size."""
MISSING_SHARE = 0.1
"""A sum over ages is unknown if those that it lacks usually make up more than this."""
SCALING_YEARS = 6
"""A covariate is standardised on its first values."""
SIBLING, YOUNGER, PARENTS, LINE = "sibling", "younger ages", "parent run", "cycle line"
_BROOD_AGES = {"pink": (2,), "coho": (3, 4), "chinook": (4, 5), "chum": (4, 5), "sockeye": (4, 5)}


@dataclass(frozen=True)
class LogScale:
    """Counts as ln(count + shift). The shift follows the series' size, so zeros do no harm in any unit."""

    logs: Floats
    shift: Floats
    mean: Floats
    typical: Floats
    """The log of a usual year's count."""

    @classmethod
    def of_predictor(cls, counts: Floats) -> "LogScale":
        counts, mean, geometric = _sizes(counts)
        return cls._of(counts, 0.05 * geometric + 0.02 * mean, mean, geometric)

    @classmethod
    def of_target(cls, counts: Floats) -> "LogScale":
        """Sizes come from earlier rows. The geometric mean keeps a cyclic stock's small years in view."""
        counts, *sizes = _sizes(counts)
        mean, geometric = (np.where(np.isnan(lagged(size, 1)), size, lagged(size, 1)) for size in sizes)
        run = np.nansum(lagged(sizes[0], 1), axis=1, keepdims=True)
        return cls._of(counts, 0.05 * geometric + 0.0025 * mean + 1e-4 * run, mean, geometric)

    @classmethod
    def _of(cls, counts: Floats, shift: Floats, mean: Floats, geometric: Floats) -> "LogScale":
        return cls(np.log(counts + shift), shift, mean, np.log(geometric + 0.05 * mean))


@dataclass(frozen=True)
class Layout:
    years: Ints
    ages: tuple[Age | None, ...]
    counts: Floats
    target: LogScale
    predictors: dict[str, Floats]
    """Each is centred on its first value."""
    members: list[tuple[str, ...]]
    """The predictors of each regression."""
    covariates: list[str]
    sibling_anomaly: Floats
    generation: Ints
    """Each column's years from spawning to return."""

    @classmethod
    def of(cls, history: History, year: int, covariates: Sequence[Covariate], by_age: bool) -> "Layout":
        run = history.run
        years = np.arange(run.first_year, year + 1)
        members: list[tuple[str, ...]] = [()]
        if by_age:
            ages: tuple[Age | None, ...] = history.ages
            counts = np.column_stack([run.at(years, age) for age in ages])
            raw = _relatives(history, years)
            generations = {"": np.array([age.total for age in history.ages])}
            members += [(SIBLING,), (YOUNGER,), (SIBLING, SPAWNERS), (YOUNGER, SPAWNERS)]
        else:
            ages, counts, raw = (None,), history.totals(years)[:, None], {}
            lags = _BROOD_AGES.get(history.species or "", (4, 5, 2))
            generations = {f", {lag} years back": np.array([lag]) for lag in lags}
            raw = {PARENTS + suffix: lagged(counts, int(lag[0])) for suffix, lag in generations.items()}
        for suffix, lag in generations.items():
            members += [(SPAWNERS + suffix,), (PARENTS + suffix,)]
            if SPAWNERS in history.series:
                spawners = history.annual(SPAWNERS)
                raw[SPAWNERS + suffix] = np.column_stack([spawners.total(years - back) for back in lag])
        target = LogScale.of_target(counts)
        scales = {name: LogScale.of_predictor(values) for name, values in raw.items()}
        predictors = {name: scale.logs for name, scale in scales.items()}
        for suffix, lag in generations.items():
            predictors[LINE + suffix] = _line_mean(target.logs, lag)
            members.append((LINE + suffix,))
        predictors = {name: values - _first(values) for name, values in predictors.items()}
        labels = [covariate.label + " (covariate)" for covariate in covariates]
        for label, covariate in zip(labels, covariates, strict=True):
            values = np.column_stack([covariate.values(history, years, age) for age in ages])
            predictors[label] = _standardised(values)
        if labels:
            bases = [(), (YOUNGER,) if by_age else (SPAWNERS + next(iter(generations)),)]
            groups = [*((label,) for label in labels), *([tuple(labels)] if len(labels) > 1 else [])]
            members += [base + group for base in bases for group in groups]
        anomaly = np.nan_to_num(scales[SIBLING].logs - scales[SIBLING].typical) if by_age else 0 * counts
        members = [member for member in members if set(member) <= set(predictors)]
        generation = next(iter(generations.values()))
        return cls(
            years, ages, counts, target, predictors, members, labels, np.nan_to_num(anomaly), generation
        )


def lagged(values: Floats, lag: int) -> Floats:
    """Each row as it was `lag` rows earlier; NaN at the start."""
    moved = np.full_like(values, np.nan)
    moved[lag:] = values[: max(len(values) - lag, 0)]
    return moved


def lagged_columns(values: Floats, lags: Ints) -> Floats:
    return np.column_stack([lagged(column, lag) for column, lag in zip(values.T, lags.tolist(), strict=True)])


def faded_sums(values: Floats, fade: float) -> tuple[Floats, Floats]:
    """Running sums of the known values and of their weights. Each known value fades those before it."""
    known = ~np.isnan(values)
    terms, factors = np.stack([np.where(known, values, 0), known], axis=1), np.where(known, fade, 1.0)
    for row in range(1, len(values)):
        terms[row] += factors[row] * terms[row - 1]
    return terms[:, 0], terms[:, 1]


def _faded_mean(values: Floats, fade: float) -> Floats:
    sums, weights = faded_sums(values, fade)
    return sums / np.where(weights > 0, weights, np.nan)


def _sizes(counts: Floats) -> tuple[Floats, Floats, Floats]:
    """The counts, and their running means. Zeros before the first fish have no log, and are passed over."""
    counts = np.where(np.maximum.accumulate(counts > 0, axis=0), counts, np.nan)
    mean = _faded_mean(counts, SIZE_FADE)
    return counts, mean, np.exp(_faded_mean(np.log(counts + 0.002 * mean), SIZE_FADE))


def _relatives(history: History, years: Ints) -> dict[str, Floats]:
    run = history.run
    table = {age: run.at(years, age) for age in run.ages}
    sizes = np.nan_to_num(lagged(_faded_mean(np.column_stack(list(table.values())), SIZE_FADE), 1))

    def summed(lags: dict[Age, int]) -> Floats:
        if not lags:
            return np.full(len(years), np.nan)
        counts = np.column_stack([lagged(table[age], lag) for age, lag in lags.items()])
        size = sizes[:, [run.ages.index(age) for age in lags]]
        whole = (size * np.isnan(counts)).sum(axis=1) < MISSING_SHARE * size.sum(axis=1)
        return np.where(whole, np.nansum(counts, axis=1), np.nan)

    younger = [{o: age.total - o.total for o in run.ages if o.total < age.total} for age in history.ages]
    return {
        SIBLING: np.column_stack([run.at(years - 1, age.sibling) for age in history.ages]),
        YOUNGER: np.column_stack([summed(lags) for lags in younger]),
        PARENTS: np.column_stack([summed(dict.fromkeys(run.ages, age.total)) for age in history.ages]),
    }


def _line_mean(logs: Floats, lags: Ints) -> Floats:
    """The mean of the same age's earlier generations: a pink salmon's odd or even line, a sockeye's cycle."""
    means = np.empty_like(logs)
    for lag in set(lags.tolist()):
        for start in range(min(lag, len(logs))):
            means[start::lag, lags == lag] = _faded_mean(logs[start::lag, lags == lag], 0.6)
    return lagged_columns(means, lags)


def _first(values: Floats) -> Floats:
    return np.take_along_axis(values, np.argmax(~np.isnan(values), axis=0)[None], axis=0)


def _standardised(values: Floats) -> Floats:
    result = np.full_like(values, np.nan)
    for i, column in enumerate(values.T):
        first = column[~np.isnan(column)][:SCALING_YEARS]
        if len(first) == SCALING_YEARS:
            result[:, i] = (column - first.mean()) / (first.std() or abs(first.mean()) or 1.0)
    return result
