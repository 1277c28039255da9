"""The database goes away, goes silent or stays locked, and each job is still run once."""

import sqlite3
import time
from contextlib import closing

import psutil
import pytest

from salmoncast.jobs.workers.leases import Recovery
from salmoncast.settings import Settings
from salmoncast.store import database as databases
from salmoncast.store.faults import Cause, DatabaseFault
from salmoncast.store.upkeep.migrate import migrate
from salmoncast.store.work import jobs, queue
from tests.jobs.faults import ENDLESS, QUICK, SLOW, gone, metric, outcome, sampling, submit
from tests.servers import Cable, eventually, execute

LEASE = 1


def idle(child):
    """Wait until it has its result, and nowhere to put it."""
    eventually(lambda: child.cpu_percent(0.5) == 0)


def test_a_result_is_held_through_an_outage_longer_than_the_lease(new_site):
    site = new_site("postgres", lease_seconds=LEASE)
    with closing(Cable(site.database_url)) as cable:
        api = site.serve(database_url=cable.url)
        job = submit(api, SLOW)
        (child, *_) = sampling(api, job, api.process)
        cable.plugged_in = False
        eventually(lambda: api.get("/readyz").status_code == 503)
        assert [api.get(path).status_code for path in ("/healthz", job)] == [200, 503]
        idle(child)
        time.sleep(2 * LEASE)
        cable.plugged_in = True
        assert outcome(api, job) == ("succeeded", 1, 1)

        # This time only the worker is cut off, and another process gives it up for dead.
        watching = site.serve(workers=0)
        job = submit(api, SLOW)
        sampling(api, job, api.process)
        cable.plugged_in = False
        eventually(lambda: watching.get(job).json()["status"] == "queued")
        assert metric(watching, "live_workers") == 0
        cable.plugged_in = True
        assert outcome(api, job) == ("succeeded", 1, 1)
        site.close()


def test_a_silent_connection_holds_up_neither_the_time_limit_nor_readiness_nor_later_jobs(new_site):
    site = new_site("postgres", job_seconds=3)
    with closing(Cable(site.database_url)) as cable:
        api = site.serve(database_url=cable.url)
        job = submit(api, ENDLESS)
        samplers = sampling(api, job, api.process)
        cable.silent = True
        assert api.get("/readyz", timeout=10).status_code == 503
        assert gone(samplers)
        cable.silent = False
        assert outcome(api, job) == ("failed", 1, 0)
        assert api.get(job).json()["error"]["code"] == "time_limit"
        assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)
        site.close()


def test_a_long_write_to_sqlite_costs_no_lease_and_none_of_the_time_limit(new_site):
    limit = 3
    site = new_site(lease_seconds=LEASE, job_seconds=limit)
    api = site.serve()
    (child,) = psutil.Process(api.process.pid).children()
    child.suspend()  # so that the write begins after the job is claimed, and before it ends
    job = submit(api, QUICK)
    eventually(lambda: api.get(job).json()["status"] == "running")
    with closing(sqlite3.connect(site.folder / "salmoncast.db", timeout=30)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        child.resume()
        idle(child)
        time.sleep(limit + LEASE)
        assert execute(site.database_url, "SELECT status FROM jobs") == [("running",)]
    assert outcome(api, job) == ("succeeded", 1, 1)
    assert "lease ran out" not in api.process.log()


def test_a_worker_is_not_given_up_for_dead_while_a_full_disk_silences_it(tmp_path, monkeypatch):
    def no_room(folder):
        raise DatabaseFault(Cause.FULL, "No space left on device")

    with closing(databases.Database(f"sqlite:///{tmp_path}/s.db")) as database:
        migrate(database)
        with database.write() as connection:
            job = jobs.NewJob(kind="forecast", stock_id=None, year=None, request={}, stocks={})
            jobs.create(connection, {"held": job}, None)
            queue.claim(connection, seconds=-1)
        recovery = Recovery(Settings(lease_seconds=LEASE), database)
        monkeypatch.setattr(databases, "FULL_SECONDS", -1)
        with monkeypatch.context() as full:
            full.setattr(databases, "_take_room", no_room)
            for _ in range(10):
                assert not recovery.round()
                with pytest.raises(DatabaseFault):
                    recovery.round()
        assert [recovery.round() for _ in range(5)] == [False] * 4 + [True]
