"""Reads a second by clients that never pause, beside an empty FastAPI route.

python -m benchmarks.speed_reads [--postgres]

The two servers are read in turns, so that a change in the machine's speed falls on both alike.
"""

import argparse
import asyncio
import contextlib
import random
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil
from fastapi import FastAPI

from benchmarks.load import READERS, put_stock, read, simulated_series
from tests.servers import POSTGRES, Site, eventually, scratch_database

STOCKS, TURNS, TURN_SECONDS = 50, 5, 2

empty = FastAPI()


@empty.get("/")
async def nothing() -> None:
    """The most that FastAPI and uvicorn allow."""


@dataclass
class Server:
    name: str
    port: int
    process: subprocess.Popen
    paths: list[str]
    reads: int = 0
    wall_seconds: float = 0
    cpu_seconds: float = 0

    async def take_turn(self) -> None:
        done, times = asyncio.Event(), []
        asyncio.get_running_loop().call_later(TURN_SECONDS, done.set)
        began, cpu = time.perf_counter(), self._cpu()
        await asyncio.gather(*(read(self.port, self.paths, 0, done, times) for _ in range(READERS)))
        self.reads += len(times)
        self.wall_seconds += time.perf_counter() - began
        self.cpu_seconds += self._cpu() - cpu

    def _cpu(self) -> float:
        return sum(psutil.Process(self.process.pid).cpu_times()[:2])


def filled(name: str, api: httpx.Client) -> Server:
    """Stocks of 60 years and four ages, each with a default forecast."""
    for number in range(STOCKS):
        put_stock(api, number, "all", {"returns": simulated_series(number)["returns"]})
    api.post("/v1/batches?wait=120", json={"region": "all"}).raise_for_status()
    forms = ("/v1/stocks/stock-{}", "/v1/stocks/stock-{}/series/returns", "/v1/forecasts?stock=stock-{}")
    paths = [form.format(number) for form in forms for number in range(STOCKS)]
    paths += [
        f"/v1/forecasts/{job['id']}" for job in api.get("/v1/forecasts?status=succeeded").json()["items"]
    ]
    if len(paths) != 4 * STOCKS:
        raise SystemExit("A forecast failed.")
    return Server(name, api.base_url.port, api.process, paths)


def empty_server(stack: contextlib.ExitStack) -> Server:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = ["uvicorn", "benchmarks.speed_reads:empty", "--port", str(port), "--log-level", "warning"]
    process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *command]))
    stack.callback(process.terminate)

    def listening() -> bool:
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    eventually(listening)
    return Server("An empty FastAPI route", port, process, ["/"])


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare reads a second on loopback.")
    parser.add_argument(
        "--postgres", action="store_true", help="use scratch PostgreSQL databases, not SQLite"
    )
    arguments = parser.parse_args()
    random.seed(1)
    with contextlib.ExitStack() as stack:
        url = stack.enter_context(scratch_database(POSTGRES)) if arguments.postgres else None
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        api = stack.enter_context(contextlib.closing(Site(folder, url))).serve()
        servers = ours, bare = filled("Salmoncast", api), empty_server(stack)
        for server in servers * TURNS:
            asyncio.run(server.take_turn())
        for server in servers:
            rate, cost = server.reads / server.wall_seconds, server.cpu_seconds / server.reads
            print(f"{server.name}: {rate:,.0f} reads a second, {1000 * cost:.2f} ms of CPU each.")
        ratio = (ours.cpu_seconds / ours.reads) / (bare.cpu_seconds / bare.reads)
        print(f"A read costs {ratio:.1f} times the CPU of the empty route.")


if __name__ == "__main__":
    main()
