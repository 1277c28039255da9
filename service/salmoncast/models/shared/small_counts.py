"""Zeros and other tiny counts, on the log scale.

ln(0) does not exist, and ln(1) among thousands is an outlier that decides a whole fit. So a series whose
smallest count lies under a floor is shifted up until that count reaches it. The shift shrinks smoothly to
nothing as the count grows, so one more fish changes little, and data without tiny counts is left alone.

Years run along the last axis, and NaN marks a year that is not used.
"""

import numpy as np

from salmoncast.domain.bounded import LARGEST_LOG
from salmoncast.domain.series import Floats

FLOOR_SHARE = 0.1
"""The floor, as a share of the lower quartile. Chosen: a cycle's weak lines stay above it."""
QUARTILE_BAND = 0.15, 0.35
"""The lower quartile is the mean log count between these ranks, which moves smoothly with the data."""
NEXT_TO_NONE, NEXT_TO_NONE_SHARE = 100, 0.05
"""Counts under both this many fish and this share of the mean fade out of the quartile, as zeros do."""
LEVEL_YEARS = 5


def floor_of(counts: Floats) -> Floats:
    """The size under which a count is tiny for its series. It is one fish where all are zero."""
    ordered = np.sort(counts, axis=-1)
    known = ordered == ordered  # false for NaN
    ordered = np.where(known, ordered, 0.0)
    mean = ordered.sum(axis=-1, keepdims=True) / np.maximum(known.sum(axis=-1, keepdims=True), 1)
    next_to_none = np.minimum(NEXT_TO_NONE_SHARE * mean, NEXT_TO_NONE) + (mean == 0)
    weights = np.minimum(np.maximum(2 * ordered / next_to_none - 1, 0), 1)
    ranks = np.cumsum(weights, axis=-1)
    low, high = (share * ranks[..., -1:] for share in QUARTILE_BAND)
    inside = np.maximum(np.minimum(ranks, high) - np.maximum(ranks - weights, low), 0)
    width = inside.sum(axis=-1)
    logs = (inside * np.log(np.maximum(ordered, next_to_none / 2))).sum(axis=-1)
    return np.where(width > 0, FLOOR_SHARE * np.exp(logs / (width + (width == 0))), 1.0)


def shift_to(floor: Floats, counts: Floats) -> Floats:
    """What lifts the smallest of the `counts` to their `floor`; zero where it is there already."""
    return np.asarray(np.maximum(floor - np.fmin.reduce(counts, axis=-1, initial=np.inf), 0))


def log_shift(counts: Floats) -> float:
    """What to add to one series before taking logs."""
    return float(shift_to(floor_of(counts), counts))


def log_predictor(past: Floats, coming: Floats | float) -> tuple[Floats, Floats, Floats]:
    """The logs of a predictor's `past` counts and of its `coming` one, and the shift in them.

    The coming count has no say in the shift, so a larger one always has a larger log. Under the floor its
    log is continued as a straight line, which reaches zero fish one unit lower.
    """
    floor = floor_of(past)
    shift = shift_to(floor, past)
    lifted = coming + shift
    log = np.log(np.maximum(lifted, floor)) + np.minimum(lifted / floor - 1, 0)
    return np.log(past + shift[..., None]), log, shift


def kept_above_none(location: Floats | float, shift: Floats | float, recent: Floats | float) -> Floats:
    """A forecast of ln(count + shift), raised where taking the shift off would leave next to nothing.

    Under twice the shift the log scale cannot tell few fish from none. There the count falls as the square of
    count + shift, which joins smoothly, but is not raised past the `recent` level.
    """
    lifted = np.exp(np.minimum(location, LARGEST_LOG))
    curve = np.minimum(lifted, 2 * shift) ** 2 / (4 * np.maximum(shift, np.finfo(float).tiny))
    with np.errstate(divide="ignore"):
        return np.asarray(np.fmax(location, np.log(np.fmin(curve, recent) + shift)) + 0 * location)


def recent_level(counts: Floats) -> Floats:
    """The mean of the latest known counts, on cube roots: they act much as logs do, and need no shift."""
    known = ~np.isnan(counts)
    latest = known & (np.cumsum(known[..., ::-1], axis=-1)[..., ::-1] <= LEVEL_YEARS)
    return np.asarray((np.cbrt(np.where(latest, counts, 0)).sum(-1) / np.maximum(latest.sum(-1), 1)) ** 3)


def tempered(errors: Floats, counts: Floats, floor: Floats) -> Floats:
    """Log `errors`, with those of tiny counts cut back to the largest of the other years.

    How far a zero lies below the rest depends only on the shift. Taken at face value, one empty year would
    widen the interval upward as much as downward.
    """
    tininess = _tininess(counts, floor)
    limit = np.fmax.reduce(np.abs(errors) * (1 - tininess), axis=-1, keepdims=True, initial=0)
    return errors - tininess * (errors - np.minimum(np.maximum(errors, -limit), limit))


def tempered_if_lone(errors: Floats, counts: Floats, floor: Floats) -> Floats:
    """The same, but not for a tiny count that follows another. Two in a row are a collapse, not a freak."""
    after_tiny = np.zeros_like(errors)
    after_tiny[..., 1:] = _tininess(counts, floor)[..., :-1]
    return np.asarray(after_tiny * errors + (1 - after_tiny) * tempered(errors, counts, floor))


def tempering(errors: Floats, counts: Floats, floor: Floats) -> Floats:
    """The share of the variance of `errors` that is left once they are `tempered`."""
    before, after = (np.nansum(e**2, axis=-1) for e in (errors, tempered(errors, counts, floor)))
    return np.where(before > 0, after / (before + (before == 0)), 1.0)


def _tininess(counts: Floats, floor: Floats) -> Floats:
    """One for no fish, falling to zero at the floor. It is zero for a year that is not used."""
    return np.asarray(np.fmax(1 - counts / floor[..., None], 0))
