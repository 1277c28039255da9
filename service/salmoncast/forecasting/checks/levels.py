"""Stretches of years that are far off a series' level.

Real runs swing widely, so the factors are large. They were chosen on the skill benchmark, where
`benchmarks/checks.py` measures how many planted slips are found and how many true years are flagged.
"""

import numpy as np

from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import Floats, Series
from salmoncast.forecasting.checks.wording import make_check

FEWEST_YEARS = 5
LASTING_YEARS = 5
"""A level that has held this long is no slip of a few rows."""
LEVEL_YEARS = 10
"""How many years on each side of a step show its two levels."""
LASTING_STEP, LASTING_GAP = 7.0, 2.5
"""Between two lasting levels: the ratio of their medians, and of their nearest values."""
BRIEF_STEP, BRIEF_GAP = 50.0, 6.0
"""The same, where one of the levels has held for only a few years."""
UNIT_STEP = 200.0
"""A step this large is more likely a change of unit than of fish."""


def shifts(series: Series) -> tuple[list[DataCheck], set[int]]:
    """Steps in the total's level, and the years of any level that was too brief to be usual."""
    totals = series.total(series.years)
    years, values = series.years[totals > 0], totals[totals > 0]
    logs = np.log(values)
    listed = logs.tolist()
    found: list[DataCheck] = []
    brief: set[int] = set()
    for step in (np.flatnonzero(np.abs(np.diff(logs)) > np.log(LASTING_GAP)) + 1).tolist():
        before, after = _sides(listed, step)
        if not _is_shift(logs, before, after) or years[step - 1] in brief:
            continue
        found.append(_shift(series, int(years[step]), values[before], values[after]))
        brief |= {
            int(year) for side in (before, after) if _length(side) < LASTING_YEARS for year in years[side]
        }
    return found, brief


def _sides(logs: list[float], step: int) -> tuple[slice, slice]:
    """The years before and after a step that stay on their own side of its middle."""
    middle = (logs[step - 1] + logs[step]) / 2
    start, end = step - 1, step + 1
    while start > max(step - LEVEL_YEARS, 0) and (logs[start - 1] > middle) == (logs[step - 1] > middle):
        start -= 1
    while end < min(step + LEVEL_YEARS, len(logs)) and (logs[end] > middle) == (logs[step] > middle):
        end += 1
    return slice(start, step), slice(step, end)


def _is_shift(logs: Floats, before: slice, after: slice) -> bool:
    shorter, longer = sorted((_length(before), _length(after)))
    whole_series = shorter + longer == len(logs) >= FEWEST_YEARS
    if shorter < 2 or (longer < LASTING_YEARS and not whole_series):
        return False
    low, high = sorted((logs[before], logs[after]), key=lambda side: side.max())
    step, gap = (LASTING_STEP, LASTING_GAP) if shorter >= LASTING_YEARS else (BRIEF_STEP, BRIEF_GAP)
    return bool(high.min() - low.max() > np.log(gap) and np.median(high) - np.median(low) > np.log(step))


def _shift(series: Series, year: int, before: Floats, after: Floats) -> DataCheck:
    ratio = float(np.median(after) / np.median(before))
    size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of"
    finding = f", and for {len(after)} years from then the level is about {size} what it was before"
    unit = " The unit may have changed, as from fish to thousands: if so, those years need correcting."
    cause = unit if abs(np.log(ratio)) > np.log(UNIT_STEP) or len(after) < LASTING_YEARS else ""
    advice = f"If the change is real and lasting, forecast with `first_year` {year}."
    return make_check("unit_shift", series, year, None, after[0], before, finding, advice, cause)


def _length(side: slice) -> int:
    return int(side.stop - side.start)
