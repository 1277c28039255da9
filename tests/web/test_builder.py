"""Building an agency's own method on the Method tab, with no JSON."""

import json

import pytest
from playwright.sync_api import expect

import salmoncast
from tests.conftest import add_taku
from tests.support import EXAMPLES, finished, id_of

SIBLING = {"of": "sibling", "log": True}
ON_SIBLINGS = {"name": "regression", "terms": [SIBLING]}


def test_a_method_is_built_from_menus_tried_saved_to_a_file_and_copied(user, demo, tmp_path):
    stock, other = add_taku(demo), add_taku(demo)
    demo.put(other, json={"name": "The other river"}).raise_for_status()
    user.open(f"stocks/{id_of(stock)}/method")
    user.press("Build it age by age")
    for age in ("1.2", "1.5"):
        user.field(age).uncheck()
    row = user.main.get_by_role("group", name="Age 1.3", exact=True)
    user.choose("Model for age 1.3", "Regression")
    user.press("Add a term", row)
    user.choose("Term 1", "Sibling, a year younger", row)
    user.choose("Take its logarithm", "Yes", row)
    expect(row).to_contain_text("ln(age 1.3) = a + b \N{MULTIPLICATION SIGN} ln(sibling) + error")

    user.press("Try age 1.3")
    alone = finished(demo, {"stock": id_of(stock), "model": ON_SIBLINGS, "ages": ["1.3"]})["result"]
    expect(row).to_contain_text(f"2014: {round(alone['point'], -2):,.0f}")
    expect(row).to_contain_text(alone["workings"]["equations"][0]["text"])
    expect(row).to_contain_text("It missed by")

    user.press("Add a candidate", row)
    expect(row).not_to_contain_text("It missed by")  # that was of other settings
    user.choose("Candidate 2", "Recent average", row)
    user.field("Years", row).last.fill("6")
    assert not user.serious_faults()
    user.press("Save the method")
    user.sees("Copy to another stock")
    ranked = {"name": "best_of", "candidates": [ON_SIBLINGS, {"name": "naive"}], "keep": 1, "years": 6}
    model = {"name": "per_age", "models": {"1.3": ranked}, "otherwise": {"name": "ensemble"}}
    method = demo.get(f"{stock}/method").json()
    assert method == demo.put(f"{stock}/method", json={"model": model, "ages": ["1.3", "1.4"]}).json()

    user.download("Save to a file").save_as(tmp_path / "method.json")
    from_file = salmoncast.forecast(EXAMPLES / "taku_returns.csv", method=tmp_path / "method.json")
    assert from_file.point == pytest.approx(finished(demo, {"stock": id_of(stock)})["result"]["point"])

    user.press("Copy to another stock")
    user.choose("Copy it to", "The other river")
    user.press("Copy the method")
    user.sees("It is copied.")
    assert demo.get(f"{other}/method").json() == method
    user.press("Close")


def test_every_kind_of_term_and_option_comes_back_from_the_form_as_it_went_in(user, demo):
    stock = add_taku(demo)
    warmth = {"of": "series", "series": "simulated_sst", "timing": "brood_year", "offset": 1, "at_least": 0.5}
    product = {"of": "product", "terms": [SIBLING | {"add": 1}, {"of": "since", "year": 2005}]}
    subsets = {
        "model": ON_SIBLINGS | {"arima": "auto", "period": 2},
        "terms": [warmth, {"of": "year"}],
        "sizes": [0, 1],
    }
    candidates = [
        {"name": "regression", "terms": [], "drift": ["intercept"], "point": "mean"},
        {"name": "regression", "terms": [product], "arima": [1, 0, 0], "exclude_broods": [1995, 1999]},
    ]
    ranked = {"name": "best_of", "candidates": candidates, "subsets": subsets, "years": 4, "rank_by": "maape"}
    method = {
        "model": {"name": "per_age", "models": {"1.3": ranked}, "interval_years": 3},
        "ages": ["1.3"],
        "odds": "record",
    }
    stored = demo.put(f"{stock}/method", json=method).raise_for_status().json()
    user.open(f"stocks/{id_of(stock)}/method")
    user.press("Change it")
    with user.page.expect_response(lambda response: response.request.method == "PUT") as saved:
        user.press("Save the method")
    assert json.dumps(saved.value.json()) == json.dumps(stored)


def test_a_comparison_by_age_gives_each_age_its_own_model(user, demo):
    stock = add_taku(demo)
    demo.put(f"{stock}/method", json={"model": {"name": "sibling_power"}, "ages": ["1.3", "1.4"]})
    user.open(f"stocks/{id_of(stock)}/compare")
    user.field("Models that I choose").check()
    user.field("Compare each age by itself").check()
    user.press("Compare models")
    user.follow("Age 1.4")
    user.press("Use this for age 1.4: Recent average")
    user.sees("In use for age 1.4")
    model = demo.get(f"{stock}/method").json()["model"]
    assert {age: one["name"] for age, one in model["models"].items()} == {"1.4": "naive"}
    assert model["otherwise"]["name"] == "sibling_power"


def test_a_colleagues_method_is_not_overwritten(user, demo):
    stock = add_taku(demo)
    user.open(f"stocks/{id_of(stock)}/method")
    user.press("Choose a model")
    demo.put(f"{stock}/method", json={"model": {"name": "naive"}}).raise_for_status()
    user.press("Save the method")
    expect(user.main.get_by_role("alert")).to_be_visible()
    assert demo.get(f"{stock}/method").json()["model"]["name"] == "naive"
