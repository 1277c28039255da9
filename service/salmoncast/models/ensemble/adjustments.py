"""Step 4: move each age's average by a share of two earlier errors.

One stock's record is too short to show these shares, so they are learned across stocks. Both terms are
errors, so a run that the members forecast well is left where it is.
"""

from typing import NamedTuple

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.fitting.running import lagged, lagged_columns, or_zero
from salmoncast.models.ensemble.table import CountTable
from salmoncast.models.ensemble.weights import Average

LARGEST_TERM = 2.0
"""Chosen. An earlier error counts for no more than this many of the age's usual errors."""


class Terms(NamedTuple):
    """By year and age, on the log scale; zero where unknown."""

    sibling_error: Floats
    """By how much the brood's sibling beat its own forecast last year."""
    line_error: Floats
    """By how much the same age beat its forecast two generations ago."""


def terms(average: Average, table: CountTable) -> Terms:
    errors, ages = average.scale.logs - average.logs, table.ages
    of_siblings = errors + 0 * table.siblings
    sibling = np.full_like(errors, np.nan)
    for column, age in enumerate(ages):
        if age.sibling in ages:
            sibling[:, column] = lagged(of_siblings[:, ages.index(age.sibling)])
    line = lagged_columns(errors, np.array([2 * age.total for age in ages]))
    limit = LARGEST_TERM * average.usual_error
    return Terms(*(or_zero(np.minimum(np.maximum(term, -limit), limit)) for term in (sibling, line)))
