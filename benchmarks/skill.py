"""Score the default forecast on benchmarks of real stocks, against every comparator there.

python benchmarks/skill.py DATA_DIR [--every YEARS] [--quick] [--plot FILE]

Each case is forecast by the product, with constants learned without its region and from earlier years alone.
"""

import argparse
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

if not __package__:  # run as a script, so its neighbours are not yet a package
    sys.path.insert(0, str(Path(__file__).parents[1]))

from benchmarks.learn_ensemble import HeldOut, load_lessons
from benchmarks.scoring import peers, pink, plot
from benchmarks.scoring.cases import Benchmark, Case, grouped, log_error, outcome_shares, percent_error
from benchmarks.scoring.data import Row, benchmark_dirs

LEVELS = (0.5, 0.8, 0.9)
BASELINES = {"reference": "Reference", "smoothed": "Smoothed"}
"""A benchmark's cases have one of these columns."""
NAIVE = {"last_year": "Last year", "mean_5": "Five-year mean"}
RESAMPLES = 2000
HARDER_STEP = 3
"""Every third case is forecast again from a short record, and from further ahead."""

Groups = Mapping[str, Sequence[Case]]
Error = Callable[[float | str, Row], float]


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for cells in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(cells)} |", flush=True)


def ratio(cases: Sequence[Case], column: str, error: Error) -> str:
    """Our error over theirs. Stocks miss together, so its 95% interval resamples years."""
    _, year = np.unique([case.row["year"] for case in cases], return_inverse=True)
    ours = np.bincount(year, [error(case.point, case.row) for case in cases])
    theirs = np.bincount(year, [error(case.row[column], case.row) for case in cases])
    picks = np.random.default_rng(1).integers(len(ours), size=(RESAMPLES, len(ours)))
    lower, upper = np.quantile(ours[picks].sum(axis=1) / theirs[picks].sum(axis=1), [0.025, 0.975])
    return f"{ours.sum() / theirs.sum():.3f} ({lower:.2f}-{upper:.2f})"


def compare(title: str, groups: Groups, columns: Mapping[str, str], error: Error = log_error) -> None:
    digits = 3 if error is log_error else 1

    def cells(name: str, cases: Sequence[Case]) -> list[str]:
        row = [name, str(len(cases)), f"{np.mean([error(c.point, c.row) for c in cases]):.{digits}f}"]
        for column in columns:
            theirs = np.mean([error(case.row[column], case.row) for case in cases])
            row += [f"{theirs:.{digits}f}", ratio(cases, column, error)]
        return row

    headings = [title, "Cases", "Ours", *(cell for name in columns.values() for cell in (name, "Ratio"))]
    print_table(headings, (cells(name, cases) for name, cases in groups.items()))


def calibration(title: str, groups: Groups) -> None:
    def cells(name: str, cases: Sequence[Case]) -> list[str]:
        return [name, str(len(cases)), *(f"{share:.1%}" for share in outcome_shares(cases, LEVELS))]

    headings = [title, "Cases", "Under p10", "Over p90", *(f"In {level:.0%}" for level in LEVELS)]
    print_table(headings, (cells(name, cases) for name, cases in groups.items()))


def report_cases(benchmark: Benchmark, quick: bool) -> Groups:
    """Returns the sets of cases that the calibration plot shows."""
    rows, others = benchmark.rows(), dict(NAIVE)
    baseline = {column: name for column, name in BASELINES.items() if column in rows[0]}
    if not quick and peers.installed():
        rows = peers.with_forecasts(rows, benchmark.stocks)
        others |= peers.COLUMNS
    elif not quick:
        print("\nstatsforecast is not installed, so AutoETS and AutoTheta are left out.")
    cases = benchmark.score(rows)
    species = {"all": cases} | grouped(cases, lambda case: case.species)
    compare("Species", species, baseline)
    compare("Species", species, others)
    compare("Region", grouped(cases, lambda case: case.region), baseline)
    calibration("Species", species)
    if quick:
        return {"Next year": cases}

    unnamed = {"species not given": benchmark.score(rows, with_species=False)}
    compare("Without the species", unnamed, baseline)
    short, ahead = benchmark.score_short(rows[::HARDER_STEP]), benchmark.score_ahead(rows[::HARDER_STEP])
    harder = {"From 5 to 10 years of data": short, "Two to five years ahead": ahead}
    lengths = grouped(short, lambda case: f"from {case.row['years']:>2} years")
    horizons = grouped(ahead, lambda case: f"{case.row['ahead']} years ahead")
    calibration("Harder cases", unnamed | harder | lengths | horizons)
    return {"Next year": cases} | harder


def report_others(benchmark: Benchmark) -> None:
    if rows := benchmark.rows("official_forecasts.csv"):
        for title, cases in (("Agency", benchmark.score(rows)), ("Blend", benchmark.score_blends(rows))):
            groups = {"all": cases} | grouped(cases, lambda case: case.row["source"])
            if 0 < len(elsewhere := [case for case in cases if case.region != "fraser"]) < len(cases):
                groups["all but the Fraser"] = elsewhere
            compare(title, groups, {"forecast": "Theirs"})
            calibration(title, {"all": cases})
    if rows := benchmark.rows("peer_forecasts.csv"):
        by_model = grouped(benchmark.score(rows), lambda case: f"{case.row['source']} {case.row['model']}")
        compare("Peer (MAPE)", by_model, {"forecast": "Theirs"}, percent_error)
    pink.report(benchmark.directory)


def main() -> None:
    parser = argparse.ArgumentParser(description="Score the default forecast on benchmarks of real stocks.")
    parser.add_argument("data_dir", type=Path, help="a benchmark, or a directory of them")
    parser.add_argument("--every", type=int, default=1, help="years between learning the constants again")
    parser.add_argument("--quick", action="store_true", help="skip statsforecast and the harder cases")
    parser.add_argument("--plot", type=Path, help="write the calibration plot to this PNG file")
    arguments = parser.parse_args()
    if arguments.every < 1:
        parser.error("--every must be 1 or more")
    began = time.process_time()
    held_out, panels = HeldOut(load_lessons(arguments.data_dir), arguments.every), {}
    for directory in benchmark_dirs(arguments.data_dir):
        benchmark = Benchmark.load(directory, held_out)
        title = f"{directory.name}: {len(benchmark.stocks)} stocks"
        print(f"\n## {title}")
        panels[title] = report_cases(benchmark, arguments.quick)
        report_others(benchmark)
    if arguments.plot:
        plot.draw(panels, arguments.plot)
    print(f"\nTook {time.process_time() - began:.0f} s of CPU.")


if __name__ == "__main__":
    main()
