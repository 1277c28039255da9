import datetime as dt
import uuid
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from salmoncast.reports.subject import long_date
from tests.api.record.creeks import COMING, NAIVE, Creek
from tests.servers import execute
from tests.support import finished, refusal

UPDATE = {"name": "inseason", "series": "weir", "prior": NAIVE["model"]}


def files(api, forecast):
    parts = "report", "report?format=docx", "export?format=xlsx"
    return [api.get(f"/v1/forecasts/{forecast}/{part}").raise_for_status().content for part in parts]


def test_every_issue_stays_with_its_files_and_is_scored_apart(api):
    creek = Creek(api)
    creek.add_weir()
    preseason, update = creek.forecast(), creek.forecast(model=UPDATE)
    first = creek.issue(preseason, note="To the panel")
    as_issued = files(api, preseason)
    assert b": To the panel" in as_issued[0] and b"was tried on" in as_issued[0]
    seen = {"If-Match": first.headers["etag"]}
    creek.put(f"/issued/{COMING}", {"forecast": update, "replace": True}, headers=seen)
    assert "changed what is issued" in refusal(api.delete(f"{creek.path}/issued/{COMING}", headers=seen), 412)
    assert files(api, preseason) == as_issued
    listed = api.get("/v1/forecasts", params={"stock": creek.id}).json()["items"]
    assert [(job["issued"], job["inseason_date"]) for job in listed] == [
        ("current", "2022-07-05"),
        ("replaced", None),
    ]

    api.delete(f"/v1/forecasts/{preseason}").raise_for_status()
    creek.add_run()
    card = creek.get("/scorecard")
    assert [[one["forecast"] for one in card[name]] for name in ("items", "preseason", "inseason")] == [
        [update],
        [preseason],
        [update],
    ]
    (scored,) = card["preseason"]
    assert (scored["observed"], scored["error"]) == (5000, approx(4500 - 5000))
    assert (scored["series"], scored["ages"], scored["after_the_run"]) == ("returns", None, False)
    creek.put("", {"name": "A creek", "measure": "escapement"})
    (unscored,) = creek.get("/scorecard")["items"]
    assert unscored["observed"] is None and "now counts its escapement" in unscored["unscored"]

    api.delete(f"{creek.path}/issued/{COMING}").raise_for_status()
    assert creek.get("/scorecard")["inseason"] == []
    api.delete(creek.path).raise_for_status()
    history = creek.get("/issued")["items"]
    assert [(one["status"], one["note"], bool(one["ended_at"])) for one in history] == [
        ("replaced", "To the panel", True),
        ("withdrawn", None, True),
    ]
    assert sorted(creek.select("status, point", "v_issues")) == [
        (one["status"], one["point"]) for one in history
    ]
    kept = f"/v1/issues/{history[0]['id']}"
    assert api.get(kept).json()["result"]["point"] == approx(4500)
    assert [api.get(f"{kept}/report?format={one}").content for one in ("html", "docx", "xlsx")] == as_issued
    creek.put("", {"name": "Another creek"})
    assert creek.get("/scorecard")["preseason"] == []


def test_an_issue_made_with_the_run_in_hand_is_marked_and_displaces_no_real_forecast(demo):
    creek = Creek(demo)
    honest = creek.forecast(ages=["1.3"])
    creek.issue(honest)
    creek.patch({"year": COMING, "age": "1.2", "value": 1000})
    assert "lacks age 1.3" in creek.get("/scorecard")["items"][0]["unscored"]
    creek.add_run()
    late = creek.forecast(year=COMING)
    creek.issue(late, replace=True)
    card = creek.get("/scorecard")
    shown = [
        (one["forecast"], one["after_the_run"], one["observed"]) for one in card["items"] + card["preseason"]
    ]
    assert shown == [(late, True, 5000), (honest, False, 4000)]
    planned = demo.get(f"/v1/forecasts/{late}/report?catch=500&goal_lower=2000").raise_for_status().text
    assert "A working copy" in planned and "Issued on" not in planned
    demo.delete(f"{creek.path}/issued/{COMING}")
    assert "Withdrawn on" in demo.get(f"/v1/forecasts/{late}/report").text


def test_a_region_keeps_its_totals_when_renamed_and_not_when_merged(api):
    old, new, third, other = (f"{name} {uuid.uuid4().hex[:6]}" for name in ("Old", "New", "Third", "Other"))
    creeks = [Creek(api, region=old) for _ in range(2)]
    total = finished(api, {"region": old}, "regional-forecasts")["id"]
    api.put(f"/v1/regions/{old}/issued/{COMING}", json={"forecast": total}).raise_for_status()

    def holders():
        found = {
            one: api.get(f"/v1/regions/{one}/scorecard").json().get("items")
            for one in (old, new, third, other)
        }
        return [region for region, items in found.items() if items]

    for creek, holder in zip(creeks, (old, new), strict=True):
        creek.put("", {"name": "A creek", "region": new})
        assert holders() == [holder]
    api.post(f"/v1/regions/{new}/rename", json={"name": third}).raise_for_status()
    assert (holders(), creeks[0].get("")["region"]) == ([third], third)
    assert execute(
        api.site.database_url, f"SELECT region FROM v_forecasts WHERE forecast_id = '{total}'"
    ) == [(third,)]
    assert [
        job["id"] for job in api.get("/v1/regional-forecasts", params={"region": third}).json()["items"]
    ] == [total]

    log = api.get("/v1/events", params={"region": third}).json()["items"]
    assert [(one["action"], one["region"]) for one in log] == [
        ("forecast.issued", old),
        ("region.renamed", new),
        ("region.renamed", third),
    ]

    Creek(api, region=other)
    assert "already a region" in refusal(api.post(f"/v1/regions/{third}/rename", json={"name": other}), 409)
    for creek in creeks:
        creek.put("", {"name": "A creek", "region": other})
    assert holders() == [third]

    api.delete(f"/v1/regions/{third}/issued/{COMING}").raise_for_status()
    series = creeks[0].get("/series/returns")["observations"]
    api.delete(creeks[0].path).raise_for_status()
    for _ in ("deleted", "and made again"):
        assert "has been deleted" in refusal(
            api.put(f"/v1/regions/{third}/issued/{COMING}", json={"forecast": total}), 409
        )
        creeks[0].put("", {"name": "A creek"})
        creeks[0].put("/series/returns", {"observations": series})


def test_the_server_fits_nothing_and_a_worker_fits_once(new_site):
    zone = (
        "Pacific/Kiritimati" if dt.datetime.now(dt.UTC).hour >= 11 else "Etc/GMT+12"
    )  # on another day than UTC
    site = new_site(workers=0, time_zone=zone)
    api, worker = site.serve(), site.start("worker", workers=1)
    creek = Creek(api)
    job = finished(api, {"stock": creek.id})
    path = f"/v1/forecasts/{job['id']}"
    worker.terminate()
    worker.wait(30)
    creek.put("/targets", {"escapement_goal": {"lower": 2000}, "ages": ["1.3"]})
    assert "no worker is running" in refusal(api.get(f"{path}/harvest-risk"), 503)
    memo = api.get(f"{path}/report").text
    assert "No worker was running" in memo and "too short" not in memo
    assert long_date(dt.datetime.fromisoformat(job["finished_at"]).astimezone(ZoneInfo(zone)).date()) in memo

    worker = site.start("worker", workers=1)
    of_one_age = f"/v1/forecasts/{creek.forecast(ages=['1.3'])}"  # it is queued behind the two follow-ups
    worker.terminate()
    worker.wait(30)
    assert "was tried on" in api.get(f"{path}/report").text
    asked, direct = (
        api.get(f"{one}/harvest-risk?catch=500").json()["outlooks"] for one in (path, of_one_age)
    )
    assert asked == direct
    assert len(api.get("/v1/forecasts").json()["items"]) == 2
    api.delete(path).raise_for_status()
    assert execute(site.database_url, "SELECT kind FROM jobs") == [("forecast",)]


@pytest.mark.slow
def test_past_accuracy_is_held_to_the_job_limit_and_the_memo_says_so(new_site):
    site = new_site()
    api = site.serve()
    forecast = Creek(api).forecast(model={"name": "arima"})
    site.close()
    memo = site.serve(job_seconds=0.01).get(f"/v1/forecasts/{forecast}/report").text
    assert "took longer than this server allows" in memo
