"""Scores `inseason` on fished districts and on weekly sums, and counts the daily checks' flags.

    python -m benchmarks.skill_fished DATA_DIR

DATA_DIR holds `fished-seasons`, `benchmark` and `benchmark-wide`.
"""

import argparse
import csv
import datetime as dt
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.skill_inseason import DAILY, load_seasons, quartile_dates
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.history import History, Origin
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import RETURNS, DailySeries, Observation
from salmoncast.evaluation.origins import forecast_each
from salmoncast.forecasting.checks.daily import daily_checks
from salmoncast.models.inseason import Inseason

DATES, SEASONS = ("07-03", "07-08", "07-13"), 20
METHODS = {
    "The escapement alone": Inseason(series="escapement"),
    "With `catch`": Inseason(series="escapement", catch="catch"),
    "With `catch`, two `travel_days`": Inseason(series="escapement", catch="catch", travel_days=2),
}
WEEKLY_SEASONS, SATURDAY = 5, 5
Scored = tuple[Distribution, float]


def load_districts(data_dir: Path) -> dict[str, History]:
    """A year's run is the sum of both columns."""
    data: dict[str, dict[str, list[Observation]]] = defaultdict(lambda: defaultdict(list))
    runs: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for row in csv.DictReader((data_dir / "fished-seasons" / "daily.csv").read_text("utf-8").splitlines()):
        date = dt.date.fromisoformat(row["date"])
        for name in ("escapement", "catch"):
            if row[name]:
                data[row["district"]][name].append(Observation(date.year, float(row[name]), date=date))
                runs[row["district"]][date.year] += float(row[name])
    return {
        district: History.of({**series, RETURNS: [Observation(*run) for run in runs[district].items()]})
        for district, series in data.items()
    }


def scored(model: Inseason, date: str, history: History, years: list[int]) -> Iterator[Scored]:
    dated = model.model_copy(update={"date": date})
    for year, made in zip(years, forecast_each(dated, history, list(map(Origin, years)), 1), strict=True):
        if not isinstance(made, Forecast):
            raise SystemExit(f"No forecast for {year}: {made}")
        yield made.distribution, history.run.value(year)


def by_week(history: History) -> History:
    """Summed to Saturdays."""
    daily = history.daily(DAILY)
    ends = [date + dt.timedelta((SATURDAY - date.weekday()) % 7) for date in daily.dates.tolist()]
    dates, week = np.unique(np.array(ends, "datetime64[D]"), return_inverse=True)
    weekly = DailySeries(DAILY, dates, np.bincount(week, daily.values).astype(float))
    return replace(history, series={**history.series, DAILY: weekly})


def print_table(title: str, groups: Mapping[str, list[Scored]]) -> None:
    print(f"\n| {title} | Cases | Error | 80% covers |\n|---|---|---|---|")
    for name, cases in groups.items():
        error = np.mean([abs(math.log(made.median / run)) for made, run in cases])
        covered = np.mean([made.interval(0.8)[0] <= run <= made.interval(0.8)[1] for made, run in cases])
        print(f"| {name} | {len(cases)} | {error:.3f} | {covered:.0%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path)
    data_dir = parser.parse_args().data_dir

    fished: dict[str, list[Scored]] = defaultdict(list)
    for history in load_districts(data_dir).values():
        for name, model in METHODS.items():
            for date in DATES:
                fished[name] += scored(model, date, history, history.run.years[-SEASONS:].tolist())
    print_table("Fished districts", fished)

    wide = load_seasons(data_dir / "benchmark-wide")
    weeks: dict[str, list[Scored]] = defaultdict(list)
    for history in wide.values():
        years = np.intersect1d(history.run.years, history.daily(DAILY).years)[-WEEKLY_SEASONS:].tolist()
        for stage, date in (("half way", quartile_dates(history)[1]), ("after the last count", "12-31")):
            for unit, counts in (("Daily", history), ("Weekly", by_week(history))):
                weeks[f"{unit}, {stage}"] += scored(Inseason(series=DAILY), date, counts, years)
    print_table("Counts", weeks)

    real = [one.daily(DAILY) for one in (wide | load_seasons(data_dir / "benchmark")).values()]
    flags = {(i, check.year): check.code for i, one in enumerate(real) for check in daily_checks(one)}
    seasons = sum(len(set(one.years)) for one in real)
    print(f"\nThe daily checks flag {len(flags)} of {seasons} seasons: {dict(Counter(flags.values()))}")


if __name__ == "__main__":
    main()
