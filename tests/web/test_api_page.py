"""The API's own page, which works without internet."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.api.reference.calls import DOCUMENT, OPERATIONS


def test_each_route_that_the_introduction_names_is_a_link_to_it():
    text = DOCUMENT["info"]["description"]
    routes = {one["summary"]: f"#/{one['tags'][0]}/{one['operationId']}" for _, _, one in OPERATIONS}
    named = re.findall(r"\*\*(.+?)\*\*(?:\]\((.+?)\))?", text)
    assert named and named == [(name, routes[name]) for name, _ in named]


@pytest.mark.slow
def test_the_opening_walk_runs_as_written_on_an_empty_server(new_user, new_site, tmp_path):
    api = new_site().serve()
    user = new_user(f"{api.base_url}/")
    user.open()
    user.follow("API")

    def step(name, prepare=lambda route: None):
        with user.context.expect_page() as opened:
            user.follow(name)
        route = opened.value.locator(".opblock.is-open")
        route.get_by_role("button", name="Try it out").click()
        prepare(route)
        with opened.value.expect_response("**/v1/**") as answered:
            route.get_by_role("button", name="Execute").click()
        expect(route.locator(".live-responses-table")).to_be_visible()
        reply, text = answered.value, answered.value.text()
        assert reply.ok, text
        opened.value.close()
        return text

    step("Put stock")
    file = tmp_path / "sandbox-returns.csv"
    address = user.page.get_by_role("link", name=file.name).evaluate("(link) => link.href")
    file.write_bytes(api.get(address).raise_for_status().content)
    step("Import file", lambda route: route.locator("input[type=file]").set_input_files(file))
    assert json.loads(step("List checks"))["items"] == []
    job = json.loads(step("Create forecast"))
    assert (job["request"]["stock"], job["result"]["year"]) == ("sandbox", 2026)
    report = step(
        "Get forecast report", lambda route: route.get_by_placeholder("id", exact=True).fill(job["id"])
    )
    assert "Sandbox (simulated)" in report
