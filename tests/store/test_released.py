"""What a released version stored opens whole. Each dump, and its replies, came from that version's server."""

import json
import sqlite3
from contextlib import closing

import pytest
from pytest import approx
from sqlalchemy import create_engine, inspect

from salmoncast.store.database import Database
from salmoncast.store.migrate import migrate
from tests.servers import execute
from tests.support import ROOT, finished

RELEASED = ROOT / "tests/store/released"
DROPPED = {"jobs.deliveries", "jobs.deliver_at", "api_keys.access"}
PATHS = {"forecast": "forecasts", "hindcast": "hindcasts", "regional_forecast": "regional-forecasts"}


@pytest.fixture(params=["0001-sqlite", "0001-postgres"])
def released(request, new_site):
    site = new_site(request.param.partition("-")[2])
    dump = (RELEASED / f"{request.param}.sql").read_text(encoding="utf-8")
    if site.database_url.startswith("sqlite"):
        with closing(sqlite3.connect(site.folder / "salmoncast.db")) as connection:
            connection.executescript(dump)
    else:
        execute(site.database_url, dump)
    site.replies = json.loads((RELEASED / f"{request.param}.json").read_text(encoding="utf-8"))
    return site


def columns_of(url):
    engine = create_engine(url)
    try:
        found = inspect(engine)
        names = {*found.get_table_names(), *found.get_view_names()} - {"alembic_version"}
        return {name: [column["name"] for column in found.get_columns(name)] for name in names}
    finally:
        engine.dispose()


def rows_of(url, columns):
    return {
        name: sorted(
            map(repr, execute(url, f"SELECT {', '.join(f'{name}.{one}' for one in listed)} FROM {name}"))
        )
        for name, listed in columns.items()
    }


def holds(new, old):
    """Whether a reply has all that it had. It may have gained fields."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == (approx(old, rel=1e-12) if isinstance(old, float) else old)


def test_migrating_keeps_every_row_and_each_views_columns(released):
    url = released.database_url
    execute(url, "CREATE VIEW agency_view AS SELECT stock, point FROM v_forecasts")
    columns = {
        name: [one for one in listed if f"{name}.{one}" not in DROPPED]
        for name, listed in columns_of(url).items()
    }
    before = rows_of(url, columns)
    with closing(Database(url)) as database:
        migrate(database)
    kept = rows_of(url, columns)
    assert set(before.pop("counters")) <= set(kept.pop("counters"))
    assert kept == before
    assert len(before["observations"]) > 100
    after = columns_of(url)
    assert {name: after[name][: len(listed)] for name, listed in columns.items()} == columns
    assert execute(url, "SELECT DISTINCT target, measure FROM v_forecasts ORDER BY 1") == [
        ("harvest", "harvest"),
        ("returns", "run"),
    ]


def test_the_server_answers_as_it_did_and_runs_the_jobs_that_were_waiting(released):
    url = released.database_url
    stored = execute(url, "SELECT j.id, j.kind, r.body FROM jobs j LEFT JOIN results r ON r.job_id = j.id")
    api = released.serve()
    for path, reply in released.replies.items():
        assert holds(api.get(path).json(), reply), path
    for job_id, kind, body in stored:
        path = f"/v1/{PATHS[kind]}/{job_id}"
        job = api.get(path, params={"wait": 60}).json()
        assert job["status"] == "succeeded", job["error"]
        if body:
            assert job["result"] == json.loads(body)
        if body and url.startswith("sqlite"):
            assert api.get(f"{path}/report").status_code == 200
    (card,) = api.get("/v1/stocks/taku/scorecard").json()["items"]
    request = api.get(f"/v1/forecasts/{card['forecast']}").json()["request"]
    assert finished(api, request)["result"]["point"] == approx(card["point"]) == approx(24_040, abs=1)
