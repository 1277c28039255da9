"""The In season tab, on a phone at a weir."""

import datetime as dt
import uuid

import pytest
from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.models.inseason.rivers import PRIOR
from tests.models.inseason.weir import YEAR, day, fished, passage, store, until
from tests.servers import eventually
from tests.support import finished, id_of
from tests.web.browser import PHONE

MODEL = {"name": "inseason", "series": "weir", "catch": "landed", "prior": PRIOR}
SAVE = "Save and update the forecast"
EVENING = dt.datetime(YEAR, 7, 7, 4, tzinfo=dt.UTC)  # July 6 in Alaska


@pytest.fixture
def weir(demo):
    fish = passage()
    count, catch = (until(days, day(7, 5)) for days in fished(fish, 0.5))
    path = store(demo, f"weir-{uuid.uuid4().hex[:8]}", fish, weir=count, landed=catch)
    demo.put(
        f"{path}/targets", json={"escapement_goal": {"lower": 25_000, "upper": 35_000}}
    ).raise_for_status()
    demo.put(f"{path}/method", json={"model": MODEL, "refresh": True}).raise_for_status()
    eventually(lambda: demo.get(f"{path}/method/refresh").json()["forecast"])
    return path


@pytest.fixture
def crew(new_user, demo, weir):
    user = new_user(f"{demo.base_url}/", viewport=PHONE)
    user.page.clock.set_fixed_time(EVENING)
    user.open(f"stocks/{id_of(weir)}/season")
    user.sees("as of Jul 5")
    return user


def counts(api, weir, series="weir"):
    rows = api.get(f"{weir}/series/{series}").json()["observations"]
    return {row["date"][5:]: row["value"] for row in rows if row["date"] > f"{YEAR}-07-05"}


def forecasts(api, weir):
    return api.get("/v1/forecasts", params={"stock": id_of(weir)}).json()["items"]


def test_two_days_at_the_weir(demo, weir, crew):
    crew.fill("Count", "1,700")
    crew.fill("Catch", "1,650")
    crew.press(SAVE)
    crew.sees("Saved for Jul 6, 2025: 1,700 in weir and 1,650 in landed.")
    expect(crew.card("The latest update")).to_contain_text("as of Jul 6")
    expect(crew.card("The latest update")).to_contain_text("Still to come")
    latest, _ = forecasts(demo, weir)
    assert not demo.get(f"{weir}/method/refresh").json()["changes_wait"]
    expect(crew.card("Earlier updates").get_by_role("row").nth(1)).to_contain_text(
        f"{round(latest['point'], -2):,.0f}"
    )
    assert not crew.scrolls_sideways() and not crew.serious_faults()

    crew.page.clock.set_fixed_time(EVENING + dt.timedelta(1))
    crew.field("Count").click()
    expect(crew.field("Date")).to_have_value(f"{YEAR}-07-07")
    crew.fill("Count", "19,100")
    crew.press(SAVE)
    expect(crew.page.get_by_role("dialog")).to_contain_text("running total")
    crew.press("Go back")
    crew.sees("Nothing was saved.")
    crew.fill("Count", "1,600")
    crew.fill("Date", f"{YEAR}-07-06")
    crew.press(SAVE)
    expect(crew.page.get_by_role("dialog")).to_contain_text("1,700 is stored, and would become 1,600")
    assert counts(demo, weir) == {"07-06": 1700}
    crew.press("Replace it")
    crew.sees("Saved for Jul 6, 2025: 1,600 in weir.")

    crew.press("Remove Jul 6, 2025")
    crew.press("Remove it")
    crew.sees("Jul 6, 2025 is removed.")
    assert counts(demo, weir) == counts(demo, weir, "landed") == {}


def test_a_lost_reply_keeps_what_was_typed_and_saves_it_once(demo, weir, crew):
    def lose_the_reply(route):
        route.fetch()
        route.abort()

    crew.page.route("**/days", lose_the_reply)
    crew.fill("Count", "1,700")
    crew.press(SAVE)
    crew.sees("not known whether this was saved")
    expect(crew.field("Count")).to_have_value("1,700")
    crew.page.unroute("**/days")
    crew.press(SAVE)
    crew.sees("Already saved for Jul 6, 2025: 1,700 in weir.")
    assert counts(demo, weir) == {"07-06": 1700} and len(forecasts(demo, weir)) == 2


def test_a_failed_update_is_shown_as_one(demo, weir, crew):
    demo.put(f"{weir}/method", json={"model": MODEL | {"break_year": YEAR - 1}, "refresh": True})
    eventually(lambda: forecasts(demo, weir)[0]["status"] == "failed")
    crew.page.reload()
    expect(crew.card("The latest update")).to_contain_text("The latest update failed.")
    expect(crew.card("Earlier updates").get_by_text("Failed")).to_be_visible()


def test_the_planner_keeps_the_goals_ages_and_puts_its_catch_in_the_memo(demo, new_user):
    taku = add_taku(demo)
    demo.put(f"{taku}/targets", json={"escapement_goal": {"lower": 19_000}, "ages": ["1.3", "1.4"]})
    job = finished(demo, {"stock": id_of(taku), "model": {"name": "naive"}})
    risk = demo.get(f"/v1/forecasts/{job['id']}/harvest-risk?catch=6400").json()
    odds = f"{risk['outlooks'][0]['meets_goal']:.0%}"
    user = new_user(f"{demo.base_url}/")
    user.open(f"forecasts/{job['id']}?catch=6400&goal_lower={risk['escapement_goal']['lower']:.0f}")
    assert risk["ages"]
    expect(user.card("Plan a catch").locator(".number")).to_have_text(odds)
    page = user.download("Web page with this catch").path().read_text()
    assert odds in page.partition("The planned catch")[2].partition("</table>")[0]
