"""Step 1: lay the run out with a row for each year, and put its counts on a log scale.

Apart from its own counts, a row holds only what was known before its year. That is what lets one pass over
the rows be a hindcast.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints, Mask, Series
from salmoncast.fitting.running import carried_forward, count_before, faded_mean, lagged, sorted_windows

SHIFT_SHARE = 0.1
"""Chosen. Counts are taken as ln(count + shift), and the shift is at least this share of a small year."""
RUN_SHIFT_SHARE = 0.01
"""Chosen. An age's shift also holds this share of a small year's run, which quiets the rare ages."""
SMALL_YEAR_WINDOW, SMALL_YEAR_ONE_IN = 15, 5
"""Chosen. A small year lies a fifth of the way up the last 15, and so on the weak line of any cycle."""
SMALLEST_FORECAST = 0.01
"""Chosen. A forecast is at least this share of its shift, since taking the shift off could leave nothing."""
SIZE_FADE = 0.92
"""Chosen. The yearly fading of old counts in an age's usual size."""
MISSING_SHARE = 0.05
"""Chosen. A sum over ages is unknown if the ages that it lacks usually make up more than this."""
EMPTY_LINE = 0.002
"""Chosen. The odd or even line is empty if its largest run is under this share of the other's smallest."""
RECENT_YEARS = 5
"""Chosen. Ages are used if this many latest years have them, and an age that all of them lack is retired."""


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
        small = small_year(counts)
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
        blanks = np.nansum(np.maximum(1 - recent / (SHIFT_SHARE * self.small[..., None]), 0), axis=-1)
        return np.asarray(np.maximum(blanks - 1, 0) / np.maximum((~np.isnan(recent)).sum(axis=-1), 1))

    @cached_property
    def logs(self) -> Floats:
        return self.to_logs(self.counts)

    def to_logs(self, counts: Floats) -> Floats:
        """`counts` may have one more axis than the scale, for members."""
        return np.log(counts + self._shift_for(counts))

    def to_counts(self, logs: Floats) -> Floats:
        shift = self._shift_for(logs)
        return np.maximum(np.exp(logs) - shift, SMALLEST_FORECAST * shift)

    def _shift_for(self, values: Floats) -> Floats:
        return self.shift[..., None] if values.ndim > self.shift.ndim else self.shift


def small_year(counts: Floats) -> Floats:
    """A low count among the recent years. It is never the very lowest, which may be a freak.

    Where that count would be zero, it is taken among the years with fish.
    """
    ordered = sorted_windows(counts, SMALL_YEAR_WINDOW)
    years, zeros = (~np.isnan(ordered)).sum(axis=-1), (ordered == 0).sum(axis=-1)
    rank = np.where(_low_rank(years) > zeros, _low_rank(years), zeros + _low_rank(years - zeros))
    small = np.take_along_axis(ordered, rank[..., None] - 1, axis=-1)[..., 0]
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
    chosen: Mask
    """The ages whose total is forecast."""
    whole: bool
    """Whether that is the whole run, because no ages were named."""

    @classmethod
    def of(cls, history: History, year: int) -> "CountTable":
        years = np.arange(history.run.first_year, year + 1)
        return cls.of_series(history.run, years, history.chosen_ages)

    @classmethod
    def of_series(cls, series: Series, years: Ints, chosen: tuple[Age, ...] | None = None) -> "CountTable":
        recorded = np.array([series.at(years, age) for age in series.ages]).reshape(-1, len(years)).T
        wanted = np.array([chosen is None or age in chosen for age in series.ages], bool)
        return cls(years, series.ages, recorded, series.at(years), wanted, chosen is None)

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
        return np.where(self.retired, 0, np.nan_to_num(faded_mean(self.recorded, SIZE_FADE)))

    @cached_property
    def counts(self) -> Floats:
        """By age. A year that has only a total is split by the ages' usual shares."""
        run = self.sizes.sum(axis=1, keepdims=True)
        split = self.stated[:, None] * np.where(self.sizes > 0, self.sizes, np.nan) / run
        return np.where(np.isnan(self.stated)[:, None], self.recorded, split)

    @cached_property
    def whole_run(self) -> Floats:
        return np.where(np.isnan(self.stated), sum_over_ages(self.recorded, self.sizes), self.stated)

    @cached_property
    def first_whole_row(self) -> Ints:
        """As known before each year: the row by which every large age had appeared.

        The first return years of a brood table hold only its youngest ages, so their sums are no totals.
        """
        counts = self.recorded[:, self.chosen]
        sizes = np.nan_to_num(faded_mean(counts, 1.0))
        large = sizes > MISSING_SHARE * sizes.sum(axis=1, keepdims=True)
        return np.asarray((large * np.argmax(~np.isnan(counts), axis=0)).max(axis=1, initial=0))

    @cached_property
    def totals(self) -> Floats:
        """What is forecast, as a single column: the whole run, or the sum of the chosen ages."""
        chosen = sum_over_ages(self.counts[:, self.chosen], self.sizes[:, self.chosen])
        partial = self.aged & (np.arange(len(self.years)) < self.first_whole_row[-1])
        return np.where(partial, np.nan, self.whole_run if self.whole else chosen)[:, None]

    @cached_property
    def other_line_empty(self) -> Mask:
        """Whether the odd years before an even one, or the reverse, have all had next to no fish."""
        if len(self.ages) > 1:  # a brood then returns in odd and even years alike
            return np.zeros(len(self.years), bool)
        smallest, largest, years = np.empty((3, len(self.years)))
        for line in (slice(0, None, 2), slice(1, None, 2)):
            runs = self.whole_run[line]
            smallest[line], largest[line] = np.fmin.accumulate(runs), np.fmax.accumulate(runs)
            years[line] = np.cumsum(~np.isnan(runs))
        return (lagged(years) >= 2) & (lagged(largest) < EMPTY_LINE * lagged(smallest, 2))

    def for_last_year(self) -> "CountTable":
        """Without the off years of a run that comes every other year, which say nothing about it."""
        if not self.other_line_empty[-1]:
            return self
        off = (self.years[-1] - self.years) % 2 == 1
        recorded = np.where(off[:, None], np.nan, self.recorded)
        return replace(self, recorded=recorded, stated=np.where(off, np.nan, self.stated))

    def reading_at(self, row: int) -> tuple[int, bool]:
        """The two ways in which later years can change how earlier rows are read.

        Years that agree on them can be forecast in one pass.
        """
        return int(self.first_whole_row[row]), bool(self.other_line_empty[row])

    @cached_property
    def years_ahead(self) -> Floats:
        """Years since the latest count. A run of odd or of even years alone counts in steps of two."""
        latest = lagged(carried_forward(np.where(self.counted, self.years, np.nan)))
        odd = self.years % 2 == 1
        other_line = np.where(odd, count_before(self.counted & ~odd), count_before(self.counted & odd))
        return np.nan_to_num((self.years - latest) / np.where(other_line > 0, 1, 2), nan=1)


def sum_over_ages(counts: Floats, sizes: Floats) -> Floats:
    """Each row's sum; NaN where it lacks ages that are usually more than `MISSING_SHARE` of it."""
    missing = np.isnan(counts)
    whole = ((sizes * missing).sum(axis=1) <= MISSING_SHARE * sizes.sum(axis=1)) & ~missing.all(axis=1)
    return np.where(whole, np.nansum(counts, axis=1), np.nan)


def _years_since(happened: Mask, counts: Mask) -> Floats:
    """How many of the years that count have passed since something last happened; NaN if it never has."""
    passed = np.cumsum(counts, axis=0)
    return lagged(passed - carried_forward(np.where(happened, passed, np.nan)))
