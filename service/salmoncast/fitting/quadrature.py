"""A density in one dimension, known on a grid up to a constant."""

import numpy as np

from salmoncast.domain.series import Floats


def cumulative(x: Floats, log_density: Floats) -> Floats:
    """The distribution function at each of `x`, by the trapezoid rule."""
    density = np.exp(log_density - log_density.max())
    area = np.append(0, np.cumsum((density[1:] + density[:-1]) * np.diff(x)))
    return np.asarray(area / area[-1])


def peak(x: Floats, y: Floats) -> float:
    """Where the parabola through the highest point and its neighbours has its top."""
    i = int(np.clip(np.argmax(y), 1, len(x) - 2))
    curve, slope, _ = np.polyfit(x[i - 1 : i + 2] - x[i], y[i - 1 : i + 2], 2)
    return float(x[i] - slope / (2 * curve)) if curve < 0 else float(x[i])


def stretched_grid(step: float, reach: float, points: int) -> Floats:
    """Points either side of zero: dense within `step` of it, and out to `step` times sinh(`reach`)."""
    return np.asarray(step * np.sinh(np.linspace(-reach, reach, points)))
