"""Invented files, laid out as agencies keep theirs."""

import csv
from collections import defaultdict

import openpyxl

from salmoncast.examples import simulated

YEAR = simulated.LAST_YEAR + 1
OTTER = simulated.sockeye(2, 1e6)
AGES = ["1.1", "1.2", "1.3"]
SLIP_YEAR, SLIP_AGE = 2024, "1.2"
RETURNS = {(row.year, str(row.age)): round(row.value) for row in OTTER["returns"]}
FINAL_RUN = {"1.1": 31_200, "1.2": 402_700, "1.3": 455_900}


def brood_table(folder):
    """A workbook whose years are headed only `Year`, with one count typed a hundred times too large."""
    broods = defaultdict(dict)
    for row in OTTER["returns"]:
        slip = 100 if (row.year, str(row.age)) == (SLIP_YEAR, SLIP_AGE) else 1
        broods[row.age.brood_year(row.year)][str(row.age)] = round(row.value) * slip
    book = openpyxl.Workbook()
    book.active.title = "Sockeye"
    book.active.append(["Year", *(f"Age {age}" for age in AGES)])
    for year in range(1986, max(broods) + 1):
        book.active.append([year, *(broods[year].get(age) for age in AGES)])
    book.save(folder / "Otter Creek.xlsx")
    return folder / "Otter Creek.xlsx"


def _csv(path, heading, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([heading, *rows])
    return path


def escapements(folder):
    rows = [(row.year, round(row.value)) for row in OTTER["spawners"]]
    return _csv(folder / "escapement.csv", ["Brood year", "Spawners"], rows)


def weir_counts(folder):
    """Up to 5 July of the year that is forecast."""
    rows = [(row.date, round(row.value)) for row in OTTER["weir"]]
    return _csv(folder / "weir counts.csv", ["Date", "Weir"], rows)


def sea_temperature(folder):
    rows = zip(simulated.YEARS.tolist(), simulated.sea_temperature().tolist(), strict=True)
    return _csv(folder / "sst.csv", ["Year", "SST"], rows)


def neighbours(folder):
    stocks = {"Heron Lake": (6, 4e5), "Alder River": (7, 15e4)}
    rows = [
        (name, row.year, row.age, round(row.value))
        for name, (seed, size) in stocks.items()
        for row in simulated.stock(seed, size, {"1.2": 0.4, "1.3": 0.6}, 1)["returns"]
    ]
    return _csv(folder / "neighbours.csv", ["Stock", "Return year", "Age", "Returns"], rows)


def final_run(folder):
    rows = [(YEAR, age, count) for age, count in FINAL_RUN.items()]
    return _csv(folder / "final run.csv", ["Return year", "Age", "Returns"], rows)
