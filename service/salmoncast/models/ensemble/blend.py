"""Step 6: mix in somebody else's forecasts, by the two records."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.running import count_before
from salmoncast.models.ensemble.table import LogScale
from salmoncast.models.ensemble.weights import Standing
from salmoncast.models.shared.outside import Outside

OTHER_UNIT = 100.0
"""Chosen. A forecast this many times above or below ours is taken to be in another unit, and is not used."""


@dataclass(frozen=True)
class Blended:
    """Arrays have a row for each year."""

    outside: Outside
    other: Floats
    """The other forecasts, of the ages that are forecast here."""
    other_weight: Floats
    """NaN in a year whose other forecast is missing or cannot be used."""
    points: Floats
    """Our own forecast stands in such a year."""
    years: Ints
    """The earlier years in which both were scored."""


def other_forecasts(history: History, series: str, years: Ints) -> Outside:
    outside = Outside.of(history, series, years)
    forecasts = outside.stated
    if (forecasts < 0).any():
        raise InvalidInput(
            f"Series {series!r} is negative in {years[forecasts < 0][0]}, so it cannot be blended as a "
            "forecast. Correct that year, or leave it out."
        )
    return outside


def blend(history: History, series: str, years: Ints, own: Floats, scale: LogScale) -> Blended:
    """`own` holds our forecasts of the totals in `scale`, as a single column."""
    outside = other_forecasts(history, series, years)
    other = outside.forecasts()[:, None]
    usable = (other > own / OTHER_UNIT) & (other < own * OTHER_UNIT)
    usable_other = np.where(usable, other, np.nan)
    standing = Standing.of(scale.to_logs(usable_other)[..., None], scale.logs, yardstick=scale.to_logs(own))
    weight = np.where(usable, special.expit(standing.tempered_evidence[..., 0]), np.nan)
    points = np.where(usable, own ** (1 - weight) * usable_other**weight, own)
    scored = count_before(usable & ~np.isnan(scale.counts))
    return Blended(outside, other[:, 0], weight[:, 0], points, scored[:, 0])
