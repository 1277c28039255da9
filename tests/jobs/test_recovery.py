"""No accepted job is lost when a process dies. Every fault is real, in a process that the test started."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

from salmoncast.jobs.workers import processes
from tests.jobs.faults import ENDLESS, QUICK, SLOW, gone, outcome, sampling, start, submit
from tests.servers import execute
from tests.support import finished


@pytest.mark.parametrize("kind", ["sqlite", "celery"])
def test_kill_9_of_the_server_or_worker_in_mid_sample(new_site, kind):
    site = new_site(kind, lease_seconds=1)
    api, supervisor = start(site)
    job = submit(api, SLOW)
    samplers = sampling(api, job, supervisor)
    supervisor.kill()
    assert gone(samplers)
    site.start("worker")
    api = api if kind == "celery" else site.serve(workers=0)
    assert outcome(api, job) == ("succeeded", 2, 1)


def test_a_job_that_keeps_crashing_fails_the_next_one_runs_and_a_graceful_stop_gives_one_back(new_site):
    site = new_site("postgres", job_attempts=2)
    api, supervisor = start(site)
    crashing = submit(api, ENDLESS)
    for _ in range(2):
        samplers = sampling(api, crashing, supervisor)
        samplers[0].kill()
        assert gone(samplers)
    assert outcome(api, crashing) == ("failed", 2, 0)
    assert api.get(crashing).json()["error"]["code"] == "crashed"
    assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)

    samplers = sampling(api, submit(api, ENDLESS), supervisor)
    supervisor.terminate()
    assert supervisor.wait(30) == 0
    assert gone(samplers)
    assert execute(site.database_url, "SELECT status, attempts FROM jobs ORDER BY number")[2] == ("queued", 0)
    assert execute(site.database_url, "SELECT * FROM workers") == []


def test_ctrl_c_lets_a_running_job_finish_without_calls_that_windows_lacks(new_site, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import os\ndel os.killpg, os.nice, os.setsid, os.setpgid\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    site = new_site(shutdown_seconds=60)
    api, server = start(site)
    samplers = sampling(api, submit(api, SLOW), server)
    for process in (server, samplers[0]):  # a terminal signals them all
        process.send_signal(signal.SIGINT)
    assert server.wait(60) == 0
    assert gone(samplers)
    assert execute(site.database_url, "SELECT status, attempts FROM jobs") == [("succeeded", 1)]


def test_the_samplers_of_a_child_that_has_died_are_killed_and_no_others(tmp_path):
    sleep = [sys.executable, "-S", "-c", "import time; time.sleep(60)"]
    parent = [sys.executable, "-S", "-c", f"import subprocess; print(subprocess.Popen({sleep}).pid); input()"]

    def family(scratch):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        child = psutil.Popen(
            parent, env=os.environ | {processes.MARK: scratch, "PYTHONUNBUFFERED": "1"}, **pipes
        )
        return child, psutil.Process(int(child.stdout.readline()))

    ours, theirs = str(tmp_path / "ours"), str(tmp_path / "theirs")
    (child, sampler), neighbours = family(ours), family(theirs)
    child.kill()
    child.wait()
    processes.kill_family(child, ours)
    assert gone([sampler])
    assert all(process.status() != psutil.STATUS_ZOMBIE for process in neighbours)
    processes.kill_family(neighbours[0], theirs)
    assert gone(neighbours)


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
@pytest.mark.slow
def test_several_servers_start_together_and_any_worker_gives_the_same_numbers(new_site, kind):
    site = new_site(kind)
    servers = [site.start("serve", "--port", "0", "--demo") for _ in range(2)]
    clients = [site.client(process) for process in servers]
    request = {"stock": "taku", "model": {"name": "sibling_bayes", "draws": 400}}
    jobs = [client.post("/v1/forecasts", json=request).headers["location"] for client in clients * 4]
    assert {outcome(clients[0], job) for job in jobs} == {("succeeded", 1, 1)}
    assert {json.dumps(clients[1].get(job).json()["result"]) for job in jobs} == {
        json.dumps(finished(clients[0], request)["result"])
    }
