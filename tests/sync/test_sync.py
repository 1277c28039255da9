import contextlib
import json
import uuid

import pytest
from sqlalchemy import make_url

from salmoncast.domain.errors import InvalidInput, Misconfigured
from salmoncast.jobs import refresh
from salmoncast.jobs.requests import StockMethod
from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import migrate
from salmoncast.sync import SyncConfig, sync
from salmoncast.sync import source as sources
from tests.conftest import need
from tests.servers import MARIADB, POSTGRES, execute, scratch_database

QUERY = "SELECT river AS stock, yr AS year, age, fish AS value FROM runs WHERE river LIKE '%'"


@pytest.fixture(params=["sqlite", POSTGRES, MARIADB], ids=["sqlite", "postgres", "mariadb"])
def source(request, tmp_path):
    on_disk = contextlib.nullcontext(f"sqlite:///{tmp_path}/agency.db")
    with on_disk if request.param == "sqlite" else scratch_database(need(request.param)) as url:
        rows = ", ".join(
            f"('{river}', {year}, 1.3, {year % 9 + 50})"
            for river in ("north", "south")
            for year in range(2000, 2010)
        )
        execute(
            url,
            "CREATE TABLE runs (river VARCHAR(9), yr INT, age DECIMAL(3, 2), fish INT)",
            f"INSERT INTO runs VALUES {rows}",
        )
        yield url


def config(url, query=QUERY, name="returns", **source):
    return SyncConfig(source={"url": url, **source}, series=[{"name": name, "query": query}])


@pytest.fixture
def postgres():
    with scratch_database(need(POSTGRES)) as url:
        yield url


@pytest.fixture
def mariadb():
    with scratch_database(need(MARIADB)) as url:
        yield url


def values(database, column="value"):
    return [row[0] for row in execute(database.url, f"SELECT {column} FROM v_observations ORDER BY 1")]


def stored(database):
    return execute(
        database.url,
        "SELECT stock, max(revision), count(*), min(age) FROM v_observations GROUP BY stock ORDER BY stock",
    )


def test_only_a_change_makes_a_revision_and_a_forecast(source, database):
    assert len(sync(database, config(source), dry_run=True, queue_forecasts=True).queued) == 2
    assert stored(database) == execute(database.url, "SELECT id FROM jobs") == []
    sync(database, config(source), False, False)
    assert not sync(database, config(source), False, True).queued
    execute(source, "UPDATE runs SET fish = NULL WHERE river = 'south' AND yr = 2003")
    report = sync(database, config(source), False, True)
    assert stored(database) == [("north", 1, 10, "1.3"), ("south", 1, 9, "1.3")]
    assert execute(database.url, "SELECT id, stock_id FROM jobs") == [(report.queued["south"], "south")]
    assert execute(database.url, "SELECT name, revision FROM datasets ORDER BY name") == [
        ("north", 1),
        ("south", 2),
    ]


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM runs",
        "DROP TABLE runs",
        f"{QUERY}; commit; begin read write; delete from runs; commit",
        "BEGIN NOT ATOMIC COMMIT; SET SESSION TRANSACTION READ WRITE; DELETE FROM runs; COMMIT; END",
        "/*!SET STATEMENT tx_read_only = 0 FOR CREATE OR REPLACE TABLE runs AS */ SELECT 1",
    ],
)
def test_the_source_is_only_read(source, database, statement):
    with pytest.raises(Misconfigured, match=r"(?i)read.?only"):
        sync(database, config(source, statement), False, False)
    assert execute(source, "SELECT count(*) FROM runs") == [(20,)]


def test_the_database_itself_refuses_a_write_that_the_text_does_not_show(source):
    hidden = "SELECT 'a\\' AS stock; commit; begin read write; delete from runs; commit; --'"
    for sql in ("DELETE FROM runs", hidden)[: 2 if "postgres" in source else 1]:
        with pytest.raises(Misconfigured), sources.connected(config(source).source) as connection:
            sources.ask(connection, sql)
    assert execute(source, "SELECT count(*) FROM runs") == [(20,)]


def test_semicolons_in_text_in_comments_and_at_the_end_are_one_statement(source, database):
    sync(database, config(source, f"-- all; of it\n{QUERY} AND river <> 'a;b' /* ; */ ;\n"), False, False)
    assert len(values(database)) == 20


@pytest.mark.parametrize(
    ("kind", "column", "moment"),
    [
        ("postgres", "timestamptz", "'2024-07-01 19:00-08'"),
        ("postgres", "text", "'2024-07-02T03:00:00Z'"),
        ("mariadb", "timestamp", "FROM_UNIXTIME(1719889200)"),
    ],
)
def test_a_moment_needs_a_time_zone_and_is_filed_under_its_day_there(request, database, kind, column, moment):
    url, query = request.getfixturevalue(kind), "SELECT 'taku' AS stock, seen AS date, 5 AS value FROM weir"
    execute(url, f"CREATE TABLE weir (seen {column})", f"INSERT INTO weir VALUES ({moment})")
    with pytest.raises(InvalidInput, match="time_zone"):
        sync(database, config(url, query, "weir"), False, False)
    for zone, day in (("America/Juneau", "2024-07-01"), ("Asia/Tokyo", "2024-07-02")):
        sync(database, config(url, query, "weir", time_zone=zone), False, False, allow_removal=True)
        assert values(database, "date") == [day]


def test_a_local_time_keeps_its_day_and_a_cast_follows_the_time_zone(postgres, database):
    for number, day in enumerate(
        ["timestamp '2024-07-01 23:30'", "(timestamptz '2024-07-01 19:00-08')::date"]
    ):
        query = f"SELECT 's{number}' AS stock, {day} AS date, 5 AS value"
        sync(database, config(postgres, query, "weir", time_zone="America/Juneau"), False, False)
    assert values(database, "date") == ["2024-07-01"] * 2


def test_ids_that_differ_only_in_case_make_no_second_stock(source, database):
    execute(source, "UPDATE runs SET river = 'North' WHERE river = 'north' AND yr > 2005")
    with pytest.raises(InvalidInput, match="'North' and 'north'"):
        sync(database, config(source), False, False)
    sync(database, config(source, QUERY.replace("river AS", "LOWER(river) AS")), False, False)
    with pytest.raises(InvalidInput, match="'NORTH' and 'north'"):
        sync(database, config(source, QUERY.replace("river AS", "UPPER(river) AS")), False, False)
    assert stored(database) == [("north", 1, 10, "1.3"), ("south", 1, 10, "1.3")]


def test_a_float_that_loses_digits_gets_a_warning_whose_fix_works(mariadb, database):
    execute(mariadb, "CREATE TABLE runs (fish FLOAT)", "INSERT INTO runs VALUES (1234567)")
    query = "SELECT 'taku' AS stock, 2020 AS year, {} AS value FROM runs"
    assert "DOUBLE" in sync(database, config(mariadb, query.format("fish")), False, False).warnings[0]
    assert not sync(database, config(mariadb, query.format("CAST(fish AS DOUBLE)")), False, False).warnings
    assert values(database) == [1234567]


def test_a_numeric_age_that_may_be_a_jack_is_refused(source, database):
    execute(source, "INSERT INTO runs VALUES ('north', 2000, 1.0, 7)")
    with pytest.raises(InvalidInput, match=r"European 1\.0 or total age 1"):
        sync(database, config(source), False, False)


def test_a_sql_ascii_database_serves_as_source_and_as_store():
    name = f"salmoncast_test_{uuid.uuid4().hex[:12]}"
    execute(need(POSTGRES), f"CREATE DATABASE {name} ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0")
    url = make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)
    try:
        with contextlib.closing(Database(url)) as database:
            migrate(database)
            query = "SELECT 'taku'::text AS stock, 2020 AS year, '1.3'::text AS age, 5 AS value"
            sync(database, config(url, query), False, False)
        assert execute(f"{url}?client_encoding=utf8", "SELECT stock, age FROM v_observations") == [
            ("taku", "1.3")
        ]
    finally:
        execute(POSTGRES, f"DROP DATABASE {name} WITH (FORCE)")


def test_a_slip_in_a_changed_series_is_reported_even_on_a_dry_run(source, database):
    assert not sync(database, config(source), False, False).checks
    execute(source, "UPDATE runs SET fish = 55000 WHERE river = 'south' AND yr = 2004")
    checks = sync(database, config(source), True, False).checks
    assert [(stock, one.code, one.year) for stock in checks for one in checks[stock]] == [
        ("south", "outlier", 2004)
    ]


def test_a_bad_row_or_an_empty_answer_stores_nothing(source, database):
    execute(source, "UPDATE runs SET fish = -1 WHERE river = 'south' AND yr = 2003")
    with pytest.raises(InvalidInput, match=r"'south'.*year 2003"):
        sync(database, config(source), False, False)
    with pytest.raises(InvalidInput, match="no values"):
        sync(database, config(source, QUERY + " AND yr = 1"), False, False)
    assert stored(database) == []


def test_the_command_never_shows_the_connection_string(new_site):
    url = (
        make_url(need(POSTGRES))
        .set(password="hunter2", database="no_such_database")
        .render_as_string(hide_password=False)
    )
    site = new_site()
    (site.folder / "sync.toml").write_text(
        f'[source]\nurl = "{url}"\n[[series]]\nname = "returns"\nquery = "{QUERY}"'
    )
    done = site.run("sync", "sync.toml")
    assert done.returncode == 1 and "The source database failed" in done.stderr
    assert "hunter2" not in done.stdout + done.stderr


@pytest.fixture
def weekly(tmp_path, database):
    """Syncs a change to `north`, whose method has `refresh`, and gives the requests of all jobs."""

    def change(queue_forecasts, **forecast):
        execute(url, "UPDATE runs SET fish = fish + 1")
        sync(database, SyncConfig(**dict(config(url)) | {"forecast": forecast}), False, queue_forecasts)
        assert refresh.queue_due(database, 100, quiet_seconds=0) == 0
        return [
            json.loads(row[0]) for row in execute(database.url, "SELECT request FROM jobs ORDER BY number")
        ]

    url = f"sqlite:///{tmp_path}/agency.db"
    rows = ", ".join(f"('north', {year}, NULL, {year % 9 + 50})" for year in range(2000, 2015))
    execute(url, "CREATE TABLE runs (river, yr, age, fish)", f"INSERT INTO runs VALUES {rows}")
    sync(database, config(url), False, False)
    with database.write() as connection:
        refresh.put_method(
            connection, "north", StockMethod(model={"name": "naive"}, first_year=2003, refresh=True)
        )
    return change


@pytest.mark.parametrize(
    ("queue_forecasts", "options", "expected"),
    [
        (False, {"seed": 7}, [("naive", 1)]),
        (True, {}, [("naive", 1)]),
        (True, {"seed": 7}, [("naive", 7)]),
        (True, {"model": {"name": "ensemble"}}, [("naive", 1), ("ensemble", 1)]),
    ],
)
def test_a_method_fills_in_the_config_and_is_forecast_once(weekly, queue_forecasts, options, expected):
    requests = weekly(queue_forecasts, **options)
    assert [(one["model"]["name"], one["seed"]) for one in requests] == expected
    assert {(one["first_year"], one["revision"]) for one in requests} == {(2003, 2)}


def test_a_changed_covariate_refreshes_the_stocks_that_read_it(weekly, tmp_path, database):
    model = {"name": "regression", "covariates": [{"series": "sst", "timing": "prelagged"}]}
    with database.write() as connection:
        refresh.put_method(connection, "north", StockMethod(model=model, refresh=True))
    query = {"name": "sst", "shared": True, "query": "SELECT yr AS year, yr % 4 AS value FROM runs"}
    report = sync(
        database, SyncConfig(source={"url": f"sqlite:///{tmp_path}/agency.db"}, series=[query]), False, False
    )
    assert execute(database.url, "SELECT stock_id, id FROM jobs") == [("north", report.refreshed["north"])]
