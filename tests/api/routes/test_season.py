"""Checks, measures, methods, refresh, comparisons and regions, over HTTP on both databases."""

import uuid

from pytest import approx

from tests.conftest import add_taku
from tests.servers import eventually, execute
from tests.support import finished, id_of, refusal

LINEAR = {"model": {"name": "sibling_linear"}, "ages": ["1.3", "1.4"], "first_year": 1995}
PUBLISHED = approx(24_040, abs=1)


def patch(api, stock, *rows, series="returns"):
    api.patch(f"{stock}/series/{series}", json={"observations": rows}).raise_for_status()


def select(api, query):
    return execute(api.site.database_url, query)


def test_a_slip_shows_everywhere_until_it_is_confirmed_and_is_never_altered(api, stock):
    slip = {"year": 2013, "age": "1.2", "value": 1_200_000}
    patch(api, stock, slip)
    (check,) = api.get(f"{stock}/checks").json()["items"]
    assert [check[key] for key in ("code", "series", "year", "age")] == ["outlier", "returns", 2013, "1.2"]
    job = finished(api, LINEAR | {"stock": id_of(stock)})
    assert job["result"]["checks"] == [check]
    assert select(api, f"SELECT message FROM v_checks WHERE forecast_id = '{job['id']}'") == [
        (check["message"],)
    ]
    assert api.get("/v1/overview", params={"search": id_of(stock)}).json()["items"][0]["open_checks"] == 1

    def still_open(*rows):
        patch(api, stock, *rows)
        return len(api.get(f"{stock}/checks").json()["items"])

    assert still_open(slip | {"confirmed": True}) == 0
    assert finished(api, LINEAR | {"stock": id_of(stock)})["result"]["point"] == job["result"]["point"]
    assert still_open(slip) == 0
    assert still_open(slip | {"value": 1_300_000}) == 1
    assert (still_open(slip | {"confirmed": True}), still_open(slip | {"confirmed": False})) == (0, 1)


def test_no_catch_is_taken_from_an_escapement(api, stock):
    before = finished(api, LINEAR | {"stock": id_of(stock)})
    api.put(stock, json={"name": "A river", "measure": "escapement"})
    assert api.put(stock, json={"name": "Renamed"}).json()["measure"] == "escapement"
    after = finished(api, LINEAR | {"stock": id_of(stock)})
    assert after["result"]["measure"] == "escapement"
    for job in (before, after):
        assert "already escaped" in refusal(
            api.get(f"/v1/forecasts/{job['id']}/harvest-risk?goal_lower=9"), 422
        )


def test_harvest_risk_counts_the_goals_own_ages_even_if_they_were_set_later(api, stock):
    whole, large = ({"stock": id_of(stock), **LINEAR, "ages": ages} for ages in (None, LINEAR["ages"]))
    earlier = finished(api, whole)
    api.put(f"{stock}/targets", json={"escapement_goal": {"lower": 19_000}, "ages": LINEAR["ages"]})
    right, *others = (
        api.get(f"/v1/forecasts/{job['id']}/harvest-risk?catch=6400&catch_cv=0.2&loss_rate=0.1").json()
        for job in (finished(api, large), finished(api, whole), earlier)
    )
    assert [(one["outlooks"], one["ages"]) for one in others] == [(right["outlooks"], LINEAR["ages"])] * 2


def test_a_request_takes_what_it_leaves_out_from_the_method(api, stock):
    name = {"stock": id_of(stock)}
    assert "has no method" in refusal(api.get(f"{stock}/method"), 404)
    assert "no age 2.2" in refusal(api.put(f"{stock}/method", json={"ages": ["2.2"]}), 422)
    stored = api.put(f"{stock}/method", json=LINEAR).json()
    assert api.get(f"{stock}/method").json() == stored
    job = finished(api, name)
    assert job["result"]["point"] == PUBLISHED
    other = finished(api, name | {"model": {"name": "naive"}, "first_year": None})["request"]
    assert (other["model"]["name"], other["ages"], other["first_year"]) == ("naive", LINEAR["ages"], None)
    batch = api.post("/v1/batches?wait=60", json={"stocks": [id_of(stock)]}).json()
    assert (batch["forecasts"][0]["point"], "model" in batch["request"]) == (PUBLISHED, False)
    assert api.delete(f"{stock}/method").status_code == 204
    assert finished(api, name)["request"]["model"]["name"] == "ensemble"
    assert finished(api, job["request"])["result"] == job["result"]


def test_the_demos_taku_gives_the_published_figure_by_its_method(demo):
    assert finished(demo, {"stock": "taku"})["result"]["median"] == approx(24_440, rel=0.015)


def test_writes_that_come_together_refresh_the_forecast_once(api, stock):
    covariate = f"sst-{uuid.uuid4().hex[:8]}"
    rows = [{"year": year, "value": year % 7} for year in range(1990, 2015)]
    api.put(f"/v1/covariates/{covariate}", json={"observations": rows})
    model = {"name": "regression", "covariates": [{"series": covariate, "timing": "prelagged"}]}
    api.put(f"{stock}/method", json={"model": model, "refresh": True}).raise_for_status()

    def forecasts():
        eventually(lambda: not api.get(f"{stock}/method/refresh").json()["changes_wait"])
        return api.get("/v1/forecasts", params={"stock": id_of(stock)}).json()["items"]

    patch(api, stock, {"year": 2000, "value": 1}, series="unread")
    (first,) = forecasts()  # storing the method queued it
    api.get(f"/v1/forecasts/{first['id']}?wait=60")
    for value in (12_000, 13_000, 14_000):
        patch(api, stock, {"year": 2013, "age": "1.2", "value": value})
    job, _ = forecasts()
    assert job["request"]["revision"] == api.get(stock).json()["revision"]
    api.get(f"/v1/forecasts/{job['id']}?wait=60")
    api.patch(f"/v1/covariates/{covariate}", json={"observations": [{"year": 2014, "value": 2.5}]})
    latest, _, _ = forecasts()
    point = api.get(f"/v1/forecasts/{latest['id']}?wait=60").json()["result"]["point"]
    assert select(api, f"SELECT point FROM v_latest_forecasts WHERE stock = '{id_of(stock)}'") == [(point,)]


def test_a_comparison_is_a_job_whose_models_reach_the_views(api, stock):
    models = [{"name": name} for name in ("naive", "sibling_linear", "spawner_recruit")]
    job = finished(api, {"stock": id_of(stock), "models": models, "ages": LINEAR["ages"]}, "comparisons")
    result = job["result"]
    assert (result["year"], [one["name"] for one in result["left_out"]]) == (2014, ["spawner_recruit"])
    assert select(
        api, f"SELECT label, point FROM v_comparisons WHERE comparison_id = '{job['id']}' ORDER BY rank"
    ) == [(one["label"], one["forecast"]["point"]) for one in result["models"]]
    api.put(f"{stock}/method", json={"model": result["models"][0]["model"]}).raise_for_status()


def test_a_region_is_totalled_by_each_stocks_method_then_issued_and_scored(api):
    region, stocks = f"Île / {uuid.uuid4().hex[:8]}", [add_taku(api), add_taku(api)]
    for stock, method in zip(stocks, (LINEAR, {"model": {"name": "naive"}, "ages": ["1.3"]}), strict=True):
        api.put(stock, json={"name": "A river", "region": region, "species": "chinook"})
        api.put(f"{stock}/method", json=method)
    job = finished(api, {"region": region}, "regional-forecasts")
    result = job["result"]
    assert {one["stock"]: one["point"] for one in result["stocks"]} == {
        id_of(stock): finished(api, {"stock": id_of(stock)})["result"]["point"] for stock in stocks
    }
    assert result["region"] == region
    assert {"region": region, "stocks": 2, "species": ["chinook"]} in api.get("/v1/regions").json()["items"]
    api.delete(f"{stocks[0]}/method")
    assert finished(api, job["request"], "regional-forecasts")["result"] == result

    path = f"/v1/regions/{region}"
    refusal(api.put("/v1/regions/elsewhere/issued/2014", json={"forecast": job["id"]}), 422)
    api.put(f"{path}/issued/2014", json={"forecast": job["id"]}).raise_for_status()
    assert select(api, f"SELECT issued, region FROM v_forecasts WHERE forecast_id = '{job['id']}'") == [
        (True, region)
    ]
    for kept in (stocks[1], f"/v1/regional-forecasts/{job['id']}"):
        assert "withdraw" in refusal(api.delete(kept), 409)
    observed = []
    for stock in stocks:
        patch(api, stock, *({"year": 2014, "age": age, "value": 10_000} for age in LINEAR["ages"]))
        observed.append(api.get(f"{path}/scorecard").json()["items"][0]["observed"])
    assert observed == [None, 30_000]
    assert [api.delete(one).status_code for one in (f"{path}/issued/2014", stocks[1])] == [204, 204]


def test_the_overview_shows_the_latest_forecast_and_when_it_is_stale(api, stock):
    def row():
        (found,) = api.get("/v1/overview", params={"search": f"RIVER {id_of(stock)}"}).json()["items"]
        return found

    assert (row()["latest_forecast"], row()["issued"]) == (None, None)
    job = finished(api, LINEAR | {"stock": id_of(stock)})
    api.put(f"{stock}/issued/2014", json={"forecast": job["id"]})
    latest = row()["latest_forecast"]
    assert {key: latest[key] for key in ("level", "lower", "upper")} == job["result"]["intervals"][1]
    assert (latest["point"], latest["stale"], row()["issued"]["forecast"]) == (PUBLISHED, False, job["id"])
    patch(api, stock, {"year": 2013, "age": "1.2", "value": 9000})
    assert row()["latest_forecast"]["stale"]
    assert api.get("/v1/overview?search=%25").json()["items"] == []
