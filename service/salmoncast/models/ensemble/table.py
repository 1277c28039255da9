"""Step 1: lay the run out with a row for each year, and put its counts on a log scale.

Apart from its own counts, a row holds only what was known before its year. That is what lets one pass over
the rows be a hindcast.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.ragged.absences import are_strays
from salmoncast.domain.ragged.lines import one_line_is_empty
from salmoncast.domain.series import LAPSE_YEARS, Floats, Ints, Mask
from salmoncast.evaluation.cautions import LONG_GAP
from salmoncast.fitting.running import (
    afresh_after_gaps,
    carried_forward,
    count_before,
    ends_gap,
    faded_mean,
    lagged,
    or_zero,
    picked,
    sorted_windows,
)
from salmoncast.models.shared.small_counts import kept_above_none

SHIFT_SHARE = 0.1
"""Chosen. Counts are taken as ln(count + shift), and the shift is at least this share of a small year."""
RUN_SHIFT_SHARE = 0.01
"""Chosen. An age's shift also holds this share of a small year's run, which quiets the rare ages."""
SMALL_YEAR_WINDOW, SMALL_YEAR_ONE_IN = 15, 5
"""Chosen. A small year lies a fifth of the way up the last 15, and so on the weak line of any cycle."""
SMALLEST_FORECAST = 0.001
"""Chosen. A forecast is at least this share of a small year."""
RECENT_FADE = 0.7
"""Chosen. The yearly fading of old counts in the recent level, which a rare age is forecast by."""
SIZE_FADE = 0.92
"""Chosen. The yearly fading of old counts in an age's usual size."""
RECENT_YEARS = LAPSE_YEARS
"""Ages are used if this many latest years have them, and an age that all of them lack is retired."""


@dataclass(frozen=True)
class LogScale:
    """Counts as ln(count + shift). The shift follows the series' size, so zeros do no harm in any unit."""

    counts: Floats
    """Zeros before the first fish have no size to go by, and are taken as unknown."""
    small: Floats
    """The count of a small year."""
    shift: Floats

    @classmethod
    def of(cls, counts: Floats, least_shift: Floats | float = 0.0) -> "LogScale":
        counts = np.where(np.maximum.accumulate(counts > 0, axis=0), counts, np.nan)
        small = carried_forward(afresh_after_gaps(small_year, counts, LONG_GAP))
        return cls(counts, small, SHIFT_SHARE * small + least_shift)

    @classmethod
    def of_totals(cls, totals: Floats) -> "LogScale":
        """The shift also grows with the share of blank years, or a sparse run's logs would swing too far."""
        plain = cls.of(totals)
        return replace(plain, shift=plain.shift + plain.blank_share * plain.small)

    @cached_property
    def blank_share(self) -> Floats:
        """The share of recent years with next to no fish, not counting one, which may be a freak.

        A year of zero counts in full, and one of `SHIFT_SHARE` of a small year not at all.
        """
        recent = sorted_windows(self.counts, SMALL_YEAR_WINDOW)
        blanks = np.fmax(1 - recent / (SHIFT_SHARE * self.small[..., None]), 0).sum(axis=-1)
        return np.asarray(np.maximum(blanks - 1, 0) / np.maximum((~np.isnan(recent)).sum(axis=-1), 1))

    @cached_property
    def logs(self) -> Floats:
        """A count that ends a long gap takes the next year's shift, as its own is of the old level."""
        next_shift = np.concatenate([self.shift[1:], self.shift[:1]])
        shift = np.where(ends_gap(self.counts, LONG_GAP), next_shift, self.shift)
        return np.log(self.counts + shift)

    @cached_property
    def recent(self) -> Floats:
        """The faded mean count, taken on cube roots, which need no shift."""
        return faded_mean(np.cbrt(self.counts), RECENT_FADE) ** 3

    def to_logs(self, counts: Floats) -> Floats:
        """`counts` may have one more axis than the scale, for members."""
        return np.log(counts + _along(self.shift, counts))

    def to_counts(self, logs: Floats) -> Floats:
        """Never none, which the log scale cannot tell from a few."""
        shift, recent, small = (_along(one, logs) for one in (self.shift, self.recent, self.small))
        counts = np.exp(kept_above_none(logs, shift, recent)) - shift
        return np.maximum(counts, SMALLEST_FORECAST * small)


def _along(table: Floats, values: Floats) -> Floats:
    return table[..., None] if values.ndim > table.ndim else table


def small_year(counts: Floats) -> Floats:
    """A low count among the recent years. It is never the very lowest, which may be a freak.

    Where that count would be zero, it is taken among the years with fish.
    """
    ordered = sorted_windows(counts, SMALL_YEAR_WINDOW)
    years, zeros = (~np.isnan(ordered)).sum(axis=-1), (ordered == 0).sum(axis=-1)
    rank = np.where(_low_rank(years) > zeros, _low_rank(years), zeros + _low_rank(years - zeros))
    small = picked(ordered, np.maximum(rank - 1, 0)[..., None])[..., 0]
    small = carried_forward(np.where(small > 0, small, np.nan))
    return np.where(np.isnan(small) & (counts > 0), counts, small)


def _low_rank(years: Ints) -> Ints:
    return np.asarray(np.minimum(np.maximum(-(-years // SMALL_YEAR_ONE_IN), 2), years))


@dataclass(frozen=True)
class CountTable:
    """A series of counts, with a row for each of `years` and a column for each of `ages`."""

    years: Ints
    ages: tuple[Age, ...]
    recorded: Floats
    """The counts by age, as they are stored."""
    stated: Floats
    """The totals of the years that have no ages."""
    whole_run: Floats
    summed: Floats
    """The totals of all the ages and of the chosen ones, in the years that are whole."""
    chosen: Mask
    """The ages whose total is forecast."""
    whole: bool
    """Whether that is the whole run, because no ages were named."""

    @classmethod
    def of(cls, history: History, year: int) -> "CountTable":
        years = np.arange(history.run.first_year, year + 1)
        series, chosen = history.run, history.chosen_ages
        recorded = np.array([series.at(years, age) for age in series.ages]).reshape(-1, len(years)).T
        wanted = np.array([chosen is None or age in chosen for age in series.ages], bool)
        totals = series.at(years), series.total(years), history.totals(years)
        return cls(years, series.ages, recorded, *totals, wanted, chosen is None)

    @cached_property
    def aged(self) -> Mask:
        """The years that have ages."""
        return np.asarray((~np.isnan(self.recorded)).any(axis=1))

    @cached_property
    def counted(self) -> Mask:
        """The years that have any count."""
        return self.aged | ~np.isnan(self.stated)

    @cached_property
    def retired(self) -> Mask:
        """Ages that were once recorded, and are missing from the `RECENT_YEARS` latest years with ages."""
        return _years_since(~np.isnan(self.recorded), self.aged[:, None]) >= RECENT_YEARS

    @cached_property
    def by_age(self) -> Mask:
        """The years that are forecast by age: ages were named, or the `RECENT_YEARS` latest have them."""
        unbroken = ~(_years_since(~np.isnan(self.stated), self.counted) < RECENT_YEARS)
        return (unbroken | (not self.whole)) & (count_before(self.aged) > 0)

    @cached_property
    def chosen_ages_lapsed(self) -> Mask:
        """Whether the `RECENT_YEARS` latest years have counts, but none of a chosen age."""
        recorded = np.asarray((~np.isnan(self.recorded[:, self.chosen])).any(axis=1))
        return _years_since(recorded, self.counted) >= RECENT_YEARS

    @cached_property
    def sizes(self) -> Floats:
        """Each age's usual count; zero before it is first recorded and after it is retired."""
        return np.where(self.retired, 0, or_zero(faded_mean(self.recorded, SIZE_FADE)))

    @cached_property
    def counts(self) -> Floats:
        """By age. A year that has only a total is split by the ages' usual shares."""
        run = self.sizes.sum(axis=1, keepdims=True)
        split = self.stated[:, None] * np.where(self.sizes > 0, self.sizes, np.nan) / run
        return np.where(np.isnan(self.stated)[:, None], self.recorded, split)

    @cached_property
    def siblings(self) -> Floats:
        """The counts, less those of an age that has only had strays in one year, and so foretells nothing."""
        with_fish, years = (np.cumsum(cells, axis=0) for cells in (self.counts > 0, ~np.isnan(self.counts)))
        return np.where(are_strays(with_fish, years) & (with_fish <= 1), np.nan, self.counts)

    @cached_property
    def totals(self) -> Floats:
        """What is forecast, as a single column: the whole run, or the sum of the chosen ages."""
        split = self.counts[:, self.chosen]
        unaged = ~np.isnan(self.stated) & ~np.isnan(split).all(axis=1) & (not self.whole)
        return np.where(unaged, or_zero(split).sum(axis=1), self.summed)[:, None]

    @cached_property
    def lines_apart(self) -> Mask:
        """Whether the odd or the even years before have had next to no fish beside the others."""
        if len(self.ages) > 1:  # a brood then returns in odd and even years alike
            return np.zeros(len(self.years), bool)
        return one_line_is_empty(self.whole_run)

    def for_last_year(self) -> "CountTable":
        """Without the other line of a run that comes every other year, which says nothing of this one."""
        if not self.lines_apart[-1]:
            return self
        off = np.where((self.years[-1] - self.years) % 2 == 1, np.nan, 0)
        return replace(
            self,
            recorded=self.recorded + off[:, None],
            stated=self.stated + off,
            whole_run=self.whole_run + off,
            summed=self.summed + off,
        )

    def reading_at(self, row: int) -> int | None:
        """The line that a year is forecast from, if only one. Years that agree on it share one pass."""
        return row % 2 if self.lines_apart[row] else None

    @cached_property
    def years_ahead(self) -> Floats:
        """Years since the latest count. A run of odd or of even years alone counts in steps of two."""
        latest = lagged(carried_forward(np.where(self.counted, self.years, np.nan)))
        odd = self.years % 2 == 1
        other_line = np.where(odd, count_before(self.counted & ~odd), count_before(self.counted & odd))
        return np.nan_to_num((self.years - latest) / np.where(other_line > 0, 1, 2), nan=1)


def _years_since(happened: Mask, counts: Mask) -> Floats:
    """How many of the years that count have passed since something last happened; NaN if it never has."""
    passed = np.cumsum(counts, axis=0)
    return lagged(passed - carried_forward(np.where(happened, passed, np.nan)))
