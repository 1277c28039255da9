"""A fished river in season, over HTTP and in the memo."""

import html
import re
import uuid

import pytest
from pytest import approx

from tests.models.inseason.rivers import PRIOR
from tests.models.inseason.weir import YEAR, day, fished, passage, runs_of, store, until, weekly
from tests.servers import eventually
from tests.support import finished, id_of, refusal

WEIR = {"name": "inseason", "series": "weir", "prior": PRIOR}
BOTH = WEIR | {"catch": "landed"}


def river(api, size=60_000, rate=0.5, last=None, region=None):
    fish = passage(size)
    count, catch = (until(days, last or day(7, 5)) for days in fished(fish, rate))
    path = store(api, f"weir-{uuid.uuid4().hex[:8]}", fish, region, weir=count, landed=catch)
    api.put(f"{path}/targets", json={"escapement_goal": {"lower": 25_000}}).raise_for_status()
    return path, runs_of(count).get(YEAR, 0), runs_of(catch).get(YEAR, 0)


def forecast(api, path, model):
    job = finished(api, {"stock": id_of(path), "model": model})
    return f"/v1/forecasts/{job['id']}", job["result"]


def memo(api, job, **query):
    page = api.get(f"{job}/report", params=query).raise_for_status().text
    return html.unescape(
        re.sub(r"\s*(<[^>]*>\s*)+", " ", re.sub(r"<(svg|style).*?</\1>", "", page, flags=re.S))
    )


def codes(result):
    return [notice["code"] for notice in result["notices"]]


def test_a_shut_fishery_offers_no_catch_and_without_the_catch_the_assumption_is_everywhere(demo):
    path, _, _ = river(demo, 22_000, 0, day(7, 23))
    job, result = forecast(demo, path, BOTH)
    risk = demo.get(f"{job}/harvest-risk?catch=0").json()
    assert result["point"] == approx(22_000, rel=0.01)
    assert risk["largest_catch"] is None and risk["outlooks"][0]["meets_goal"] < 0.01
    job, result = forecast(demo, path, WEIR)
    assert codes(result)[0] == codes(demo.get(f"{job}/harvest-risk").json())[0] == "assumes_usual_harvest"
    assert "assumes the usual harvest" in memo(demo, job).partition(" Method ")[0]


def test_harvest_risk_and_the_memo_plan_the_further_catch(demo):
    path, escaped, caught = river(demo)
    job, result = forecast(demo, path, BOTH)
    season = result["inseason"]
    assert (season["to_date"], season["catch_to_date"]) == (escaped, caught)
    assert season["still_to_come"]["point"] == approx(result["point"] - escaped - caught)
    assert [one["escaped"] for one in season["escapement"] if one["date"] == season["date"]] == [escaped]
    risk = demo.get(f"{job}/harvest-risk?catch=17000").json()
    whole = demo.get(f"{job}/distribution?threshold={25_000 + caught + 17_000}&p=0.1").json()
    assert risk["outlooks"][0]["meets_goal"] == approx(whole["probabilities"][0]["above"], abs=1e-3)
    assert risk["largest_catch"] == approx(whole["quantiles"][0]["value"] - caught - 25_000, abs=1)
    met = demo.get(f"{job}/harvest-risk?catch=1000000&goal_lower={escaped}").json()
    assert met["outlooks"][0]["meets_goal"] == 1
    assert met["largest_catch"] == approx(whole["quantiles"][0]["value"] - caught - escaped, abs=1)
    first_page = memo(demo, job, catch=17_000).partition(" Method ")[0]
    assert f"{escaped:,} fish have escaped and {caught:,} have been caught" in first_page
    assert f"17,000 {risk['outlooks'][0]['meets_goal']:.0%}" in first_page
    assert "With no further catch" in first_page and "against the path to the goal" in first_page


def test_a_typed_goal_can_keep_the_ages_of_the_stocks_own(api, stock):
    targets = {"escapement_goal": {"lower": 19_000}, "ages": ["1.3", "1.4"]}
    api.put(f"{stock}/targets", json=targets).raise_for_status()
    job, _ = forecast(api, stock, {"name": "naive"})
    own, kept, dropped = (
        api.get(f"{job}/harvest-risk?catch=6400{query}").json()["outlooks"][0]["meets_goal"]
        for query in ("", "&goal_lower=19000&keep_ages=true", "&goal_lower=19000")
    )
    assert own == kept < dropped
    assert "planned catch" in refusal(api.get(f"{job}/report?goal_lower=19000"), 422)


def test_a_finished_season_has_a_memo_and_nothing_to_catch(demo):
    path, escaped, caught = river(demo, last=day(8, 8))
    job, result = forecast(demo, path, BOTH | {"season_end": "08-08"})
    assert (result["point"], result["sd"]) == (escaped + caught, 0)
    assert demo.get(f"{job}/harvest-risk").json()["largest_catch"] == 0
    assert "The season is over." in memo(demo, job)


def test_unclear_weeks_are_asked_about_at_once(demo):
    fish = passage()
    path = store(demo, "one-day-a-week", fish, weir={date: fish.get(date, 0) for date in weekly(fish)})
    reply = demo.post("/v1/forecasts", json={"stock": id_of(path), "model": WEIR})
    assert "`dated_by`" in refusal(reply, 422) and reply.json()["parameter"] == "dated_by"


def test_slips_are_flagged_and_a_far_date_freezes_nothing(api):
    path, _, _ = river(api)
    slips = [{"date": f"{YEAR}-07-02", "value": -999}, {"date": "2062-07-06", "value": 1700}]
    api.patch(f"{path}/series/weir", json={"observations": slips}).raise_for_status()
    _, result = forecast(api, path, BOTH)
    assert result["inseason"]["date"] == f"{YEAR}-07-05" and result["point"] == approx(60_000, rel=0.05)
    for checks in (result["checks"], api.get(f"{path}/checks").json()["items"]):
        daily = [(one["code"], one["dates"]) for one in checks if one["series"] == "weir"]
        assert daily == [("negative_count", [slips[0]["date"]]), ("future_date", [slips[1]["date"]])]


def test_a_day_is_one_revision_and_one_forecast_however_often_it_is_sent(api):
    path, _, _ = river(api)
    api.put(f"{path}/method", json={"model": BOTH, "refresh": True}).raise_for_status()
    eventually(lambda: api.get(f"{path}/method/refresh").json()["forecast"])
    before = api.get(path).json()["revision"]
    request = {
        "date": f"{YEAR}-07-06",
        "values": {"weir": 1700, "landed": 1650},
        "update": BOTH | {"path": True},
    }
    first, again = (api.post(f"{path}/days", json=request).json() for _ in range(2))
    assert (first["changed"], first["revision"]) == (["weir", "landed"], before + 1)
    assert again == first | {"changed": []}
    refresh = api.get(f"{path}/method/refresh").json()
    assert (refresh["changes_wait"], refresh["forecast"]) == (False, first["forecast"])
    assert (
        api.get(f"/v1/forecasts/{first['forecast']}?wait=120").json()["result"]["inseason"]["date"]
        == request["date"]
    )


@pytest.mark.parametrize(
    ("date", "value", "code"),
    [
        (f"{YEAR}-07-05", 1500, "replaces"),
        (f"{YEAR}-07-05", None, "replaces"),
        (f"{YEAR}-07-06", 17_500, "daily_outlier"),
        ("2062-07-06", 1700, "future_date"),
    ],
)
def test_a_doubtful_day_is_stored_only_when_it_is_meant(demo, date, value, code):
    path, _, _ = river(demo)
    request = {"date": date, "values": {"weir": value}}
    trial = demo.post(f"{path}/days?dry_run=true", json=request).json()
    (question,) = trial["questions"]
    assert question["code"] == code
    assert "Nothing was saved" in refusal(
        demo.post(f"{path}/days", json=request | {"replaces": {"weir": 1}}), 409
    )
    assert demo.get(path).json()["revision"] == trial["revision"]
    answers = {"replaces": {"weir": question["stored"]}, "confirmed": code != "replaces"}
    demo.post(f"{path}/days", json=request | answers).raise_for_status()
    rows = demo.get(f"{path}/series/weir").json()["observations"]
    assert {row["date"]: row["value"] for row in rows}.get(date) == value
    left = [one["code"] for one in demo.get(f"{path}/checks").json()["items"] if one["series"] == "weir"]
    assert left == ["future_date"] * (code == "future_date")


def test_a_day_is_kept_when_its_update_is_refused(demo):
    path, _, _ = river(demo)
    request = {"date": f"{YEAR}-07-06", "values": {"weir": 1700}, "update": WEIR | {"break_year": YEAR - 1}}
    reply = demo.post(f"{path}/days", json=request).json()
    assert (reply["changed"], reply["forecast"], reply["error"]["code"]) == (
        ["weir"],
        None,
        "insufficient_data",
    )


def test_a_total_and_a_batch_say_whose_season_is_under_way(api):
    region = f"Bay {uuid.uuid4().hex[:8]}"
    counted, updating, waiting = (
        id_of(river(api, region=region, last=last)[0]) for last in (None, None, day(1, 1))
    )
    for stock, model in {counted: PRIOR, updating: BOTH, waiting: PRIOR}.items():
        api.put(f"/v1/stocks/{stock}/method", json={"model": model}).raise_for_status()
    total = finished(api, {"region": region}, "regional-forecasts")["result"]
    (notice,) = [one for one in total["notices"] if one["code"] == "season_under_way"]
    assert notice["message"].startswith(counted) and "July 5" in notice["message"]
    batch = api.post("/v1/batches?wait=120", json={"region": region}).json()
    assert [one["stock"] for one in batch["forecasts"] if one["season_under_way"]] == [counted]
    assert "season is under way" in memo(api, f"/v1/batches/{batch['id']}")
