"""Single values that are far off what their series, their year and their brood lead one to expect.

Real runs swing widely, so the factors are large. They were chosen on the skill benchmark, where
`benchmarks/checks.py` measures how many planted slips are found and how many true years are flagged.
"""

import math
from collections.abc import Collection, Sequence
from statistics import median

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import RETURNS, Floats, Mask, Series
from salmoncast.forecasting.checks.wording import CONFIRM, make_check, usual_range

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
OUT_OF_STEP, OVER_RATIOS = 10.0, 2.0
"""Or this far from its median nearby, with ratios to its year and its brood that pass their records so."""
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


def outliers(
    series: Series, explained: Collection[int], confirmed: Collection[tuple[int, Age | None]]
) -> list[DataCheck]:
    """`explained` years have another check, and neither get an outlier nor show what is usual."""
    years = series.years
    skip = np.array([year in explained for year in years.tolist()])
    totals = np.where(skip, np.nan, series.total(years))
    table = np.where(skip[:, None], np.nan, series.values)
    usual_total = _median(totals[totals > 0])
    oldest = max(
        (age.total for age in series.ages if series.mean(age) >= MATERIAL_SIBLING * usual_total), default=0
    )
    by_year: dict[int, list[Age | None]] = {}
    counts = np.column_stack([table[:, : len(series.ages)], totals])
    *of_ages, of_totals = _far_off(counts, _companions(series, totals[:, None] - counts)).T
    for age, values, far_off in zip(series.ages, table.T, of_ages, strict=False):
        for row in far_off.nonzero()[0].tolist():
            usual = _median(values)
            is_sibling = row == len(years) - 1 and age.total < oldest
            sibling = is_sibling and usual >= MATERIAL_SIBLING * usual_total
            if sibling or max(values[row], usual) >= MATERIAL_AGE * usual_total:
                by_year.setdefault(row, []).append(age)
    for row in of_totals.nonzero()[0].tolist():
        if len(by_year.get(row, ())) == 1:  # that age explains it
            continue
        if years[row] not in series.vouched:
            by_year[row] = [None]
        elif row not in by_year:
            by_year[row] = _most_to_blame(series, table, row, totals[row] > usual_total)
    return [
        _outlier(series, table[:, series.columns.index(age)] if age else totals, row, age)
        for row, ages in by_year.items()
        for age in ages
        if (years[row], age and series.stored_label(years[row], age)) not in confirmed
    ]


def _most_to_blame(series: Series, table: Floats, row: int, too_high: bool) -> list[Age | None]:
    """The age that moves a total most. A confirmed cell speaks for its year only if it is that one."""
    counts = table[:, : len(series.ages)]
    known = np.flatnonzero(~np.isnan(counts[row]))
    excess = counts[row, known] - np.nanmedian(counts[:, known], axis=0)
    return [series.ages[known[np.argmax(excess if too_high else -excess)]]] if len(known) else []


def _companions(series: Series, rest_of_year: Floats) -> tuple[Floats, Floats] | None:
    """The logs of each year's other fish, and of each brood's largest younger age, or else of another.

    They have a column for each age, and an empty one for the total.
    """
    if len({age.total for age in series.ages}) < 2:
        return None
    years, of_brood = series.years, np.full(rest_of_year.shape, np.nan)
    for column, age in enumerate(series.ages):
        others = sorted((other for other in series.ages if other.total != age.total), key=series.mean)
        younger = [other for other in others if other.total < age.total] or others
        kin = [_logs(series.at(years - age.total + one.total, one)) for one in (younger[-1], others[-1])]
        # Each is measured from its own middle, so that the second can stand in where the first is unknown.
        first, second = (logs - _median(logs) for logs in kin)
        of_brood[:, column] = np.where(np.isnan(first), second, first)
    return _logs(rest_of_year), of_brood


def _outlier(series: Series, values: Floats, row: int, age: Age | None) -> DataCheck:
    """It is set beside the widest choice of years in which it is not usual."""
    apart, value = np.abs(np.arange(len(values)) - row), values[row]
    choices = (
        (apart > 0, "its median"),
        (np.isin(apart, NEIGHBOUR_YEARS), "its median in the years around it"),
        ((apart > 0) & (apart % max(CYCLES) == 0), "its median in every fourth year from it"),
        (np.isin(apart, SAME_LINE_YEARS), "its median four and eight years from it"),
    )
    others, finding = values[:0], ", far off the years around it"
    for among, which in choices:
        if (values[among] > 0).any() and usual_range(values[among], value):
            others = values[among]
            ratio = value / np.median(others[others > 0])
            size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of"
            finding = f", about {size} {which}" if abs(np.log(ratio)) > 1 else finding
            break
    advice = CONFIRM + (" `exclude_years` leaves the year out." if series.name == RETURNS else "")
    return make_check("outlier", series, int(series.years[row]), age, value, others, finding, advice)


def _logs(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def _median(values: Floats) -> float:
    """Of the known values, and zero if there are none. On so few, NumPy's is ten times slower."""
    return float(median(values[~np.isnan(values)].tolist() or [0]))


def _far_off(values: Floats, companions: tuple[Floats, Floats] | None) -> Mask:
    """By year and column.

    Zeros are left to other checks, though a column that has them has no floor to fall below.
    """
    logs = _logs(values)
    known = ~np.isnan(logs)
    high = _beyond_record(logs, OVER_RECORD) | _beyond_neighbours(logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    low = _beyond_record(-logs, UNDER_RECORD) | _beyond_neighbours(-logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    off_its_line = _beyond_neighbours(logs, SAME_LINE_YEARS, OVER_SAME_LINE)
    if off_its_line.any():
        off_its_line &= _beyond_neighbours(logs, [1], OVER_ADJACENT)
    if companions:
        shares, of_brood = (logs - companion for companion in companions)
        if off_its_line.any():  # a year in which every age is strong is a good year
            off_its_line &= np.isnan(shares) | _beyond_neighbours(shares, SAME_LINE_YEARS, OVER_NEIGHBOURS)
        high |= _out_of_step(logs, shares, of_brood)
        low |= _out_of_step(-logs, -shares, -of_brood)
    high |= off_its_line
    for column, own in enumerate(logs.T):
        if (lines := _lines(own)) is not None:
            high[:, column] |= _beyond_record(lines, OVER_NEIGHBOURS).any(axis=1)
            low[:, column] |= _beyond_record(-lines, OVER_NEIGHBOURS).any(axis=1)
    if not (high | low).any():
        return high
    with_fish = np.where(known, values, np.nan)
    small = np.where((with_fish % 1 > 0).any(axis=0), 0, SMALL_COUNT)
    has_floor = ~(values == 0).any(axis=0) & ([_median(own) for own in with_fish.T] > small)
    return np.asarray(((high & (values > small)) | (low & has_floor)) & (known.sum(axis=0) >= FEWEST_YEARS))


def _out_of_step(logs: Floats, shares: Floats, of_brood: Floats) -> Mask:
    """Finds a slip in a poor year, which the good years' counts would hide."""
    found = _beyond_record(shares, OVER_RATIOS)
    if found.any():
        found &= _beyond_record(of_brood, OVER_RATIOS)
    reach = max(NEIGHBOUR_YEARS)
    for row, column in zip(*found.nonzero(), strict=True):
        nearby = _median(logs[max(row - reach, 0) : row + reach + 1, column])
        found[row, column] = logs[row, column] - nearby > np.log(OUT_OF_STEP)
    return found


def _beyond_record(logs: Floats, factor: float) -> Mask:
    """The few largest values of each column, if a gap of `factor` parts them from all the rest."""
    ordered = -np.sort(-logs, axis=0)
    gaps = ordered[:-1] - ordered[1:] > np.log(factor)
    if gaps.any():
        known = (~np.isnan(logs)).sum(axis=0)
        most = np.maximum(known // YEARS_PER_SLIP, 1) * (known >= FEWEST_YEARS - 1)
        gaps &= np.arange(len(gaps))[:, None] < most
    return np.asarray(logs >= ordered[:-1].min(axis=0, where=gaps, initial=np.inf))


def _beyond_neighbours(logs: Floats, distances: Sequence[int], factor: float) -> Mask:
    """Over `factor` times all the values so many years before and after, if enough of them are known."""
    margin = np.full((max(distances), logs.shape[1]), np.nan)
    offsets = np.array([len(margin) + way * years for years in distances for way in (-1, 1)])
    around = np.concatenate([margin, logs, margin]).take(offsets[:, None] + np.arange(len(logs)), axis=0)
    beyond: Mask = logs - np.fmax.reduce(around) > np.log(factor)
    if beyond.any():
        beyond &= (~np.isnan(around)).sum(axis=0) >= min(len(distances), FEWEST_YEARS - 1)
    return beyond


def _lines(logs: Floats) -> Floats | None:
    """A column for each line of the shortest cycle that the series plainly has; None if it has no cycle."""
    listed = logs.tolist()
    for period in CYCLES:
        lines = [[log for log in listed[phase::period] if not math.isnan(log)] for phase in range(period)]
        if min(map(len, lines)) >= FEWEST_YEARS - 1:
            middles = [median(line) for line in lines]
            spread = max(middles) - min(middles)
            if spread > math.log(CYCLE_CONTRAST) and all(
                median(abs(log - middle) for log in line) < spread / period
                for line, middle in zip(lines, middles, strict=True)
            ):
                phases = np.arange(len(logs))[:, None] % period
                return np.where(phases == np.arange(period), logs[:, None], np.nan)
    return None
