"""What a released version stored opens whole. Each dump, and its replies, came from that version's server."""

import json
import sqlite3
from contextlib import closing

import pytest
from pytest import approx
from sqlalchemy import create_engine, inspect

from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import migrate
from tests.servers import eventually, execute
from tests.support import ROOT, finished

RELEASED = ROOT / "tests/store/released"
DROPPED = {"jobs.deliveries", "jobs.deliver_at", "api_keys.access"}


@pytest.fixture(params=["0001-sqlite", "0001-postgres", "0003-sqlite", "0003-postgres"])
def released(request, new_site):
    site = new_site(request.param.partition("-")[2])
    dump = (RELEASED / f"{request.param}.sql").read_text(encoding="utf-8")
    if site.database_url.startswith("sqlite"):
        with closing(sqlite3.connect(site.folder / "salmoncast.db")) as connection:
            connection.executescript(dump)
    else:
        execute(site.database_url, dump)
    site.replies = json.loads((RELEASED / f"{request.param}.json").read_text(encoding="utf-8"))
    site.keys, site.schema = site.replies.pop("keys", {}), request.param[:4]
    return site


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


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
    other = ("harvest", "harvest") if released.schema == "0001" else ("returns", "escapement")
    assert execute(url, "SELECT DISTINCT target, measure FROM v_forecasts ORDER BY 1, 2") == [
        other,
        ("returns", "run"),
    ]


def test_the_server_answers_as_it_did_and_runs_the_jobs_that_were_waiting(released):
    url = released.database_url
    stored = execute(url, "SELECT j.id, j.kind, r.body FROM jobs j LEFT JOIN results r ON r.job_id = j.id")
    api = released.serve()
    api.headers.update(bearer(released.keys["Director"]) if released.keys else {})
    for path, reply in released.replies.items():
        assert holds(api.get(path).json(), reply), path
    for job_id, kind, body in stored:
        path = f"/v1/{kind.replace('_', '-')}s/{job_id}"
        job = api.get(path, params={"wait": 60}).json()
        assert job["status"] == "succeeded", job["error"]
        if body:
            assert job["result"] == json.loads(body)
        if body and url.startswith("sqlite") and released.schema == "0001":
            assert api.get(f"{path}/report").status_code == 200
    (card,) = api.get("/v1/stocks/taku/scorecard").json()["items"]
    request = api.get(f"/v1/forecasts/{card['forecast']}").json()["request"]
    assert finished(api, request)["result"]["point"] == approx(card["point"]) == approx(24_040, abs=1)

    (issue,) = api.get("/v1/stocks/taku/issued").json()["items"]
    assert {key: issue[key] for key in ("forecast", "note", "issued_at", "issued_by")}.items() <= card.items()
    (middle,) = (one for one in card["intervals"] if one["level"] == 0.8)
    assert [issue["p10"], issue["p90"]] == approx([middle["lower"], middle["upper"]])
    first = api.get("/v1/events").json()["items"][0]
    assert (first["action"], first["at"], first["after"]["issue"]) == (
        "forecast.issued",
        issue["issued_at"],
        issue["id"],
    )
    if released.keys:
        _check_what_0003_added(released, api, issue)


def _check_what_0003_added(site, api, issue):
    url = site.database_url
    roles = {
        name: api.get("/v1/access", headers=bearer(key)).json().get("role") for name, key in site.keys.items()
    }
    assert (roles, issue["issued_by_name"]) == (
        {"Director": "admin", "Dashboard": "reader", "Former employee": None},
        "Director",
    )
    assert execute(url, "SELECT stock, region, year, status FROM v_issues ORDER BY issue_id") == [
        ("taku", None, 2014, "current"),
        (None, "North Arm", 2022, "current"),
    ]
    assert execute(url, "SELECT stock, year, model, stale FROM v_current_forecasts ORDER BY 1") == [
        ("alder", 2022, "regression", False),
        ("birch", 2022, "naive", False),
        ("taku", 2014, "sibling_linear", True),  # a count was corrected afterwards
    ]
    eventually(lambda: execute(url, "SELECT COUNT(*) FROM issue_files") == [(6,)], 120)
    memo = api.get(f"/v1/forecasts/{issue['forecast']}/report").text
    assert "To the panel (this copy was made on" in memo and "was tried on" in memo
    restored = api.post("/v1/stocks/taku/revisions/1/restore").json()
    assert restored["changes"][0]["corrected"] == 1 and "did not record" in restored["warnings"][0]
