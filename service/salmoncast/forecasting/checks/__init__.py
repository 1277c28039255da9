"""Looks for slips in a stock's data. A check warns: it never alters or refuses anything."""

from collections.abc import Collection

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.result import DataCheck
from salmoncast.domain.series import COUNTS, Series
from salmoncast.forecasting.checks.levels import outliers, shifts
from salmoncast.forecasting.checks.years import incomplete_years, repeated_years, zero_runs

__all__ = ["check_history"]


def check_history(history: History, names: Collection[str] | None = None) -> list[DataCheck]:
    """The checks on these series (default: all), by series and year."""
    found = []
    for name, series in sorted(history.series.items()):
        if isinstance(series, Series) and series.columns and (names is None or name in names):
            found += sorted(_check(series), key=lambda check: check.year)
    vouched = {(cell.series, cell.year, cell.age and str(cell.age)) for cell in history.confirmed}
    vouched |= {(series, year, None) for series, year, _ in vouched}  # any row speaks for its whole year
    return [check for check in found if (check.series, check.year, check.age) not in vouched]


def _check(series: Series) -> list[DataCheck]:
    counts_fish = series.name in COUNTS
    if not counts_fish and np.nanmin(series.values) <= 0:
        return []  # an anomaly has no level to be a multiple of
    found, shifted_years = shifts(series)
    if counts_fish:
        found += [*zero_runs(series), *incomplete_years(series), *repeated_years(series)]
    explained = shifted_years | {check.year for check in found if check.code == "incomplete_year"}
    return found + outliers(series, explained)
