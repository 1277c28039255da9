"""Real faults of both databases, and what is said of each."""

import sqlite3
import subprocess
import sys
import threading
import uuid
from contextlib import closing

import pytest
from alembic import command
from sqlalchemy import create_engine, exc

from salmoncast.domain.errors import Misconfigured
from salmoncast.store import database as databases
from salmoncast.store.database import Database
from salmoncast.store.faults import Cause, DatabaseFault
from salmoncast.store.upkeep import migrate as migrating
from tests.jobs.faults import QUICK, metric, outcome, submit
from tests.servers import eventually, execute


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, new_site):
    with closing(Database(new_site(request.param).database_url)) as database:
        execute(
            database.url,
            "CREATE TABLE t (n INTEGER PRIMARY KEY, s TEXT)",
            "INSERT INTO t (n) VALUES (1), (2)",
        )
        yield database


def fault_of(database, *statements):
    with pytest.raises(DatabaseFault) as caught, database.write() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)
    return caught.value


def test_each_fault_has_its_own_cause_and_is_logged_once(database, caplog):
    for _ in range(2):
        missing = fault_of(database, "SELECT * FROM gone")
    assert (missing.cause, missing.passes) == (Cause.INCOMPLETE, False) and "gone" in missing.detail
    assert [record.getMessage() for record in caplog.records] == [str(missing)]
    assert fault_of(database, "SELECT absent FROM t").cause is Cause.INCOMPLETE
    with pytest.raises(exc.IntegrityError), database.write() as connection:
        connection.exec_driver_sql("INSERT INTO t (n) VALUES (1)")
    if database.file:
        full = "PRAGMA max_page_count = 3", "UPDATE t SET s = hex(randomblob(99999))"
        assert fault_of(database, *full).code == "database_full"
        assert fault_of(database, "PRAGMA query_only = ON", "DELETE FROM t").cause is Cause.READ_ONLY
        database.close()
        database.file.write_bytes(b"not a database" * 99)
        assert fault_of(database).cause is Cause.DAMAGED
    else:
        role = f"salmoncast_test_{uuid.uuid4().hex[:12]}"  # it is never committed
        assert (
            fault_of(database, f"CREATE ROLE {role}", f"SET LOCAL ROLE {role}", "TABLE t").cause
            is Cause.FORBIDDEN
        )
        assert fault_of(database, "SET TRANSACTION READ ONLY", "DELETE FROM t").cause is Cause.READ_ONLY
        assert fault_of(database, "SET LOCAL statement_timeout = 9", "SELECT pg_sleep(9)").cause is Cause.BUSY
        lost = fault_of(database, "SELECT pg_terminate_backend(pg_backend_pid())")
        assert lost.passes and lost.detail == "The database cannot be reached. Try again shortly."


@pytest.mark.parametrize("database", ["postgres"], indirect=True)
def test_a_deadlock_is_called_one(database):
    both_hold_one, faults = threading.Barrier(2), []

    def write(first, second):
        try:
            with database.write() as connection:
                connection.exec_driver_sql(f"UPDATE t SET s = 'x' WHERE n = {first}")
                both_hold_one.wait(60)
                connection.exec_driver_sql(f"UPDATE t SET s = 'x' WHERE n = {second}")
        except DatabaseFault as fault:
            faults.append(fault)

    rival = threading.Thread(target=write, args=(1, 2))
    rival.start()
    write(2, 1)
    rival.join()
    assert [(fault.passes, "deadlock detected" in fault.detail) for fault in faults] == [(True, True)]


def test_a_missing_table_fails_the_job_at_once_and_is_named_everywhere(new_site):
    site = new_site()
    api = site.serve()
    execute(site.database_url, "DROP TABLE result_intervals", "DROP TABLE syncs")
    job = submit(api, QUICK)
    assert outcome(api, job) == ("failed", 1, 0)
    error = api.get(job).json()["error"]
    assert error["code"] == "database_fault" and "result_intervals" in error["detail"]
    assert error["detail"] in api.process.log()
    ready, request = api.get("/readyz"), api.get("/metrics")
    assert ready.status_code == 503 and "result_intervals" in ready.json()["detail"]
    assert (request.status_code, request.json()["code"]) == (500, "database_fault")
    assert "retry-after" not in request.headers


@pytest.mark.slow
def test_a_result_that_finds_the_disk_full_is_held_and_the_server_is_not_ready(new_site):
    """A trigger raises what a full disk does when only new rows need room."""
    site = new_site("postgres")
    api = site.serve()
    assert api.get("/readyz").status_code == 200 and metric(api, "database_writable") == 1
    execute(
        site.database_url,
        """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql
           AS $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$""",
        "CREATE TRIGGER no_room BEFORE INSERT ON results EXECUTE FUNCTION no_room()",
    )
    job = submit(api, QUICK)
    eventually(lambda: api.get("/readyz").json().get("code") == "database_full")
    eventually(lambda: metric(api, "database_writable") == 0)
    assert "has a full disk: No space left on device (53100)" in api.process.log()
    execute(site.database_url, "DROP TRIGGER no_room ON results")
    assert outcome(api, job) == ("succeeded", 1, 1)
    eventually(lambda: api.get("/readyz").status_code == 200)


def as_released(database):
    config = migrating.alembic_config()
    with database.write() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0003")


@pytest.mark.parametrize("database", ["postgres"], indirect=True)
@pytest.mark.slow
def test_an_upgrade_names_the_reader_that_blocks_it_and_lets_others_through(database, monkeypatch, caplog):
    as_released(database)
    monkeypatch.setattr(migrating, "TRIES", 2)
    engines = [
        create_engine(database.url, connect_args={"application_name": name}) for name in ("board", "idle")
    ]
    with engines[0].connect() as reader, engines[1].connect() as bystander:
        pid = reader.exec_driver_sql("SELECT pg_backend_pid(), count(*) FROM v_forecasts").scalar()
        bystander.exec_driver_sql("SELECT * FROM t")
        with pytest.raises(Misconfigured, match=rf"session {pid} .*'board'.*idle in transaction") as refusal:
            migrating.migrate(database)
        assert "'idle'" not in str(refusal.value) and f"waits for session {pid}" in caplog.text
        assert execute(database.url, "SELECT * FROM alembic_version") == [("0003",)]

        monkeypatch.setattr(migrating, "TRIES", 60)
        upgrade = threading.Thread(target=migrating.migrate, args=(database,))
        upgrade.start()
        waiting = (
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
        )
        eventually(lambda: execute(database.url, waiting))
        assert execute(database.url, "SET lock_timeout = '60s'", "SELECT * FROM v_forecasts") == []
        reader.rollback()
        upgrade.join()
    assert execute(database.url, "SELECT * FROM syncs") == []
    for engine in engines:
        engine.dispose()


def test_an_upgrade_names_the_process_that_holds_a_sqlite_file(tmp_path, monkeypatch):
    monkeypatch.setattr(databases, "SQLITE_LOCK_SECONDS", 0.1)
    hold = "import sqlite3; c = sqlite3.connect('s.db'); c.execute('BEGIN IMMEDIATE'); input('held\\n')"
    with closing(Database(f"sqlite:///{tmp_path}/s.db")) as database:
        as_released(database)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([sys.executable, "-c", hold], cwd=tmp_path, **pipes) as holder:
            holder.stdout.readline()
            with pytest.raises(Misconfigured, match=f"open in process {holder.pid} "):
                migrating.migrate(database)
            holder.communicate(b"\n")
        migrating.migrate(database)


def test_an_old_sqlite_is_refused_with_the_fix_before_a_file_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(Misconfigured, match=r"needs 3\.35 or later.*PostgreSQL"):
        Database(f"sqlite:///{tmp_path}/s.db")
    assert not any(tmp_path.iterdir())


def test_the_issued_forecasts_are_found_without_reading_every_job(database):
    migrating.migrate(database)
    query = "SELECT point FROM v_forecasts WHERE issued"
    if database.file:
        plan = str(execute(database.url, f"EXPLAIN QUERY PLAN {query}"))
        assert "SEARCH j " in plan and "SEARCH s " in plan
    else:  # a test of each row would be a subplan, or a filter on an outer join
        plan = str(execute(database.url, f"EXPLAIN {query}"))
        assert not any(word in plan for word in ("SubPlan", "Left Join", "Right Join"))
