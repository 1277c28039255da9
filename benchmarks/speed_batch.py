"""1,000 default forecasts on one worker, beside the same batch on an earlier commit of this repository.

python -m benchmarks.speed_batch [--against COMMIT] [--postgres]

Each server is a real one on loopback, timed from the batch's request to its end. They take turns, so that
both meet the same load on the machine.
"""

import argparse
import contextlib
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import httpx

from benchmarks.load import STOCKS, put_stock, run_batch, simulated_series
from tests.servers import POSTGRES, Site, scratch_database
from tests.support import ROOT

BASELINE = "54f0879"
"""The later of the two builds of version 0.1.0."""
ROUNDS = 3
ROUNDING = 1e-9
"""Points that differ by less than this share are the same answer."""


class SiteOfCommit(Site):
    def __init__(self, folder: Path, database_url: str | None, commit: str) -> None:
        super().__init__(folder, database_url)
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)

    def environment(self, **settings: object) -> dict[str, str]:
        return super().environment(**settings) | {"PYTHONPATH": str(self.folder / "service")}


def timed_batch(api: httpx.Client) -> tuple[float, list[float]]:
    began = time.perf_counter()
    forecasts = run_batch(api)
    return time.perf_counter() - began, [one["point"] for one in forecasts]


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a batch beside an earlier commit.")
    parser.add_argument("--against", default=BASELINE, metavar="COMMIT")
    parser.add_argument("--postgres", action="store_true", help="use scratch PostgreSQL databases")
    asked = parser.parse_args()
    with contextlib.ExitStack() as stack:

        def place() -> tuple[Path, str | None]:
            url = stack.enter_context(scratch_database(POSTGRES)) if asked.postgres else None
            return Path(stack.enter_context(tempfile.TemporaryDirectory())), url

        sites = SiteOfCommit(*place(), asked.against), Site(*place())
        servers = [stack.enter_context(contextlib.closing(site)).serve() for site in sites]
        for api in servers:
            for number in range(STOCKS):
                put_stock(api, number, "region-0", simulated_series(number))
        rounds = [[timed_batch(api) for api in servers] for _ in range(ROUNDS)]
    then, now = ([seconds for seconds, _ in turns] for turns in zip(*rounds, strict=True))
    ratios = [before / after for before, after in zip(then, now, strict=True)]
    print(f"{STOCKS:,} forecasts: {median(then):.1f} s on {asked.against}, and {median(now):.1f} s now")
    print(f"Times faster: {median(ratios):.2f}, and {min(ratios):.2f} to {max(ratios):.2f} in single rounds")
    moves = [abs(after / before - 1) for before, after in zip(*(turn[1] for turn in rounds[0]), strict=True)]
    print(f"Points that moved: {sum(move > ROUNDING for move in moves):,}, by at most {max(moves):.1e}")


if __name__ == "__main__":
    main()
