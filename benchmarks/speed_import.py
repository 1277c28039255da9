"""How long a large import holds up other writes to SQLite, beside a bare insert of as many rows.

python -m benchmarks.speed_import [--series 50]
"""

import argparse
import contextlib
import datetime as dt
import random
import sqlite3
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.timing import seconds
from tests.servers import Site

DAYS = [dt.date(1990, 1, 1) + dt.timedelta(day) for day in range(10_000)]
PAUSE_SECONDS = 0.05
"""Between the small writes that find out how long they are kept waiting."""


def daily_csv(series: int) -> bytes:
    rng = random.Random(1)
    lines = [["date", *(f"gauge_{number}_count" for number in range(series))]]
    lines += [[str(day), *(str(rng.randrange(1000)) for _ in range(series))] for day in DAYS]
    return "\n".join(map(",".join, lines)).encode()


def bare_insert(series: int) -> None:
    with contextlib.closing(sqlite3.connect(":memory:")) as database, database:
        database.execute("CREATE TABLE counts (series, day, value, PRIMARY KEY (series, day))")
        rows = ((number, str(day), 1.0) for number in range(series) for day in DAYS)
        database.executemany("INSERT INTO counts VALUES (?, ?, ?)", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a large import of daily series.")
    parser.add_argument("--series", type=int, default=50, help="how many series of 10,000 days")
    series = parser.parse_args().series
    with tempfile.TemporaryDirectory() as folder, contextlib.closing(Site(Path(folder))) as site:
        baseline = seconds(lambda: bare_insert(series), 1)
        api, waits = site.serve(), []
        api.put("/v1/stocks/large", json={"name": "Large"}).raise_for_status()
        with ThreadPoolExecutor(1) as sender:
            files = {"file": daily_csv(series)}
            began = time.perf_counter()
            importing = sender.submit(api.post, "/v1/stocks/large/imports", files=files, timeout=600)
            while not importing.done():
                asked = time.perf_counter()
                api.put("/v1/stocks/small", json={"name": f"Write {len(waits)}"}).raise_for_status()
                waits.append(time.perf_counter() - asked)
                time.sleep(PAUSE_SECONDS)
            importing.result().raise_for_status()
            took = time.perf_counter() - began
    print(
        f"{series} series of {len(DAYS):,} days took {took:.1f} s. Another write waited at most "
        f"{max(waits):.1f} s, or {max(waits) / baseline:.1f} times a bare insert of as many rows."
    )


if __name__ == "__main__":
    main()
