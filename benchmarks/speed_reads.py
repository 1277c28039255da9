"""Reads a second by clients that never pause, beside an empty FastAPI route and an earlier version.

python -m benchmarks.speed_reads [--against CHECKOUT] [--postgres]

CHECKOUT is another checkout of Salmoncast, as made by `git worktree add`. The servers are read in turns, so
that a change in the machine's speed falls on all alike.
"""

import argparse
import asyncio
import contextlib
import json
import random
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import httpx
import numpy as np
import psutil
from fastapi import FastAPI

from benchmarks.load import READERS, YEARS, read
from benchmarks.timing import seconds
from salmoncast.api.routes.forecasts import ForecastJob
from tests.servers import POSTGRES, Site, eventually, scratch_database
from tests.support import finished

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


class OtherCheckout(Site):
    checkout: Path

    def environment(self, **settings):
        return super().environment(**settings) | {"PYTHONPATH": str(self.checkout.resolve() / "service")}


def filled(name: str, api: httpx.Client) -> Server:
    """Stocks of 60 years and four ages, each with a default forecast."""
    for number in range(STOCKS):
        rng, path = np.random.default_rng(number), f"/v1/stocks/stock-{number}"
        broods = rng.lognormal(11, 0.6, YEARS + 3)
        rows = [
            {
                "year": 1966 + i,
                "age": f"1.{ocean}",
                "value": round(broods[i + 4 - ocean] * rng.lognormal(0, 0.3)),
            }
            for i in range(YEARS)
            for ocean in range(1, 5)
        ]
        api.put(path, json={"name": path, "region": "all"}).raise_for_status()
        api.put(f"{path}/series/returns", json={"observations": rows}).raise_for_status()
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


def parsing_over_splicing(api: httpx.Client) -> str:
    """What it would cost to serve a stored result through its schema."""
    job = finished(api, {"stock": "stock-0"})
    body, path = json.dumps(job), f"/v1/forecasts/{job['id']}"
    parse = seconds(lambda: ForecastJob.model_validate_json(body).model_dump_json(), 50)
    whole = seconds(lambda: api.get(path), 50)
    return (
        f"{1000 * parse:.2f} ms for a forecast of {len(body) // 1000} kB, read whole in {1000 * whole:.2f} ms"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare reads a second on loopback.")
    parser.add_argument("--against", type=Path, help="another checkout of Salmoncast to compare with")
    parser.add_argument(
        "--postgres", action="store_true", help="use scratch PostgreSQL databases, not SQLite"
    )
    arguments = parser.parse_args()
    random.seed(1)
    with contextlib.ExitStack() as stack:

        def site(kind: type[Site]) -> Site:
            url = stack.enter_context(scratch_database(POSTGRES)) if arguments.postgres else None
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            return stack.enter_context(contextlib.closing(kind(folder, url)))

        api = site(Site).serve()
        servers = [ours := filled("This checkout", api), empty_server(stack)]
        if arguments.against:
            OtherCheckout.checkout = arguments.against
            servers.append(filled("The other checkout", site(OtherCheckout).serve()))
        for server in servers * TURNS:
            asyncio.run(server.take_turn())
        for server in servers:
            rate, cost = server.reads / server.wall_seconds, server.cpu_seconds / server.reads
            print(
                f"{server.name}: {rate:,.0f} reads a second, {1000 * cost:.2f} ms of CPU each. This checkout "
                f"reads {ours.reads / ours.wall_seconds / rate:.2f} times as fast, or "
                f"{cost / (ours.cpu_seconds / ours.reads):.2f} by CPU."
            )
        print(f"Parsing a stored result: {parsing_over_splicing(api)}")


if __name__ == "__main__":
    main()
