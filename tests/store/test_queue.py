from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from salmoncast.store import jobs, queue
from salmoncast.store.database import Database
from salmoncast.store.migrate import migrate
from tests.servers import eventually, execute


@pytest.fixture
def database(new_site):
    with closing(Database(new_site("postgres").database_url)) as database:
        migrate(database)
        with database.write() as connection:
            job = jobs.NewJob(kind="forecast", stock_id=None, year=2020, request={}, stocks={})
            jobs.create(connection, {"job": job}, None)
        yield database


def claim(database, seconds=60):
    with database.write() as connection:
        return queue.claim(connection, seconds, "job")


def test_a_delivery_that_arrives_while_it_is_being_recorded_is_not_lost(database):
    waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()"
    with ThreadPoolExecutor(1) as pool:
        with database.write() as connection:
            queue.delivered(connection, ["job"], 60)
            claiming = pool.submit(claim, database)
            eventually(lambda: claiming.done() or execute(database.url, waiting))
        assert claiming.result().job_id == "job"


def test_a_worker_that_lost_its_lease_can_change_nothing(database):
    silent = claim(database, seconds=-1)
    with database.write() as connection:
        assert queue.expired(connection) == [silent]
        queue.recover(connection, silent, most_attempts=3)
    second = claim(database)
    with database.write() as connection:
        assert not queue.renew(connection, silent, 60, 0.5)
        assert [queue.finish(connection, held) for held in (silent, second, second)] == [False, True, False]
