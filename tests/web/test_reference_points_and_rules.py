"""A harvest rule and a fit of reference points, in the workbench."""

import pytest
from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.support import finished, id_of
from tests.web.browser import PHONE


def tier(user, number):
    return user.main.get_by_role("group", name=f"Tier {number}", exact=True)


def test_a_rule_is_entered_mended_kept_and_answered(user, demo):
    stock = add_taku(demo)
    user.open(f"stocks/{id_of(stock)}/settings")
    user.fill("Lower escapement goal", "19,000")
    for number, name in enumerate(("Low", "Surplus"), 1):
        user.press("Add a tier")
        user.fill("Name", name, tier(user, number))
    user.fill("Rate (%)", "0", tier(user, 1))
    user.fill("Rising to (%)", "7", tier(user, 1))
    user.choose("Allows", "A fixed escapement", tier(user, 2))
    user.fill("Fish to leave", "20,000", tier(user, 2))
    user.fill("From a run of", "0", tier(user, 2))
    user.fill("Losses on the way (%)", "5")
    user.press("Save the settings")
    user.sees("overlap, since both start at 0")
    assert not user.serious_faults()
    user.fill("From a run of", "21,500", tier(user, 2))
    user.press("Save the settings")
    user.sees("are saved")
    saved = demo.get(f"{stock}/targets").json()
    assert saved["loss_rate"] == 0.05 and saved["rule"] == [
        {"name": "Low", "from": 0, "harvest_rate": 0, "harvest_rate_at_top": 0.07},
        {"name": "Surplus", "from": 21_500, "escapement": 20_000},
    ]

    job = finished(demo, {"stock": id_of(stock)})
    user.open(f"forecasts/{job['id']}")
    card = user.card("The allowed catch")
    expect(card).to_contain_text(f"Risk of fewer than 19,000 spawners {job['result']['rule']['risk']:.0%}")
    expect(card.get_by_role("img")).to_be_visible()
    assert not user.serious_faults()

    user.tab("Settings")
    user.fill("Lower escapement goal", "20,000")
    user.press("Save the settings")
    user.sees("are saved")
    assert demo.get(f"{stock}/targets").json()["rule"] == saved["rule"]
    user.open(f"forecasts/{job['id']}")
    user.sees("The goal or targets have changed since")


@pytest.mark.slow
def test_a_curve_is_fitted_on_a_phone_and_fitted_again_with_a_change(new_user, demo):
    user = new_user(f"{demo.base_url}/", viewport=PHONE)
    user.open("stocks/simulated-sockeye/reference-points")
    user.fill("First brood", "2018")
    user.press("Fit the curve")
    user.sees("need 5 broods")
    user.fill("First brood", "2012")
    user.press("Fit the curve")
    user.sees("cannot be relied on")
    user.follow("Change the settings")
    expect(user.field("First brood")).to_have_value("2012")
    user.fill("First brood", "")
    user.press("Fit the curve")
    user.sees("Chance of overfishing")
    user.settle()
    expect(user.main.get_by_role("img")).to_have_count(3)
    assert not user.scrolls_sideways() and not user.serious_faults()
