"""Step 7: the distribution about the point, from the forecast's own earlier errors."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.distribution import Leaning
from salmoncast.domain.series import Floats
from salmoncast.fitting.running import faded_count, faded_mean
from salmoncast.models.ensemble.learned import Shape
from salmoncast.models.ensemble.table import LogScale

ERROR_FADE = 0.95
"""Chosen. The yearly fading of old errors in a stock's typical error."""
SPECIES_YEARS = 4.0
"""Chosen. The weight of the species' typical error against the stock's own errors, in years."""
FREAK_ERROR = 3.0
"""Chosen. One error counts for no more than this many typical errors."""
SMALLEST_TYPICAL_ERROR = 0.03
"""Chosen. A run that has never surprised is still not certain."""
LARGEST_TYPICAL_ERROR = 1.5
"""Chosen. Few real stocks reach it, and beyond it the upper tail would put the mean far above any run."""
SPARSE_SHARE = 0.2
"""Chosen. With this share of blank years, the distribution has the whole shift. With none, it has none."""
HORIZON_POWER = 0.2
"""Chosen. Errors grow as the years since the latest count, to this power."""
TAIL_WEIGHT = 1.2
"""Chosen, to match the errors' 1st and 99th percentiles. A lognormal's is 1."""


@dataclass(frozen=True)
class Spread:
    """Arrays are by year and column."""

    errors: Floats
    """Observed less forecast, on the log scale."""
    expected_error: Floats
    """The absolute error to expect in each year."""
    shift: Floats
    """The distribution is of ln(count + shift), so a shift gives a run of zero some probability."""

    @classmethod
    def of(cls, points: Floats, scale: LogScale, difficulty: Floats, species_error: Floats) -> "Spread":
        """`difficulty` is 1 in an ordinary year, and more in one that is further ahead or lacks members."""
        errors = scale.logs - scale.to_logs(points)
        expected = typical_error(errors / difficulty, species_error) * difficulty
        # The errors were measured with the shift. Without it they would say too little of a point near it.
        near_shift = scale.shift / (scale.shift + points)
        shift = scale.shift * np.fmax(np.minimum(scale.blank_share / SPARSE_SHARE, 1), near_shift**2)
        return cls(errors, np.minimum(expected, LARGEST_TYPICAL_ERROR), shift)

    def distribution(self, point: float, shape: Shape, row: int, column: int = 0) -> Leaning:
        scale = shape.width * self.expected_error.item(row, column)
        return Leaning(point, scale, shape.lean, TAIL_WEIGHT, self.shift.item(row, column))


def typical_error(errors: Floats, species_error: Floats) -> Floats:
    """A weighted geometric mean of the species' typical error and the stock's own earlier errors."""
    share = species_share(errors)

    def mean(sizes: Floats) -> Floats:
        own = np.fmax(faded_mean(sizes, ERROR_FADE), SMALLEST_TYPICAL_ERROR)
        return np.asarray(species_error**share * own ** (1 - share))

    sizes = np.abs(errors)
    return mean(np.minimum(sizes, FREAK_ERROR * mean(sizes)))


def species_share(errors: Floats) -> Floats:
    """The species' weight in `typical_error`. It falls from 1 as the stock's own record grows."""
    return SPECIES_YEARS / (SPECIES_YEARS + faded_count(~np.isnan(errors), ERROR_FADE))
