from playwright.sync_api import expect


def test_the_api_page_runs_a_forecast_without_internet(user):
    user.open()
    user.follow("API")
    user.page.locator(".opblock-post [data-path='/v1/forecasts']").click()
    user.press("Try it out")
    user.press("Execute")
    expect(user.page.locator(".live-responses-table")).to_contain_text('"succeeded"')
