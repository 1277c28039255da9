"""The manual's examples run as they stand."""

import json
import re
import tomllib

import pytest

from salmoncast.models.registry import MODELS
from salmoncast.settings import Settings
from salmoncast.sync import SyncConfig
from tests.servers import execute
from tests.support import ROOT, finished

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    block
    for page in PAGES
    for block in re.findall(r"^```(\w+) ?([\w-]*)\n(.*?)^```", page.read_text(), re.S | re.M)
]
REQUESTS = [(kind, json.loads(text)) for language, kind, text in BLOCKS if language == "json" and kind]


def blocks(wanted):
    return [text for language, _, text in BLOCKS if language == wanted]


@pytest.mark.parametrize(
    ("kind", "body"), REQUESTS, ids=[body.get("model", {}).get("name", kind) for kind, body in REQUESTS]
)
def test_a_worked_request_succeeds(demo, kind, body):
    result = finished(demo, body, f"{kind}s")["result"]
    assert all(model["rank"] for model in result["models"]) if kind == "hindcast" else result["point"] > 0


def test_every_model_and_setting_is_documented():
    assert {body["model"]["name"] for _, body in REQUESTS if "model" in body} == set(MODELS)
    listed = re.findall(r"^\| `SALMONCAST_(\w+)`", (ROOT / "docs/operations.md").read_text(), re.M)
    assert {name.lower() for name in listed} == set(Settings.model_fields)


def test_the_python_sql_and_toml_examples(demo, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    for code in blocks("python"):
        exec(code.replace("http://127.0.0.1:8000", str(demo.base_url)), {})
    assert len(capsys.readouterr().out.splitlines()) == 2
    demo.put("/v1/stocks/taku/issued/2014", json={"forecast": "taku-2014"}).raise_for_status()
    assert ("taku", 2014) in [row[:2] for row in execute(demo.site.database_url, *blocks("sql"))]
    assert len(SyncConfig.model_validate(tomllib.loads(*blocks("toml"))).series) == 2


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], anchor
