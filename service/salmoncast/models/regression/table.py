"""A regression's data, lined up by return year, and the rows that it fits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.fitting.linear.sample import Sample
from salmoncast.models.regression.form import Form
from salmoncast.models.regression.terms import BaseTerm, Spawners, logarithm, years_from_brood
from salmoncast.models.shared.recency import current_ages, whole_totals

SPARE_YEARS = 3
"""A fit needs this many more years than it has terms."""
_DIVISOR = Spawners()


@dataclass(frozen=True)
class Table:
    """`years`, `x` and `offset` end with a row for the year to forecast."""

    years: Ints
    counts: Floats
    y: Floats
    offset: Floats
    """What the response has taken off the log of the return."""
    x: Floats
    wanted: Mask
    """The years that have a count, and whose brood is not left out."""
    gaps: Mask
    """The years that have no count. Time passes in them, while any other that is not fitted is closed up."""

    @classmethod
    def of(
        cls,
        form: Form,
        columns: Sequence[Floats],
        history: History,
        years: Ints,
        age: Age | None,
        counts: Floats,
    ) -> "Table":
        year, past, wanted = int(years[-1]), years[:-1], ~np.isnan(counts)
        if form.exclude_broods or form.first_brood:
            broods = past - years_from_brood(history, age, "a choice of broods")
            wanted &= (broods >= (form.first_brood or 0)) & ~np.isin(broods, form.exclude_broods)
        offset = np.zeros(len(years))
        if form.response == "log_per_spawner":
            _DIVISOR.require(history, year, age)
            offset = logarithm(_DIVISOR.column(history, years, age))
            if not np.isfinite(offset[-1]):
                raise InsufficientData(f"The brood that returns in {year} had no spawners to return from.")
        y = counts if form.response == "count" else logarithm(counts + form.add)
        y = np.subtract(y, offset[:-1], out=y + offset[:-1], where=np.isfinite(offset[:-1]))
        x = np.array(columns).reshape(len(columns), len(years)).T
        return cls(
            years, counts, y, offset, x, wanted, np.isnan(counts) & ~np.isin(past, list(history.left_out))
        )

    @classmethod
    def of_terms(
        cls,
        form: Form,
        terms: Sequence[BaseTerm],
        history: History,
        year: int,
        age: Age | None,
        counts: Floats,
    ) -> "Table":
        years = np.append(history.run.years, year)
        table = cls.of(
            form, [term.column(history, years, age) for term in terms], history, years, age, counts
        )
        for term, value in zip(terms, table.x[-1], strict=True):
            if not np.isfinite(value):
                term.require(history, year, age)
        return table

    def usable(self, columns: Sequence[int] | slice = slice(None)) -> Mask:
        """The years in which the response and these terms are all finite."""
        return np.asarray(self.wanted & np.isfinite(self.y) & np.isfinite(self.x[:-1, columns]).all(axis=1))

    def sample(self, used: Mask, left_out: frozenset[int]) -> Sample:
        past, year = self.years[:-1], self.years[-1]
        rows = np.append(used, True)
        closed = [*past[~used & ~self.gaps], *(one for one in left_out if one > past[-1])]
        closed_years = np.setdiff1d(np.array(closed, int), year)
        times = self.years[rows] - np.searchsorted(closed_years, self.years[rows])
        return Sample(self.y[used], self.x[rows], times - times[0])


def counts_of(history: History, year: int, age: Age | None) -> Floats:
    """In each of the run's years: one age's returns, or else the total that is forecast."""
    if age:
        return history.run.at(history.run.years, age)
    return whole_totals(history, history.run.years, current_ages(history, year))
