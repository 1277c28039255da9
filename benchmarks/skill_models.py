"""Each named model's error and coverage on the stocks with ages, with its default options.

python -m benchmarks.skill_models DATA_DIR [MODEL ...] [--odds record]
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import get_args

import numpy as np

from benchmarks.scoring.cases import Case, log_error, outcome_shares
from benchmarks.scoring.data import Row, load_stocks, read_table
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.workings import Odds
from salmoncast.domain.series import RETURNS
from salmoncast.evaluation.origins import forecast_each
from salmoncast.models.choice.odds import with_odds
from salmoncast.models.registry import MODELS

NAMES = (
    "sibling_linear", "sibling_ratio", "sibling_power", "sibling_dynamic", "sibling_bayes",
    "spawner_recruit", "spawner_recruit_bayes", "inverse_variance", "naive", "arima", "ets",
)  # fmt: skip
"""Those that need nothing but returns and spawners."""


def score(model: Model, stocks: Mapping[str, History], rows: Sequence[Row]) -> Iterator[Case]:
    """Years that the model refuses are left out."""
    by_stock = defaultdict(list)
    for row in rows:
        by_stock[row["stock"]].append(row)
    for stock, own in by_stock.items():
        history, origins = stocks[stock].aimed_at(RETURNS, None), [Origin(int(row["year"])) for row in own]
        for row, outcome in zip(own, forecast_each(model, history, origins, seed=1), strict=True):
            if isinstance(outcome, Forecast):
                percentile = float(outcome.distribution.cdf(float(row["observed"])))
                yield Case(row, history.species or "unknown", "", outcome.point, percentile)


def line(name: str, cases: Sequence[Case]) -> str:
    error = np.mean([case.error for case in cases])
    reference = np.mean([log_error(case.row["reference"], case.row) for case in cases])
    odds = " | ".join(f"{share:.1%}" for share in outcome_shares(cases, [0.8]))
    return f"| `{name}` | {len(cases):,} | {error:.2f} | {error / reference:.2f} | {odds} |"


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the named models on a benchmark's cases.")
    parser.add_argument("data_dir", type=Path)
    parser.add_argument(
        "models", nargs="*", default=NAMES, metavar="MODEL", help="all of them take about twelve minutes"
    )
    parser.add_argument("--odds", choices=get_args(Odds), default="model", help="where the odds come from")
    arguments = parser.parse_args()
    if unknown := sorted(set(arguments.models) - set(NAMES)):
        parser.error(f"{', '.join(unknown)} cannot be scored here. Choose from {', '.join(NAMES)}.")
    stocks, rows = load_stocks(arguments.data_dir), read_table(arguments.data_dir, "cases.csv")
    print("| Model | Years | Error | Ratio to the reference | Under p10 | Over p90 | In the 80% |")
    for name in arguments.models:
        kind = MODELS[name]
        model = kind.model_validate({}).for_hindcast()
        print(line(name, list(score(with_odds(model, arguments.odds), stocks, rows))), flush=True)


if __name__ == "__main__":
    main()
