"""Keys, addresses, long jobs and many stocks, on a server that runs no jobs."""

import contextlib
import re

import pytest
from playwright.sync_api import expect

from salmoncast.store import keys
from salmoncast.store.database import Database
from salmoncast.store.stock import stocks
from tests.conftest import add_taku
from tests.servers import Site
from tests.support import id_of
from tests.web.browser import PHONE

STOCKS = 1000


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    with contextlib.closing(Site(tmp_path_factory.mktemp("idle"), workers=0)) as site:
        key = site.run("keys", "create", "analyst").stdout.strip()
        api = site.serve()
        api.key, api.headers["Authorization"] = key, f"Bearer {key}"
        api.taku = id_of(add_taku(api))
        with contextlib.closing(Database(site.database_url)) as database, database.write() as connection:
            for number in range(STOCKS):
                stocks.put(connection, f"stream-{number:04}", stocks.StockDetails(name=f"Stream {number:04}"))
        yield api


def signed_in(new_user, api, address, key=None, **options):
    user = new_user(f"{api.base_url}/", **options)
    user.open(address)
    user.fill("API key", key or api.key)
    user.press("Use this key")
    return user


def test_a_thousand_stocks_come_a_page_at_a_time_and_back_finds_the_place(new_user, idle):
    user = signed_in(new_user, idle, "")
    names = user.page.get_by_role("rowheader")
    expect(names).to_have_count(100)
    user.press("Show more")
    expect(names).to_have_count(200)
    row = user.page.get_by_role("link", name="Stream 0150")
    row.click()
    user.sees("No data yet")
    user.page.go_back()
    expect(row).to_be_in_viewport()
    user.fill("Search", "stream 0987")
    expect(names).to_have_text(["Stream 0987"])
    user.follow("Stream 0987")
    expect(user.page).to_have_title("Overview · Stream 0987 · Salmoncast")
    user.page.go_back()
    user.page.reload()
    expect(names).to_have_text(["Stream 0987"])


def test_a_wrong_key_is_refused_and_a_read_only_one_changes_nothing(new_user, idle):
    key = idle.site.run("keys", "create", "manager", "--read-only").stdout.strip()
    user = signed_in(new_user, idle, f"stocks/{idle.taku}/data", "not-a-key", viewport=PHONE)
    expect(user.field("API key")).to_have_accessible_description(re.compile("unknown"))
    assert not user.serious_faults()
    user.fill("API key", key)
    user.press("Use this key")
    user.sees("This key is read-only")
    assert not user.scrolls_sideways()
    expect(user.page.get_by_role("grid")).to_have_attribute("aria-readonly", "true")
    assert (
        user.download("Download CSV").path().read_bytes()
        == idle.get(f"/v1/stocks/{idle.taku}/series/returns/export").content
    )
    user.tab("Forecast")
    expect(user.field("Model")).to_be_visible()
    expect(user.page.get_by_role("button", name="Run the forecast")).to_have_count(0)
    user.press("Forget key")
    expect(user.field("API key")).to_be_visible()
    expect(user.main).not_to_contain_text("A river")


def test_a_key_that_ends_during_an_edit_loses_nothing(new_user, idle):
    stock = add_taku(idle)
    with contextlib.closing(Database(idle.site.database_url)) as database:
        with database.write() as connection:
            key_id, token = keys.create(connection, "brief", "admin")
        user = signed_in(new_user, idle, f"stocks/{id_of(stock)}/settings", token)
        user.fill("Name", "Renamed River")
        with database.write() as connection:
            keys.revoke(connection, key_id)
    user.press("Save the settings")
    expect(user.field("API key")).to_be_visible()
    assert user.field("Name").count() == 1
    user.fill("API key", idle.key)
    user.press("Use this key")
    user.sees("The key was refused")
    user.press("Save the settings")
    user.sees("The settings are saved")
    assert idle.get(stock).json()["name"] == "Renamed River"


def test_a_long_job_shows_progress_survives_reload_and_can_be_cancelled(new_user, idle):
    def part_way(route):
        route.fulfill(json=route.fetch().json() | {"status": "running", "progress": 0.4})

    user = signed_in(new_user, idle, f"stocks/{idle.taku}/compare")
    user.fill("Years to leave out", "2003")
    user.press("Compare models")
    user.sees("The comparison is waiting its turn")
    user.page.reload()
    user.sees("The comparison is waiting its turn")
    user.page.route("**/comparisons/*?wait=1", part_way, times=1)
    expect(user.page.get_by_role("progressbar")).to_have_attribute("value", "0.4")
    user.press("Cancel")
    user.sees("The comparison was cancelled")
    assert idle.get(f"/v1/comparisons/{id_of(user.page.url)}").json()["status"] == "cancelled"
    user.follow("Back to the form")
    expect(user.field("Years to leave out")).to_have_value("2003")


def test_an_open_list_shows_that_a_job_has_ended(new_user, idle):
    job = idle.post("/v1/forecasts", json={"stock": idle.taku}).json()
    user = signed_in(new_user, idle, f"stocks/{idle.taku}/forecast")
    expect(user.card("Earlier forecasts")).to_contain_text("Queued")
    idle.post(f"/v1/forecasts/{job['id']}/cancel").raise_for_status()
    expect(user.card("Earlier forecasts")).to_contain_text("Cancelled")


def test_an_address_of_nothing_says_so(new_user, idle):
    user = signed_in(new_user, idle, "nowhere")
    user.sees("No such page")
    for address, what in {
        "stocks/gone": "stock",
        "forecasts/%zz": "forecast",
        "regions/gone": "region",
    }.items():
        user.open(address)
        user.sees(f"No such {what}")
