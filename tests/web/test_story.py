"""The nine jobs of a season, from an empty server."""

import pytest
from playwright.sync_api import expect

from tests.web.browser import DATABASE
from tests.web.story import Season


def test_a_season_by_mouse_with_no_fault_that_axe_finds(new_user, new_site, tmp_path):
    api = new_site(DATABASE).serve()
    user = new_user(f"{api.base_url}/")

    def look(view):
        assert not user.serious_faults(), view
        assert not user.scrolls_sideways(), view

    user.open()
    Season(user, api, tmp_path, look).run()


@pytest.mark.slow
def test_a_season_by_keyboard_with_a_key_under_a_path_prefix(new_user, new_site, tmp_path):
    site = new_site(root_path="/fish/salmon")
    key, api = site.run("keys", "create", "analyst").stdout.strip(), site.serve()
    user = new_user(f"{api.base_url}/fish/salmon/", keyboard=True)
    api.base_url, api.headers["Authorization"] = user.home, f"Bearer {key}"

    user.open()
    expect(user.field("API key")).to_be_focused()
    user.page.keyboard.type(f"{key}\n")
    Season(user, api, tmp_path, lambda view: None).run()
