"""The likelihood of many subsets of one table's columns, on the nodes that the climb steps on.

A node whitens all the columns once, for every subset and every year. A subset's fit is then a few
eliminations in the cross-products. Nodes are filled in only as climbs reach them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.linear import arma
from salmoncast.fitting.linear.arma import MIDDLE, NODES
from salmoncast.fitting.linear.climbing import FLAT
from salmoncast.fitting.linear.sample import Errors, Order, Sample, deviance, least_squares_floor, scales
from salmoncast.fitting.linear.whitening import whitened

MOST_COEFFICIENTS = 2
SIDE = len(NODES)
ABSENT, CONSTANT, FIRST_TERM = range(3)
"""Places among the columns. The first is all zeros, and pads a small subset to the size of the largest."""
COLLINEAR = 1e-11
"""A column repeats those before it if they leave no more than this share of its sum of squares."""
ALMOST = 0.999
NODES_AT_ONCE, FITS_AT_ONCE = 64, 2048
"""Few enough to stay in the processor's cache."""
_OFFSETS = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)])
_CENTRE = 4
_FIRST_ALIKE = np.array([[4] * 9, [1, 1, 1, 4, 4, 4, 7, 7, 7], range(9)])
"""An order with under two coefficients repeats a patch's nodes. By its size, the one that stands for each."""
_KNOTS = np.arctanh(NODES)
"""The scale on which nodes are interpolated. Ridges that run into a corner are nearly straight on it."""
_BETWEEN = (_KNOTS[1:] + _KNOTS[:-1]) / 2


class Peaks(NamedTuple):
    """For each of many fits. A deviance is NaN where the columns repeat one another."""

    deviance: Floats
    squares: Floats
    mean: Floats
    spread: Floats
    """The forecast's SD over s, with no allowance for error in the coefficients."""
    leverage: Floats
    partials: Floats


class Lattice:
    """Of the longest sample. `cut` chooses one whose rows it begins with."""

    def __init__(self, sample: Sample, differences: int, period: int, orders: Sequence[Order]) -> None:
        y, design, _ = arma.differenced(sample, differences)
        self._errors = [Errors(order, differences, period) for order in orders]
        self._times, self._differences = sample.times, differences
        self._y = np.append(y, 0.0)
        self._columns = np.column_stack([np.zeros(len(design)), design / scales(design), self._y])
        self._sizes = np.array([sum(order) for order in orders])
        self._firsts = np.cumsum([0, *SIDE**self._sizes])
        (rows, width), nodes = self._columns.shape, self._firsts[-1]
        # Nodes are stored in the order in which they are reached, so memory is touched only as needed.
        self._white, self._spreads = np.empty((nodes, rows, width)), np.empty((nodes, rows))
        self._products, self._log_determinants = np.empty((nodes, width, width)), np.empty(nodes)
        self._slots, self._filled = np.full(nodes, -1), 0
        self.cut(sample)

    def cut(self, sample: Sample) -> None:
        self.rows, self._floor = len(sample.y) - self._differences, least_squares_floor(sample.y)
        self._level, self._own_times = sample.y[-1] * self._differences, sample.times
        self._multiplied = np.zeros(len(self._slots), bool)

    def peaks(self, orders: Ints, columns: Ints) -> Peaks:
        """Climb for each fit: an order's place, and a row of `columns`."""
        patches = _Patches(
            orders, np.column_stack([columns, np.full(len(columns), len(self._columns.T) - 1)])
        )
        going = np.arange(len(orders))
        while len(going):
            values = self._survey(patches, going)
            best = _best(values)
            moves = values[np.arange(len(going)), best] < values[:, _CENTRE] - FLAT
            going = patches.move(going[moves], patches.centres[going[moves]] + _OFFSETS[best[moves]])
        # The nodes can stall on a ridge that runs between them, so the climb goes on over a smooth surface.
        tops = _KNOTS[np.take_along_axis(patches.places(), _best(patches.values)[:, None, None], 1)[:, 0]].T
        going, visited = np.arange(len(orders)), [patches.centres.copy()]
        while len(going):
            tops[:, going] = _lowest(self._survey(patches, going), patches.knots(going), tops[:, going])
            nearest = np.clip(np.searchsorted(_BETWEEN, tops[:, going].T), 1, SIDE - 2)
            new = np.all([(nearest != earlier[going]).any(axis=1) for earlier in visited], axis=0)
            going = patches.move(going[new], nearest[new])
            visited.append(patches.centres.copy())
        return self._interpolated(patches, tops)

    def _survey(self, patches: "_Patches", fits: Ints) -> Floats:
        """The deviances on these fits' patches. Those on their last patches are not worked out again."""
        near = self._nodes(patches.orders[fits], patches.places(fits))
        matches = near[:, :, None] == patches.nodes[fits, None]
        found = np.take_along_axis(patches.values[fits], matches.argmax(axis=2), axis=1)
        first = _FIRST_ALIKE[self._sizes[patches.orders[fits]]]
        fresh = (first == np.arange(len(_OFFSETS))) & ~matches.any(axis=2)
        found[fresh] = self._solve(near[fresh], patches.columns[fits[np.nonzero(fresh)[0]]], forecast=False)[
            0
        ]
        found = np.take_along_axis(found, first, axis=1)
        patches.nodes[fits], patches.values[fits] = near, found
        return found

    def _interpolated(self, patches: "_Patches", tops: Floats) -> Peaks:
        first = _FIRST_ALIKE[self._sizes[patches.orders]]
        fresh = first == np.arange(len(_OFFSETS))
        figures = np.empty((5, *first.shape))
        figures[:, fresh] = self._solve(
            patches.nodes[fresh], patches.columns[np.nonzero(fresh)[0]], forecast=True
        )
        figures = np.take_along_axis(figures, first[None], axis=2)
        across, along = (_lagrange(one, at)[0] for one, at in zip(patches.knots(), tops, strict=True))
        weights = (across[:, :, None] * along[:, None]).reshape(first.shape)
        deviances, squares, mean, spread, leverage = (figures * weights).sum(axis=2)
        return Peaks(
            deviances, squares, mean, arma.forecast_spread(self._own_times, spread), leverage, np.tanh(tops.T)
        )

    def _nodes(self, orders: Ints, places: Ints) -> Ints:
        sizes = self._sizes[orders, None]
        return np.asarray(
            self._firsts[orders, None] + (sizes > 0) * places[..., 0] + (sizes > 1) * SIDE * places[..., 1]
        )

    def _solve(self, nodes: Ints, columns: Ints, forecast: bool) -> Floats:
        """The deviance; and with `forecast`, the other figures of `Peaks` too."""
        slots, rows = self._ready(nodes), self.rows
        figures = np.empty((5 if forecast else 1, len(nodes)))
        for start in range(0, len(nodes), FITS_AT_ONCE):
            some = slice(start, start + FITS_AT_ONCE)
            own, chosen = slots[some], np.ascontiguousarray(columns[some].T)
            ahead = self._white[own, rows, chosen] if forecast else None
            squares, innovation, leverage = _eliminate(self._products, own, chosen, ahead)
            squares = np.maximum(squares, self._floor)
            figures[0, some] = deviance(squares, rows) + self._log_determinants[own]
            if forecast:
                spread = self._spreads[own, rows]
                figures[1:, some] = (
                    squares,
                    self._level + self._y[rows] - innovation * spread,
                    spread,
                    leverage,
                )
        return figures

    def _ready(self, nodes: Ints) -> Ints:
        """The nodes' slots, with their cross-products over the rows of the present cut."""
        new = np.unique(nodes[self._slots[nodes] < 0])
        owners = np.searchsorted(self._firsts, new, side="right") - 1
        for owner in np.unique(owners):
            own = new[owners == owner]
            for some in np.split(own, range(NODES_AT_ONCE, len(own), NODES_AT_ONCE)):
                second, first = np.divmod(some - self._firsts[owner], SIDE)
                partials = NODES[np.column_stack([first, second])[:, : self._sizes[owner]]]
                slots = self._slots[some] = self._filled + np.arange(len(some))
                self._white[slots], self._spreads[slots] = whitened(
                    arma.covariances(partials, self._errors[owner], self._times), self._columns
                )
                self._filled += len(some)
        slots = self._slots[nodes]
        stale = np.unique(slots[~self._multiplied[slots]])
        for some in np.split(stale, range(NODES_AT_ONCE, len(stale), NODES_AT_ONCE)):
            white = self._white[some, : self.rows]
            self._products[some] = white.transpose(0, 2, 1) @ white
            self._log_determinants[some] = 2 * np.log(self._spreads[some, : self.rows]).sum(axis=1)
        self._multiplied[stale] = True
        return slots


class _Patches:
    """For each fit, the three by three nodes around where its climb stands, and their deviances."""

    def __init__(self, orders: Ints, columns: Ints) -> None:
        self.orders, self.columns = orders, columns
        self.centres = np.full((len(orders), 2), MIDDLE)
        self.nodes, self.values = (
            np.full((len(orders), len(_OFFSETS)), -1),
            np.empty((len(orders), len(_OFFSETS))),
        )

    def places(self, fits: Ints | slice = slice(None)) -> Ints:
        return np.asarray(self.centres[fits, None] + _OFFSETS)

    def knots(self, fits: Ints | slice = slice(None)) -> Floats:
        """By axis, fit and place."""
        return _KNOTS[self.centres[fits].T[..., None] + np.arange(-1, 2)]

    def move(self, fits: Ints, centres: Ints) -> Ints:
        """Returns those that the edge did not hold back."""
        centres = np.clip(centres, 1, SIDE - 2)
        moved = (centres != self.centres[fits]).any(axis=1)
        self.centres[fits] = centres
        return fits[moved]


def _best(values: Floats) -> Ints:
    """The place of each patch's lowest deviance. Of equals, the nearest to the centre."""
    return np.asarray((values + FLAT * np.abs(_OFFSETS).sum(axis=1)).argmin(axis=1))


def _eliminate(products: Floats, slots: Ints, columns: Ints, ahead: Floats | None) -> tuple[Floats, ...]:
    """The residual sum of squares of the last column on the others; and the row `ahead`'s residual and
    leverage. Fits run along the last axis."""
    size, width = len(columns), products.shape[1]
    starts = (slots * width + columns) * width
    table = [products.ravel().take(starts[i] + columns[i:]) for i in range(size)]  # the upper triangle
    least = [COLLINEAR * row[0] for row in table]
    leverage, sound = np.zeros(len(slots)), np.ones(len(slots), bool)
    for i, row in enumerate(table[:-1]):
        usable = row[0] > least[i]
        sound &= usable | (columns[i] == ABSENT)
        inverse = usable / np.where(usable, row[0], 1.0)
        ratios = row[1:] * inverse
        for j, ratio in enumerate(ratios, 1):
            table[i + j] -= ratio * row[j:]
        if ahead is not None:
            leverage += ahead[i] ** 2 * inverse
            ahead[i + 1 :] -= ratios * ahead[i]
    return np.where(sound, table[-1][0], np.nan), leverage if ahead is None else ahead[-1], leverage


def _lagrange(knots: Floats, at: Floats) -> tuple[Floats, Floats, Floats]:
    """What three values weigh in their parabola at a point, in its slope, and in its curvature."""
    one, other = knots[:, [2, 0, 1]], knots[:, [1, 2, 0]]
    scale, at = 1 / ((knots - one) * (knots - other)), at[:, None]
    return (at - one) * (at - other) * scale, (2 * at - one - other) * scale, 2 * scale


def _lowest(values: Floats, knots: Floats, at: Floats) -> Floats:
    """The lowest point, within the knots, of the surface through three by three `values`."""
    values = np.nan_to_num(values - values[:, _CENTRE, None]).reshape(-1, 3, 3)
    for _ in range(3):
        across, along = (np.array(_lagrange(one, where)) for one, where in zip(knots, at, strict=True))
        d = (across.transpose(1, 0, 2) @ values @ along.transpose(1, 2, 0)).transpose(
            1, 2, 0
        )  # by the order of each derivative
        slope, bend, twist = np.array([d[1, 0], d[0, 1]]), np.array([d[2, 0], d[0, 2]]), d[1, 1]
        held = (np.abs(bend) <= 1e-6) | np.where(slope > 0, at <= knots[..., 0], at >= knots[..., 2])
        slope, bend = np.where(held, 0, slope), np.where(held, 1, np.abs(bend))
        most = ALMOST * np.sqrt(bend[0] * bend[1]) * ~held.any(axis=0)  # a saddle is left along its ridge
        twist = np.clip(twist, -most, most)
        step = (bend[::-1] * slope - twist * slope[::-1]) / (bend[0] * bend[1] - twist**2)
        room = np.where(step > 0, at - knots[..., 0], knots[..., 2] - at)
        reach = np.divide(room, np.abs(step), out=np.ones_like(step), where=np.abs(step) > room)
        at = np.clip(at - step * reach.min(axis=0), knots[..., 0], knots[..., 2])
    return at
