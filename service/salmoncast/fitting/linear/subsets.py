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
from salmoncast.fitting.linear.lattice import ABSENT, COLLINEAR, CONSTANT, FIRST_TERM, Fits, Lattice
from salmoncast.fitting.linear.patches import Tops, climb_all, forecasts_at
from salmoncast.fitting.linear.sample import Errors, Order, Sample, aicc, least_squares_floor, scales

FITS_ABREAST = 6000
"""Enough to make NumPy's overhead small, and few enough to bound the memory."""
TRIALS_AHEAD = 6
PRODUCTS_A_NODE = 1200
"""Bounds the memory: the samples that go abreast, times the square of the table's width."""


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
        row[len(row) - len(subset) :] = [FIRST_TERM + column for column in sorted(subset)]
    found = np.full((len(Forecasts._fields), len(samples), len(subsets)), np.nan)
    width = FIRST_TERM + samples[0].x.shape[1] + 1
    abreast = max(min(FITS_ABREAST // len(subsets), PRODUCTS_A_NODE // width**2), 1)
    steps = [
        (fitter, chain[first : first + abreast], slice(start, start + FITS_ABREAST))
        for chain in _chains(samples)
        for fitter in [_Fitter(samples[chain[0]], intercept, errors)]
        for first in range(0, len(chain), abreast)
        for start in range(0, len(subsets), FITS_ABREAST)
    ]
    for place in range(count := len(steps)):
        fitter, cuts, some = steps.pop(0)  # so that a chain's lattices go when it is done
        with progress.step(place, count):
            figures = fitter.forecasts([samples[cut] for cut in cuts], columns[some])
        found[:, cuts, some] = figures.reshape(len(found), len(cuts), -1)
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

    def forecasts(self, samples: Sequence[Sample], columns: Ints) -> Floats:
        """By figure, and then by sample and subset together."""
        cuts, tiled = np.repeat(np.arange(len(samples)), len(columns)), np.tile(columns.T, len(samples))
        found = np.full((len(Forecasts._fields), len(cuts)), np.nan)
        if isinstance(self._errors, Search):
            possible, differences = np.hstack([_tested(sample, columns) for sample in samples])
        else:
            possible, differences = np.ones(len(cuts), bool), np.full(len(cuts), _differences(self._errors))
        ends = 0, float(np.mean(differences == 0)), 1
        for count in (0, 1):
            if len(own := np.flatnonzero(possible & (differences == count))):
                if count not in self._lattices:
                    self._lattices[count] = Lattice(self._longest, count, self._period, self._orders)
                lattice = self._lattices[count]
                lattice.cut(samples)
                # Fits of one size go together, so that few are padded.
                own = own[np.argsort((tiled[:, own] != ABSENT).sum(axis=0), kind="stable")]
                fits = Fits(cuts[own], np.zeros(len(own), int), tiled[:, own])
                with progress.stage(*ends[count : count + 2]):
                    found[:, own] = self._figures(lattice, *self._climbed(lattice, fits))
                lattice.cut([])
        return found

    def _climbed(self, lattice: Lattice, fits: Fits) -> tuple[Fits, Tops, Mask]:
        """With their orders and constants settled; where each climb ended; and which could be fitted."""
        if isinstance(self._errors, Search):
            return self._searched(lattice, fits)
        fits = _with_constants(
            fits, np.full(len(fits.cuts), self._intercept and not _differences(self._errors))
        )
        return fits, climb_all(lattice, fits), lattice.sound(fits)

    def _searched(self, lattice: Lattice, fits: Fits) -> tuple[Fits, Tops, Mask]:
        """The searches go abreast: each round fits the next trial of every one that has not ended."""
        count, trials = len(fits.cuts), [stepwise.Trial(o, c) for o in self._orders for c in (False, True)]
        places = {trial: i for i, trial in enumerate(trials)}
        sound = np.array([lattice.sound(_with_constants(fits, np.full(count, one))) for one in (False, True)])
        shape = len(trials), count
        scores, ends = (
            np.empty(shape),
            Tops(np.empty(shape), np.empty((2, *shape), int), np.empty((2, *shape))),
        )
        searches = [stepwise.search(self._period, self._intercept) for _ in range(count)]
        asked, going = np.array([places[next(search)] for search in searches]), np.arange(count)
        fitted = 0
        while len(going):
            # Each search that goes on is guessed to have a few more trials ahead of it.
            progress.report(fitted / (fitted + TRIALS_AHEAD * len(going)))
            own, fitted = asked[going], fitted + len(going)
            some = _with_constants(fits.some(going)._replace(orders=own // 2), own % 2 == 1)
            tops = climb_all(lattice, some)
            for whole, part in zip(ends, tops, strict=True):
                whole[..., own, going] = part
            usable = sound[own % 2, going] & ~self._near_unit_root(some.orders, tops.partials.T)
            scores[own, going] = np.where(usable, self._aicc(lattice, some, tops), np.inf)
            still = []
            for i, score in zip(going.tolist(), scores[own, going].tolist(), strict=True):
                try:
                    asked[i] = places[searches[i].send(score)]
                    still.append(i)
                except StopIteration as chosen:
                    asked[i] = places[chosen.value]
            going = np.array(still, int)
        every = np.arange(count)
        return (
            _with_constants(fits._replace(orders=asked // 2), asked % 2 == 1),
            Tops(ends.deviances[asked, every], ends.centres[:, asked, every], ends.offsets[:, asked, every]),
            np.isfinite(scores[asked, every]),
        )

    def _figures(self, lattice: Lattice, fits: Fits, tops: Tops, sound: Mask) -> Floats:
        found = np.full((len(Forecasts._fields), len(sound)), np.nan)
        spare = lattice.rows[fits.cuts] - _coefficients(lattice, fits)
        sound = sound & (spare >= (1 if self._errors else SPARE_YEARS))
        fits, tops, spare = fits.some(sound), Tops._make(part[..., sound] for part in tops), spare[sound]
        squares, mean, spread, leverage = forecasts_at(lattice, fits, tops)
        variance = np.maximum(squares, 0) / spare
        sd = np.sqrt(variance) * (spread if self._errors else np.sqrt(1 + leverage))
        df = np.full(len(spare), np.inf) if self._errors else spare
        found[:, sound] = mean, sd, df, variance, self._aicc(lattice, fits, tops)
        return found

    def _aicc(self, lattice: Lattice, fits: Fits, tops: Tops) -> Floats:
        return aicc(tops.deviances, _coefficients(lattice, fits), lattice.rows[fits.cuts])

    def _near_unit_root(self, orders: Ints, partials: Floats) -> Mask:
        near = np.zeros(len(orders), bool)
        for place in np.unique(orders):
            own = orders == place
            near[own] = arma.near_unit_root(partials[own], self._orders[place], self._period)
        return near


def _differences(errors: Errors | None) -> int:
    return errors.differences if errors else 0


def _coefficients(lattice: Lattice, fits: Fits) -> Ints:
    return np.asarray((fits.columns != ABSENT).sum(axis=0) + lattice.sizes[fits.orders])


def _with_constants(fits: Fits, constants: Mask) -> Fits:
    return fits._replace(
        columns=np.sort(np.vstack([np.where(constants, CONSTANT, ABSENT), fits.columns]), axis=0)
    )


def _tested(sample: Sample, columns: Ints) -> tuple[Mask, Mask]:
    """Whether least squares can fit each subset, and whether its residuals call for a difference."""
    design = sample.design(True)[:-1]
    table = np.vstack([np.zeros(len(design)), (design / scales(design)).T])
    residuals = np.tile(sample.y, (len(columns), 1))
    sound = (columns != ABSENT).sum(axis=1) + 1 + SPARE_YEARS <= len(design)
    basis: list[Floats] = []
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
