"""Runs that come in odd years or in even ones, as many pink salmon do, with at most strays between."""

import numpy as np

from salmoncast.domain.ragged.absences import MOST_STRAY_YEARS, Floats, Ints, Mask

EMPTY_LINE = 0.002
"""A line is empty if its largest run is under this share of the other's smallest."""
STRAYS_SHARE = 0.02
"""The same, for a line that has had fish in only a year or two, and so may have had only strays."""
LINE_CONTRAST = 5.0
"""Lines whose medians differ this much are not set beside each other, whatever the species."""
FEWEST_LINE_YEARS = 2
"""This many runs of pink salmon, all in odd years or all in even ones, show a single line."""
FEWEST_UNNAMED_LINE_YEARS = 4
"""More are needed where the species is not given, and they must be most of the line's years."""
MOST_OF_LINE = 0.8


def one_line_is_empty(runs: Floats) -> Mask:
    """For each of these consecutive years, going by the years before it. A line with no count is not."""
    lines = np.where(np.arange(len(runs))[:, None] % 2 == (0, 1), runs[:, None], np.nan)
    earlier = np.vstack([np.full(2, np.nan), lines[:-1]])
    years, with_fish = np.cumsum(~np.isnan(earlier), axis=0), np.cumsum(earlier > 0, axis=0)
    share = np.where(
        (with_fish <= MOST_STRAY_YEARS) & (with_fish[:, ::-1] > 2 * with_fish), STRAYS_SHARE, EMPTY_LINE
    )
    empty = np.fmax.accumulate(earlier) < share * np.fmin.accumulate(earlier)[:, ::-1]
    return np.asarray((empty & (years[:, ::-1] >= FEWEST_LINE_YEARS)).any(axis=1))


def lines_differ(years: Ints, runs: Floats) -> bool:
    """Whether the odd years and the even ones are plainly two populations. NaN is unknown."""
    weak, strong = sorted((runs[(years % 2 == line) & (runs >= 0)] for line in (0, 1)), key=np.sum)
    if len(strong) < FEWEST_UNNAMED_LINE_YEARS or not len(weak):
        return False
    return bool(
        np.median(strong) > LINE_CONTRAST * np.median(weak) and np.quantile(strong, 0.25) > weak.max()
    )


def single_line(years: Ints, runs: Floats, pink: bool) -> int | None:
    """1 for a stock that returns only in odd years, 0 for even ones, and None for any other."""
    for line in (0, 1):
        own = (years % 2 == line) & (runs > 0)
        strays = runs[(years % 2 != line) & (runs > 0)]
        if own.sum() < FEWEST_LINE_YEARS or len(strays) > min(MOST_STRAY_YEARS, own.sum() - 1):
            continue
        possible = np.ptp(years[own]) / 2 + 1
        regular = pink or own.sum() >= max(FEWEST_UNNAMED_LINE_YEARS, MOST_OF_LINE * possible)
        if regular and (strays < STRAYS_SHARE * np.median(runs[own])).all():
            return line
    return None
