"""An age and its sibling at every origin of a hindcast, so that all can be fitted in one pass."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.results.forecast import Fit
from salmoncast.domain.series import Floats, Ints, Mask, Series
from salmoncast.domain.wording.notices import Notice, Who
from salmoncast.models.shared.wording import count_extrapolation, covariate_extrapolation
from salmoncast.models.sibling.pairs import sibling_label

_NO_POINTS = np.empty(0, int), np.empty(0), np.empty(0), np.empty(0)


class Windows:
    """Tables have a row for each origin, and a column for each year up to the one before it."""

    def __init__(self, run: Series, age: Age, starts: Ints, ends: Ints) -> None:
        """Each window runs from one of `starts` up to the year before one of `ends`."""
        self.age = age
        self.calendar = np.arange(min(run.first_year, ends.min()), ends.max() + 1)
        """Every year that a window touches. `past` and `coming` pick from values in these years."""
        self.counts, self.siblings = run.at(self.calendar, age), run.at(self.calendar - 1, age.sibling)
        self.years = ends[:, None] + np.arange(-max((ends - starts).max(), 2), 0)
        self._starts, self._ends = starts - self.calendar[0], ends - self.calendar[0]
        self._cells = np.maximum(self.years - self.calendar[0], 0)
        # The first year's sibling returned before the window began.
        self._paired = (self.years > starts[:, None]) & ~np.isnan(self.counts + self.siblings)[self._cells]

    @cached_property
    def x(self) -> Floats:
        return self.past(self.siblings)

    @cached_property
    def y(self) -> Floats:
        return self.past(self.counts)

    def past(self, values: Floats) -> Floats:
        """The `values` in each window, where both the age and its sibling are known."""
        return np.where(self._paired, values[self._cells], np.nan)

    def coming(self, values: Floats) -> Floats:
        return np.asarray(values[self._ends])

    def own_counts(self) -> Iterable[Floats]:
        """The age's counts in each window, with or without their siblings."""
        return (self.counts[start:end] for start, end in zip(self._starts, self._ends, strict=True))

    def fits(self, statistics: Iterable[Mapping[str, float]]) -> list[Fit]:
        """A hindcast reports each fit's statistics, but not its points."""
        blank = self.age, "", "", *_NO_POINTS, None, False
        return [Fit._make((*blank, figures)) for figures in statistics]

    def extrapolations(self, used: Mask, covariates: Mapping[str, Floats]) -> list[tuple[Notice, ...]]:
        """Each window's warnings for a sibling count or covariate outside the years that it `used`."""
        warnings: list[tuple[Notice, ...]] = [()] * len(used)
        who = Who.of(self.age)

        def add(name: str, values: Floats, warn: Callable[..., tuple[Notice, ...]]) -> None:
            past, coming = np.where(used.T, values[self._cells.T], np.nan), self.coming(values)
            low, high = np.fmin.reduce(past), np.fmax.reduce(past)
            (rows,) = np.nonzero((coming < low) | (coming > high))
            for i, figures in zip(rows.tolist(), np.array([coming, low, high]).T[rows].tolist(), strict=True):
                warnings[i] += warn(who, name, *figures)

        add(sibling_label((self.age.sibling,)), self.siblings, count_extrapolation)
        for name, values in covariates.items():
            add(name, values, covariate_extrapolation)
        return warnings
