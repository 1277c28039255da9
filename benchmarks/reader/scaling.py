"""Whether reading a file stays linear in time and memory at ten times its usual size, and is quick at 1 MB.

python -m benchmarks.reader.scaling
"""

import datetime as dt
import random
import sys
import time
import tracemalloc
from collections.abc import Callable

from salmoncast.tables import ReadOptions, read_stocks

FACTOR = 10
MOST_RATIO = 15
"""Ten times the file may take this many times as much. A quadratic step would take a hundred."""
LARGE_BYTES, MOST_SECONDS = 1_000_000, 3
AGES = ["0.2", "0.3", "1.1", "1.2", "1.3", "1.4", "2.1", "2.2", "2.3", "2.4"]
YEARS = range(1970, 2020)
rng = random.Random(1)


def counts(many: int) -> str:
    return ",".join(str(rng.randint(10, 90_000)) for _ in range(many))


def brood_tables(size: int) -> list[str]:
    rows = [f"River {i},{year},{counts(len(AGES) + 1)}" for i in range(2 * size) for year in YEARS]
    return [f"Stock,Brood Year,Escapement,{','.join(AGES)}", *rows]


def rows_to_sum(size: int) -> list[str]:
    rows = [
        f"{year},{100 + i},{gear},{counts(1)}"
        for year in YEARS
        for i in range(4 * size)
        for gear in ("Seine", "Troll")
    ]
    return ["Year,District,Gear,Harvest", *rows]


def repeated_totals(size: int) -> list[str]:
    rows = [
        f"Creek {i},{year},{age},0.1,{1000 + year}" for i in range(2 * size) for year in YEARS for age in AGES
    ]
    return ["CUnm,Return Year,Age,Proportion,Total Run", *rows]


def daily_counts(size: int) -> list[str]:
    days = [
        dt.date(year, 5, 1) + dt.timedelta(day) for year in range(2020 - 5 * size, 2020) for day in range(100)
    ]
    return ["Date,Count", *(f"{day:%m/%d/%Y},{counts(1)}" for day in days)]


def aligned_index(size: int) -> list[str]:
    rows = [
        f"{year}" + "".join(f"{rng.gauss(0, 1):7.2f}" for _ in range(12))
        for year in range(2020 - 20 * size, 2020)
    ]
    return ["Year" + "".join(f"{dt.date(2000, month, 1):    %b}" for month in range(1, 13)), *rows]


def years_across(size: int) -> list[str]:
    rows = [f"River {i},{age},{counts(len(YEARS))}" for i in range(size) for age in AGES]
    return ["Returns by return year", f"Stock,Age,{','.join(map(str, YEARS))}", *rows]


LAYOUTS = (brood_tables, rows_to_sum, repeated_totals, daily_counts, aligned_index, years_across)
MOST_SIZE = {daily_counts: 44, aligned_index: 11}
"""These reach back to the first year that can be read."""


def seconds_at_limit(write: Callable[[int], list[str]], most: int) -> tuple[int, float]:
    """The bytes of the layout's largest file under 1 MB, and the processor time to read all of it."""
    size = min(most, int(0.95 * LARGE_BYTES * FACTOR / len("\n".join(write(FACTOR)))))
    content, start = "\n".join(write(size)).encode(), time.process_time()
    read_stocks(content, ReadOptions())
    return len(content), time.process_time() - start


def cost(write: Callable[[int], list[str]], size: int) -> tuple[int, float, int]:
    """The observations read, the least processor time of a few readings, and the peak of memory."""
    content, times = "\n".join(write(size)).encode(), []
    for _ in range(5 if size == 1 else 2):
        start = time.process_time()
        readings = read_stocks(content, ReadOptions())
        times.append(time.process_time() - start)
    tracemalloc.start()
    read_stocks(content, ReadOptions())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return sum(len(rows) for one in readings for rows in one.series.values()), min(times), peak


def main() -> int:
    print(f"{'Layout':18}{'Observations':>14}{'Seconds':>9}{'MB':>7}{'Time ratio':>12}{'Memory ratio':>14}")
    worst = 0.0
    for write in LAYOUTS:
        (_, usual_time, usual_peak), (read, seconds, peak) = cost(write, 1), cost(write, FACTOR)
        ratios = seconds / usual_time, peak / usual_peak
        worst = max(worst, *ratios)
        print(
            f"{write.__name__:18}{read:14,}{seconds:9.2f}{peak / 2**20:7.1f}"
            f"{ratios[0]:12.1f}{ratios[1]:14.1f}"
        )
    print(f"At {FACTOR} times the size, the worst ratio is {worst:.1f}; the target is at most {MOST_RATIO}.")
    for write in LAYOUTS:
        size, seconds = seconds_at_limit(write, MOST_SIZE.get(write, 1000))
        print(f"{write.__name__:18}{size // 1000:6} kB{seconds:6.1f} s; the target is under {MOST_SECONDS}.")
    return worst > MOST_RATIO


if __name__ == "__main__":
    sys.exit(main())
