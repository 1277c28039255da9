from contextlib import closing

import pytest

from salmoncast.jobs.workers.leases import ROUND_SECONDS, Leases, Recovery
from salmoncast.settings import Settings
from salmoncast.store.database import Database
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.upkeep.migrate import migrate
from salmoncast.store.work import jobs, queue, workers
from tests.servers import Cable, eventually, execute

SETTINGS = Settings(lease_seconds=2)
ROUNDS_IN_A_LEASE = int(2 / ROUND_SECONDS)


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, new_site):
    with closing(Database(new_site(request.param).database_url)) as database:
        migrate(database)
        with database.write() as connection:
            job = jobs.NewJob(kind="forecast", stock_id=None, year=2020, request={}, stocks={})
            jobs.create(connection, {"job": job}, None)
        yield database


def do(database, action, *arguments):
    with database.write() as connection:
        return action(connection, *arguments)


def state(database):
    return execute(database.url, "SELECT status, attempts FROM jobs")[0]


def test_a_worker_whose_job_went_to_another_can_change_nothing(database):
    silent = do(database, queue.claim, -1)
    do(database, queue.recover, silent, 3)
    second = do(database, queue.claim, 60)
    assert not do(database, queue.renew, silent, 60, 0.5)
    assert [do(database, queue.finish, held) for held in (silent, second, second)] == [False, True, False]


def test_a_worker_that_is_back_before_another_takes_its_job_carries_on(database):
    leases = Leases(SETTINGS, database)
    hold, _ = leases.take()
    execute(database.url, "UPDATE jobs SET lease_until = 0")
    do(database, queue.recover, hold.held, 3)
    assert state(database) == ("queued", 1)
    assert leases.take() is None  # as its idle slots would try to
    assert do(database, queue.renew, hold.held, 60, 0.5)
    assert state(database) == ("running", 1)


@pytest.mark.parametrize(
    "end", [queue.give_back, lambda connection, held: queue.crashed(connection, held, 3)]
)
def test_a_late_renewal_does_not_take_back_a_job_that_was_given_up(database, end):
    held = do(database, queue.claim, 60)
    do(database, end, held)
    assert not do(database, queue.renew, held, 60, 0.5)
    assert state(database)[0] == "queued"


def test_an_expired_lease_is_recovered_only_after_a_whole_lease_of_chances_to_renew_it(database):
    held, recovery = do(database, queue.claim, -100), Recovery(SETTINGS, database)
    assert not any(recovery.round() for _ in range(ROUNDS_IN_A_LEASE))
    do(database, queue.renew, held, -50, 0.5)
    assert [recovery.round() for _ in range(ROUNDS_IN_A_LEASE + 1)] == [False] * ROUNDS_IN_A_LEASE + [True]
    assert state(database) == ("queued", 1)


def test_a_lease_that_has_not_run_out_is_left_however_short_our_own_leases_are(database):
    do(database, queue.claim, 600)
    recovery = Recovery(SETTINGS, database)
    assert not any(recovery.round() for _ in range(2 * ROUNDS_IN_A_LEASE))


def test_workers_are_alive_until_they_leave_or_stop_reporting(database):
    for name, host, slots, seconds in [("a", "one", 2, 60), ("b", "two", 3, 60), ("c", "two", 4, -1)] * 2:
        do(database, workers.report, name, host, slots, seconds)
    assert [do(database, workers.live, host) for host in (None, "two", "three")] == [(2, 5), (1, 3), (0, 0)]
    do(database, workers.leave, "a")
    assert execute(database.url, "SELECT id FROM workers") == [("b",)]


@pytest.mark.parametrize("database", ["postgres"], indirect=True)
def test_a_connection_that_goes_silent_is_given_up_at_both_ends(database):
    held = do(database, queue.claim, 60)
    url = database.url.render_as_string(hide_password=False)
    with closing(Cable(url)) as cable, closing(Database(cable.url, silence_seconds=1)) as cut_off:
        with pytest.raises(DatabaseFault, match="no answer in 1 seconds"), cut_off.write() as connection:
            given = connection.connection.dbapi_connection.info.get_parameters()
            queue.finish(connection, held)
            cable.silent = True
        assert {"keepalives_idle", "tcp_user_timeout"} <= set(given)
        cable.silent = False
        assert eventually(lambda: do(database.allowing(10), queue.finish, held))  # its locks are gone
        assert do(cut_off, queue.leases) == []


@pytest.mark.parametrize("database", ["postgres"], indirect=True)
def test_a_transaction_that_the_server_ends_counts_as_an_outage(database):
    ours = "FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'"
    with pytest.raises(DatabaseFault), database.allowing(0.2).write() as connection:
        eventually(lambda: not execute(database.url, f"SELECT 1 {ours}"))
        queue.any_queued(connection)
