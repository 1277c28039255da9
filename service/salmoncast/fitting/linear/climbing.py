"""The nearest peak of a likelihood over partial autocorrelations, reached from zero in small steps.

A moving average often has a higher, spurious peak at the unit root, to which a bolder optimiser would jump.
"""

import itertools
from collections.abc import Callable
from functools import cache

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.fitting.linear.arma import LARGEST_PARTIAL, MIDDLE, NODES, STEP

Surface = Callable[[Floats], Floats]
"""The deviance at each row of partial autocorrelations."""
NUDGE = 1e-4
"""For derivatives. It must leave `LARGEST_PARTIAL` under one."""
SETTLED = 1e-5
"""Newton's method squares its error, so a step this short leaves next to none."""
FLAT = 1e-9
"""A fall in the deviance that is no more than rounding."""
MOST_STEPS = 100


def climb(surface: Surface, size: int) -> Floats:
    if not size:
        return np.zeros(0)
    seen: dict[tuple[int, ...], float] = {}
    at = (MIDDLE,) * size
    while True:
        near = list(itertools.product(*(range(max(i - 1, 0), min(i + 2, len(NODES))) for i in at)))
        if new := [node for node in near if node not in seen]:
            seen.update(zip(new, surface(NODES[np.array(new)]).tolist(), strict=True))
        best = min(near, key=seen.__getitem__)
        if not seen[best] < seen[at] - FLAT:
            return _polish(surface, NODES[list(at)])
        at = best


def around(at: Floats) -> Floats:
    """The points that `derivatives` needs, beginning with `at`."""
    return at + NUDGE * _stencil(len(at))


def derivatives(values: Floats, size: int) -> tuple[Floats, Floats]:
    """The slopes and the curvatures, from the values `around` a point."""
    up, down = values[1:].reshape(2, -1)
    bends = (up + down - 2 * values[0]) / NUDGE**2
    curvature = np.diag(bends[:size])
    for (i, j), bend in zip(itertools.combinations(range(size), 2), bends[size:], strict=True):
        curvature[i, j] = curvature[j, i] = (bend - bends[i] - bends[j]) / 2
    return (up - down)[:size] / (2 * NUDGE), curvature


@cache
def _stencil(size: int) -> Floats:
    axes = np.eye(size)
    up = np.array([*axes, *(one + other for one, other in itertools.combinations(axes, 2))])
    return np.vstack([np.zeros(size), up, -up])


def _polish(surface: Surface, at: Floats) -> Floats:
    """Newton's method, in steps no longer than the climb's."""
    values = surface(around(at))
    for _ in range(MOST_STEPS):
        slope, curvature = derivatives(values, len(at))
        free = (np.abs(at) < LARGEST_PARTIAL) | (slope * at > 0)
        if not free.any():
            break
        bends, axes = np.linalg.eigh(curvature[np.ix_(free, free)])
        step = np.zeros(len(at))
        step[free] = -axes @ (axes.T @ slope[free] / np.maximum(np.abs(bends), NUDGE))
        step *= STEP / max(np.abs(step).max(), STEP)
        while True:
            to = np.clip(at + step, -LARGEST_PARTIAL, LARGEST_PARTIAL)
            if np.abs(step).max() < SETTLED:
                return to
            there = surface(around(to))
            if there[0] < values[0]:
                break
            step /= 4
        at, values = to, there
    return at
