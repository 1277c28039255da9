"""Values, and stretches of years, that are far off a series' level.

Real runs swing widely, so the factors are large. They were chosen on the skill benchmark, where
`benchmarks/checks.py` measures how many planted slips are found and how many true years are flagged.
"""

from collections.abc import Collection, Sequence

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.result import DataCheck
from salmoncast.domain.series import RETURNS, Floats, Mask, Series
from salmoncast.forecasting.checks.wording import CONFIRM, make_check

FEWEST_YEARS = 5
OVER_RECORD = 3.5
"""A value is an outlier at this many times the largest of the other years."""
UNDER_RECORD = 8.0
"""Or at the smallest divided by this. Crashes are commoner than booms."""
OVER_NEIGHBOURS = 12.0
"""Or this far beyond all the years around it, which finds slips where the level drifts or cycles."""
NEIGHBOUR_YEARS = (1, 2, 3, 4, 5, 6)
OVER_SAME_LINE, OVER_ADJACENT = 25.0, 2.0
"""Or this far above the years four and eight away, and above the two beside it. Weak cycles hide slips."""
SAME_LINE_YEARS = (4, 8)
YEARS_PER_SLIP = 10
"""One year in this many can be a slip without hiding the others. More are a pattern, such as a cycle."""
CYCLES = (2, 4)
"""Pink salmon's two lines, and Fraser sockeye's four."""
CYCLE_CONTRAST = 8.0
"""Lines whose medians differ this much are each checked on their own."""
MATERIAL_AGE = 0.25
"""An age is flagged only where it is, or usually is, this share of a usual total."""
MATERIAL_SIBLING = 0.02
"""In the last year, which holds the next forecast's siblings, an age with this usual share counts too."""
SMALL_COUNT = 30
"""Among counts of fish this small, any ratio is chance."""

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


def outliers(series: Series, explained: Collection[int]) -> list[DataCheck]:
    """`explained` years have another check, and neither get an outlier nor show what is usual."""
    years = series.years
    skip = np.isin(years, list(explained))
    totals = np.where(skip, np.nan, series.total(years))
    usual_total = float(np.median(totals[totals > 0])) if (totals > 0).any() else 0.0
    by_year: dict[int, list[DataCheck]] = {}
    for age in series.ages:
        values = np.where(skip, np.nan, series.at(years, age))
        if not (values >= MATERIAL_SIBLING * usual_total).any():
            continue
        for row in np.flatnonzero(_far_off(values)).tolist():
            usual = np.nanmedian(values)
            sibling = row == len(years) - 1 and usual >= MATERIAL_SIBLING * usual_total
            if sibling or max(values[row], usual) >= MATERIAL_AGE * usual_total:
                by_year.setdefault(row, []).append(_outlier(series, values, row, age))
    for row in np.flatnonzero(_far_off(totals)).tolist():
        if len(by_year.get(row, ())) != 1:  # no one age explains it
            by_year[row] = [_outlier(series, totals, row, None)]
    return [check for checks in by_year.values() for check in checks]


def _outlier(series: Series, values: Floats, row: int, age: Age | None) -> DataCheck:
    others = np.delete(values, row)
    ratio = values[row] / np.median(others[others > 0])
    size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of"
    finding = f", about {size} its median" if abs(np.log(ratio)) > 1 else ", far off the years around it"
    advice = CONFIRM + (" `exclude_years` leaves the year out." if series.name == RETURNS else "")
    return make_check("outlier", series, int(series.years[row]), age, values[row], others, finding, advice)


def _far_off(values: Floats) -> Mask:
    """Zeros are left to other checks, though a column that has them has no floor to fall below."""
    with np.errstate(divide="ignore"):
        logs = np.log(np.where(values > 0, values, np.nan))
    known = ~np.isnan(logs)
    if known.sum() < FEWEST_YEARS:
        return np.zeros(len(values), bool)
    high = _beyond_record(logs, OVER_RECORD) | _beyond_neighbours(logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    high |= _beyond_neighbours(logs, SAME_LINE_YEARS, OVER_SAME_LINE) & _beyond_neighbours(
        logs, [1], OVER_ADJACENT
    )
    low = _beyond_record(-logs, UNDER_RECORD) | _beyond_neighbours(-logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    for line in _lines(logs):
        high |= _beyond_record(np.where(line, logs, np.nan), OVER_NEIGHBOURS)
        low |= _beyond_record(np.where(line, -logs, np.nan), OVER_NEIGHBOURS)
    whole_fish = bool((values[known] % 1 == 0).all())
    small = SMALL_COUNT if whole_fish else 0
    has_floor = not (values == 0).any() and np.median(values[known]) > small
    return (high & (values > small)) | (low & has_floor)


def _beyond_record(logs: Floats, factor: float) -> Mask:
    """The few largest values, if a gap of `factor` parts them from all the rest."""
    ordered = np.sort(logs[~np.isnan(logs)])[::-1]
    most = max(len(ordered) // YEARS_PER_SLIP, 1)
    gaps = np.flatnonzero(-np.diff(ordered[: most + 1]) > np.log(factor))
    if len(ordered) < FEWEST_YEARS - 1 or not len(gaps):
        return np.zeros(len(logs), bool)
    return np.asarray(logs >= ordered[gaps[-1]])


def _beyond_neighbours(logs: Floats, distances: Sequence[int], factor: float) -> Mask:
    """Over `factor` times all the values so many years before and after, if enough of them are known."""
    reach = max(distances)
    padded = np.pad(logs, reach, constant_values=np.nan)
    around = np.array([padded[reach + way * years :][: len(logs)] for years in distances for way in (-1, 1)])
    enough = (~np.isnan(around)).sum(axis=0) >= min(len(distances), FEWEST_YEARS - 1)
    return np.asarray(enough & (logs - np.fmax.reduce(around) > np.log(factor)))


def _lines(logs: Floats) -> list[Mask]:
    """The lines of the shortest cycle that the series plainly has; none if it has no cycle."""
    for period in CYCLES:
        lines = [(np.arange(len(logs)) % period == phase) & ~np.isnan(logs) for phase in range(period)]
        if min(line.sum() for line in lines) >= FEWEST_YEARS - 1:
            spread = np.ptp([np.median(logs[line]) for line in lines])
            within = max(np.median(np.abs(logs[line] - np.median(logs[line]))) for line in lines)
            if spread > np.log(CYCLE_CONTRAST) and within < spread / period:
                return lines
    return []


def shifts(series: Series) -> tuple[list[DataCheck], set[int]]:
    """Steps in the total's level, and the years of any level that was too brief to be usual."""
    totals = series.total(series.years)
    years, values = series.years[totals > 0], totals[totals > 0]
    logs = np.log(values)
    found: list[DataCheck] = []
    brief: set[int] = set()
    for step in (np.flatnonzero(np.abs(np.diff(logs)) > np.log(LASTING_GAP)) + 1).tolist():
        before, after = _sides(logs, step)
        if not _is_shift(logs, before, after) or years[step - 1] in brief:
            continue
        found.append(_shift(series, int(years[step]), values[before], values[after]))
        brief |= {
            int(year) for side in (before, after) if _length(side) < LASTING_YEARS for year in years[side]
        }
    return found, brief


def _sides(logs: Floats, step: int) -> tuple[slice, slice]:
    """The years before and after a step that stay on their own side of its middle."""
    above = logs > (logs[step - 1] + logs[step]) / 2
    start, end = step - 1, step + 1
    while start > max(step - LEVEL_YEARS, 0) and above[start - 1] == above[step - 1]:
        start -= 1
    while end < min(step + LEVEL_YEARS, len(logs)) and above[end] == above[step]:
        end += 1
    return slice(start, step), slice(step, end)


def _is_shift(logs: Floats, before: slice, after: slice) -> bool:
    shorter, longer = sorted((_length(before), _length(after)))
    whole_series = shorter + longer == len(logs) >= FEWEST_YEARS
    if shorter < 2 or (longer < LASTING_YEARS and not whole_series):
        return False
    low, high = sorted((logs[before], logs[after]), key=lambda side: side.max())
    step, gap = (LASTING_STEP, LASTING_GAP) if shorter >= LASTING_YEARS else (BRIEF_STEP, BRIEF_GAP)
    return bool(np.median(high) - np.median(low) > np.log(step) and high.min() - low.max() > np.log(gap))


def _shift(series: Series, year: int, before: Floats, after: Floats) -> DataCheck:
    ratio = float(np.median(after) / np.median(before))
    size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of"
    finding = f", and for {len(after)} years from then the level is about {size} what it was before"
    unit = "The unit may have changed, as from fish to thousands: if so, correct those years. "
    cause = unit if abs(np.log(ratio)) > np.log(UNIT_STEP) or len(after) < LASTING_YEARS else ""
    advice = f"{cause}If the change is real and lasting, forecast with `first_year` {year}."
    return make_check("unit_shift", series, year, None, after[0], before, finding, advice)


def _length(side: slice) -> int:
    return int(side.stop - side.start)
