import uuid

from pytest import approx

from tests.api.record.creeks import COMING, NAIVE, Creek, rows
from tests.support import refusal


def current(creek):
    """Its id and whether it is stale, on which the view and the overview must agree."""
    (row,) = creek.api.get("/v1/overview", params={"search": creek.id}).json()["items"]
    shown = row["latest_forecast"]
    in_view = creek.select("forecast_id, stale", "v_current_forecasts")
    assert in_view == ([(shown["id"], shown["stale"])] if shown and shown["current"] else [])
    return in_view[0] if in_view else None


def test_no_trial_displaces_the_forecast_by_the_stocks_method(api):
    creek = Creek(api, method=None)
    trial = creek.forecast(**NAIVE)
    assert current(creek) is None
    default = creek.forecast()
    assert current(creek) == (default, False)
    creek.put("/method", NAIVE)
    assert current(creek) == (trial, False)
    for other in (
        {"ages": ["1.2"]},
        {"year": 2015},
        {"year": COMING + 1},
        {"exclude_years": [2021]},
        {"model": {"name": "naive"}},
    ):
        creek.forecast(**other)
    assert current(creek) == (trial, False)

    narrow = creek.forecast(levels=[0.5], quantiles=[])
    (middle,) = api.get(f"/v1/forecasts/{narrow}/distribution?level=0.8").json()["intervals"]
    assert creek.select("forecast_id, point, p10, p90", "v_current_forecasts") == [
        (narrow, approx(4500), approx(middle["lower"]), approx(middle["upper"]))
    ]
    api.delete(f"/v1/forecasts/{narrow}")
    assert current(creek) == (trial, False)
    api.delete(f"{creek.path}/method")
    assert current(creek) == (default, False)


def test_the_season_follows_the_data_both_ways(api):
    creek = Creek(api)
    first = creek.forecast()
    creek.add_run()
    assert current(creek) is None
    second = creek.forecast()
    creek.forecast(revision=1)
    assert current(creek) == (second, False)
    api.post(f"{creek.path}/revisions/1/restore").raise_for_status()
    assert creek.select("year, revision, stale", "v_current_forecasts") == [(COMING, 1, True)]
    assert api.get(f"/v1/forecasts/{first}/changes").json()["items"][0]["what"] == "data"


def test_what_a_forecast_went_by_makes_it_stale_and_nothing_else_does(api):
    name = f"sst-{uuid.uuid4().hex[:8]}"
    shared = f"/v1/covariates/{name}"
    api.put(shared, json=rows([year * 7 % 5 for year in range(13)]))
    creek = Creek(
        api, {"model": {"name": "regression", "covariates": [{"series": name, "timing": "prelagged"}]}}
    )
    assert [one["id"] for one in api.get(f"{shared}/stocks").json()["items"]] == [creek.id]
    changes = [
        ([], lambda: (creek.put("/series/unread", rows([1])), creek.put("", {"name": "Renamed"}))),
        (["covariate"], lambda: api.patch(shared, json=rows([9]))),
        (["targets"], lambda: creek.put("/targets", {"escapement_goal": {"lower": 2000}})),
        (["details"], lambda: creek.put("", {"name": "Renamed", "measure": "terminal_run"})),
        (["data"], lambda: creek.put(f"/series/{name}", rows(range(13)))),
    ]
    for expected, change in changes:
        forecast = creek.forecast()
        change()
        assert [
            one["what"] for one in api.get(f"/v1/forecasts/{forecast}/changes").json()["items"]
        ] == expected
        assert current(creek) == (forecast, bool(expected))
    assert api.get(f"{shared}/stocks").json()["items"] == []
    wanting = api.get("/v1/overview", params={"attention": True, "search": creek.id}).json()["items"]
    assert "stale" in wanting[0]["attention"]


def test_storing_a_method_with_refresh_queues_one_first_forecast_that_has_its_date(api):
    creek = Creek(api, method=None)
    creek.add_weir()
    update = {"name": "inseason", "series": "weir", "prior": NAIVE["model"]}
    for _ in range(2):
        creek.put("/method", {"model": update, "refresh": True})
    (job,) = api.get("/v1/forecasts", params={"stock": creek.id}).json()["items"]
    api.get(f"/v1/forecasts/{job['id']}?wait=60")
    creek.forecast(model=update | {"date": "07-03"})
    assert current(creek) == (job["id"], False)
    assert str(creek.select("inseason_date", "v_current_forecasts")[0][0]) == "2022-07-05"


def test_a_refresh_that_fails_as_a_job_is_shown(demo):
    creek = Creek(
        demo, {"model": {"name": "spawner_recruit"}, "refresh": True}, name="Rivière Hell\u2019s Gate"
    )
    demo.get(f"/v1/forecasts/{creek.get('/method/refresh')['forecast']}?wait=60")
    error = creek.get("/method/refresh")["error"]
    for words in ("RIVIERE hells", "hell's gate"):
        (row,) = demo.get("/v1/overview", params={"search": f"{words} {creek.id}", "attention": True}).json()[
            "items"
        ]
        assert (row["attention"], row["refresh_error"]) == (["failed_refresh"], error)
    creek.put("/method", NAIVE)
    assert demo.get("/v1/overview", params={"search": creek.id, "attention": True}).json()["items"] == []
    creek.put("/series/returns", rows(range(900, 912)))
    assert "have no ages" in refusal(
        demo.put(f"{creek.path}/method", json={"model": {"name": "sibling_linear"}}), 422
    )
