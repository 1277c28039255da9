"""Looks for slips in a stock's data. A check warns: it never alters or refuses anything."""

from collections.abc import Collection

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import COUNTS, RETURNS, DailySeries, Series
from salmoncast.forecasting.checks.daily import daily_checks
from salmoncast.forecasting.checks.levels import shifts
from salmoncast.forecasting.checks.outliers import outliers
from salmoncast.forecasting.checks.parts import parts_exceeding_run
from salmoncast.forecasting.checks.years import (
    incomplete_years,
    padded_years,
    repeated_years,
    stray_years,
    zero_runs,
)

__all__ = ["check_history"]


def check_history(history: History, names: Collection[str] | None = None) -> list[DataCheck]:
    """The checks on these series (default: all), by series and year."""
    found = []
    for name, series in sorted(history.series.items()):
        if names is not None and name not in names:
            continue
        if isinstance(series, DailySeries):
            found += daily_checks(series) if len(series.dates) else []
        elif series.columns:
            found += sorted(_check(history, series), key=lambda check: check.year)
    return found


def _check(history: History, series: Series) -> list[DataCheck]:
    """Any confirmed row answers a check on its whole year, but an outlier is answered cell by cell."""
    found, far_off = stray_years(series), []
    counts_fish = series.name in COUNTS
    if counts_fish or np.nanmin(series.values) > 0:  # an anomaly has no level to be a multiple of
        shifted, explained = shifts(series)
        found += shifted
        if counts_fish:
            found += [
                *zero_runs(series),
                *incomplete_years(series),
                *padded_years(series),
                *repeated_years(series),
            ]
        confirmed = {(cell.year, cell.age) for cell in history.confirmed if cell.series == series.name}
        far_off = outliers(series, explained, confirmed)
    if series.name == RETURNS:
        found += parts_exceeding_run(history)
    return [check for check in found if check.year not in series.vouched] + far_off
