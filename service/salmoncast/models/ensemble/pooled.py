"""The member that is learned across stocks: one regression on a run's own past, with slopes by species.

Its response and terms are logs less the run's level, so stocks of any size share the slopes, and a constant
run is forecast exactly.
"""

from collections.abc import Sequence

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.evaluation.cautions import LONG_GAP
from salmoncast.fitting.running import (
    afresh_after_gaps,
    ends_gap,
    faded_mean,
    lagged,
    line_mean,
    or_zero,
    sorted_windows,
)

LEVEL_FADE = 0.8
"""Chosen. The yearly fading of old years in the level, and of old generations in a line's mean."""
LAGS = (1, 2, 3, 4, 5)
LINES = (2, 4)
TERMS = (*(f"{lag} years back" for lag in LAGS), *(f"{years}-year line" for years in LINES), "long-run mean")
"""What the slopes multiply, in order."""


def level(logs: Floats) -> Floats:
    return afresh_after_gaps(lambda known: faded_mean(known, LEVEL_FADE), logs, LONG_GAP)


def terms(logs: Floats) -> Floats:
    """`TERMS` along a new last axis. One that is unknown is taken to lie at the level."""
    lags = [lagged(logs, lag) for lag in LAGS]
    lines = [line_mean(logs, years, LEVEL_FADE) for years in LINES]
    stacked: Floats = np.stack([*lags, *lines, faded_mean(logs, 1.0)], axis=-1)
    # For as long again after a long gap, the lines and the long-run mean are still those of the old level.
    stale = (sorted_windows(ends_gap(logs, LONG_GAP).astype(float), LONG_GAP) > 0).any(axis=-1)
    stacked[stale, len(LAGS) :] = np.nan
    return or_zero(stacked - level(logs)[..., None])


def forecasts(logs: Floats, slopes: Sequence[float]) -> Floats:
    return np.asarray(level(logs) + terms(logs) @ np.array(slopes))
