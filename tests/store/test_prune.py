import datetime as dt
from contextlib import closing

import pytest

from salmoncast.store.database import Database
from salmoncast.store.upkeep import prune as pruning
from tests.conftest import add_taku
from tests.servers import execute
from tests.support import id_of

NAIVE = {"name": "naive"}
VIEWS = ("v_current_forecasts", "v_latest_forecasts", "v_issues", "v_observations")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_old_jobs_go_and_whatever_was_issued_or_is_current_stays(new_site, kind, monkeypatch):
    site = new_site(kind)
    api = site.serve()
    path, other = add_taku(api), id_of(add_taku(api))
    stock = id_of(path)

    def post(where, body, **headers):
        return api.post(f"/v1/{where}?wait=60", json=body, headers=headers).raise_for_status().json()

    def forecast(headers=None, **more):
        return post("forecasts", {"stock": stock, **more}, **headers or {})["id"]

    def issue(job):
        api.put(f"{path}/issued/{year}", json={"forecast": job, "replace": True}).raise_for_status()

    def stored(table="jobs"):
        return {row[0] for row in execute(site.database_url, f"SELECT id FROM {table}")}

    def views():
        return [set(execute(site.database_url, f"SELECT * FROM {view}")) for view in VIEWS]

    for one in (stock, other):
        api.put(f"/v1/stocks/{one}/method", json={"model": NAIVE}).raise_for_status()
    plain, replaced, standing, late = forecast({"Idempotency-Key": "k"}), forecast(), forecast(), forecast()
    year = api.get(f"/v1/forecasts/{plain}").json()["request"]["year"]
    api.get(f"/v1/forecasts/{plain}/report").raise_for_status()
    issue(replaced)
    issue(standing)
    old_batch, last_batch = (post("batches", {"stocks": [stock, other]}) for _ in range(2))
    hindcasts = [post("hindcasts", {"stock": stock, "models": [NAIVE]})["id"] for _ in range(2)]
    current, trials = forecast(), [forecast(ages=["1.3"]) for _ in range(2)]
    long_ago = "'2020-01-01 00:00:00.000000'"
    execute(
        site.database_url,
        f"UPDATE jobs SET finished_at = {long_ago} WHERE id NOT IN (SELECT forecast FROM issues)",
        f"UPDATE batches SET created_at = {long_ago}",
    )
    recent, _ = forecast(year=2005), forecast(year=2005)
    jobs, shown = stored(), views()
    assert f"{plain}/accuracy" in jobs and current in {row[0] for row in shown[0]}

    dry = site.run("db", "prune", "--older-than", 30, "--dry-run").stdout
    assert "Would remove 5 forecasts and 1 hindcast that" in dry and stored() == jobs

    # One is issued after it has been listed for removal.
    remove = pruning._remove
    monkeypatch.setattr(pruning, "_remove", lambda *given: issue(late) or remove(*given))
    monkeypatch.setattr(pruning, "AT_A_TIME", 3)
    with closing(Database(site.database_url)) as database:
        pruned = pruning.prune(database, dt.datetime.now(dt.UTC) - dt.timedelta(30))
    assert pruned.removed == {"forecast": 4, "hindcast": 1}
    gone = {
        plain,
        f"{plain}/accuracy",
        trials[0],
        hindcasts[0],
        *(one["id"] for one in old_batch["forecasts"]),
    }
    assert jobs - stored() == gone and stored("batches") == {last_batch["id"]}
    assert execute(site.database_url, "SELECT * FROM idempotency_keys") == []

    shown, memo = views(), api.get(f"/v1/forecasts/{replaced}/report").raise_for_status().content
    assert "Removed 1 forecast that" in site.run("db", "prune", "--older-than", 0).stdout
    assert jobs - stored() == gone | {recent} and views() == shown
    assert api.get(f"/v1/forecasts/{replaced}/report").content == memo
    assert api.get("/v1/events?limit=100").json()["items"][-1]["before"]["jobs"] == {"forecast": 1}
