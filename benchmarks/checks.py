"""How many planted slips the data checks find, and how many true years they flag.

python benchmarks/checks.py ../shared/data
"""

import csv
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation, Series
from salmoncast.forecasting.checks import check_history

EVERY = 3
"""A slip is planted in one year of this many, which falls on each line of a cycle in turn."""


def returns_of(folder: Path) -> list[Series]:
    rows = defaultdict(list)
    with (folder / "returns.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            age = parse_age(row["age"]) if row["age"] else None
            rows[row["stock"]].append(Observation(int(row["year"]), float(row["returns"]), age))
    return [History.of({"returns": stock}).run for stock in rows.values()]


def share_found(stocks: list[Series], factor: float, every: int) -> float:
    """Each year's largest age is multiplied in turn, and an `outlier` must name that year."""
    found = []
    for run in stocks:
        for row in np.flatnonzero((run.values > 0).any(axis=1))[::every]:
            values = run.values.copy()
            values[row, np.nanargmax(values[row])] *= factor
            checks = check_history(History({run.name: replace(run, values=values)}))
            found.append(
                any((check.code, check.year) == ("outlier", run.first_year + row) for check in checks)
            )
    return float(np.mean(found))


def true_years_flagged(stocks: list[Series]) -> tuple[float, Counter[str]]:
    checks = [check_history(History({run.name: run})) for run in stocks]
    flagged = sum(len({check.year for check in found}) for found in checks)
    years = sum((~np.isnan(run.values)).any(axis=1).sum() for run in stocks)
    return flagged / years, Counter(check.code for found in checks for check in found)


if __name__ == "__main__":
    for name in ("benchmark", "benchmark-wide"):
        stocks = returns_of(Path(sys.argv[1]) / name)
        share, codes = true_years_flagged(stocks)
        print(f"{name}: {share:.1%} of true years flagged {dict(codes)}")
        for label, factor in (("100 times too large", 100), ("100 times too small", 0.01)):
            print(f"  {label}: {share_found(stocks, factor, EVERY):.1%} found")
