"""What a regression would forecast with each of many subsets of further terms, by the fast path."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain import progress
from salmoncast.domain.age import Age
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.series import Floats, Mask
from salmoncast.fitting.linear.lattice import MOST_COEFFICIENTS
from salmoncast.fitting.linear.sample import Sample
from salmoncast.fitting.linear.subsets import Forecasts, Search, forecast_subsets
from salmoncast.models.regression.fit import distribution_of, in_fish
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.table import SPARE_YEARS, Table, counts_of
from salmoncast.models.regression.terms import BaseTerm
from salmoncast.models.shared.by_age import minor_age_mean
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.recency import current_ages, is_minor, unaged_warnings


def has_fast_path(model: Regression) -> bool:
    errors = model.given_errors
    return not model.drift and (errors is None or sum(errors.order) <= MOST_COEFFICIENTS)


class _Column(NamedTuple):
    """The fits of one age, or of the total."""

    age: Age | None
    figures: Floats
    """Those of `Forecasts`, by origin and subset, with the mean on the scale of the return or its log."""
    stand_ins: dict[int, Part]
    """By origin: the mean that a minor age gets where it cannot be fitted."""


class Searched:
    """`points` and `aiccs` are by origin and subset, and NaN where the subset has none."""

    def __init__(
        self,
        model: Regression,
        optional: Sequence[BaseTerm],
        subsets: Sequence[tuple[int, ...]],
        history: History,
        origins: Sequence[Origin],
    ) -> None:
        fixed = model.terms or ()
        self._model, self._terms = model, [*fixed, *optional]
        self._subsets = [(*range(len(fixed)), *(len(fixed) + j for j in subset)) for subset in subsets]
        self._holds = np.zeros((len(subsets), len(self._terms)), bool)
        for row, subset in zip(self._holds, self._subsets, strict=True):
            row[list(subset)] = True
        self._by_age = self._holds @ [term.needs_age for term in self._terms] | model.follows_broods
        self._by_age &= len(history.ages) > 1
        self._known = {i: known for i, one in enumerate(origins) if (known := self._cut(history, one))}
        self._years = [origin.year for origin in origins]

        ages = [age for age in history.ages if self._by_age.any()]
        total = [] if self._by_age.all() else [history.ages[0] if len(history.ages) == 1 else None]
        self._columns = []
        for i, age in enumerate([*ages, *total]):
            with progress.step(i, len(ages) + len(total)):
                self._columns.append(self._fit(age, by_age=i < len(ages)))
        self._ages = {i: self._current_ages(i) for i in self._known} if ages else {}
        self.points, self.aiccs = self._totals()

    def parts(self, origin: int, subset: int) -> list[Part]:
        """Of one forecast that has a point, with nothing but their distributions."""
        columns = self._columns[-1:]
        if self._by_age[subset]:
            columns = [column for column in self._columns if column.age in self._ages[origin]]
        parts = []
        for age, figures, stand_ins in columns:
            mean, sd, df, variance, _ = figures[:, origin, subset].tolist()
            own = distribution_of(self._model, mean, sd, df, variance)
            parts.append(stand_ins[origin] if np.isnan(mean) else Part(age, own.median, own))
        return parts

    def _cut(self, history: History, origin: Origin) -> History | None:
        """A term whose series is not stored, or would show the answer, has no values in it."""
        current = frozenset[str]().union(*(term.inputs().current for term in self._terms))
        try:
            known = history.known_at(origin, Inputs(current=current))
            current_ages(known, origin.year)
        except SalmoncastError:
            return None
        return known

    def _current_ages(self, origin: int) -> tuple[Age, ...]:
        try:
            unaged_warnings(self._known[origin], self._years[origin])
        except SalmoncastError:
            return ()
        return current_ages(self._known[origin], self._years[origin])

    def _totals(self) -> tuple[Floats, Floats]:
        totals = np.full((2, len(self._years), len(self._subsets)), np.nan)
        points = {}
        for age, (mean, _, _, variance, aicc), stand_ins in self._columns:
            point = in_fish(self._model, mean + variance / 2 * (self._model.point == "mean"))
            for origin, part in stand_ins.items():
                point[origin, np.isnan(point[origin])] = part.point
            points[age] = np.array([point, np.where(np.isnan(mean) & ~np.isnan(point), 0, aicc)])
            totals = points[age] if not self._by_age.all() else totals  # the total's column is the last
        totals = np.where(self._by_age, np.nan, totals)
        for origin, ages in self._ages.items():
            if ages:
                totals[:, origin, self._by_age] = sum(points[age][:, origin, self._by_age] for age in ages)
        return totals[0], totals[1]

    def _fit(self, age: Age | None, by_age: bool) -> _Column:
        """Subsets that fit the same years share their work, across origins too."""
        model = self._model
        figures = np.full((len(Forecasts._fields), len(self._years), len(self._subsets)), np.nan)
        groups: dict[bytes, dict[int, tuple[Sample, float]]] = {}
        for origin, known in self._known.items():
            if table := self._table(known, self._years[origin], age):
                for members, sample in self._samples(table, known, self._by_age == by_age):
                    groups.setdefault(members, {})[origin] = sample, table.offset[-1]
        errors = Search(model.period or 1) if model.arima == "auto" else model.given_errors
        sizes = np.cumsum([0, *(len(members) * len(own) for members, own in groups.items())])
        for i, (members, own) in enumerate(groups.items()):
            places, (samples, offsets) = np.frombuffer(members, np.intp), zip(*own.values(), strict=True)
            with progress.stage(sizes[i] / sizes[-1], sizes[i + 1] / sizes[-1]):
                found = forecast_subsets(samples, [self._subsets[j] for j in places], model.intercept, errors)
            found.mean[:] += np.array(offsets)[:, None]
            figures[:, np.array(list(own))[:, None], places] = found
        minor = {i: known for i, known in self._known.items() if by_age and age and is_minor(known, age)}
        return _Column(
            age, figures, {i: minor_age_mean(one, age, self._years[i]) for i, one in minor.items() if age}
        )

    def _table(self, known: History, year: int, age: Age | None) -> Table | None:
        years, columns = np.append(known.run.years, year), []
        for term in self._terms:
            try:
                columns.append(term.column(known, years, age))
            except SalmoncastError:
                columns.append(np.full(len(years), np.nan))
        try:
            return Table.of(self._model, columns, known, years, age, counts_of(known, year, age))
        except SalmoncastError:
            return None

    def _samples(self, table: Table, known: History, asked: Mask) -> list[tuple[bytes, Sample]]:
        """The places of the subsets that fit the same years, with their sample."""
        finite, sizes = np.isfinite(table.x), self._holds.sum(axis=1)
        used = table.usable([]) & ~(self._holds @ ~finite[:-1].T)
        possible = asked & ~(self._holds @ ~finite[-1]) & (used.sum(axis=1) >= sizes + SPARE_YEARS)
        possible &= (sizes > 0) | self._model.intercept | bool(self._model.arima)
        places = np.flatnonzero(possible)
        patterns: dict[bytes, list[int]] = {}
        for place, pattern in zip(places.tolist(), np.packbits(used[places], axis=1), strict=True):
            patterns.setdefault(pattern.tobytes(), []).append(place)
        samples = []
        for members in patterns.values():
            sample = table.sample(used[members[0]], known.left_out)
            sample = sample._replace(x=np.where(self._holds[members].any(axis=0), sample.x, 0.0))
            samples.append((np.array(members, np.intp).tobytes(), sample))
        return samples
