"""One-step forecasts from many subsets of a table's columns, in many years: the fast path.

Least squares is as the plain path gives it. ARIMA errors take the same climb and the same stepwise search,
but each peak is interpolated between the nodes around it, where the plain path polishes it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain import progress
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.least_squares import SPARE_YEARS
from salmoncast.fitting.linear import arma, stepwise
from salmoncast.fitting.linear.lattice import ABSENT, COLLINEAR, CONSTANT, FIRST_TERM, Lattice, Peaks
from salmoncast.fitting.linear.sample import Errors, Order, Sample, aicc, least_squares_floor, scales

SUBSETS_AT_ONCE = 2000
"""Bounds the memory, and the time between two reports of progress."""


class Search(NamedTuple):
    """The stepwise search for the order of the errors."""

    period: int


class Forecasts(NamedTuple):
    """By sample and subset, as in `Fitted`. The mean is NaN where a subset cannot be fitted."""

    mean: Floats
    sd: Floats
    df: Floats
    variance: Floats
    aicc: Floats


def forecast_subsets(
    samples: Sequence[Sample],
    subsets: Sequence[Sequence[int]],
    intercept: bool,
    errors: Errors | Search | None,
) -> Forecasts:
    """Without `errors`, by least squares. A given order may have two coefficients at most."""
    columns = np.full((len(subsets), max(map(len, subsets))), ABSENT)
    for row, subset in zip(columns, subsets, strict=True):
        row[: len(subset)] = np.add(subset, FIRST_TERM)
    found = np.full((len(Forecasts._fields), len(samples), len(subsets)), np.nan)
    done = 0
    for chain in _chains(samples):
        fitter = _Fitter(samples[chain[0]], intercept, errors)
        for i in chain:
            for start in range(0, len(subsets), SUBSETS_AT_ONCE):
                some = slice(start, start + SUBSETS_AT_ONCE)
                found[:, i, some] = fitter.forecasts(samples[i], columns[some])
                done += len(columns[some])
                progress.report(done / found[0].size)
    return Forecasts(*found)


def _chains(samples: Sequence[Sample]) -> Iterator[list[int]]:
    """The samples' places, in groups whose first begins with the rows of each of the others."""
    left = sorted(range(len(samples)), key=lambda i: -len(samples[i].y))
    while left:
        chain = [left[0], *(i for i in left[1:] if _begins_with(samples[left[0]], samples[i]))]
        left = [i for i in left if i not in chain]
        yield chain


def _begins_with(longer: Sample, shorter: Sample) -> bool:
    return all(np.array_equal(whole[: len(part)], part) for whole, part in zip(longer, shorter, strict=True))


class _Fitter:
    def __init__(self, longest: Sample, intercept: bool, errors: Errors | Search | None) -> None:
        self._longest, self._intercept, self._errors = longest, intercept, errors
        self._period = errors.period if errors else 1
        given = errors.order if isinstance(errors, Errors) else Order()
        self._orders = stepwise.orders(self._period) if isinstance(errors, Search) else (given,)
        self._lattices: dict[int, Lattice] = {}

    def forecasts(self, sample: Sample, columns: Ints) -> Floats:
        if not isinstance(self._errors, Search):
            differences = self._errors.differences if self._errors else 0
            constants = np.full(len(columns), self._intercept and not differences)
            return self._fit(
                self._lattice(sample, differences), np.zeros(len(columns), int), constants, columns
            )[0]
        found = np.full((len(Forecasts._fields), len(columns)), np.nan)
        sound, wandering = _tested(sample, columns)
        for differences in (0, 1):
            if (own := sound & (wandering == differences)).any():
                found[:, own] = self._searched(self._lattice(sample, differences), columns[own])
        return found

    def _lattice(self, sample: Sample, differences: int) -> Lattice:
        if differences not in self._lattices:
            self._lattices[differences] = Lattice(self._longest, differences, self._period, self._orders)
        self._lattices[differences].cut(sample)
        return self._lattices[differences]

    def _searched(self, lattice: Lattice, columns: Ints) -> Floats:
        """The searches go abreast: each round fits the next trial of every one that has not ended."""
        places = {order: i for i, order in enumerate(self._orders)}
        tried = np.full((len(Forecasts._fields), len(columns), len(places), 2), np.nan)
        found = np.empty(tried.shape[:2])
        searches = [stepwise.search(self._period, self._intercept) for _ in columns]
        asked = {i: next(search) for i, search in enumerate(searches)}
        while asked:
            own, orders, constants = np.array([(i, places[o], c) for i, (o, c) in asked.items()]).T
            figures, peaks = self._fit(lattice, orders, constants, columns[own])
            tried[:, own, orders, constants] = figures
            scores = np.where(np.isnan(figures[0]) | self._near_unit_root(orders, peaks), np.inf, figures[-1])
            for i, score in zip(own.tolist(), scores.tolist(), strict=True):
                try:
                    asked[i] = searches[i].send(score)
                except StopIteration as chosen:
                    found[:, i] = tried[:, i, places[chosen.value.order], int(chosen.value.constant)]
                    del asked[i]
        return np.where(np.isfinite(found[-1]), found, np.nan)

    def _fit(
        self, lattice: Lattice, orders: Ints, constants: Ints | Mask, columns: Ints
    ) -> tuple[Floats, Peaks]:
        columns = np.column_stack([np.where(constants, CONSTANT, ABSENT), columns])
        peaks = lattice.peaks(orders, columns)
        count = (columns != ABSENT).sum(axis=1) + np.sum(self._orders, axis=1)[orders]
        spare = lattice.rows - count
        variance = np.maximum(peaks.squares, 0) / np.maximum(spare, 1)
        if self._errors:
            sd, df, enough = np.sqrt(variance) * peaks.spread, np.full(len(spare), np.inf), spare > 0
        else:
            sd, df, enough = np.sqrt(variance * (1 + peaks.leverage)), spare, spare >= SPARE_YEARS
        figures = np.array([peaks.mean, sd, df, variance, aicc(peaks.deviance, count, lattice.rows)])
        return np.where(enough & ~np.isnan(peaks.deviance), figures, np.nan), peaks

    def _near_unit_root(self, orders: Ints, peaks: Peaks) -> Mask:
        near = np.zeros(len(orders), bool)
        for place in np.unique(orders):
            own = orders == place
            near[own] = arma.near_unit_root(peaks.partials[own], self._orders[place], self._period)
        return near


def _tested(sample: Sample, columns: Ints) -> tuple[Mask, Mask]:
    """Whether least squares can fit each subset, and whether its residuals call for a difference."""
    design = sample.design(True)[:-1]
    table = np.vstack([np.zeros(len(design)), (design / scales(design)).T])
    residuals = np.tile(sample.y, (len(columns), 1))
    sound, basis = (columns != ABSENT).sum(axis=1) + 1 + SPARE_YEARS <= len(design), []
    for chosen in (np.full(len(columns), CONSTANT), *columns.T):  # Gram and Schmidt's method
        column = table[chosen]
        whole = (column**2).sum(axis=1)
        for unit in basis:
            column -= unit * (unit * column).sum(axis=1, keepdims=True)
        left = (column**2).sum(axis=1)
        usable = left > COLLINEAR * whole
        sound &= usable | (chosen == ABSENT)
        basis.append(column * (usable / np.sqrt(np.where(usable, left, 1)))[:, None])
        residuals -= basis[-1] * (basis[-1] * residuals).sum(axis=1, keepdims=True)
    exact = (residuals**2).sum(axis=1) <= least_squares_floor(sample.y)
    return sound, stepwise.needs_difference(residuals) & ~exact
