"""The manual's examples run as they stand."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import docx
import pytest
from pytest import approx
from scipy import stats

import salmoncast
from salmoncast.models.registry import MODELS
from salmoncast.settings import Settings
from salmoncast.sync import SyncConfig
from tests.servers import execute
from tests.support import ROOT, finished, unavailable

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    block
    for page in PAGES
    for block in re.findall(r"^```(\w+) ?([\w-]*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
]
REQUESTS = [(kind, json.loads(text)) for language, kind, text in BLOCKS if language == "json" and kind]


def blocks(language, kind=""):
    return [text for *fence, text in BLOCKS if fence == [language, kind]]


@pytest.mark.parametrize(
    ("kind", "body"), REQUESTS, ids=[body.get("model", {}).get("name", kind) for kind, body in REQUESTS]
)
def test_a_worked_request_succeeds(demo, kind, body):
    result = finished(demo, body, f"{kind}s")["result"]
    assert all(model["rank"] for model in result["models"]) if "models" in result else result["point"] > 0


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
    assert all(SyncConfig.model_validate(tomllib.loads(text)).series for text in blocks("toml"))


def test_the_walk_through_a_season(new_site, tmp_path):
    if not all(map(shutil.which, ("bash", "curl", "jq"))):
        unavailable("needs bash, curl and jq")
    api, folder = new_site().serve(), shutil.copytree(ROOT / "docs/season", tmp_path / "season")
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", "\n".join(blocks("sh", "season"))],
        cwd=folder,
        env=os.environ | {"API": f"{api.base_url}/v1", "no_proxy": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr
    for shown in ("for 2024, age 1.2", "too close to tell apart", '"2026-07-06"', '"observed": 889800'):
        assert shown in done.stdout
    assert api.get("/v1/stocks/otter-creek/checks").json()["items"] == []
    assert any(
        "Otter Creek" in line.text for line in docx.Document(folder / "otter-creek-2026.docx").paragraphs
    )


def test_the_example_of_adding_a_model(tmp_path):
    package = shutil.copytree(Path(salmoncast.__file__).parent, tmp_path / "service/salmoncast")
    (package / "models/baseline/long_run.py").write_text(*blocks("python", "model"))
    registry = package / "models/single.py"
    added = "from salmoncast.models.baseline.long_run import LongRunMedian\nSingle = LongRunMedian | ("
    registry.write_text(registry.read_text().replace("Single = (", added))
    runs = [900, 1500, 700, 1200, 2000]
    (tmp_path / "runs.csv").write_text(
        "year,returns\n" + "".join(f"{2020 + i},{run}\n" for i, run in enumerate(runs))
    )
    printed = subprocess.check_output(
        [
            sys.executable,
            "-m",
            "salmoncast",
            "forecast",
            "../runs.csv",
            "--model",
            "long_run_median",
            "--json",
        ],
        cwd=package.parent,
    )
    assert json.loads(printed)["point"] == approx(stats.gmean(runs))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)[)"]', page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], (
                anchor
            )
