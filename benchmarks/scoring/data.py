"""Reads a benchmark directory: stocks, returns and spawners, and the tables of other people's forecasts."""

import csv
from collections import defaultdict
from pathlib import Path

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from salmoncast.domain.series import RETURNS, SPAWNERS, Observation

Row = dict[str, str]


def benchmark_dir(data_dir: Path) -> Path:
    """The directory that holds `returns.csv`: `data_dir` itself, or its `benchmark`."""
    for candidate in (data_dir, data_dir / "benchmark"):
        if (candidate / "returns.csv").is_file():
            return candidate
    raise SystemExit(f"Neither {data_dir} nor {data_dir / 'benchmark'} holds a returns.csv.")


def benchmark_dirs(data_dir: Path) -> list[Path]:
    """Every benchmark: `data_dir` itself if it is one, or else those directly inside it."""
    if (data_dir / "returns.csv").is_file():
        return [data_dir]
    found = sorted(path.parent for path in data_dir.glob("*/cases.csv"))
    if not found:
        raise SystemExit(f"Neither {data_dir} nor any directory in it holds a benchmark.")
    return found


def read_table(data_dir: Path, name: str) -> list[Row]:
    """The rows of one CSV file; none if the file is absent."""
    path = benchmark_dir(data_dir) / name
    if not path.is_file():
        return []
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def load_stocks(data_dir: Path) -> dict[str, History]:
    """Each stock's returns and spawners, with its species where `stocks.csv` gives one."""
    species = {row["stock"]: row.get("species") or None for row in read_table(data_dir, "stocks.csv")}
    data: dict[str, dict[str, list[Observation]]] = defaultdict(lambda: defaultdict(list))
    for name in (RETURNS, SPAWNERS):
        for row in read_table(data_dir, f"{name}.csv"):
            if row[name]:
                age = parse_age(row["age"]) if row.get("age") else None
                data[row["stock"]][name].append(Observation(int(row["year"]), float(row[name]), age))
    return {
        stock: History.of(series, species.get(stock)) for stock, series in data.items() if RETURNS in series
    }


def load_regions(data_dir: Path) -> dict[str, str]:
    """Each stock's region. A stock without one is a region of its own."""
    return {row["stock"]: row.get("region") or row["stock"] for row in read_table(data_dir, "stocks.csv")}
