from pytest import approx

from tests.domain.fishery.test_rule import TIERS
from tests.servers import execute
from tests.support import finished, id_of, refusal

FIT = {"stock": "simulated-sockeye", "draws": 800}


def test_a_fit_stands_beside_the_goal_leaves_it_alone_and_can_be_repeated(api):
    targets = api.get("/v1/stocks/simulated-sockeye/targets").json()
    job = finished(api, FIT, "reference-points")
    result = job["result"]
    assert {"s_msy", "u_msy", "s_max", "s_eq", "s_gen"} <= result["points"].keys()
    assert result["points"]["s_max"]["median"] == approx(1e6 / 1.8, rel=0.35)  # as it was simulated
    assert result["escapement_goal"] == targets["escapement_goal"]
    assert api.get("/v1/stocks/simulated-sockeye/targets").json() == targets
    assert finished(api, job["request"], "reference-points")["result"] == result
    assert job["id"] in [one["id"] for one in api.get("/v1/reference-points").json()["items"]]
    assert "s_msy" in api.get(f"/v1/reference-points/{job['id']}/export").text


def test_a_fit_that_cannot_be_made_is_refused_at_once(demo):
    assert "`spawners`" in refusal(demo.post("/v1/reference-points", json={"stock": "taku"}), 422)
    assert "model" in refusal(demo.post("/v1/reference-points", json=FIT | {"model": "ricker"}), 422)
    refusal(demo.post("/v1/reference-points", json={"stock": "nowhere"}), 404)


def test_a_rule_is_stored_as_given_and_answered_in_the_result_and_the_views(api, stock):
    targets = {"rule": TIERS, "escapement_goal": {"lower": 19_000}, "catch_cv": 0.2, "loss_rate": 0.1}
    api.put(f"{stock}/targets", json=targets).raise_for_status()
    assert "overlap" in refusal(api.put(f"{stock}/targets", json={"rule": [*TIERS, TIERS[-1]]}), 422)
    assert api.get(f"{stock}/targets").json()["rule"] == TIERS
    job = finished(api, {"stock": id_of(stock), "rule_at": [60_000]})
    rule, point = job["result"]["rule"], job["result"]["rule"]["at_point"]
    assert point["run"] == job["result"]["point"] and rule["at"][0]["catch"] == approx(36_000)
    planned = api.get(f"/v1/forecasts/{job['id']}/harvest-risk", params={"catch": point["catch"]}).json()
    assert planned["outlooks"][0]["risk"] == approx(rule["risk"])

    def view(columns, name, more=""):
        query = f"SELECT {columns} FROM {name} WHERE forecast_id = '{job['id']}' {more}"
        return execute(api.site.database_url, query)

    wanted = [(point["tier"], approx(point["catch"]), approx(rule["risk"]))]
    assert view("tier, catch, risk", "v_rules") == wanted
    assert view("tier, allowed_catch, rule_risk", "v_current_forecasts") == wanted
    assert view("tier, probability", "v_rule_tiers", "ORDER BY from_run") == [
        (tier["name"], approx(tier["probability"])) for tier in rule["tiers"]
    ]
    assert view("run", "v_rule_catches", "AND p IS NULL") == [(60_000,)]


def test_a_memo_keeps_the_rule_that_its_forecast_answered(demo):
    demo.put("/v1/stocks/ruled", json={"name": "Ruled"}).raise_for_status()
    rows = [
        {"year": 2010 + i, "value": value} for i, value in enumerate([31e3, 42e3, 28e3, 36e3, 39e3, 33e3])
    ]
    demo.put("/v1/stocks/ruled/series/returns", json={"observations": rows}).raise_for_status()
    demo.put("/v1/stocks/ruled/targets", json={"rule": TIERS}).raise_for_status()
    job = finished(demo, {"stock": "ruled", "model": {"name": "naive"}})
    demo.put("/v1/stocks/ruled/targets", json={}).raise_for_status()
    assert "is in the tier “Middle”" in demo.get(f"/v1/forecasts/{job['id']}/report").text
    assert finished(demo, job["request"])["result"]["rule"] is None
