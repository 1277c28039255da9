import contextlib
import re

import pytest

from salmoncast.store import keys
from salmoncast.store.database import Database
from tests.servers import Site
from tests.support import refusal

ROOT_PATH, DASHBOARD = "/fish/salmon", "https://dashboard.example.org"
EITHER_PROXY = pytest.mark.parametrize("prefix", ["", ROOT_PATH], ids=["stripped", "passed on"])


@pytest.fixture(scope="module")
def proxied(tmp_path_factory):
    """A client of a server under a sub-path, with a `writer` and a `reader` key to send."""
    site = Site(tmp_path_factory.mktemp("proxied"), root_path=ROOT_PATH, cors_origins=DASHBOARD)
    with contextlib.closing(site):
        api = site.serve("--demo")
        assert api.get("/v1/stocks", headers={"Origin": DASHBOARD}).status_code == 200
        assert api.get("/v1/stocks", headers={"Origin": "https://other.example.org"}).status_code == 403
        with contextlib.closing(Database(site.database_url)) as database, database.write() as connection:
            api.writer, api.reader = (
                {"Authorization": f"Bearer {keys.create(connection, role, role)[1]}"}
                for role in ("admin", "reader")
            )
        yield api


@pytest.mark.parametrize(
    "path", ["/", "/docs", "/healthz", "/v1/stocks/taku", "/v1/stocks/taku/series/returns", "/v1/stocks/none"]
)
def test_head_answers_as_get_does_without_the_body(demo, path):
    head, get = demo.head(path), demo.get(path)
    assert (head.status_code, head.content) == (get.status_code, b"")
    assert all(head.headers.get(name) == get.headers.get(name) for name in ("content-length", "etag"))


@pytest.mark.parametrize(
    ("method", "path", "allowed"),
    [
        ("POST", "/v1/stocks/taku/series/returns", "GET, HEAD, PUT, PATCH, DELETE"),
        ("DELETE", "/v1/forecasts", "GET, HEAD, POST"),
        ("GET", "/v1/calculators/pts", "POST"),
        ("POST", "/static/index.html", "GET, HEAD"),
    ],
)
def test_a_wrong_method_is_told_all_the_right_ones(demo, method, path, allowed):
    reply = demo.request(method, path)
    assert refusal(reply, 405) and reply.headers["allow"] == allowed


@EITHER_PROXY
def test_pages_and_links_lie_under_the_root_path(proxied, prefix):
    def get(path):
        return proxied.get(prefix + path, headers=proxied.reader).raise_for_status()

    assert f'<base href="{ROOT_PATH}/">' in get("/").text
    assert get("/static/index.html").headers["cache-control"] == "no-cache"
    assert get("/openapi.json").json()["servers"] == [{"url": ROOT_PATH}]
    links = re.findall(r"""(?:href=|src=|url: )["'](/[^"']+)""", get("/docs").text)
    for kind, body in (("forecasts", {"stock": "sandbox"}), ("batches", {"stocks": ["sandbox"]})):
        made = proxied.post(f"{prefix}/v1/{kind}?wait=60", json=body, headers=proxied.writer)
        links.append(made.headers["location"])
    links.append(get(links[-2].removeprefix(ROOT_PATH) + "/plots").json()["items"][0]["svg"])
    assert len(links) == 7
    for link in links:
        assert link.startswith(f"{ROOT_PATH}/") and get(link.removeprefix(ROOT_PATH))


def test_the_bare_root_path_leads_to_the_page(proxied):
    assert proxied.get(ROOT_PATH).headers["location"] == f"{ROOT_PATH}/"


@EITHER_PROXY
def test_access_rules_hold_under_the_root_path(proxied, prefix):
    assert proxied.get(f"{prefix}/healthz").status_code == 200
    for path in ("/v1/stocks", "/metrics", f"{ROOT_PATH}/v1/stocks"):
        assert proxied.get(prefix + path).status_code == 401
    assert proxied.delete(f"{prefix}/v1/stocks/taku", headers=proxied.reader).status_code == 403
    calculated = proxied.post(
        f"{prefix}/v1/calculators/pts", json={"catch": 10, "permits": 2}, headers=proxied.reader
    )
    assert calculated.json() == {"pts": 5}


def test_only_a_listed_site_may_call_from_a_browser_and_it_needs_a_key(proxied, demo):
    def preflight(api, origin):
        asks = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
        return api.options("/v1/forecasts", headers={"Origin": origin, **asks})

    allowed = "access-control-allow-origin"
    assert preflight(proxied, DASHBOARD).raise_for_status().headers[allowed] == DASHBOARD
    assert allowed not in preflight(proxied, "https://other.example.org").headers
    assert allowed not in preflight(demo, DASHBOARD).headers
    keyless = proxied.get("/v1/stocks", headers={"Origin": DASHBOARD})
    assert (keyless.status_code, keyless.headers[allowed]) == (401, DASHBOARD)
    assert "Location" in keyless.headers["access-control-expose-headers"]
