import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import EXAMPLES, unavailable

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture
def page():
    """A narrow window, in which a dialog, a script error or a request to another host fails the test."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        unavailable("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        context, faults = browser.new_context(viewport={"width": 360, "height": 700}), []
        context.route(
            lambda url: url.startswith("http") and "//127.0.0.1:" not in url,
            lambda route: (faults.append(route.request.url), route.abort()),
        )
        context.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        context.on("weberror", lambda error: faults.append(error.error))
        expect.set_options(timeout=60_000)
        yield context.new_page()
        browser.close()
    assert not faults


def test_from_a_file_to_the_report_by_keyboard_with_a_key(page, new_site, tmp_path):
    site = new_site()
    key, api = site.run("keys", "create", "analyst").stdout.strip(), site.serve()
    rows = "".join(
        f"<script>,{year},{900 + year % 7 * 50},{2000 + year % 5 * 300}\n" for year in range(2000, 2015)
    )
    (tmp_path / "table.csv").write_text(f"Stock,Year,1.2,1.3\n{rows}")

    def press(*keys):
        for one in keys:
            page.keyboard.press(one)

    page.goto(str(api.base_url))
    expect(page.locator("#key")).to_be_focused()
    page.keyboard.type(key + "\n")
    expect(page.locator("#file")).to_be_focused()
    page.set_input_files("#file", tmp_path / "table.csv")
    press("Tab", "Tab", "Enter")
    expect(page.get_by_label("brood years or return years")).to_be_focused()
    press("r", "Tab", "Tab", "Enter")
    expect(page.locator("#preview")).to_contain_text("2000 to 2014")
    expect(page.locator("#stock-name")).to_have_value("<script>")
    page.locator("#stock-name").press("Enter")
    expect(page.locator("#stock")).to_be_focused()
    expect(page.locator("#stocks td").first).to_have_text("<script>")
    press("Tab", "Tab", "Tab", "Enter")
    expect(page.locator("#report")).to_be_focused()
    expect(page.locator("#status")).to_contain_text("The 2015 run for <script> is forecast at")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    with page.context.expect_page() as opened:
        press("Enter")
    expect(opened.value.locator("h1")).to_have_text("<script>: 2015 forecast")
    expect(opened.value.locator("figure svg").first).to_be_visible()


def test_a_refusal_is_shown(page, demo):
    page.goto(str(demo.base_url))
    page.set_input_files("#file", EXAMPLES / "taku_returns.csv")
    page.select_option("#stock", "taku")
    page.select_option("#model", "spawner_recruit")
    page.get_by_role("button", name="Forecast", exact=True).click()
    expect(page.locator("#forecast-form .error")).to_contain_text("There is no series 'spawners'")


def test_the_api_page_runs_a_forecast_without_internet(page, demo):
    page.set_viewport_size({"width": 1100, "height": 900})
    page.goto(f"{demo.base_url}/docs")
    page.get_by_text("Create forecast", exact=True).last.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"succeeded"')
