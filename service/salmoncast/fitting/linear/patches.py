"""Many climbs abreast on a lattice. Each stands on a patch of three by three nodes."""

from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.linear.arma import MIDDLE, NODES
from salmoncast.fitting.linear.climbing import FLAT
from salmoncast.fitting.linear.lattice import SIDE, Fits, Lattice

MOST_TWIST = 0.999
"""Of what would make a surface a saddle. Held under it, Newton's step runs along the ridge."""
NEWTON_STEPS = 3
_OFFSETS = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)]).T
_CENTRE = 4
_KNOTS = np.arctanh(NODES)
"""The scale on which nodes are interpolated. Ridges that run into a corner are nearly straight on it."""
_BETWEEN = (_KNOTS[1:] + _KNOTS[:-1]) / 2
_AROUND = _KNOTS[np.clip(np.arange(SIDE), 1, SIDE - 2)[:, None] + np.arange(-1, 2)]
_TO_POWERS = np.linalg.inv((_AROUND - _AROUND[:, 1:2])[..., None] ** np.arange(3)).transpose(1, 2, 0)
"""By power, knot and centre: what turns three values into their parabola about the centre."""
_ALIKE = np.array([[_CENTRE] * 9, [1, 1, 1, 4, 4, 4, 7, 7, 7], range(9)]).T
"""An order with under two coefficients repeats a patch's nodes. By place and size, the one that counts."""
_OWN = np.arange(9)[:, None] == _ALIKE
_MOVED = _OFFSETS[:, :, None] + _OFFSETS[:, None]
_WAS = np.where((np.abs(_MOVED) <= 1).all(axis=0), 3 * _MOVED[0] + _MOVED[1] + _CENTRE, -1)
"""By place and move: where a node lay in the patch before, or -1."""
_RELUCTANCE = FLAT * np.abs(_OFFSETS).sum(axis=0)[:, None]


class Tops(NamedTuple):
    """Where each climb ended. Climbs run along the last axis."""

    deviances: Floats
    centres: Ints
    offsets: Floats
    """From the centre's knots."""

    @property
    def partials(self) -> Floats:
        return np.asarray(np.tanh(_KNOTS[self.centres] + self.offsets))


def climb_all(lattice: Lattice, fits: Fits) -> Tops:
    patches = _Patches(lattice, fits)
    going = np.flatnonzero(patches.sizes)
    while len(going):
        going = patches.move(going, _OFFSETS[:, patches.best(going)])
    # The nodes can stall on a ridge that runs between them, so the climb goes on over a smooth surface.
    going, visited = np.flatnonzero(patches.sizes), [patches.centres.copy()]
    at, deviances = (
        _KNOTS[patches.centres + _OFFSETS[:, patches.best(slice(None))]],
        patches.values[_CENTRE].copy(),
    )
    while len(going):
        centres = patches.centres[:, going]
        deviances[going], at[:, going] = _lowest(patches.values[:, going], centres, at[:, going])
        nearest = np.clip(np.searchsorted(_BETWEEN, at[:, going]), 1, SIDE - 2)
        new = np.all([(nearest != earlier[:, going]).any(axis=0) for earlier in visited], axis=0)
        going = patches.move(going[new], (nearest - centres)[:, new])
        visited.append(patches.centres.copy())
    return Tops(deviances, patches.centres, at - _KNOTS[patches.centres])


def forecasts_at(lattice: Lattice, fits: Fits, tops: Tops) -> Floats:
    """The lattice's `forecasts`, interpolated."""
    sizes = lattice.sizes[fits.orders]
    owners, places = np.nonzero(_OWN[:, sizes].T)
    nodes = lattice.nodes(fits.orders[owners], tops.centres[:, owners] + _OFFSETS[:, places])
    figures = np.empty((4, 9, len(sizes)))
    figures[:, places, owners] = lattice.forecasts(nodes, fits, owners)
    powers = tops.offsets[:, None] ** np.arange(3)[:, None]
    across, along = (np.einsum("pf,pkf->kf", powers[i], _TO_POWERS[..., tops.centres[i]]) for i in (0, 1))
    weights = (across[:, None] * along).reshape(9, -1)
    return np.asarray((figures[:, _ALIKE[:, sizes], np.arange(len(sizes))] * weights).sum(axis=1))


class _Patches:
    def __init__(self, lattice: Lattice, fits: Fits) -> None:
        self._lattice, self._fits, self.sizes = lattice, fits, lattice.sizes[fits.orders]
        self._strides = lattice.strides(fits.orders)
        self.centres = np.full((2, len(self.sizes)), MIDDLE)
        self._nodes = lattice.nodes(fits.orders, self.centres)
        self.values = np.zeros((9, len(self.sizes)))
        self._survey(np.arange(len(self.sizes)), np.full(self.values.shape, -1))

    def best(self, some: Ints | slice) -> Ints:
        """The place of each one's lowest deviance. Of equals, the nearest to the centre."""
        return np.asarray((self.values[:, some] + _RELUCTANCE).argmin(axis=0))

    def move(self, some: Ints, steps: Ints) -> Ints:
        """Returns those that moved. The edge holds a patch back."""
        centres = self.centres[:, some]
        steps = np.minimum(np.maximum(centres + steps, 1), SIDE - 2) - centres
        moved = steps.any(axis=0)
        some, steps = some[moved], steps[:, moved]
        self.centres[:, some] += steps
        self._nodes[some] += (steps * self._strides[:, some]).sum(axis=0)
        self._survey(some, _WAS[:, 3 * steps[0] + steps[1] + _CENTRE])
        return np.asarray(some)

    def _survey(self, some: Ints, was: Ints) -> None:
        sizes = self.sizes[some]
        values = self.values[was, some]
        among, places = np.nonzero(((was < 0) & _OWN[:, sizes]).T)
        owners = some[among]
        first, second = self._strides
        nodes = (
            self._nodes[owners] + _OFFSETS[0][places] * first[owners] + _OFFSETS[1][places] * second[owners]
        )
        values[places, among] = self._lattice.deviances(nodes, self._fits, owners)
        self.values[:, some] = values[_ALIKE[:, sizes], np.arange(len(some))]


def _lowest(values: Floats, centres: Ints, at: Floats) -> tuple[Floats, Floats]:
    """The least value, within each patch, of the surface through its values; and where it lies."""
    rises = (values - values[_CENTRE]).reshape(3, 3, -1)
    halfway = np.einsum("pif,ijf->pjf", _TO_POWERS[..., centres[0]], rises)
    c = np.einsum("pjf,qjf->pqf", halfway, _TO_POWERS[..., centres[1]])  # by the power of each axis
    low, middle, high = (_KNOTS[centres + step] for step in (-1, 0, 1))
    low, high, at = low - middle, high - middle, at - middle
    for _ in range(NEWTON_STEPS):
        u, v = at
        level, rise = c[:, 0] + v * (c[:, 1] + v * c[:, 2]), c[:, 1] + 2 * v * c[:, 2]
        slope = np.array([level[1] + 2 * u * level[2], rise[0] + u * (rise[1] + u * rise[2])])
        bend = 2 * np.abs([level[2], c[0, 2] + u * (c[1, 2] + u * c[2, 2])])
        room = np.where(slope > 0, at - low, high - at)
        free = (bend > FLAT) & (room > FLAT)
        slope, bend = slope * free, np.where(free, bend, 1)
        most = MOST_TWIST * np.sqrt(bend[0] * bend[1]) * (free[0] & free[1])
        twist = np.minimum(np.maximum(rise[1] + 2 * u * rise[2], -most), most)
        step = (bend[::-1] * slope - twist * slope[::-1]) / (bend[0] * bend[1] - twist**2)
        room = np.where(step > 0, at - low, high - at)
        reach = np.divide(room, np.abs(step), out=np.ones_like(step), where=np.abs(step) > room)
        at = np.minimum(np.maximum(at - step * np.minimum(*reach), low), high)
    u, v = at
    level = c[:, 0] + v * (c[:, 1] + v * c[:, 2])
    return values[_CENTRE] + level[0] + u * (level[1] + u * level[2]), at + middle
