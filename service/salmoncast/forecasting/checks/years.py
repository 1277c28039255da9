"""Years that are empty, cut short or pasted twice."""

import numpy as np

from salmoncast.domain.age import list_ages
from salmoncast.domain.result import DataCheck
from salmoncast.domain.series import LAPSE_YEARS, Floats, Series
from salmoncast.forecasting.checks.wording import make_check

FEWEST_YEARS = 3
SMALL_RUN = 50
"""A stock whose poor years are under this many fish may well have a year of none."""
POOR_YEAR = 0.25
"""The quantile that stands for a poor year."""

RECENT_YEARS = 10
"""An age is expected in a year if it was there in most of this many years before."""
MOSTLY = 0.8
LEAST_SHARES = (0.1, 0.5)
"""A year is incomplete where ages that are missing, or given as zero, usually make up this share of it.

A zero counts only where it is the age's one zero, or pads the end of the table.
"""
LEAST_SHARES_AT_END = (0.02, 0.1)
"""Less is enough in the last year, whose young fish are the next forecast's siblings."""

TELLING_DIGITS = 3
"""Two years match by more than chance or rounding if their values have this many significant digits."""
TELLING_DIGITS_BY_AGE = 5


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
    """Years that lack ages which the years before them had, as when a brood table is cut short."""
    if len(series.ages) < 2:
        return []
    table = series.values[:, : len(series.ages)]
    rows = np.flatnonzero((table > 0).any(axis=1))
    counts = np.nan_to_num(table[rows])
    totals = counts.sum(axis=1)
    shares, present = counts / totals[:, None], counts > 0
    zeros = table[rows] == 0
    material = shares.max(axis=0, initial=0) >= min(LEAST_SHARES_AT_END)
    padding = np.logical_and.accumulate(~present[::-1])[::-1]
    suspect = material & ~present & (~zeros | padding | (zeros.sum(axis=0) == 1))
    whole: list[int] = []
    found = []
    for i in range(len(rows)):
        recent = whole[-RECENT_YEARS:]
        if suspect[i].any() and len(recent) >= FEWEST_YEARS and i - recent[-1] <= LAPSE_YEARS:
            lacking = suspect[i] & (present[recent].mean(axis=0) >= MOSTLY)
            absent = lacking & np.isnan(table[rows[i]])
            usual = np.median(shares[recent], axis=0) if lacking.any() else np.zeros(len(lacking))
            least, least_zero = LEAST_SHARES_AT_END if rows[i] == len(table) - 1 else LEAST_SHARES
            if usual[absent].sum() >= least or usual[lacking].sum() >= least_zero:
                ages = list_ages(age for age, lacks in zip(series.ages, lacking, strict=True) if lacks)
                finding = (
                    f", with no fish of age {ages}, which usually make up {usual[lacking].sum():.0%} of it"
                )
                advice = (
                    "Add the missing ages, or leave the year out. If it is whole, mark a row `confirmed`."
                )
                year = series.first_year + int(rows[i])
                found.append(
                    make_check(
                        "incomplete_year", series, year, None, totals[i], totals[recent], finding, advice
                    )
                )
                continue
        whole.append(i)
    return found


def repeated_years(series: Series) -> list[DataCheck]:
    """A return year, or a brood, that is a copy of an earlier one."""
    totals = np.nansum(series.values, axis=1)
    others = series.total(series.years)

    def repeat(row: int, finding: str) -> DataCheck:
        year = series.first_year + row
        advice = "A row may have been pasted twice. Correct it, or mark it `confirmed` if it is right."
        return make_check("repeated_year", series, year, None, totals[row], others, finding, advice)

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
    latest: dict[bytes, int] = {}
    found, last_copy = [], -2
    for row, values in enumerate(np.nan_to_num(table)):
        original = latest.get(values.tobytes())
        latest[values.tobytes()] = row
        counts = values[values > 0]
        if original is None or not len(counts):
            continue
        digits = sum(len(f"{count:.10g}".replace(".", "").strip("0")) for count in counts)
        single = len(counts) == 1
        if digits >= TELLING_DIGITS and original == row - 1 if single else digits >= TELLING_DIGITS_BY_AGE:
            if row != last_copy + 1:
                found.append((row, original))
            last_copy = row
    return found
