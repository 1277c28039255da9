"""What has been typed is kept, or the user is asked before it is lost."""

import re

from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.support import id_of


def save_settings(user):
    user.press("Save the settings")
    expect(user.main.locator(".notice.done")).to_be_visible()


def test_leaving_unsaved_changes_asks_first_by_a_link_by_back_and_by_closing(user, demo):
    user.open(f"stocks/{id_of(add_taku(demo))}")
    user.tab("Settings")
    user.fill("Lower escapement goal", "19,000")
    for leave in (lambda: user.tab("Data"), lambda: user.page.evaluate("history.back()")):
        with user.warned(leave=False):
            leave()
        expect(user.page).to_have_url(re.compile("/settings$"))
        expect(user.field("Lower escapement goal")).to_have_value("19,000")
    with user.warned(leave=False):
        user.page.evaluate("setTimeout(() => location.reload())")

    with user.warned(leave=True):
        user.page.evaluate("history.back()")
    user.sees("No forecast yet")


def test_nothing_is_asked_once_a_change_is_saved_or_undone(user, demo):
    user.open(f"stocks/{id_of(add_taku(demo))}/settings")
    user.fill("Lower escapement goal", "19,000")
    user.fill("Lower escapement goal", "")
    user.tab("Method")
    user.sees("None is saved")
    user.tab("Settings")
    user.fill("Lower escapement goal", "19000")
    save_settings(user)
    user.tab("Method")
    user.sees("None is saved")


def test_a_refused_change_is_still_unsaved_and_any_change_takes_saved_away(user, demo):
    user.open(f"stocks/{id_of(add_taku(demo))}/settings")
    user.fill("Lower escapement goal", "19,000")
    save_settings(user)
    user.press("Add a target")
    expect(user.main.locator(".notice.done")).to_have_count(0)
    user.field("Name of target 1").press("Enter")
    expect(user.main.get_by_role("alert")).to_contain_text("This is needed")
    with user.warned(leave=True):
        user.tab("Data")


def test_back_finds_the_form_as_it_was_sent_and_a_link_starts_afresh(user, demo):
    user.open(f"stocks/{id_of(add_taku(demo))}/forecast")
    user.choose("Model", "Recent average")
    user.fill("Years to leave out", "2003")
    user.tab("Data")
    user.tab("Forecast")
    expect(user.field("Years to leave out")).to_have_value("2003")
    user.press("Run the forecast")
    user.sees("The settings behind it")
    user.page.go_back()
    user.page.reload()
    user.sees("The form is as you left it")
    expect(user.field("Model")).to_have_value("naive")
    expect(user.field("Years to leave out")).to_have_value("2003")

    user.tab("Data")
    user.tab("Forecast")
    expect(user.field("Years to leave out")).to_have_value("")


def test_a_kept_form_gives_way_to_start_afresh_and_to_a_new_method(user, demo):
    stock = add_taku(demo)
    user.open(f"stocks/{id_of(stock)}/forecast")
    user.fill("First year of data", "1990")
    user.page.reload()
    user.press("Start afresh")
    expect(user.field("First year of data")).to_have_value("")
    user.fill("First year of data", "1990")
    demo.put(f"{stock}/method", json={"model": {"name": "naive"}, "first_year": 1995}).raise_for_status()
    user.page.reload()
    expect(user.field("First year of data")).to_have_value("1995")
