"""No accepted job is lost. Every fault is real, in a process or relay that the test started."""

import contextlib
import json

import psutil
import pytest
import redis

from salmoncast.jobs.broker import TASK, Broker
from salmoncast.settings import Settings
from tests.conftest import add_taku, need
from tests.servers import RABBITMQ, REDIS, Cable, eventually, execute
from tests.support import finished, id_of

SLOW = {"name": "sibling_bayes", "measurement_error": True, "draws": 6000}
ENDLESS = SLOW | {"draws": 200_000}
QUICK = {"name": "sibling_linear"}


def submit(api, model):
    request = {"stock": id_of(add_taku(api)), "ages": ["1.3", "1.4"], "model": model}
    response = api.post("/v1/forecasts", json=request)
    assert response.status_code == 202
    return response.headers["location"]


def sampling(api, job, process):
    """Wait until the job is in mid-sample, and give the processes under `process`."""

    def samplers():
        children = psutil.Process(process.pid).children(recursive=True)
        with contextlib.suppress(psutil.NoSuchProcess):
            stan = any(
                "stanli" in m.path or "sibling_bayes" in m.path
                for child in children
                for m in child.memory_maps()
            )
            return stan and api.get(job).json()["status"] == "running" and children

    return eventually(samplers)


def gone(processes):
    def dead(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        return True

    return eventually(lambda: all(map(dead, processes)), seconds=15)


def outcome(api, job):
    """Its status, its tries and how many results are stored for it."""
    ended = api.get(job, params={"wait": 120}).json()
    (count,) = execute(api.site.database_url, f"SELECT count(*) FROM results WHERE job_id = '{id_of(job)}'")
    return ended["status"], ended["attempts"], *count


def start(site):
    """A client, and the process that supervises jobs."""
    worker = site.start("worker") if "broker_url" in site.settings else None
    api = site.serve()
    return api, worker or api.process


@pytest.mark.parametrize("kind", ["sqlite", "celery"])
def test_kill_9_of_the_server_or_worker_in_mid_sample(new_site, kind):
    site = new_site(kind, lease_seconds=2)
    api, supervisor = start(site)
    job = submit(api, SLOW)
    samplers = sampling(api, job, supervisor)
    supervisor.kill()
    assert gone(samplers)
    if kind == "celery":
        site.start("worker")
    else:
        api = site.serve()
    assert outcome(api, job) == ("succeeded", 2, 1)


@pytest.mark.parametrize("kind", ["sqlite", "celery"])
def test_a_job_that_keeps_crashing_or_overruns_fails_and_the_next_one_runs(new_site, kind):
    api, supervisor = start(new_site(kind, job_attempts=2, job_seconds=6))
    crashing = submit(api, ENDLESS)
    for _ in range(2):
        samplers = sampling(api, crashing, supervisor)
        samplers[0].kill()
        assert gone(samplers)
    assert outcome(api, crashing) == ("failed", 2, 0)
    overrunning = submit(api, ENDLESS)
    samplers = sampling(api, overrunning, supervisor)
    assert outcome(api, overrunning) == ("failed", 1, 0)
    assert gone(samplers)
    assert [api.get(job).json()["error"]["code"] for job in (crashing, overrunning)] == [
        "crashed",
        "time_limit",
    ]
    assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)


@pytest.mark.parametrize("kind", ["postgres", "celery"])
def test_a_graceful_stop_gives_the_job_back(new_site, kind):
    site = new_site(kind)
    api, supervisor = start(site)
    samplers = sampling(api, submit(api, ENDLESS), supervisor)
    supervisor.terminate()
    assert supervisor.wait(30) == 0
    assert gone(samplers)
    assert execute(site.database_url, "SELECT status, attempts FROM jobs") == [("queued", 0)]


@pytest.mark.parametrize("broker", [REDIS, RABBITMQ], ids=["redis", "rabbitmq"])
def test_a_broker_that_is_down_at_submission_delivers_later(new_site, broker):
    site = new_site("celery", broker_url=need(broker), lease_seconds=2)
    with contextlib.closing(Cable(broker)) as cable:
        cable.plugged_in = False
        site.start("worker", broker_url=cable.url)
        api = site.serve(broker_url=cable.url)
        job = submit(api, QUICK)
        eventually(lambda: "broker is unavailable" in api.process.log())
        assert "guest:guest" not in api.process.log()
        cable.plugged_in = True
        assert outcome(api, job) == ("succeeded", 1, 1)
        site.close()


def test_a_broker_that_loses_its_queue_or_delivers_twice(new_site):
    site = new_site("celery", lease_seconds=2)
    api, queue, store = site.serve(), site.settings["broker_queue"], redis.Redis.from_url(REDIS)
    doubled, lost = submit(api, QUICK), submit(api, QUICK)
    eventually(lambda: store.llen(queue) >= 2)
    store.delete(queue)
    broker = Broker(Settings(broker_url=REDIS, broker_queue=queue))
    for _ in range(3):
        broker.app.send_task(TASK, [id_of(doubled)])
    site.start("worker", workers=2)
    assert [outcome(api, job) for job in (doubled, lost)] == [("succeeded", 1, 1)] * 2


def test_the_database_goes_away_in_mid_job_and_comes_back(new_site):
    site = new_site("postgres")
    with contextlib.closing(Cable(site.database_url)) as cable:
        api = site.serve(database_url=cable.url)
        job = submit(api, SLOW)
        (child, *_) = sampling(api, job, api.process)
        cable.plugged_in = False
        eventually(lambda: api.get("/readyz").status_code == 503)
        assert [api.get(path).status_code for path in ("/healthz", job)] == [200, 503]
        eventually(lambda: child.cpu_percent(0.3) < 10)  # it has its result, and nowhere to put it
        cable.plugged_in = True
        status, _, results = outcome(api, job)
        assert (status, results) == ("succeeded", 1)
        assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)
        site.close()


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_several_servers_start_together_and_any_worker_gives_the_same_numbers(new_site, kind):
    site = new_site(kind)
    processes = [site.start("serve", "--port", "0", "--demo") for _ in range(3)]
    clients = [site.client(process) for process in processes]
    request = {"stock": "taku", "model": {"name": "sibling_bayes", "draws": 400}}
    jobs = [client.post("/v1/forecasts", json=request).headers["location"] for client in clients * 3]
    assert {outcome(clients[0], job) for job in jobs} == {("succeeded", 1, 1)}
    assert {json.dumps(clients[1].get(job).json()["result"]) for job in jobs} == {
        json.dumps(finished(clients[2], request)["result"])
    }
