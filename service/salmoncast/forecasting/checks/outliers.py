"""Single values that are far off what their series, their year and their brood lead one to expect.

Real runs swing widely, so the factors are large. They were chosen on the skill benchmark, where
`benchmarks/checks.py` measures how many planted slips are found and how many true years are flagged.
"""

from collections.abc import Collection, Sequence

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.result import DataCheck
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
    skip = np.isin(years, list(explained))
    totals = np.where(skip, np.nan, series.total(years))
    table = np.where(skip[:, None], np.nan, series.values)
    usual_total = float(np.median(totals[totals > 0])) if (totals > 0).any() else 0.0
    oldest = max(
        (age.total for age in series.ages if series.mean(age) >= MATERIAL_SIBLING * usual_total), default=0
    )
    by_year: dict[int, list[Age | None]] = {}
    for age, values in zip(series.ages, table.T, strict=False):
        if not (values >= MATERIAL_SIBLING * usual_total).any():
            continue
        for row in np.flatnonzero(_far_off(values, _companions(series, age, totals - values))).tolist():
            usual = np.nanmedian(values)
            is_sibling = row == len(years) - 1 and age.total < oldest
            sibling = is_sibling and usual >= MATERIAL_SIBLING * usual_total
            if sibling or max(values[row], usual) >= MATERIAL_AGE * usual_total:
                by_year.setdefault(row, []).append(age)
    for row in np.flatnonzero(_far_off(totals)).tolist():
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


def _companions(series: Series, age: Age, rest_of_year: Floats) -> tuple[Floats, Floats] | None:
    """The logs of each year's other fish, and of each brood's largest younger age, or else of another."""
    years = series.years
    others = sorted((other for other in series.ages if other.total != age.total), key=series.mean)
    if not others:
        return None
    younger = [other for other in others if other.total < age.total] or others
    kin = [_logs(series.at(years - age.total + other.total, other)) for other in (younger[-1], others[-1])]
    # Each is measured from its own middle, so that the second can stand in where the first is unknown.
    first, second = (logs - (np.nanmedian(logs) if (logs == logs).any() else 0) for logs in kin)
    return _logs(rest_of_year), np.where(np.isnan(first), second, first)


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
    for among, median in choices:
        if (values[among] > 0).any() and usual_range(values[among], value):
            others = values[among]
            ratio = value / np.median(others[others > 0])
            size = f"{ratio:,.0f} times" if ratio > 1 else f"1/{1 / ratio:,.0f} of"
            finding = f", about {size} {median}" if abs(np.log(ratio)) > 1 else finding
            break
    advice = CONFIRM + (" `exclude_years` leaves the year out." if series.name == RETURNS else "")
    return make_check("outlier", series, int(series.years[row]), age, value, others, finding, advice)


def _logs(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def _far_off(values: Floats, companions: tuple[Floats, Floats] | None = None) -> Mask:
    """Zeros are left to other checks, though a column that has them has no floor to fall below."""
    logs = _logs(values)
    known = ~np.isnan(logs)
    if known.sum() < FEWEST_YEARS:
        return np.zeros(len(values), bool)
    high = _beyond_record(logs, OVER_RECORD) | _beyond_neighbours(logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    low = _beyond_record(-logs, UNDER_RECORD) | _beyond_neighbours(-logs, NEIGHBOUR_YEARS, OVER_NEIGHBOURS)
    off_its_line = _beyond_neighbours(logs, SAME_LINE_YEARS, OVER_SAME_LINE)
    off_its_line &= _beyond_neighbours(logs, [1], OVER_ADJACENT)
    if companions:
        shares, of_brood = (logs - companion for companion in companions)
        # A year in which every age is strong is a good year.
        off_its_line &= np.isnan(shares) | _beyond_neighbours(shares, SAME_LINE_YEARS, OVER_NEIGHBOURS)
        high |= _out_of_step(logs, shares, of_brood)
        low |= _out_of_step(-logs, -shares, -of_brood)
    high |= off_its_line
    for line in _lines(logs):
        high |= _beyond_record(np.where(line, logs, np.nan), OVER_NEIGHBOURS)
        low |= _beyond_record(np.where(line, -logs, np.nan), OVER_NEIGHBOURS)
    whole_fish = bool((values[known] % 1 == 0).all())
    small = SMALL_COUNT if whole_fish else 0
    has_floor = not (values == 0).any() and np.median(values[known]) > small
    return (high & (values > small)) | (low & has_floor)


def _out_of_step(logs: Floats, shares: Floats, of_brood: Floats) -> Mask:
    """Finds a slip in a poor year, which the good years' counts would hide."""
    found = _beyond_record(shares, OVER_RATIOS) & _beyond_record(of_brood, OVER_RATIOS)
    reach = max(NEIGHBOUR_YEARS)
    for row in np.flatnonzero(found).tolist():
        found[row] = logs[row] - np.nanmedian(logs[max(row - reach, 0) : row + reach + 1]) > np.log(
            OUT_OF_STEP
        )
    return found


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
