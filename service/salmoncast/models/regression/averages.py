"""The plain averages that agencies take, of counts or of rates. They take the data as they are."""

import math
from typing import Literal

import numpy as np

from salmoncast.domain.bounded import AtMost, bounded_log_t
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.models.shared.small_counts import floor_of, log_shift
from salmoncast.models.shared.wording import TINY_COUNTS

Statistic = Literal["mean", "geometric_mean", "median"]
FEWEST_ERRORS = 3
ASSUMED_SPREAD = 0.8
"""The SD of the log error where there is no record. Chosen: it is about that of an average on real stocks."""

ASSUMED = Kind(
    "assumed_spread",
    "There are too few years to measure an average's error, so its interval is assumed.",
    "{who} has too few years to show how far this average misses, so its interval is an assumed, wide one.",
)
TINY_IN_LOGS = TINY_COUNTS.variant(
    "{who} has a count of {least:size} in its geometric mean, which is taken as it is and drags the mean "
    "down."
)


def average(values: Floats, statistic: Statistic) -> float:
    if statistic == "geometric_mean":
        return math.exp(np.log(values).mean()) if values.all() else 0.0
    return float(np.median(values) if statistic == "median" else values.mean())


def assumed_distribution(point: float, counts: Floats) -> AtMost:
    shift = log_shift(np.append(counts, point))
    return bounded_log_t(math.log(point + shift), ASSUMED_SPREAD, math.inf, shift, float(counts.max()))


def tiny_in_logs(who: str, statistic: Statistic, averaged: Floats, counts: Floats) -> list[Notice]:
    tiny = statistic == "geometric_mean" and averaged.min() < floor_of(counts)
    return [TINY_IN_LOGS(who=who, least=float(averaged.min()))] if tiny else []
