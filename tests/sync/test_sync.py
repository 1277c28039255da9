import contextlib

import pytest
from sqlalchemy import make_url

from salmoncast.domain.errors import InvalidInput, Misconfigured
from salmoncast.store.database import Database
from salmoncast.store.migrate import migrate
from salmoncast.sync import SyncConfig, sync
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


@pytest.fixture
def database(tmp_path):
    with contextlib.closing(Database(f"sqlite:///{tmp_path}/salmoncast.db")) as database:
        migrate(database)
        yield database


def config(url, query=QUERY):
    return SyncConfig(source={"url": url}, series=[{"name": "returns", "query": query}])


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


@pytest.mark.parametrize("statement", ["DELETE FROM runs", "DROP TABLE runs"])
def test_the_source_is_only_read(source, database, statement):
    with pytest.raises(Misconfigured, match=r"(?i)read.?only"):
        sync(database, config(source, statement), False, False)
    assert execute(source, "SELECT count(*) FROM runs") == [(20,)]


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
