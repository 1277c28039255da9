"""Lists show what needs attention, what was issued, and what has happened since they were opened."""

import re
import uuid

from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.support import finished, id_of
from tests.web.story import three_figures

NAIVE = {"model": {"name": "naive"}}


def correct(api, stock, value):
    row = {"year": 2010, "age": "1.3", "value": value}
    api.patch(f"{stock}/series/returns", json={"observations": [row]}).raise_for_status()


def test_the_front_page_counts_filters_and_sorts_what_needs_attention(user, demo):
    region = f"Bay {uuid.uuid4().hex[:8]}"
    stocks = {name: add_taku(demo) for name in ("Calm", "Failed", "Rivière d\u2019Or", "Stale")}
    for name, stock in stocks.items():
        demo.put(stock, json={"name": name, "region": region}).raise_for_status()
    _, failed, slipped, stale = stocks.values()
    demo.put(f"{stale}/method", json=NAIVE).raise_for_status()
    finished(demo, {"stock": id_of(stale)})
    correct(demo, stale, 20_000)
    correct(demo, slipped, 2_500_000)
    demo.put(f"{failed}/method", json=NAIVE | {"refresh": True, "ages": ["1.3"]}).raise_for_status()
    finished(demo, {"stock": id_of(failed)})
    demo.put(
        f"{failed}/series/returns", json={"observations": [{"year": 2013, "value": 5}]}
    ).raise_for_status()

    user.open()
    user.fill("Search", region)
    names = user.main.get_by_role("rowheader")
    expect(names).to_have_text(list(stocks))
    expect(user.main.get_by_role("row", name="Failed")).to_contain_text("Refresh failed")
    filters = {
        "Failed refresh": ["Failed"],
        "Open checks": ["Rivière"],
        "Stale forecast": ["Failed", "Stale"],
    }
    for label, expected in filters.items():
        user.press(f"{label} {len(expected)}")
        expect(names).to_contain_text(expected)
        expect(names).to_have_count(len(expected))
    user.press("Need attention 3")
    user.choose("Sort by", "Most open checks")
    expect(names).to_have_text([re.compile("Rivière"), "Failed", "Stale"])
    user.fill("Search", f"riviere d'or {region}")
    expect(names).to_have_text([re.compile("Rivière")])


def test_a_trial_is_not_a_stocks_number_and_an_update_has_its_date(user, demo):
    stock = add_taku(demo)
    trial = finished(demo, {"stock": id_of(stock), "year": 2010} | NAIVE)
    user.open(f"?search={id_of(stock)}")
    expect(user.main.get_by_role("row", name="A river")).to_contain_text("No current forecast")
    expect(user.main).not_to_contain_text(three_figures(trial["result"]["point"]))

    model = {"name": "inseason", "series": "weir", "date": "07-03", "prior": NAIVE["model"]}
    finished(demo, {"stock": "simulated-sockeye", "model": model})
    user.open("stocks/simulated-sockeye")
    expect(user.card("All forecasts").get_by_role("row").nth(1)).to_contain_text("to Jul 3")


def test_a_list_of_forecasts_has_each_number_and_says_which_is_issued(user, demo):
    stock = add_taku(demo)
    jobs = [finished(demo, {"stock": id_of(stock), "model": {"name": "naive", "years": n}}) for n in (2, 9)]
    demo.put(f"{stock}/issued/2014", json={"forecast": jobs[0]["id"]}).raise_for_status()
    user.open(f"stocks/{id_of(stock)}/forecast")
    newer, older = (three_figures(job["result"]["point"]) for job in reversed(jobs))
    rows = user.card("Earlier forecasts").locator("tbody tr")
    expect(rows).to_have_text([re.compile(f"{newer}.*Done"), re.compile(f"{older}.*Issued")])


def test_a_batch_is_found_again_under_regions(user):
    user.open("regions")
    user.card("Forecasts of each stock").get_by_role("row", name="simulated-bay").last.get_by_role(
        "link"
    ).click()
    expect(user.main.get_by_role("row", name="Simulated sockeye")).to_contain_text("Done")


def test_a_percent_field_is_refused_in_percent(user):
    user.open("forecasts/taku-2014")
    user.unfold("Risk, losses and other goals")
    user.fill("Losses on the way (%)", "99.5")
    expect(user.field("Losses on the way (%)")).to_have_accessible_description(re.compile("at most 99%"))
