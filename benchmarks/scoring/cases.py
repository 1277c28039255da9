"""Forecasts a benchmark's cases with constants learned from other regions and earlier years alone."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.learn_ensemble import HeldOut
from benchmarks.scoring.data import Row, load_regions, load_stocks, read_table
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import RETURNS, Observation, build_series
from salmoncast.evaluation.origins import forecast_each

SHORT_YEARS = range(5, 11)
YEARS_AHEAD = range(2, 6)
OFFICIAL = "official"


class Case(NamedTuple):
    row: Row
    species: str
    region: str
    point: float
    percentile: float
    """Where the run fell in its forecast, from 0 to 1."""

    @property
    def error(self) -> float:
        return log_error(self.point, self.row)

    def covered(self, level: float) -> bool:
        return abs(self.percentile - 0.5) <= level / 2


def log_error(forecast: float | str, row: Row) -> float:
    return abs(float(np.log(max(float(forecast), 1) / float(row["observed"]))))


def percent_error(forecast: float | str, row: Row) -> float:
    return 100 * abs(float(forecast) / float(row["observed"]) - 1)


def outcome_shares(cases: Sequence[Case], levels: Sequence[float]) -> list[float]:
    """The shares of runs under p10, over p90, and then within the interval at each level."""
    outcomes = [(c.percentile < 0.1, c.percentile > 0.9, *map(c.covered, levels)) for c in cases]
    return np.mean(outcomes, axis=0).tolist()


def grouped(cases: Sequence[Case], name: Callable[[Case], str]) -> dict[str, list[Case]]:
    groups = defaultdict(list)
    for case in cases:
        groups[name(case)].append(case)
    return dict(sorted(groups.items()))


@dataclass(frozen=True)
class Benchmark:
    directory: Path
    stocks: dict[str, History]
    regions: dict[str, str]
    held_out: HeldOut

    @classmethod
    def load(cls, directory: Path, held_out: HeldOut) -> "Benchmark":
        return cls(directory, load_stocks(directory), load_regions(directory), held_out)

    def rows(self, name: str = "cases.csv") -> list[Row]:
        return read_table(self.directory, name)

    def score(self, rows: Sequence[Row], with_species: bool = True) -> list[Case]:
        """Forecast each row's stock, year and ages."""
        groups = defaultdict(list)
        for row in rows:
            groups[row["stock"], row.get("ages"), self.held_out.learned_before(int(row["year"]))].append(row)
        cases = []
        for group in groups.values():
            history = self._aimed(group[0])
            cases += self._forecast(group, history if with_species else replace(history, species=None))
        return cases

    def score_short(self, rows: Sequence[Row]) -> list[Case]:
        """From only the latest five to ten years of returns. The rows take the lengths in turn."""
        cases = []
        for i, row in enumerate(rows):
            history, length = self._aimed(row), SHORT_YEARS[i % len(SHORT_YEARS)]
            years = history.run.years
            earlier = years[(years < int(row["year"])) & ~np.isnan(history.totals(years))]
            cases += self._forecast([row | {"years": str(length)}], history, int(earlier[-length:][0]))
        return cases

    def score_ahead(self, rows: Sequence[Row]) -> list[Case]:
        """From two to five years before. The rows take the horizons in turn."""
        cases = []
        for i, row in enumerate(rows):
            ahead = YEARS_AHEAD[i % len(YEARS_AHEAD)]
            made_in = int(row["year"]) - ahead + 1
            history = self._aimed(row).known_at(Origin(made_in), Inputs())
            cases += self._forecast([row | {"ahead": str(ahead)}], history, made_in=made_in)
        return cases

    def score_blends(self, rows: Sequence[Row]) -> list[Case]:
        """Blended with the row's `forecast`, and so with that source's earlier forecasts of the same ages."""
        records = defaultdict(list)
        for row in rows:
            records[row["stock"], row["source"], row["ages"]].append(row)
        cases = []
        for record in records.values():
            issued = [Observation(int(row["year"]), float(row["forecast"])) for row in record]
            history = self._aimed(record[0])
            history = replace(history, series={**history.series, OFFICIAL: build_series(OFFICIAL, issued)})
            cases += [case for row in record for case in self._forecast([row], history, blend=OFFICIAL)]
        return cases

    def _aimed(self, row: Row) -> History:
        history, named = self.stocks[row["stock"]], row.get("ages", "all").split()
        ages = [str(age) for age in history.ages if str(age) in named or str(age.total) in named]
        return history.aimed_at(RETURNS, ages or None)

    def _forecast(
        self,
        rows: Sequence[Row],
        history: History,
        first_year: int | None = None,
        made_in: int | None = None,
        blend: str | None = None,
    ) -> list[Case]:
        """`rows` share a stock and its constants. One that cannot be forecast stops the benchmark."""
        stock, origins = rows[0]["stock"], [Origin(int(row["year"]), first_year) for row in rows]
        species, region = self.stocks[stock].species or "unknown", self.regions[stock]
        model = self.held_out.model(region, made_in or origins[0].year, blend)
        cases = []
        for row, outcome in zip(rows, forecast_each(model, history, origins, seed=1), strict=True):
            if not isinstance(outcome, Forecast):
                raise SystemExit(f"{stock} {row['year']}: {outcome}")
            percentile = float(outcome.distribution.cdf(float(row["observed"])))
            cases.append(Case(row, species, region, outcome.point, percentile))
        return cases
