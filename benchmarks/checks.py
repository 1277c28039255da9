"""How many planted slips the data checks find, and how many true years they flag.

python benchmarks/checks.py DATA_DIR
"""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

if not __package__:  # run as a script, so its neighbours are not yet a package
    sys.path.insert(0, str(Path(__file__).parents[1]))

from benchmarks.scoring.data import load_stocks
from salmoncast.domain.history import History
from salmoncast.domain.series import RETURNS, Series
from salmoncast.forecasting.checks import check_history

EVERY = 3
"""A slip is planted in one year of this many, which falls on each line of a cycle in turn."""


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


def true_years_flagged(stocks: list[History]) -> tuple[float, Counter[str]]:
    checks = [check_history(stock, [RETURNS]) for stock in stocks]
    flagged = sum(len({check.year for check in found}) for found in checks)
    years = sum(stock.run.counted.sum() for stock in stocks)
    return flagged / years, Counter(check.code for found in checks for check in found)


if __name__ == "__main__":
    for name in ("benchmark", "benchmark-wide"):
        histories = list(load_stocks(Path(sys.argv[1]) / name).values())
        stocks = [history.run for history in histories]
        share, codes = true_years_flagged([History({RETURNS: run}) for run in stocks])
        print(f"{name}: {share:.2%} of true years flagged {dict(codes)}")
        share, codes = true_years_flagged(histories)
        print(f"  beside their spawners: {share:.2%} {dict(codes)}")
        for label, factor in (("100 times too large", 100), ("100 times too small", 0.01)):
            print(f"  {label}: {share_found(stocks, factor, EVERY):.1%} found")
