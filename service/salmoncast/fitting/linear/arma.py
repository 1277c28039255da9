"""ARMA processes, many at once. Each is given by partial autocorrelations, so that none can explode."""

import numpy as np

from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.linear.sample import Errors, Order, Sample

LARGEST_PARTIAL = 0.999
STEP = 0.04
"""The stride of the climb to the nearest peak. A longer one can land on the slope of a spurious peak."""
_NEAR_THE_END = np.tanh(np.linspace(np.arctanh(0.875), np.arctanh(LARGEST_PARTIAL), 14))
_OUTWARD = np.append(np.arange(1, 22) * STEP, _NEAR_THE_END)
NODES: Floats = np.concatenate([-_OUTWARD[::-1], [0.0], _OUTWARD])
"""The values that the climb steps on. They crowd toward the ends, where the likelihood bends fastest."""
MIDDLE = len(_OUTWARD)
SMALLEST_ROOT = 1.01
"""The stepwise search passes over a fit with a root nearer to the unit circle."""


def coefficients(partials: Floats, order: Order) -> list[Floats]:
    """For each of the order's four factors, the c of 1 - c1 B - c2 B^2 ..., with a row for each process."""
    factors, start = [], 0
    for size in order:
        found = partials[:, start : start + size].copy()
        for k in range(1, size):
            found[:, :k] -= found[:, k, None] * found[:, k - 1 :: -1]
        factors.append(found)
        start += size
    return factors


def polynomials(partials: Floats, order: Order, period: int) -> tuple[Floats, Floats]:
    """The whole AR and MA polynomials, from the power of zero, padded to one length."""
    ar, ma, sar, sma = coefficients(partials, order)
    length = 1 + max(order.ar + period * order.sar, order.ma + period * order.sma)
    wholes = np.zeros((2, len(partials), length))
    for whole, plain, seasonal in zip(wholes, (ar, ma), (sar, sma), strict=True):
        width = plain.shape[1] + 1
        whole[:, 0], whole[:, 1:width] = 1, -plain
        first = whole[:, :width].copy()
        for k in range(seasonal.shape[1]):
            lag = period * (k + 1)
            whole[:, lag : lag + width] -= seasonal[:, k, None] * first
    return wholes[0], wholes[1]


def near_unit_root(partials: Floats, order: Order, period: int) -> Mask:
    """Whether each process has a root under `SMALLEST_ROOT`. No factor may have over two coefficients."""
    near = np.zeros(len(partials), bool)
    for factor, step in zip(coefficients(partials, order), (1, 1, period, period), strict=True):
        if factor.shape[1]:
            first, second = factor[:, 0], factor[:, 1:].sum(axis=1)
            root = np.sqrt((first**2 + 4 * second).astype(complex))
            near |= np.maximum(np.abs(first + root), np.abs(first - root)) / 2 > SMALLEST_ROOT**-step
    return near


def autocovariances(ar: Floats, ma: Floats, lags: int) -> Floats:
    """From lag zero, for innovations of variance one."""
    count, length = ar.shape
    weights = ma.copy()  # of the process on its own past innovations
    for k in range(1, length):
        weights[:, k] -= (ar[:, 1 : k + 1] * weights[:, k - 1 :: -1]).sum(axis=1)
    left, right, places = np.zeros((count, length, length)), np.empty((count, length)), np.arange(length)
    for k in range(length):
        left[:, places, np.abs(places - k)] += ar[:, k, None]
        right[:, k] = (ma[:, k:] * weights[:, : length - k]).sum(axis=1)
    # Past these lags the AR recursion alone holds. Each pass doubles the lags that it has reached.
    windows = np.linalg.solve(left, right[..., None])
    onward = np.tile(np.eye(length, k=1), (count, 1, 1))
    onward[:, -1, 1:] = -ar[:, :0:-1]
    while windows.shape[2] < lags:
        windows, onward = np.concatenate([windows, onward @ windows], axis=2), onward @ onward
    return np.asarray(windows[:, 0, :lags])


def covariances(partials: Floats, errors: Errors, times: Ints) -> Floats:
    """Of the errors at `times`, or of the differences between one and the next."""
    ar, ma = polynomials(partials, errors.order, errors.period)
    by_lag, apart = autocovariances(ar, ma, int(np.ptp(times)) + 1), np.abs(times[:, None] - times)
    if not errors.differences:
        return np.asarray(by_lag.take(apart, axis=1))
    if (np.diff(times) == 1).all():
        return np.asarray(by_lag.take(apart[1:, 1:], axis=1))
    # Across a gap, a difference is a sum of steps. Half the variance of a sum of h steps settles them all.
    half = np.zeros_like(by_lag)
    half[:, 1:] = np.cumsum(np.cumsum(by_lag, axis=1) - by_lag[:, :1] / 2, axis=1)[:, :-1]
    return np.asarray(-np.diff(np.diff(half.take(apart, axis=1), axis=1), axis=2))


def differenced(sample: Sample, differences: int) -> tuple[Floats, Floats, float]:
    """The response, the design with its constant first, and the level that a forecast starts from."""
    if not differences:
        return sample.y, sample.design(True), 0.0
    design = np.diff(np.column_stack([sample.times, sample.x]), axis=0)
    return np.diff(sample.y), design, float(sample.y[-1])


def is_next_step(times: Ints) -> bool:
    """Whether the forecast is one step ahead. Its SD is then s by convention, and otherwise is exact."""
    return bool(times[-1] - times[-2] == 1)
