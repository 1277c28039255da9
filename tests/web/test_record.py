"""The record in the workbench: colleagues, pages left open, undoing, and roles."""

import pytest
from playwright.sync_api import expect

from tests.api.record.creeks import COMING, Creek, rows

OPEN = {"name": "Open the fishery", "threshold": 3000}


def test_saving_settings_never_undoes_a_colleagues_change(user, demo):
    Creek(demo, region="Hell\u2019s Bay")
    creek = Creek(demo)
    user.open(f"stocks/{creek.id}/settings")
    user.fill("Region", "hells bay")
    creek.put("/targets", {"targets": [OPEN]})
    creek.add_run()
    user.press("Save the settings")
    user.sees("The settings are saved.")
    assert (creek.get("")["region"], creek.get("/targets")["targets"]) == ("Hell\u2019s Bay", [OPEN])

    user.fill("Lower escapement goal", "2,000")
    creek.put("/targets", {"targets": [OPEN | {"threshold": 3500}]})
    user.press("Save the settings")
    user.sees("Target “Open the fishery”: was 3,000, now 3,500")
    assert creek.get("/targets")["escapement_goal"] is None
    user.press("Start again from theirs")
    expect(user.field("Size of target 1")).to_have_value("3,500")
    user.fill("Lower escapement goal", "2,000")
    user.press("Save the settings")
    user.sees("The settings are saved.")
    stored = creek.get("/targets")
    assert (stored["escapement_goal"]["lower"], stored["targets"][0]["threshold"]) == (2000, 3500)
    user.tab("History")
    user.sees("Escapement goal: was none, now at least 2,000")


def test_withdrawing_on_a_page_left_open_spares_a_newer_issue(user, demo):
    creek = Creek(demo)
    first, second = creek.forecast(), creek.forecast(ages=["1.3"])
    creek.put("/targets", {"escapement_goal": {"lower": 2000}})
    user.open(f"forecasts/{first}")
    user.sees("Escapement goal: was none, now at least 2,000")
    user.press("Issue this forecast")
    user.press("Issue it")
    user.press("Withdraw")
    creek.issue(second, replace=True)
    user.press("Withdraw", user.page.get_by_role("dialog"))
    user.sees("It was replaced on")
    assert creek.get(f"/issued/{COMING}")["forecast"] == second
    user.tab("Scorecard")
    expect(user.card("Every issue").get_by_role("row")).to_have_count(3)


def test_a_revision_is_restored_and_a_covariate_names_who_needs_it(user, demo):
    demo.put("/v1/covariates/creek_flow", json=rows(range(13)))
    warm = {"name": "regression", "covariates": [{"series": "creek_flow", "timing": "prelagged"}]}
    creek = Creek(demo, {"model": warm}, name="Alder Creek")
    before = creek.get("/series/returns")["observations"]
    creek.add_run()
    user.open(f"stocks/{creek.id}/data")
    user.press("Restore")
    user.press("Restore", user.page.get_by_role("dialog"))
    user.sees("The data is back as it was in revision 1")
    assert creek.get("/series/returns")["observations"] == before
    user.open("covariates/creek_flow")
    user.press("Delete the series")
    expect(user.page.get_by_role("dialog")).to_contain_text("The method of Alder Creek uses it")


@pytest.mark.slow
def test_an_analyst_sees_names_and_no_button_of_an_admins(new_site, new_user):
    site = new_site()
    admin, analyst = (
        site.run("keys", "create", *one).stdout.strip() for one in (["Dana"], ["Ana", "--role", "analyst"])
    )
    api = site.serve()
    api.headers["Authorization"] = f"Bearer {admin}"
    creek = Creek(api)
    issued, other = creek.forecast(), creek.forecast()
    creek.issue(issued)
    user = new_user(f"{api.base_url}/")
    user.open(f"forecasts/{issued}")
    user.fill("API key", analyst)
    user.press("Use this key")
    for address, shown, hidden in (
        (f"forecasts/{issued}", "by Dana", "Withdraw"),
        (f"forecasts/{other}", "Another is issued", "Issue this forecast"),
        (f"stocks/{creek.id}/settings", "Save the settings", "Delete the stock"),
        (f"stocks/{creek.id}/data", "Dana", admin.split("_")[1]),
    ):
        user.open(address)
        user.sees(shown)
        expect(user.main).not_to_contain_text(hidden)
