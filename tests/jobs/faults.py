"""Jobs to interrupt, and ways to see what became of them."""

import contextlib

import psutil

from tests.conftest import add_taku
from tests.servers import eventually, execute
from tests.support import id_of

SLOW = {"name": "sibling_bayes", "measurement_error": True, "draws": 4000}
ENDLESS = SLOW | {"draws": 200_000}
QUICK = {"name": "sibling_linear"}


def submit(api, model):
    request = {"stock": id_of(add_taku(api)), "ages": ["1.3", "1.4"], "model": model}
    response = api.post("/v1/forecasts", json=request)
    assert response.status_code == 202
    return response.headers["location"]


def sampling(api, job, process):
    """Wait until the job is in mid-sample, and give the processes under `process`, samplers first."""

    def samples(child):
        return any("stanli" in m.path or "sibling_bayes" in m.path for m in child.memory_maps())

    def samplers():
        with contextlib.suppress(psutil.NoSuchProcess):
            children = sorted(psutil.Process(process.pid).children(recursive=True), key=samples, reverse=True)
            busy = children and samples(children[0]) and api.get(job).json()["status"] == "running"
            return busy and children

    return eventually(samplers)


def gone(processes):
    def dead(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        return True

    return eventually(lambda: all(map(dead, processes)), seconds=15)


def outcome(api, job):
    """Its status, its tries and how many results are stored for it."""
    eventually(lambda: api.get(job).status_code == 200)
    ended = api.get(job, params={"wait": 60}).json()
    (count,) = execute(api.site.database_url, f"SELECT count(*) FROM results WHERE job_id = '{id_of(job)}'")
    return ended["status"], ended["attempts"], *count


def start(site):
    """A client, and the process that supervises jobs."""
    worker = site.start("worker") if "broker_url" in site.settings else None
    api = site.serve()
    return api, worker or api.process


def metric(api, name):
    (line,) = (
        line for line in api.get("/metrics").text.splitlines() if line.startswith(f"salmoncast_{name} ")
    )
    return float(line.split()[1])
