"""Kills and outages of worker, server, broker and database under load. Nothing accepted may be lost.

python -m benchmarks.soak [--faults 100] [--seed 1]

It needs PostgreSQL and Redis on loopback. It reaches them through relays, and breaks only those.
"""

import argparse
import contextlib
import itertools
import random
import tempfile
import threading
import time
import uuid
from collections import Counter
from pathlib import Path

import httpx
import psutil

from tests.conftest import add_taku, forget_queue
from tests.servers import POSTGRES, REDIS, Cable, Site, eventually, execute, scratch_database

LEASE_SECONDS = 2
PROCESSES_OF_A_KIND = 2
PAUSE_SECONDS = 0.3
"""Between one round of the load and the next. A round is a write and a job."""
BETWEEN_FAULTS_SECONDS = 0.4
DRAIN_SECONDS = 300
MODELS = [{"name": "sibling_linear"}, {"name": "naive"}, {"name": "sibling_bayes", "draws": 8000}]


class Installation:
    """Two servers and two workers, and the faults that they can be given."""

    def __init__(self, site: Site, database: Cable, broker: Cable, rng: random.Random) -> None:
        self._site, self._database, self._broker, self._rng = site, database, broker, rng
        self.workers = [site.start("worker") for _ in range(PROCESSES_OF_A_KIND)]
        self.servers = [site.serve() for _ in range(PROCESSES_OF_A_KIND)]

    def kill_worker(self) -> None:
        self.workers.pop(0).kill()
        self._replace_worker()

    def stop_worker(self) -> None:
        self.workers.pop(0).terminate()
        self._replace_worker()

    def kill_child(self) -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            for child in psutil.Process(self.workers[0].pid).children():
                child.kill()

    def kill_server(self) -> None:
        self.servers.pop(0).process.kill()
        self.servers.append(self._site.serve())

    def cut_broker(self) -> None:
        self._break(self._broker, "plugged_in", False)

    def silence_broker(self) -> None:
        self._break(self._broker, "silent", True)

    def cut_database(self) -> None:
        self._break(self._database, "plugged_in", False)

    def silence_database(self) -> None:
        self._break(self._database, "silent", True)

    def _replace_worker(self) -> None:
        worker = self._site.start("worker")
        eventually(lambda: "is running jobs" in worker.log())
        self.workers.append(worker)

    def _break(self, cable: Cable, switch: str, broken: bool) -> None:
        """Mostly for a moment, and sometimes for longer than a lease."""
        setattr(cable, switch, broken)
        time.sleep(self._rng.choice([0.1, 0.1, 0.2, 0.3, 0.5, 1.25 * LEASE_SECONDS]))
        setattr(cable, switch, not broken)


FAULTS = [
    Installation.kill_worker,
    Installation.stop_worker,
    Installation.kill_child,
    Installation.kill_server,
    Installation.cut_broker,
    Installation.silence_broker,
    Installation.cut_database,
    Installation.silence_database,
]


class Load(threading.Thread):
    """Keeps what the servers said that they had accepted. A request that fails proves nothing either way."""

    def __init__(self, servers: list[httpx.Client], stock: str) -> None:
        super().__init__(daemon=True)
        self._servers, self._stock, self.done = servers, stock, threading.Event()
        self.jobs: set[str] = set()
        self.values: set[tuple[str, float]] = set()
        self.statuses: Counter[int | str] = Counter()

    def run(self) -> None:
        for number in itertools.count():
            if self.done.wait(PAUSE_SECONDS):
                return
            name, rows = f"gauge-{number}", [{"year": 2000, "value": number}]
            if self._send("PUT", f"/v1/covariates/{name}", {"observations": rows}):
                self.values.add((name, number))
            request = {"stock": self._stock, "ages": ["1.3", "1.4"], "model": MODELS[number % len(MODELS)]}
            if reply := self._send("POST", "/v1/forecasts", request):
                self.jobs.add(reply.json()["id"])

    def _send(self, method: str, path: str, body: object) -> httpx.Response | None:
        try:
            reply = random.choice(list(self._servers)).request(method, path, json=body, timeout=1)
        except httpx.TransportError:
            self.statuses["no reply"] += 1
            return None
        self.statuses[reply.status_code] += 1
        return reply if reply.is_success else None


def soak(installation: Installation, url: str, faults: int, rng: random.Random) -> dict[str, int]:
    """Print what was done, and give the counts that must be zero."""
    load = Load(installation.servers, add_taku(installation.servers[0]).rpartition("/")[2])
    plan = list(itertools.islice(itertools.cycle(FAULTS), faults))
    rng.shuffle(plan)
    began = time.monotonic()
    load.start()
    struck = 0
    for fault in plan:
        time.sleep(BETWEEN_FAULTS_SECONDS)
        struck += bool(execute(url, "SELECT 1 FROM jobs WHERE status = 'running'"))
        fault(installation)
    ((finished_meanwhile,),) = execute(url, "SELECT count(*) FROM results")
    load.done.set()
    load.join()
    calm, unfinished = time.monotonic(), "SELECT id FROM jobs WHERE status IN ('queued', 'running')"
    with contextlib.suppress(AssertionError):
        eventually(lambda: not execute(url, unfinished), DRAIN_SECONDS)

    ended = "SELECT j.id, j.attempts, j.request::text, r.body FROM jobs j JOIN results r ON r.job_id = j.id"
    results = execute(url, ended)
    answers = {(request, body) for _, _, request, body in results}
    print("Faults:", dict(Counter(fault.__name__ for fault in plan)), f"in {calm - began:.0f} s")
    print("Replies:", dict(load.statuses))
    print(f"Accepted {len(load.jobs)} jobs and {len(load.values)} writes.")
    print(f"{struck} faults came while a job was running, and {finished_meanwhile} jobs finished among them.")
    print(f"{sum(attempts > 1 for _, attempts, _, _ in results)} jobs needed more than one try.")
    print(f"The queue was empty {time.monotonic() - calm:.0f} s after the last fault.")
    return {
        "Accepted jobs without a result": len(load.jobs - {job_id for job_id, *_ in results}),
        "Jobs left queued or running": len(execute(url, unfinished)),
        "Accepted writes lost": len(
            load.values - set(execute(url, "SELECT series, value FROM v_observations"))
        ),
        "Differing answers to one request": len(answers) - len(dict(answers)),
        "Replies of 500": load.statuses[500],
        "Processes that ended by themselves": sum(
            process.poll() is not None
            for process in (*installation.workers, *(server.process for server in installation.servers))
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Break a loaded installation, and count what is lost.")
    parser.add_argument("--faults", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    rng, queue = random.Random(arguments.seed), f"salmoncast-soak-{uuid.uuid4().hex}"
    with contextlib.ExitStack() as stack:
        url = stack.enter_context(scratch_database(POSTGRES))
        stack.callback(forget_queue, REDIS, queue)
        database, broker = (stack.enter_context(contextlib.closing(Cable(to))) for to in (url, REDIS))
        site = Site(
            Path(stack.enter_context(tempfile.TemporaryDirectory())),
            database.url,
            forking=True,
            broker_url=broker.url,
            broker_queue=queue,
            lease_seconds=LEASE_SECONDS,
            job_attempts=arguments.faults + 1,  # no job here is to blame for its worker's death
        )
        stack.callback(site.close)
        losses = soak(Installation(site, database, broker, rng), url, arguments.faults, rng)
    for name, count in losses.items():
        print(f"{name}: {count}")
    raise SystemExit(any(losses.values()))


if __name__ == "__main__":
    main()
