"""Years that are empty, cut short, pasted twice or mistyped."""

from itertools import groupby

import numpy as np

from salmoncast.domain.age import list_ages
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import LAPSE_YEARS, MATERIAL_SHARE, Floats, Series
from salmoncast.fitting.running import or_zero
from salmoncast.forecasting.checks.wording import make_check

FEWEST_YEARS = 3
SMALL_RUN = 50
"""A stock whose poor years are under this many fish may well have a year of none."""
POOR_YEAR = 0.25
"""The quantile that stands for a poor year."""

RECENT_YEARS = 10
"""An age is expected to have fish in a year if it had some in most of this many years before."""
MOSTLY = 0.8
LEAST_ZERO_SHARE, LEAST_ZERO_SHARE_AT_END = 0.5, 0.1
"""Zeros may stand for unknown counts where their ages usually make up this share of the year.

A zero counts only where it is the age's one zero, or pads the end of the table. Less is enough in the last
year, whose young fish are the next forecast's siblings.
"""

STRAY_GAP, MOST_STRAYS = 5, 2
"""Up to two years at an end of a series are strays if at least five empty years part them from the rest."""

TELLING_DIGITS = 3
"""Two years match by more than chance or rounding if their values have this many significant digits."""
TELLING_DIGITS_BY_AGE = 5

MISTYPED, PASTED_TWICE = " The year may be mistyped.", " A row may have been pasted twice."


def zero_runs(series: Series) -> list[DataCheck]:
    """A total of zero in a stock that is otherwise never near it. A pink line that never returns is none."""
    years = series.years
    totals = series.total(years)
    found = []
    for year in years[totals == 0].tolist():
        line = totals[(years % 2 == year % 2) & (totals > 0)]
        if len(line) and (totals > 0).sum() >= FEWEST_YEARS and np.quantile(line, POOR_YEAR) >= SMALL_RUN:
            advice = (
                "If it was not counted, remove it: unknown is not zero. If no fish came, mark it `confirmed`."
            )
            found.append(make_check("zero_run", series, year, None, 0, totals[totals > 0], "", advice))
    return found


def incomplete_years(series: Series) -> list[DataCheck]:
    """Years that are not whole, as when a brood table is cut short. Those in a row get one check.

    The ragged start of a table is no slip, so it has none.
    """
    years, totals = series.years, series.total(series.years)
    whole = ~np.isnan(totals)
    short = years[series.aged & ~whole & np.logical_or.accumulate(whole)].tolist()
    found = []
    for _, group in groupby(enumerate(short), lambda pair: pair[1] - pair[0]):
        *earlier, year = (year for _, year in group)
        row, lacking = year - series.first_year, series.lacks(year)
        share = sum(series.usual[row, series.columns.index(age)] for age in lacking)
        finding = (
            f", with no count of age {list_ages(lacking)}, which usually make up {min(share, 1):.0%} of it"
        )
        before = "".join(f" {then} lacks age {list_ages(series.lacks(then))}." for then in earlier)
        besides = f"{before} A year that is not whole has no total, and is passed over."
        advice = "Add the missing ages, or mark a row of the year `confirmed` if no such fish came."
        value, others = float(np.nansum(series.values[row])), totals[:row][whole[:row]][-RECENT_YEARS:]
        found.append(
            make_check("incomplete_year", series, year, None, value, others, finding, advice, besides)
        )
    return found


def padded_years(series: Series) -> list[DataCheck]:
    """Whole years whose zeros look like unknown counts. A zero is still taken at its word."""
    totals = series.total(series.years)
    rows = np.flatnonzero(series.aged & (totals > 0))
    counts, totals = series.values[rows, : len(series.ages)], totals[rows]
    shares, present, zeros = np.nan_to_num(counts) / totals[:, None], counts > 0, counts == 0
    padding = np.logical_and.accumulate(~present[::-1])[::-1]
    material = shares.max(axis=0, initial=0) >= MATERIAL_SHARE
    suspect = material & zeros & (padding | (zeros.sum(axis=0) == 1))
    sound: list[int] = []
    found, doubted = [], suspect.any(axis=1).tolist()
    for i in range(len(rows)):
        recent = sound[-RECENT_YEARS:]
        if doubted[i] and len(recent) >= FEWEST_YEARS and i - recent[-1] <= LAPSE_YEARS:
            empty = suspect[i] & (present[recent].mean(axis=0) >= MOSTLY)
            usual = np.median(shares[recent][:, empty], axis=0).sum() if empty.any() else 0
            if usual >= (LEAST_ZERO_SHARE_AT_END if rows[i] == len(series.values) - 1 else LEAST_ZERO_SHARE):
                ages = list_ages(age for age, none in zip(series.ages, empty, strict=True) if none)
                finding = f", with no fish of age {ages}, which usually make up {usual:.0%} of it"
                advice = "If they were not counted, remove the zeros. If none came, mark a row `confirmed`."
                if series.implied[rows[i], : len(empty)][empty].any():
                    advice = (
                        "If they were not counted, leave the year out. If none came, mark a row `confirmed`."
                    )
                year = series.first_year + int(rows[i])
                found.append(
                    make_check(
                        "incomplete_year", series, year, None, totals[i], totals[recent], finding, advice
                    )
                )
                continue
        sound.append(i)
    return found


def stray_years(series: Series) -> list[DataCheck]:
    """A year that lies far before or after all the others, in a series that has no such gaps elsewhere."""
    years = series.years[series.counted]
    steps, found = np.diff(years), []
    for at in np.flatnonzero(steps > STRAY_GAP).tolist():
        at_end = at >= len(steps) // 2
        strays, rest = (years[at + 1 :], years[: at + 1]) if at_end else (years[: at + 1], years[at + 1 :])
        if (
            len(strays) > MOST_STRAYS
            or len(rest) <= FEWEST_YEARS
            or steps[at] <= 2 * np.quantile(np.diff(rest), 0.9)
        ):
            continue
        for year in strays.tolist():
            finding = f", but the rest of the series {'ends' if at_end else 'begins'} in {rest[-at_end]}"
            value = float(np.nansum(series.values[year - series.first_year]))
            found.append(
                make_check("stray_year", series, year, None, value, np.empty(0), finding, besides=MISTYPED)
            )
    return list({check.year: check for check in found}.values())


def repeated_years(series: Series) -> list[DataCheck]:
    """A return year, or a brood, that is a copy of an earlier one."""
    totals = np.nansum(series.values, axis=1)
    others = series.total(series.years)

    def repeat(row: int, finding: str) -> DataCheck:
        year = series.first_year + row
        return make_check(
            "repeated_year", series, year, None, totals[row], others, finding, besides=PASTED_TWICE
        )

    found = [
        repeat(row, f", exactly as in {series.first_year + original}")
        for row, original in _copies(series.values)
    ]
    if len({age.total for age in series.ages}) > 1 and not found:
        youngest = series.ages[0].total
        broods = series.years - youngest
        by_brood = np.column_stack([series.at(broods + age.total, age) for age in series.ages])
        for row, original in _copies(by_brood):
            first = next(age for age, count in zip(series.ages, by_brood[row], strict=True) if count > 0)
            finding = f", and holds fish of brood {broods[row]}, which is exactly as brood {broods[original]}"
            found.append(repeat(row + first.total - youngest, finding))
    return found


def _copies(table: Floats) -> list[tuple[int, int]]:
    """Each row that repeats an earlier one, with that row. A stretch of copies counts once.

    A single number can recur by chance, so it counts only straight after its twin.
    """
    latest: dict[tuple[float, ...], int] = {}
    found, last_copy = [], -2
    for row, values in enumerate(map(tuple, or_zero(table).tolist())):
        original, latest[values] = latest.get(values), row
        if original is None or not (counts := [count for count in values if count > 0]):
            continue
        digits = sum(len(f"{count:.10g}".replace(".", "").strip("0")) for count in counts)
        single = len(counts) == 1
        if digits >= TELLING_DIGITS and original == row - 1 if single else digits >= TELLING_DIGITS_BY_AGE:
            if row != last_copy + 1:
                found.append((row, original))
            last_copy = row
    return found
