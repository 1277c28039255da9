"""Feeds the reader damaged files and odd options for a bounded time. Only SalmoncastError may come out.

python -m benchmarks.reader.fuzz [--seconds 60] [--first-seed 0]
"""

import argparse
import itertools
import random
import re
import sys
import time
import traceback
from collections import Counter
from pathlib import Path
from typing import get_args

from salmoncast.domain.errors import Ambiguous, SalmoncastError
from salmoncast.tables import (
    ReadOptions,
    Saved,
    SavedByStock,
    parse_mapping,
    read_covariate,
    read_stocks,
    read_table,
    view_sheet,
)
from salmoncast.tables.mapping import MappedRole
from salmoncast.tables.spelling import headings
from tests.tables.writing import write_stock

FOLDER = Path(__file__).parents[2] / "tests" / "tables" / "hard_files"
HARD_FILES = sorted(path for path in FOLDER.iterdir() if path.stem not in ("README", "expected"))
SLOW = 5
"""Seconds of processor time that no small file may take."""
MOST_LINES = 24
WORDS = [
    "",
    "",
    "",
    "",
    "0",
    "1",
    "2",
    "-",
    "--",
    "NA",
    "-999",
    "9999",
    "99.99",
    "1e308",
    "-1e-320",
    "1e999",
    "(4)",
    "[5]",
    "12%",
    "0.5",
    "1,5",
    "#REF!",
    "#",
    "*",
    "a/",
    '"',
    "\x00",
    "٣",
    "²",
    "2020",
    "1799",
    "2200",
    "2011-12",
    "1971-75",
    "202013",
    "2020366",
    "31-Dec",
    "1-Jan",
    "2/29",
    "0/0/0",
    "DJF",
    "Jan",
    "Year",
    "Brood Year",
    "Return Year",
    "Date",
    "Day",
    "Month",
    "DOY",
    "Season",
    "Water Year",
    "Age",
    "Ocean age",
    "FW age",
    "Age 1",
    "Age 5+",
    "9.9",
    "4_2",
    "99",
    "00",
    "5(9)",
    "2-salt",
    "Age 3 %",
    "n",
    "Total",
    "Total Run",
    "Escapement",
    "Catch",
    "Recruits",
    "R/S",
    "SE",
    "CV",
    "Sex",
    "F",
    "Wild",
    "Hatchery",
    "Stock",
    "Species",
    "Pink",
    "Chum",
    "series",
    "value",
    "Stock_Abundance",
    "Sport catch",
    "age3_wild",
]
ROLES = (*headings.ROLES, "returns", "spawners", "recruits", "1.3", "42", "sst")
COLUMN_SLIPS = [{"age": "1.2"}, {"year": "2020"}, {"month": 2}, {"per": "brood_year"}, {"unit": "thousands"}]
MAPPING_SLIPS = [
    *({"header_rows": rows} for rows in (0, 2, 5)),
    *({"range": area} for area in ("A1:Z", "A2:Z3", "A40:Z")),
    *({"year": year} for year in (2020, "A1", "Z99")),
    {"month": 2},
    {"orientation": "across"},
    {"separator": " "},
    {"convention": "export"},
]
OPTIONS = {
    "year_type": ["brood", "return"],
    "select": ["Natural", "Wild", "F", "Lower Vole", "North / Seine", " / "],
    "unit": ["thousands"],
    "series": ["returns", "sst"],
    "species": ["pink", "chum", "coho"],
    "age_notation": ["european", "gilbert_rich", "total", "ocean"],
    "freshwater_age": [0, 6],
    "season_year": ["start", "end"],
    "missing": [["none"], ["0"], ["-"], ["1e999"], ["1 2"]],
    "decimal": ["point", "comma"],
    "date_order": ["dmy", "ymd"],
}


def damaged(rng: random.Random) -> bytes:
    content = rng.choice(HARD_FILES).read_bytes() if rng.random() < 0.7 else write_stock(rng).content
    if (not content.isascii() and rng.random() < 0.5) or content.startswith(b"PK"):
        at = rng.randrange(len(content))
        return content[:at] + rng.randbytes(rng.randint(0, 3)) + content[at + rng.randint(0, 3) :]
    lines = content.decode("utf-16" if content.startswith(b"\xff") else "utf-8").splitlines()
    rows = [re.split("[,;\t]| +(?=[-0-9])", line) for line in lines[: rng.randint(2, MOST_LINES)]]
    for _ in range(rng.randint(1, 5)):
        rows = _edited(rows, rng)
    delimiter = rng.choice([",", ",", ",", ";", "\t", "  "])
    return "\n".join(delimiter.join(row) for row in rows).encode()


def _edited(rows: list[list[str]], rng: random.Random) -> list[list[str]]:
    row, column, word = rng.choice([0, rng.randrange(len(rows))]), rng.randrange(6), rng.choice(WORDS)

    def put(cells: list[str], text: str, over: int = 1) -> list[str]:
        return [*cells[:column], text, *cells[column + over :]]

    edits = (
        lambda: [put(cells, word) if i == row else cells for i, cells in enumerate(rows)],
        lambda: [put(cells, word) if i == 0 else cells for i, cells in enumerate(rows)],
        lambda: [put(cells, word) if i > row else cells for i, cells in enumerate(rows)],
        lambda: [put(cells, rng.choice(cells) if i else word, 0) for i, cells in enumerate(rows)],
        lambda: [[*cells[:column], *cells[column + 1 :]] or [""] for cells in rows],
        lambda: [*rows[:row], rng.choice([[word], rng.choice(rows)]), *rows[row:]],
        lambda: [*rows[:row], *rows[row + 1 :]] or rows,
        lambda: [list(cells) for cells in itertools.zip_longest(*rows, fillvalue="")],
    )
    return rng.choice(edits)()


def _mapped(content: bytes, rng: random.Random) -> None:
    """By the file's own draft with a few slips in it, and then by that as saved, on an edited file."""
    fields = view_sheet(content, ReadOptions(), None, [], "stock").mapping.model_dump(mode="json")
    for column in fields["columns"]:
        if rng.random() < 0.1:
            column |= rng.choice([{"role": rng.choice(get_args(MappedRole))}, *COLUMN_SLIPS])
    fields |= rng.choice(MAPPING_SLIPS) if rng.random() < 0.3 else {}
    used = read_stocks(content, ReadOptions(), mapping=parse_mapping(fields))[0].report.mapping
    rows = _edited([line.split(",") for line in content.decode(errors="replace").splitlines()], rng)
    later, saved = "\n".join(map(",".join, rows)).encode(), [Saved(used, "the saved mapping")]
    view_sheet(later, ReadOptions(), None, saved, "stock")
    rng.choice(
        [
            lambda: read_table(later, ReadOptions(), used),
            lambda: read_table(later, ReadOptions(), None, saved),
            lambda: read_stocks(later, ReadOptions(), saved=SavedByStock({"a": saved}, lambda name: "a")),
        ]
    )()


def outcome(seed: int) -> str:
    """Each question is answered with one of its choices, which must itself be a valid option."""
    rng = random.Random(seed)
    content = damaged(rng)
    if seed % 2:
        try:
            _mapped(content, rng)
        except SalmoncastError:
            return "refused"
        return "read"
    options = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.07}
    if rng.random() < 0.2:
        options["columns"] = [f"#{rng.choice('ABCDE')}={rng.choice(ROLES)}"]
    read = rng.choice([read_table, read_table, read_stocks, lambda data, o: read_covariate(data, "index", o)])
    for _ in range(3):
        try:
            read(content, ReadOptions(**options))
        except Ambiguous as question:
            name, choice = question.parameter, rng.choice(question.choices)
            options[name] = [*options.get(name, []), choice] if name in ("columns", "missing") else choice
        except SalmoncastError:
            return "refused"
        else:
            return "read"
    return "asked"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="How long to go on.")
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    outcomes: Counter[str] = Counter()
    faults: dict[str, int] = {}
    end = time.monotonic() + arguments.seconds
    for seed in itertools.count(arguments.first_seed):
        if time.monotonic() > end:
            break
        start = time.process_time()
        try:
            outcomes[outcome(seed)] += 1
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            faults.setdefault(f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}", seed)
            outcomes["crashed"] += 1
        if time.process_time() - start > SLOW:
            faults.setdefault("too slow", seed)
    print(
        f"{outcomes.total():,} files: " + ", ".join(f"{count:,} {name}" for name, count in outcomes.items())
    )
    for fault, seed in faults.items():
        print(f"Seed {seed}: {fault}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
