"""A real server on loopback: single requests, then 1,000 forecasts with and without 50 readers.

python -m benchmarks.load [--postgres]
"""

import argparse
import asyncio
import contextlib
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import httpx
import numpy as np
import psutil

from benchmarks.timing import seconds
from salmoncast.domain.series import Observation
from salmoncast.examples.requests import TAKU_2014
from salmoncast.store.database import Database
from salmoncast.store.stock import series, stocks
from salmoncast.store.upkeep.migrate import migrate
from tests.servers import POSTGRES, Site, scratch_database
from tests.support import annual, by_age, finished

STOCKS, YEARS, READERS = 1000, 60, 50
PAUSE_SECONDS = 0.5
"""A reader's mean pause between requests, so 50 of them ask about 100 times a second."""


def simulated_series(seed: int) -> dict[str, list[Observation]]:
    rng = np.random.default_rng(seed)
    broods = rng.lognormal(11, 0.6, YEARS + 3)
    returns = {
        f"1.{ocean}": (broods[4 - ocean :][:YEARS] * rng.lognormal(0, 0.3, YEARS)).round()
        for ocean in range(1, 5)
    }
    return {"returns": by_age(1966, returns), "spawners": annual(1966, broods[:YEARS])}


def add_stocks(site: Site, numbers: range) -> None:
    with contextlib.closing(Database(site.database_url)) as database:
        migrate(database)
        with database.write() as connection:
            for number in numbers:
                name = f"stock-{number}"
                edits = {one: series.Edit(rows) for one, rows in simulated_series(number).items()}
                stocks.put(
                    connection, name, stocks.StockDetails(name=name, region=f"region-{number // STOCKS}")
                )
                series.write(connection, series.get(connection, "stock", name), edits, "api", None)


def put_stock(api: httpx.Client, number: int, region: str, data: dict[str, list[Observation]]) -> None:
    """Through HTTP, which is the same in every version."""
    path = f"/v1/stocks/stock-{number}"
    api.put(path, json={"name": f"stock-{number}", "region": region}).raise_for_status()
    for name, rows in data.items():
        listed = [{"year": row.year, "age": row.age and str(row.age), "value": row.value} for row in rows]
        api.put(f"{path}/series/{name}", json={"observations": listed}).raise_for_status()


def run_batch(api: httpx.Client) -> list[dict]:
    """The forecasts of the first region's stocks."""
    reply = api.post("/v1/batches?wait=120", json={"region": "region-0"}).json()
    while reply["status"] != "finished":
        reply = api.get(f"/v1/batches/{reply['id']}?wait=120").json()
    if [one["status"] for one in reply["forecasts"]] != ["succeeded"] * STOCKS:
        raise SystemExit("A forecast failed.")
    return reply["forecasts"]


@contextlib.contextmanager
def serving(site: Site, *arguments: str, workers: int) -> Iterator[httpx.Client]:
    api = site.serve(*arguments, workers=workers)
    try:
        warm = {"stocks": [f"stock-{number}" for number in range(50)]}
        api.post("/v1/batches?wait=120", json=warm).raise_for_status()
        time.sleep(3)
        yield api
    finally:
        api.process.terminate()
        api.process.wait()


def megabytes(api: httpx.Client) -> str:
    server = psutil.Process(api.process.pid)
    return " + ".join(f"{process.memory_info().rss / 2**20:.0f}" for process in (server, *server.children()))


async def read(port: int, paths: list[str], pause: float, until: asyncio.Event, times: list[float]) -> None:
    """Bare sockets, so that the readers take little of the machine from the server."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    while not until.is_set():
        await asyncio.sleep(random.uniform(0, 2 * pause))
        began = time.perf_counter()
        writer.write(f"GET {random.choice(paths)} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        if not head.startswith(b"http/1.1 200"):
            raise SystemExit(f"A read failed: {head!r}")
        await reader.readexactly(int(head.split(b"content-length: ")[1].split(b"\r")[0]))
        times.append(time.perf_counter() - began)
    writer.close()


def read_paths(api: httpx.Client, stored: int) -> list[str]:
    names = [f"stock-{random.randrange(stored)}" for _ in range(200)]
    jobs = [job["id"] for job in api.get("/v1/forecasts?status=succeeded&limit=200").json()["items"]]
    forms = ("/v1/stocks/{}", "/v1/stocks/{}/series/returns", "/v1/forecasts?stock={}")
    return [form.format(name) for form in forms for name in names] + [f"/v1/forecasts/{job}" for job in jobs]


async def forecast_all(
    api: httpx.Client, readers: int, pause: float = PAUSE_SECONDS
) -> tuple[float, list[float]]:
    def batch() -> float:
        began = time.perf_counter()
        run_batch(api)
        return time.perf_counter() - began

    done, times, paths = asyncio.Event(), [], read_paths(api, STOCKS)
    reading = [
        asyncio.create_task(read(api.base_url.port, paths, pause, done, times)) for _ in range(readers)
    ]
    took = await asyncio.to_thread(batch)
    done.set()
    await asyncio.gather(*reading)
    return took, times


async def read_for(api: httpx.Client, stored: int, readers: int, duration: float) -> list[float]:
    done, times, paths = asyncio.Event(), [], read_paths(api, stored)
    asyncio.get_running_loop().call_later(duration, done.set)
    await asyncio.gather(*(read(api.base_url.port, paths, 0, done, times) for _ in range(readers)))
    return times


def milliseconds(times: list[float]) -> str:
    return (
        f"median {1000 * np.median(times):.1f} ms, 95th percentile "
        f"{1000 * np.quantile(times, 0.95):.1f} ms, over {len(times):,} reads"
    )


def two_cores_over_one() -> float:
    """What this machine gives two processes that share nothing: the most that a second worker can add."""

    def spin(processes: int) -> None:
        for process in [
            subprocess.Popen([sys.executable, "-c", "sum(range(50_000_000))"]) for _ in range(processes)
        ]:
            process.wait()

    return 2 * seconds(lambda: spin(1), 3) / seconds(lambda: spin(2), 3)


def run(site: Site) -> None:
    add_stocks(site, range(STOCKS))
    with serving(site, "--demo", workers=1) as api:
        floor = seconds(lambda: api.get("/healthz"), 50)
        for name in ("sibling_linear", "ensemble", "sibling_bayes"):
            took = seconds(lambda name=name: finished(api, TAKU_2014 | {"model": {"name": name}}), 15)
            print(f"Taku by {name}: {1000 * took:.0f} ms, or {took / floor:.0f} health checks")
        print(f"Idle, server + worker: {megabytes(api)} MB")
        one, _ = asyncio.run(forecast_all(api, 0))
    with serving(site, workers=2) as api:
        print(f"Memory before: {megabytes(api)} MB")
        two, _ = asyncio.run(forecast_all(api, 0))
        print(
            f"{STOCKS:,} forecasts: {one:.1f} s on one worker, {two:.1f} s on two, {one / two:.2f} "
            "times as fast"
        )
        print(f"Two bare loops on this machine: {two_cores_over_one():.2f} times as fast as one")
        print(f"Memory after those: {megabytes(api)} MB")
        took, times = asyncio.run(forecast_all(api, READERS))
        print(f"With {READERS} readers: {took:.1f} s; {milliseconds(times)}")
        print(f"Memory after as many again: {megabytes(api)} MB")
        print(
            f"{READERS} readers that never pause, no jobs: "
            f"{milliseconds(asyncio.run(read_for(api, STOCKS, READERS, 5)))}"
        )
        small = asyncio.run(read_for(api, STOCKS, 1, 4))
        add_stocks(site, range(STOCKS, 10 * STOCKS))
        large = asyncio.run(read_for(api, 10 * STOCKS, 1, 4))
        print(f"One reader: {milliseconds(small)}\nWith ten times the stocks: {milliseconds(large)}")
        print(f"Mean read, ten times the stocks over before: {np.mean(large) / np.mean(small):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Load a real server on loopback.")
    parser.add_argument(
        "--postgres", action="store_true", help="use a scratch PostgreSQL database, not SQLite"
    )
    random.seed(1)
    with contextlib.ExitStack() as stack:
        url = stack.enter_context(scratch_database(POSTGRES)) if parser.parse_args().postgres else None
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        run(stack.enter_context(contextlib.closing(Site(folder, url))))


if __name__ == "__main__":
    main()
