"""Score the default forecast on a benchmark of real stocks, against every comparator there.

python benchmarks/skill.py DATA_DIR [--folds stocks|regions|none]

Each score comes from the product's own hindcast. With folds, a stock is forecast with constants learned
from the other folds alone.
"""

import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

if not __package__:  # run as a script, so its neighbours are not yet a package
    sys.path.insert(0, str(Path(__file__).parents[1]))

from benchmarks import skill_inseason, skill_pink, skill_regional
from benchmarks.learn_ensemble import Lesson, learn
from benchmarks.skill_data import Row, load_regions, load_stocks, read_table
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.evaluation.result import HindcastYear
from salmoncast.models.ensemble.learned import LEARNED, Learned
from salmoncast.models.registry import Ensemble

FOLDS = 5
LEVELS = (0.5, 0.8, 0.9)


class HeldOut(Ensemble):
    constants: Learned

    @property
    def learned(self) -> Learned:
        return self.constants


class Case(NamedTuple):
    row: Row
    point: float
    covered: list[bool]

    @property
    def error(self) -> float:
        return log_error(self.point, self.row)


def log_error(forecast: float | str, row: Row) -> float:
    return abs(float(np.log(max(float(forecast), 1) / float(row["observed"]))))


def percent_error(forecast: float | str, row: Row) -> float:
    return 100 * abs(float(forecast) / float(row["observed"]) - 1)


def held_out_models(
    stocks: Mapping[str, History], regions: Mapping[str, str], folds: str
) -> dict[str, Ensemble]:
    """`stocks` deals each region's stocks out over five folds. `regions` leaves out one region at a time."""
    if folds == "none" or len(stocks) < FOLDS:
        return dict.fromkeys(stocks, HeldOut(constants=LEARNED))
    ordered = sorted(stocks, key=lambda stock: (regions.get(stock, stock), stock))
    fold = {stock: regions[stock] if folds == "regions" else i % FOLDS for i, stock in enumerate(ordered)}
    lessons = {stock: Lesson.of(history) for stock, history in stocks.items()}
    models = {
        k: HeldOut(constants=learn([lessons[s] for s in stocks if fold[s] != k])) for k in set(fold.values())
    }
    return {stock: models[fold[stock]] for stock in stocks}


def score(rows: Sequence[Row], stocks: Mapping[str, History], models: Mapping[str, Ensemble]) -> list[Case]:
    """Forecast each row's stock, year and ages. A row that cannot be forecast stops the benchmark."""
    groups = defaultdict(list)
    for row in rows:
        groups[row["stock"], row.get("ages", "all")].append(row)
    cases = []
    for (stock, listed), group in groups.items():
        named = listed.split()
        ages = [str(age) for age in stocks[stock].ages if str(age) in named or str(age.total) in named]
        plan = Plan(years=[int(row["year"]) for row in group], ages=ages or None, levels=LEVELS)
        (result,) = hindcast(stocks[stock], [models[stock]], plan).models
        if result.skipped:
            raise SystemExit(f"{stock} {result.skipped[0].year}: {result.skipped[0].reason}")
        years: dict[int, HindcastYear] = {year.year: year for year in result.years}
        for row in group:
            ours = years[int(row["year"])]
            cases.append(
                Case(row, ours.point, [i.lower <= float(row["observed"]) <= i.upper for i in ours.intervals])
            )
    return cases


def score_cases(data_dir: Path) -> list[Case]:
    stocks = load_stocks(data_dir)
    return score(
        read_table(data_dir, "cases.csv"), stocks, held_out_models(stocks, load_regions(data_dir), "stocks")
    )


def difference(
    cases: Sequence[Case], column: str, error: Callable[[float | str, Row], float], digits: int
) -> str:
    """Their score, and ours minus theirs. Stocks miss together, so its 95% interval resamples years."""
    theirs = np.array([error(case.row[column], case.row) for case in cases])
    gaps = np.array([error(case.point, case.row) for case in cases]) - theirs
    _, year = np.unique([case.row["year"] for case in cases], return_inverse=True)
    picks = np.random.default_rng(1).integers(year.max() + 1, size=(2000, year.max() + 1))
    means = np.bincount(year, gaps)[picks].sum(axis=1) / np.bincount(year)[picks].sum(axis=1)
    lower, upper = np.quantile(means, [0.025, 0.975])
    return (
        f"{theirs.mean():.{digits}f} | {gaps.mean():+.{digits}f} ({lower:+.{digits}f}, {upper:+.{digits}f})"
    )


def compare(
    title: str,
    groups: Mapping[str, Sequence[Case]],
    columns: Mapping[str, str],
    error: Callable[[float | str, Row], float] = log_error,
) -> None:
    digits = 3 if error is log_error else 1
    print(
        f"\n| {title} | n | Ours | "
        + " | ".join(f"{name} | Ours minus that" for name in columns.values())
        + " |"
    )
    print("|---" * (3 + 2 * len(columns)) + "|")
    for name, cases in groups.items():
        if cases:
            ours = np.mean([error(case.point, case.row) for case in cases])
            others = " | ".join(difference(cases, column, error, digits) for column in columns)
            print(f"| {name} | {len(cases)} | {ours:.{digits}f} | {others} |")


def grouped(cases: Sequence[Case], name: Callable[[Row], str]) -> dict[str, list[Case]]:
    groups = defaultdict(list)
    for case in cases:
        groups[name(case.row)].append(case)
    return dict(sorted(groups.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the default forecast on a benchmark of real stocks.")
    parser.add_argument("data_dir", type=Path)
    parser.add_argument("--folds", choices=["stocks", "regions", "none"], default="stocks")
    arguments = parser.parse_args()
    began, data_dir = time.perf_counter(), arguments.data_dir
    stocks, regions = load_stocks(data_dir), load_regions(data_dir)
    models = held_out_models(stocks, regions, arguments.folds)

    cases = score(read_table(data_dir, "cases.csv"), stocks, models)
    species = {"all": cases} | grouped(cases, lambda row: stocks[row["stock"]].species or "unknown")
    compare("Species", species, {"reference": "Reference"})
    compare("Naive forecasts", {"all": cases}, {"last_year": "Last year", "mean_5": "Five-year mean"})
    print("\n| Coverage | " + " | ".join(f"{level:.0%}" for level in LEVELS) + " |\n|---|---|---|---|")
    for name, group in species.items():
        print(
            f"| {name} | "
            + " | ".join(f"{share:.1%}" for share in np.mean([c.covered for c in group], axis=0))
            + " |"
        )

    columns = {"forecast": "Theirs", "reference": "Reference"}
    official = score(read_table(data_dir, "official_forecasts.csv"), stocks, models)
    compare("Agency", {"all": official} | grouped(official, lambda row: row["source"]), columns)
    peers = score(read_table(data_dir, "peer_forecasts.csv"), stocks, models)
    compare(
        "Peer (MAPE)", grouped(peers, lambda row: f"{row['source']} {row['model']}"), columns, percent_error
    )

    skill_pink.report(data_dir)
    skill_inseason.report(data_dir)
    skill_regional.report(stocks, regions, models)
    print(f"\nTook {time.perf_counter() - began:.0f} s.")


if __name__ == "__main__":
    main()
