"""Scores `inseason` with last year's run as its prior, at the dates in `DATES`."""

import datetime as dt
from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks.skill_data import read_table
from salmoncast.domain.history import History
from salmoncast.domain.series import RETURNS, Observation
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.registry import Inseason

YEARS = 15
DATES = {
    "bonneville-fall-adults": ("09-01", "09-08", "09-15"),
    "bristol-bay-catch-plus-escapement": ("07-02", "07-06", "07-11"),
    "bethel-test-fishery": ("06-16", "06-22", "06-30"),
}
"""By which a quarter, half and three quarters of the run has usually passed. Other series get theirs."""


def load_seasons(data_dir: Path) -> dict[str, History]:
    data: dict[str, dict[str, list[Observation]]] = defaultdict(lambda: defaultdict(list))
    for row in read_table(data_dir, "inseason_daily.csv"):
        date = dt.date.fromisoformat(row["date"])
        data[row["series"]]["daily"].append(Observation(date.year, float(row["value"]), date=date))
    for row in read_table(data_dir, "inseason_final_runs.csv"):
        data[row["series"]][RETURNS].append(Observation(int(row["year"]), float(row["final_run"])))
    return {name: History.of(series) for name, series in data.items()}


def quartile_dates(history: History) -> list[str]:
    daily = history.daily("daily")
    days, position = np.unique([str(date)[5:] for date in daily.dates], return_inverse=True)
    passed = np.cumsum(np.bincount(position, daily.values))
    return [str(days[np.argmax(passed >= share * passed[-1])]) for share in (0.25, 0.5, 0.75)]


def report(data_dir: Path) -> None:
    prior, errors, covered = Naive(years=1), [], []
    print(
        "\n| In-season series | Date | Years | Prior alone | Updated | 80% covers "
        "|\n|---|---|---|---|---|---|"
    )
    for name, history in load_seasons(data_dir).items():
        dates = DATES.get(name) or quartile_dates(history)
        models = [prior, *(Inseason(series="daily", date=date, prior=prior) for date in dates)]
        years = np.intersect1d(history.run.years, history.daily("daily").years)[-YEARS:].tolist()
        alone, *updated = hindcast(history, models, Plan(years=years, levels=[0.8])).models
        for date, one in zip(dates, updated, strict=True):
            scores = one.common_scores
            errors.append(scores.mean_abs_log_error)
            covered.append(scores.coverage[0].coverage)
            before = alone.common_scores.mean_abs_log_error
            print(f"| {name} | {date} | {scores.n} | {before:.3f} | {errors[-1]:.3f} | {covered[-1]:.0%} |")
    if errors:
        print(f"| All | | | | {np.mean(errors):.3f} | {np.mean(covered):.0%} |")
