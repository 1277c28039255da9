"""How often the 80% interval of a regional total holds, with each stock forecast by the default.

    python -m benchmarks.skill_regional DATA_DIR

A total is of the stocks that a benchmark scores in one region and year: by species, and all together.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.scoring.data import load_regions, load_stocks, read_table
from salmoncast.domain.distribution import sum_of
from salmoncast.domain.history import Origin
from salmoncast.forecasting.regional.record import RECORD_YEARS, Tried, record_of
from salmoncast.forecasting.regional.sums import add_up
from salmoncast.models.ensemble import Ensemble

ALL_SPECIES = "all species"
Records = Mapping[str, Mapping[int, Tried]]


class Group(NamedTuple):
    region: str
    species: str
    stocks: tuple[str, ...]


class Scores(NamedTuple):
    error: float
    error_of_sum: float
    """Of the stocks' medians added up."""
    under: bool
    over: bool
    covered_if_independent: bool


def load_records(data_dir: Path) -> Records:
    """Each stock's forecast of every year, from the years before it."""
    return {
        stock: record_of(
            Ensemble(), history, [Origin(y) for y in history.run.years.tolist()], 1, lambda _: None
        )
        for stock, history in load_stocks(data_dir).items()
    }


def groups_of(data_dir: Path, records: Records) -> dict[Group, list[int]]:
    """Each set of stocks that is added up, with its years. Stocks come and go, so a region has several."""
    regions = load_regions(data_dir)
    species = {row["stock"]: row["species"] for row in read_table(data_dir, "stocks.csv")}
    members: dict[tuple[str, str, int], list[str]] = defaultdict(list)
    for row in read_table(data_dir, "cases.csv"):
        stock, year = row["stock"], int(row["year"])
        if year in records[stock]:
            for kind in (species[stock], ALL_SPECIES):
                members[regions[stock], kind, year].append(stock)
    groups = defaultdict(list)
    for (region, kind, year), stocks in sorted(members.items()):
        kinds = {species[stock] for stock in stocks}
        if len(kinds if kind == ALL_SPECIES else stocks) > 1:
            groups[Group(region, kind, tuple(sorted(stocks)))].append(year)
    return groups


def score(stocks: Sequence[str], years: Sequence[int], records: Records) -> Iterator[Scores]:
    """By the total's own hindcast, whose every year learns only from the years before it."""
    span = range(years[0] - RECORD_YEARS, years[-1] + 1)
    kept = [{year: tried for year, tried in records[stock].items() if year in span} for stock in stocks]
    hindcast = add_up([record[years[-1]].distribution for record in kept], kept, span.stop).past
    for year in years:
        total, run = hindcast[year].distribution, hindcast[year].observed
        parts = [record[year].distribution for record in kept]
        (lower, upper), alone = total.interval(0.8), sum_of(parts).interval(0.8)
        errors = (abs(math.log(point / run)) for point in (total.median, sum(part.median for part in parts)))
        yield Scores(*errors, run < lower, run > upper, alone[0] <= run <= alone[1])


def report(data_dir: Path) -> None:
    by_region, pooled = defaultdict(list), defaultdict(list)
    for table in sorted(data_dir.glob("**/cases.csv")):
        records = load_records(table.parent)
        for group, years in groups_of(table.parent, records).items():
            scores = list(score(group.stocks, years, records))
            if group.species == ALL_SPECIES:
                pooled["All species of a region together"].extend(scores)
            else:
                by_region[group.region].extend(scores)
                pooled[f"One species, {table.parent.name}"].extend(scores)
                pooled["One species, both benchmarks"].extend(scores)
    print("\n| Totals | Cases | Error | Plain sum | 80% covers | Under p10 | Over p90 | If independent |")
    print("|---|---|---|---|---|---|---|---|")
    for name, rows in (*sorted(by_region.items()), *sorted(pooled.items(), reverse=True)):
        error, of_sum, under, over, independent = np.mean(rows, axis=0)
        print(
            f"| {name} | {len(rows)} | {error:.3f} | {of_sum:.3f} | {1 - under - over:.0%} | {under:.0%} | "
            f"{over:.0%} | {independent:.0%} |"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path)
    report(parser.parse_args().data_dir)
