"""Forms, and the rule that a number is shown only with the settings that made it."""

import re

import pytest
from playwright.sync_api import expect

from salmoncast.domain.results.result import ForecastResult
from tests.conftest import add_taku
from tests.support import finished, id_of

CALL = """async ([file, name, values]) => {
    const call = (await import(`./static/${file}`))[name];
    return values.map((given) => { try { return call(...given); } catch (error) { return error.message; } });
}"""


def call(user, file, name, *values):
    """One of the page's functions, on each list of arguments. A refusal gives its message."""
    return user.page.evaluate(CALL, [file, name, values])


def sent_forecast(user):
    """The request that the form sends, which is stopped before it reaches the server."""
    user.page.route("**/v1/forecasts", lambda route: route.abort(), times=1)
    with user.page.expect_request("**/v1/forecasts") as sent:
        user.press("Run the forecast")
    user.sees("The server cannot be reached")
    return sent.value.post_data_json


def test_every_option_of_every_model_has_a_field(user, demo):
    user.open("stocks/simulated-sockeye/forecast")
    for model in demo.get("/v1/models").json()["items"]:
        user.field("Model").select_option(model["name"])
        schema = model["options"]
        if "$ref" in schema:  # a model that can hold its own kind
            schema = schema["$defs"][schema["$ref"].rpartition("/")[2]]
        for option in schema["properties"].keys() - {"name"}:
            expect(user.main.locator(f'[data-field="model.{option}"]')).to_have_count(1)
    assert not user.serious_faults()


def test_models_within_models_come_back_from_the_form_as_they_went_in(user, demo):
    stock = add_taku(demo)
    covariate = {"series": "simulated_sst", "timing": "brood_year", "offset": -1}
    members = [
        {"name": "arima", "order": [1, 0, 2]},
        {"name": "sibling_linear", "intercept": False, "covariates": [covariate]},
    ]
    method = {
        "model": {"name": "inverse_variance", "members": members},
        "ages": ["1.3"],
        "exclude_years": [2001],
    }
    stored = demo.put(f"{stock}/method", json=method).raise_for_status().json()

    user.open(f"stocks/{id_of(stock)}/method")
    user.press("Change it")
    user.field("Forecast again whenever the data changes").check()
    user.press("Save the method")
    user.sees("It forecasts again")
    assert demo.get(f"{stock}/method").json() == stored | {"refresh": True}


def test_the_form_overrules_the_method_with_all_that_it_shows(user):
    user.open("stocks/taku/forecast")
    expect(user.field("1.2")).not_to_be_checked()
    for box in user.main.get_by_role("group", name="Ages to add up").get_by_role("checkbox").all():
        box.check()
    user.choose("Model", "Recent average")
    user.fill("Years", "3")
    user.fill("First year of data", "")
    user.fill("Years to leave out", "1999, 2003 - 2005")
    user.unfold("Odds, ranges and seed")
    user.fill("Give the odds of", "9,000, 20000")
    user.fill("Ranges (%)", "95%")
    assert sent_forecast(user) == {
        "stock": "taku",
        "model": {"name": "naive", "years": 3},
        "year": None,
        "ages": None,
        "first_year": None,
        "exclude_years": [1999, 2003, 2004, 2005],
        "odds": "model",
        "thresholds": [9000, 20000],
        "levels": [0.95],
    }


def test_changing_a_results_settings_leaves_its_number_behind(user, demo):
    job = finished(demo, {"stock": id_of(add_taku(demo)), "model": {"name": "naive", "years": 2}})
    user.open(f"forecasts/{job['id']}")
    number = user.main.locator(".headline strong").first.inner_text()
    user.follow("Change the settings")
    expect(user.field("Years")).to_have_value("2")
    user.choose("Model", "ARIMA time series")
    expect(user.card("New forecast")).not_to_contain_text(number)
    expect(user.main.locator(".headline")).to_have_count(0)
    user.page.go_back()
    expect(user.main.locator(".headline")).to_contain_text(re.compile(f"{number}.*Recent average"))


def test_odds_are_hidden_until_they_answer_the_plan_on_show(user, demo):
    job = demo.get("/v1/forecasts", params={"stock": "taku", "status": "succeeded"}).json()["items"][-1]
    user.open(f"forecasts/{job['id']}?catch=6400")
    planner, held = user.card("Plan a catch"), []
    expect(planner).to_contain_text(re.compile(r"\d+%\s*chance of leaving at least 19,000"))

    user.page.route("**/harvest-risk*", lambda route: held.append(route))
    user.fill("Planned catch", "7,777")
    expect(planner.locator(".headline strong")).to_have_text("…")
    user.unfold("Risk, losses and other goals")
    user.fill("Losses on the way (%)", "20")
    expect(planner).not_to_contain_text("chance of leaving")
    user.page.unroute("**/harvest-risk*")
    user.fill("Losses on the way (%)", "25")
    risk = demo.get(f"/v1/forecasts/{job['id']}/harvest-risk?catch=7777&loss_rate=0.25").json()
    expect(planner.locator(".headline strong")).to_have_text(f"{risk['outlooks'][0]['meets_goal']:.0%}")


def test_a_result_stored_by_the_first_release_opens(user):
    def as_first_stored(route):
        job = route.fetch().json()
        newer = {name for name, field in ForecastResult.model_fields.items() if not field.is_required()}
        job["result"] = {name: value for name, value in job["result"].items() if name not in newer}
        del job["request"]["exclude_years"]
        route.fulfill(json=job)

    user.page.route("**/forecasts/taku-2014?wait=*", as_first_stored)
    user.open("forecasts/taku-2014")
    user.sees("2014 run, ages 1.3 and 1.4")
    user.sees("chance of leaving at least 19,000")


def test_a_refusal_that_names_no_field_is_shown_under_the_form(user):
    user.open("stocks/taku/forecast")
    user.choose("Model", "Spawner-recruit curve")
    user.press("Run the forecast")
    expect(user.main.get_by_role("alert")).to_contain_text("spawners")


@pytest.mark.parametrize(
    ("name", "readable", "doubtful"),
    [
        (
            "number",
            {"19,000": 19000, " 1 234.5 ": 1234.5, "-0.25": -0.25, "1e3": 1000, "0": 0, "": None},
            ["1,5", "0,123", "12,34", "1.234,5", "0x10", "Infinity", "1e999", "12 fish"],
        ),
        ("numberList", {"9,000; 12,000": [9000, 12000], "1, 0, 2": [1, 0, 2]}, ["1,0,2", "100 200"]),
        ("yearList", {"2001-2003,2002": [2001, 2002, 2003], "": []}, ["2003-2001", "99", "2001 to 2003"]),
    ],
)
def test_what_is_typed_is_read_or_refused_and_never_guessed(user, name, readable, doubtful):
    user.open()
    assert call(user, "lib/parse.js", name, *([text, "field"] for text in readable)) == list(
        readable.values()
    )
    assert all(
        isinstance(said, str)
        for said in call(user, "lib/parse.js", name, *([text, "field"] for text in doubtful))
    )
