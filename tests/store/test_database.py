import threading
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from salmoncast.domain.errors import Misconfigured
from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import migrate
from salmoncast.store.work.workers import workers
from tests.conftest import add_taku
from tests.servers import execute


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, new_site):
    return new_site(request.param).database_url


def test_the_migrations_make_the_tables_that_the_code_defines(url):
    with closing(Database(url)) as database:
        migrate(database)
        with database.read() as connection:
            assert (
                compare_metadata(
                    MigrationContext.configure(connection, opts={"compare_type": True}), workers.metadata
                )
                == []
            )


def test_a_database_from_a_newer_version_is_refused_untouched(url):
    execute(
        url,
        "CREATE TABLE alembic_version (version_num VARCHAR(32))",
        "INSERT INTO alembic_version VALUES ('9999')",
    )
    with closing(Database(url)) as database:
        before = database.file and database.file.read_bytes()
        with pytest.raises(Misconfigured, match="newer version"):
            migrate(database)
        assert before == (database.file and database.file.read_bytes())
    assert execute(url, "SELECT * FROM alembic_version") == [("9999",)]


def test_a_backup_taken_during_writes_restores_whole(demo, new_site):
    stock, stop = add_taku(demo), threading.Event()

    def write():
        value = 0
        while not stop.is_set():
            value += 1
            demo.put(
                f"{stock}/series/busy",
                json={"observations": [{"year": year, "value": value} for year in range(1900, 2000)]},
            )

    writer, site = threading.Thread(target=write), new_site(workers=0)
    writer.start()
    done = demo.site.run("db", "backup", site.folder / "salmoncast.db")
    stop.set()
    writer.join()
    assert done.returncode == 0, done.stderr
    assert "already exists" in demo.site.run("db", "backup", site.folder / "salmoncast.db").stderr
    restored = site.serve()
    busy = restored.get(f"{stock}/series/busy").json()
    assert [row["value"] for row in busy["observations"]] == [busy["revision"] - 1] * 100
    assert restored.get("/v1/forecasts/taku-2014").json() == demo.get("/v1/forecasts/taku-2014").json()
