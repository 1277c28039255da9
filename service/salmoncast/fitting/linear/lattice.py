"""The likelihood of many subsets of one table's columns, at the nodes that the climb steps on.

A node whitens all the columns once, for every subset and every year. A subset's fit is then a few
eliminations in the cross-products. Nodes are filled in only as climbs reach them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.linear import arma
from salmoncast.fitting.linear.arma import NODES
from salmoncast.fitting.linear.sample import Errors, Order, Sample, deviance, least_squares_floor, scales
from salmoncast.fitting.linear.whitening import whitened

MOST_COEFFICIENTS = 2
SIDE = len(NODES)
ABSENT, CONSTANT, FIRST_TERM = range(3)
"""Places among the columns. The first is all zeros, and pads a small subset to the size of a larger."""
COLLINEAR = 1e-11
"""A column repeats those before it if they leave no more than this share of its sum of squares."""
NODES_AT_ONCE, FITS_AT_ONCE = 32, 1500
"""Few enough to stay in the processor's cache."""
_TINY = 1e-30


class Fits(NamedTuple):
    """Many fits, which run along the last axis."""

    cuts: Ints
    """The place of each one's sample."""
    orders: Ints
    columns: Ints
    """In rising order, so any padding comes first."""

    def some(self, places: Ints | Mask) -> "Fits":
        return Fits(self.cuts[places], self.orders[places], self.columns[:, places])


class Lattice:
    """Of the longest sample. `cut` chooses samples whose rows it begins with."""

    def __init__(self, sample: Sample, differences: int, period: int, orders: Sequence[Order]) -> None:
        y, design, _ = arma.differenced(sample, differences)
        self.errors = [Errors(order, differences, period) for order in orders]
        self.sizes = np.array([sum(order) for order in orders])
        self._times, self._differences, self._y = sample.times, differences, np.append(y, 0.0)
        self._columns = np.column_stack([np.zeros(len(design)), design / scales(design), self._y])
        self._firsts = np.cumsum([0, *SIDE**self.sizes])
        self._white = _Store(self._firsts[-1], self._columns.shape)
        self._spreads = _Store(self._firsts[-1], (len(self._columns),))

    def cut(self, samples: Sequence[Sample]) -> None:
        self.rows = np.array([len(sample.y) - self._differences for sample in samples], int)
        self._floors = np.array([least_squares_floor(sample.y) for sample in samples])
        self._levels = np.array([sample.y[-1] * self._differences for sample in samples])
        self._next = np.array([arma.is_next_step(sample.times) for sample in samples])
        width = self._columns.shape[1]
        self._products = _Store(self._firsts[-1], (len(samples), width, width))
        self._log_determinants = _Store(self._firsts[-1], (len(samples),))

    def nodes(self, orders: Ints, places: Ints) -> Ints:
        """`places` holds two places in `NODES` for each. An order ignores those that it has no use for."""
        sizes = self.sizes[orders]
        return np.asarray(self._firsts[orders] + (sizes > 0) * places[0] + (sizes > 1) * SIDE * places[1])

    def strides(self, orders: Ints) -> Ints:
        """What a step along each axis adds to a node."""
        return np.array([self.sizes[orders] > 0, (self.sizes[orders] > 1) * SIDE])

    def deviances(self, nodes: Ints, fits: Fits, owners: Ints) -> Floats:
        """At each node, of the fit that `owners` gives the place of."""
        slots, cuts = self._ready(nodes), fits.cuts[owners]
        squares = np.empty(len(nodes))
        for some, _, table in self._tables(slots, fits, owners):
            squares[some] = _eliminate(table)[-1][0]
        squares = np.fmax(squares, self._floors[cuts])
        return deviance(squares, self.rows[cuts]) + self._log_determinants.values[slots, cuts]

    def sound(self, fits: Fits) -> Mask:
        """Whether no column of a fit repeats the others."""
        sound, slots = np.empty(len(fits.cuts), bool), self._ready(self.nodes(fits.orders, _ZERO))
        for some, columns, table in self._tables(slots, fits, np.arange(len(sound))):
            least = [COLLINEAR * row[0] for row in table]
            left = np.greater([row[0] for row in _eliminate(table)], least)
            sound[some] = (left | (columns == ABSENT))[:-1].all(axis=0)
        return sound

    def forecasts(self, nodes: Ints, fits: Fits, owners: Ints) -> Floats:
        """The residual sum of squares, the forecast, its SD over s, and its leverage."""
        slots, cuts = self._ready(nodes), fits.cuts[owners]
        whitened_at, rows = self._white.slots[nodes], self.rows[cuts]
        squares, innovations, leverages = np.zeros((3, len(nodes)))
        for some, columns, table in self._tables(slots, fits, owners):
            ahead = self._white.values[whitened_at[some], rows[some], columns]
            *pivots, last = _eliminate(table)
            for i, row in enumerate(pivots):
                share = ahead[i] / np.maximum(row[0], _TINY)
                leverages[some] += share * ahead[i]
                ahead[i + 1 :] -= share * row[1:]
            squares[some], innovations[some] = last[0], ahead[-1]
        spreads = self._spreads.values[whitened_at, rows]
        # The row ahead may hold its own response, as a later sample's. Its innovation takes that off again.
        means = self._levels[cuts] + self._y[rows] - innovations * spreads
        return np.array([squares, means, np.where(self._next[cuts], 1, spreads), leverages])

    def _tables(self, slots: Ints, fits: Fits, owners: Ints) -> Iterator[tuple[slice, Ints, list[Floats]]]:
        """A few fits at a time: their columns with the response last, and half their cross-products."""
        products, width = self._products.values.reshape(-1), self._columns.shape[1]
        corners = (slots * len(self.rows) + fits.cuts[owners]) * width**2
        every = np.vstack([fits.columns, np.full(len(fits.cuts), width - 1)])
        for start in range(0, len(slots), FITS_AT_ONCE):
            some = slice(start, start + FITS_AT_ONCE)
            columns = every.take(owners[some], axis=1)
            columns = columns[columns.any(axis=1).argmax() :]
            starts = corners[some] + columns * width
            yield some, columns, [products.take(starts[i] + columns[i:]) for i in range(len(columns))]

    def _ready(self, nodes: Ints) -> Ints:
        """Where the nodes' cross-products are."""
        slots = self._products.slots[nodes]
        if (slots >= 0).all():
            return slots
        new = np.unique(nodes[slots < 0])
        self._whiten(new[self._white.slots[new] < 0])
        for start in range(0, len(new), NODES_AT_ONCE):
            some = new[start : start + NODES_AT_ONCE]
            white, spreads = (store.values[store.slots[some]] for store in (self._white, self._spreads))
            products, done, total = self._products.add(some), 0, 0.0
            for cut in np.argsort(self.rows):
                more = white[:, done : (done := self.rows[cut])]
                total = products[:, cut] = total + more.transpose(0, 2, 1) @ more
            self._log_determinants.add(some)[:] = 2 * np.cumsum(np.log(spreads), axis=1)[:, self.rows - 1]
        return self._products.slots[nodes]

    def _whiten(self, nodes: Ints) -> None:
        owners = np.searchsorted(self._firsts, nodes, side="right") - 1
        for owner in np.unique(owners):
            own = nodes[owners == owner]
            for start in range(0, len(own), NODES_AT_ONCE):
                some = own[start : start + NODES_AT_ONCE]
                second, first = np.divmod(some - self._firsts[owner], SIDE)
                partials = NODES[np.column_stack([first, second])[:, : self.sizes[owner]]]
                covariances = arma.covariances(partials, self.errors[owner], self._times)
                self._white.add(some)[:], self._spreads.add(some)[:] = whitened(covariances, self._columns)


_ZERO = np.array([arma.MIDDLE, arma.MIDDLE])


class _Store:
    """An array for each node, kept in the order in which they are reached. Unused memory is never touched."""

    def __init__(self, nodes: int, shape: tuple[int, ...]) -> None:
        self.slots, self.values, self._filled = np.full(nodes, -1), np.empty((nodes, *shape)), 0

    def add(self, nodes: Ints) -> Floats:
        """The room for them, to be filled in."""
        start, self._filled = self._filled, self._filled + len(nodes)
        self.slots[nodes] = np.arange(start, self._filled)
        return self.values[start : self._filled]


def _eliminate(table: list[Floats]) -> list[Floats]:
    """Gaussian elimination in place. Each row then begins with what earlier columns left unexplained."""
    with np.errstate(over="ignore", invalid="ignore"):  # in a fit that is not sound
        for i, row in enumerate(table[:-1]):
            for j, ratio in enumerate(row[1:] / np.maximum(row[0], _TINY), 1):
                table[i + j] -= ratio * row[j:]
    return table
