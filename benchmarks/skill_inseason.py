"""Scores `inseason`, with the default prior, on the dates by which each quarter of a run has usually passed.

    python -m benchmarks.skill_inseason DATA_DIR [--cross-validate]

DATA_DIR holds `benchmark` and `benchmark-wide`, or is one such directory.
"""

import argparse
import datetime as dt
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.scoring.data import read_table
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.history import History, Origin
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import RETURNS, Observation
from salmoncast.evaluation.origins import forecast_each
from salmoncast.models.inseason import Inseason
from salmoncast.models.inseason.pace import Tuning
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import update

DAILY = "daily"
FIRST_SEASONS, SCORED_SEASONS = 10, 15
"""A series is scored on its last seasons, but never on its first."""
SHARES = {"A quarter": 0.25, "Half": 0.5, "Three quarters": 0.75}
TUNINGS = [
    Tuning(*one) for one in itertools.product((0.09, 0.18, 0.36), (0.7, 0.8, 0.9), (0.002, 0.004, 0.008))
]


class Case(NamedTuple):
    series: str
    stage: str
    prior: Distribution
    seasons: Seasons
    day: int
    run: float
    scored: bool

    @property
    def river(self) -> str:
        """Series of one river share their fish or their weather, so they are left out together."""
        return self.series.split("-")[0]

    def forecast(self, tuning: Tuning | None = None) -> Distribution:
        return update(self.prior, self.seasons, self.day, tuning).distribution

    def error(self, point: float) -> float:
        return abs(math.log(point / self.run))


def load_seasons(data_dir: Path) -> dict[str, History]:
    data: dict[str, dict[str, list[Observation]]] = defaultdict(lambda: defaultdict(list))
    for row in read_table(data_dir, "inseason_daily.csv"):
        date = dt.date.fromisoformat(row["date"])
        data[row["series"]][DAILY].append(Observation(date.year, float(row["value"]), date=date))
    for row in read_table(data_dir, "inseason_final_runs.csv"):
        data[row["series"]][RETURNS].append(Observation(int(row["year"]), float(row["final_run"])))
    return {name: History.of(series) for name, series in data.items()}


def quartile_dates(history: History) -> list[str]:
    """By the mean of the seasons' shares, so that a large run counts for no more than a small one."""
    daily = history.daily(DAILY)
    season = np.unique(daily.years, return_inverse=True)[1]
    days, position = np.unique([str(date)[5:] for date in daily.dates], return_inverse=True)
    passed = np.cumsum(np.bincount(position, daily.values / np.bincount(season, daily.values)[season]))
    return [str(days[np.argmax(passed >= share * passed[-1])]) for share in SHARES.values()]


def cases_of(series: str, history: History) -> Iterator[Case]:
    years = np.intersect1d(history.run.years, history.daily(DAILY).years)[FIRST_SEASONS:].tolist()
    models = [Inseason(series=DAILY, date=date) for date in quartile_dates(history)]
    priors = forecast_each(models[0].prior, history, [Origin(year) for year in years], seed=1)
    for (year, prior), (stage, model) in itertools.product(
        zip(years, priors, strict=True), zip(SHARES, models, strict=True)
    ):
        if not isinstance(prior, Forecast):
            raise SystemExit(f"{series} has no prior for {year}: {prior}")
        seasons = Seasons(history.known_at(Origin(year), model.inputs()), DAILY, year)
        day = seasons.day_of(dt.date.fromisoformat(f"{year}-{model.date}"))
        scored = year in years[-SCORED_SEASONS:]
        yield Case(series, stage, prior.distribution, seasons, day, history.run.value(year), scored)


def cross_validated(cases: Sequence[Case]) -> list[Tuning]:
    """For each case, the tuning that did best on other rivers in earlier years."""
    errors = np.array([[case.error(case.forecast(tuning).median) for tuning in TUNINGS] for case in cases])
    rivers, years = np.array([case.river for case in cases]), np.array([case.seasons.year for case in cases])
    allowed = (rivers[:, None] != rivers) & (years[:, None] > years)
    return [TUNINGS[best] for best in np.argmin(allowed @ errors, axis=1)]


def report(data_dir: Path, cross_validate: bool = False) -> None:
    cases = [case for series, history in load_seasons(data_dir).items() for case in cases_of(series, history)]
    if not cases:
        return
    tunings = cross_validated(cases) if cross_validate else [Tuning()] * len(cases)
    by_series, by_stage, earlier = defaultdict(list), defaultdict(list), []
    for case, tuning in zip(cases, tunings, strict=True):
        forecast = case.forecast(tuning)
        lower, upper = forecast.interval(0.8)
        row = (case.error(case.prior.median), case.error(forecast.median), case.run < lower, case.run > upper)
        if case.scored:
            by_series[case.series].append(row)
            by_stage[case.stage].append(row)
        else:
            earlier.append(row)
    scored = [row for rows in by_stage.values() for row in rows]
    groups = {**by_series, **by_stage, "All": scored, "Seasons before those": earlier}
    print(f"\n| In season, {data_dir.name} | Cases | Prior | Updated | 80% covers | Under p10 | Over p90 |")
    print("|---|---|---|---|---|---|---|")
    for name, rows in groups.items():
        if rows:
            prior, updated, under, over = np.mean(rows, axis=0)
            print(
                f"| {name} | {len(rows)} | {prior:.3f} | {updated:.3f} | {1 - under - over:.0%} | "
                f"{under:.0%} | {over:.0%} |"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path)
    parser.add_argument(
        "--cross-validate", action="store_true", help="choose the constants on other rivers' earlier years"
    )
    options = parser.parse_args()
    for table in sorted(options.data_dir.glob("**/inseason_daily.csv")):
        report(table.parent, options.cross_validate)


if __name__ == "__main__":
    main()
