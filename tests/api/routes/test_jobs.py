"""Each test runs on both databases, and most on both executors."""

import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

import salmoncast
from salmoncast.examples.requests import HINDCASTS, TAKU_2014
from tests.conftest import add_taku
from tests.servers import eventually, execute
from tests.support import EXAMPLES, finished, id_of, refusal

LINEAR = TAKU_2014 | {"model": {"name": "sibling_linear"}}
ENDLESS = {
    "stock": "taku",
    "models": [{"name": "sibling_bayes", "measurement_error": True, "draws": 200_000}],
}


def test_the_published_answer_over_http_equals_the_python_call(any_executor):
    accepted = any_executor.post("/v1/forecasts", json=TAKU_2014)
    assert accepted.status_code == 202
    result = any_executor.get(accepted.headers["location"], params={"wait": 120}).json()["result"]
    assert result["median"] == approx(24_440, rel=0.015)
    odds = {one["name"]: one["above"] for one in result["probabilities"]}
    assert odds == approx(
        {"Directed fishing": 0.172, "Base catch and lower goal": 0.456, "Lower escapement goal": 0.767},
        abs=0.012,
    )
    local = salmoncast.forecast(
        EXAMPLES / "taku_returns.csv", **{k: v for k, v in TAKU_2014.items() if k != "stock"}
    )
    assert result["quantiles"] == [quantile.model_dump() for quantile in local.quantiles]


def test_a_hindcast_gives_models_in_the_order_asked(any_executor):
    models = finished(any_executor, HINDCASTS["taku_jackknife"], "hindcasts")["result"]["models"]
    assert [model["scores"]["mape"] for model in models] == approx([35.1, 32.9], abs=0.05)


def test_a_cancelled_job_stops_and_frees_its_worker(any_executor):
    api = any_executor
    running, queued = (api.post("/v1/hindcasts", json=ENDLESS).headers["location"] for _ in range(2))
    eventually(lambda: api.get(running).json()["progress"] > 0)
    assert [job["id"] for job in api.get("/v1/hindcasts?stock=taku&status=running").json()["items"]] == [
        id_of(running)
    ]
    assert "Cancel it first" in refusal(api.delete(running), 409)
    assert [api.post(f"{path}/cancel").json()["status"] for path in (queued, running)] == ["cancelled"] * 2
    done = finished(api, LINEAR)  # the only worker
    assert "already succeeded" in refusal(api.post(f"/v1/forecasts/{done['id']}/cancel"), 409)
    assert api.get(running).json()["result"] is None


def test_a_batch_goes_on_past_stocks_that_fail(any_executor):
    stocks = ["simulated-pink", "nowhere", "taku"]
    response = any_executor.post(
        "/v1/batches?wait=120", json={"stocks": stocks, "model": {"name": "sibling_linear"}}
    )
    batch = response.json()
    assert (response.status_code, [one["stock"] for one in batch["refused"]]) == (201, ["nowhere"])
    assert [(one["stock"], one["status"]) for one in batch["forecasts"]] == [
        ("simulated-pink", "failed"),
        ("taku", "succeeded"),
    ]
    assert "only totals" in batch["forecasts"][0]["error"]["detail"]


def test_a_regional_total_holds_each_stocks_own_forecast(any_executor):
    total = finished(any_executor, {"region": "simulated-bay"}, "regional-forecasts")["result"]
    assert (
        total["stocks"][1]["point"] == finished(any_executor, {"stock": "simulated-pink"})["result"]["point"]
    )
    assert total["point"] == approx(sum(one["point"] for one in total["stocks"]), rel=0.1)
    mixed = any_executor.post("/v1/regional-forecasts", json={"stocks": ["taku", "simulated-pink"]})
    assert "Give `year`" in refusal(mixed, 422)


@pytest.mark.parametrize(
    ("change", "status", "named"),
    [
        ({"stock": "nowhere"}, 404, "'nowhere'"),
        ({"levels": [80]}, 422, "levels[0]"),
        ({"ages": ["2.2"]}, 422, "no age 2.2"),
        ({"model": {"name": "sibling_linear", "slope": 1}}, 422, "slope"),
        ({"model": {"name": "sibling_bayes", "draws": 10**7}}, 422, "draws"),
        ({"model": {"name": "spawner_recruit"}}, 422, "'spawners'"),
        ({"first_year": 2011}, 422, "at least 4 usable years to fit, and has 2"),
        ({"year": 2015}, 422, "age 1.2 in 2014"),
        ({"revision": 9}, 404, "no revision 9"),
    ],
)
def test_what_can_be_refused_at_once_is_and_makes_no_job(api, change, status, named):
    before = api.get("/v1/forecasts?limit=1").json()["items"]
    assert named in refusal(api.post("/v1/forecasts", json=LINEAR | change), status)
    assert api.get("/v1/forecasts?limit=1").json()["items"] == before


def test_too_large_a_hindcast_is_refused(demo):
    request = {
        "stock": "simulated-sockeye",
        "models": [{"name": "naive"}] * 100,
        "scheme": "window",
        "windows": list(range(5, 30)),
    }
    assert "over the limit of 50,000" in refusal(demo.post("/v1/hindcasts", json=request), 422)


def test_a_finished_forecast_answers_further_questions(api):
    job = finished(api, LINEAR | {"thresholds": [25_400], "quantiles": [0.2]})
    path, result = f"/v1/forecasts/{job['id']}", job["result"]
    again = api.get(f"{path}/distribution?threshold=25400&p=0.2&level=0.8").json()
    assert again == {
        "probabilities": result["probabilities"][:1],
        "quantiles": result["quantiles"],
        "intervals": result["intervals"][1:2],
    }
    risk = api.get(f"{path}/harvest-risk?catch=6400&max_risk=0.2&goal_lower=9000").json()
    assert risk["largest_catch"] == approx(result["quantiles"][0]["value"] - 9000)
    assert (
        api.get(f"{path}/harvest-risk?catch=6400").json()["outlooks"][0]["meets_goal"]
        == result["probabilities"][0]["above"]
    )


def test_an_idempotency_key_makes_one_job_even_in_a_race(api):
    headers = {"Idempotency-Key": str(uuid.uuid4())}
    with ThreadPoolExecutor(8) as pool:
        ids = set(
            pool.map(lambda _: api.post("/v1/forecasts", json=LINEAR, headers=headers).json()["id"], range(8))
        )
    assert len(ids) == 1
    assert "different request" in refusal(
        api.post("/v1/forecasts", json=LINEAR | {"seed": 2}, headers=headers), 422
    )


def test_an_issued_forecast_is_scored_and_cannot_be_deleted_by_accident(api, stock):
    first, second = (finished(api, LINEAR | {"stock": id_of(stock), "seed": seed})["id"] for seed in (1, 2))
    refusal(api.put(f"{stock}/issued/2013", json={"forecast": first}), 422)
    api.put(f"{stock}/issued/2014", json={"forecast": first}).raise_for_status()
    assert "replace" in refusal(api.put(f"{stock}/issued/2014", json={"forecast": second}), 409)
    for path in (stock, f"/v1/forecasts/{first}"):
        assert "withdraw" in refusal(api.delete(path), 409)

    def add(age, value):
        api.patch(
            f"{stock}/series/returns", json={"observations": [{"year": 2014, "age": age, "value": value}]}
        )
        return api.get(f"{stock}/scorecard").json()["items"][0]

    assert add("1.3", 15_000)["observed"] is None
    scored = add("1.4", 5_000)
    assert (scored["observed"], scored["error"], scored["revision"]) == approx((20_000, 4_040, 1), abs=1)
    assert [api.delete(path).status_code for path in (f"{stock}/issued/2014", stock)] == [204, 204]
    refusal(api.get(f"/v1/forecasts/{first}"), 404)


def test_the_cursor_gives_jobs_in_the_order_that_they_ended(api):
    def poll(cursor):
        page = api.get("/v1/finished-forecasts", params={"cursor": cursor, "limit": 1}).json()
        return [job["id"] for job in page["items"]], page["cursor"]

    finished(api, LINEAR)
    cursor = "0"
    while (page := poll(cursor))[0]:
        cursor = page[1]
    blocker = api.post("/v1/hindcasts", json=ENDLESS).headers["location"]
    early, late = (api.post("/v1/forecasts", json=LINEAR).json()["id"] for _ in range(2))
    api.post(f"/v1/forecasts/{late}/cancel")
    seen, cursor = poll(cursor)
    api.post(f"{blocker}/cancel")
    api.get(f"/v1/forecasts/{early}?wait=120")
    assert (seen, poll(cursor)[0]) == ([late], [early])


def test_the_sql_views_hold_what_the_api_gives(api):
    stock = id_of(add_taku(api))
    job = finished(api, LINEAR | {"stock": stock, "levels": [0.9], "thresholds": [19_000]})
    api.put(f"/v1/stocks/{stock}/issued/2014", json={"forecast": job["id"]})
    api.patch(
        f"/v1/stocks/{stock}/series/returns",
        json={"observations": [{"year": 1995, "age": "1.2", "value": 5}]},
    )
    result = job["result"]

    def select(columns, view, more=""):
        return execute(api.site.database_url, f"SELECT {columns} FROM {view} WHERE stock = '{stock}' {more}")

    assert select("series, value, revision", "v_observations", "AND year = 1995 AND age = '1.2'") == [
        ("returns", 5, 2)
    ]
    assert select("forecast_id, year, model, ages, point, issued", "v_forecasts") == [
        (job["id"], 2014, "sibling_linear", "1.3 1.4", result["point"], True)
    ]
    assert select("level, lower, upper", "v_intervals") == [tuple(result["intervals"][0].values())]
    assert select("name, threshold, above, below", "v_probabilities") == [
        tuple(result["probabilities"][0].values())
    ]
