"""The true counts behind a stock's estimates, laid out for `sibling_bayes_latent.stan`."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints
from salmoncast.models.shared.small_counts import log_shift
from salmoncast.models.sibling.pairs import Pairs, SiblingTable

FEWEST_IN_GROUP = 4
"""Counts of one age that no regression explains share a distribution, if there are this many."""


class LatentCounts:
    """One latent value for each year and age, so a count is the same as a response and as a sibling."""

    def __init__(
        self, history: History, table: SiblingTable, regressions: Sequence[Pairs], year: int
    ) -> None:
        run = history.run
        self._cells: dict[tuple[Age, int], int] = {}
        self._responses = [[self._cell(p.age, at) for at in p.years.tolist()] for p in regressions]
        self._siblings = [
            [
                [self._cell(a, y) for a, y in table.counts_behind(p.age, at) if not np.isnan(run.value(y, a))]
                for at in [*p.years.tolist(), year]
            ]
            for p in regressions
        ]
        self._width = max(len(row) for rows in self._siblings for row in rows)
        counts = np.array([run.value(at, age) for age, at in self._cells])
        se = np.array([run.se_at(np.array([at]), age)[0] for age, at in self._cells])
        if np.isnan(se).any():
            age, at = min((cell for cell, i in self._cells.items() if np.isnan(se[i])), key=lambda c: c[1])
            raise InsufficientData(
                f"measurement_error needs the `se` of every count that is used, and age {age} in {at} "
                "has none."
            )
        shifts = {age: log_shift(run.at(run.years, age)) for age in run.ages}
        self._shifts = [shifts[pairs.age] for pairs in regressions]
        counts += [shifts[age] for age, _ in self._cells]
        self._estimate, self._error = np.log(counts), np.sqrt(np.log1p((se / counts) ** 2))

    def stan_data(self) -> dict[str, Any]:
        responses = np.concatenate(self._responses)
        explained = set(responses.tolist())
        unexplained = [(age, i) for (age, _), i in self._cells.items() if i not in explained]
        groups = [age for age, n in Counter(age for age, _ in unexplained).items() if n >= FEWEST_IN_GROUP]
        roots = np.array([(i, groups.index(age)) for age, i in unexplained if age in groups])
        return {
            "C": len(self._cells),
            "estimate": self._estimate,
            "error": self._error,
            "response": responses + 1,
            "K": self._width,
            "sibling": np.vstack([self._padded(rows[:-1]) for rows in self._siblings]).T + 1,
            "G": len(groups),
            "R": len(roots),
            "root": roots[:, 0] + 1,
            "group": roots[:, 1] + 1,
            "group_centre": np.bincount(roots[:, 1], self._estimate[roots[:, 0]]) / np.bincount(roots[:, 1]),
        }

    def logs(self, z: Floats, regression: int) -> tuple[Floats, Floats, float]:
        """One regression's latent x (ending with the forecast year's) and y by draw, and y's shift."""
        latent = self._estimate + self._error * z
        counts = np.column_stack([np.exp(latent), np.zeros(len(z))])
        pooled = sum(counts[:, column] for column in self._padded(self._siblings[regression]).T)
        return np.log(pooled), latent[:, self._responses[regression]], self._shifts[regression]

    def _cell(self, age: Age, year: int) -> int:
        return self._cells.setdefault((age, year), len(self._cells))

    def _padded(self, rows: list[list[int]]) -> Ints:
        return np.array([row + [len(self._cells)] * (self._width - len(row)) for row in rows])
