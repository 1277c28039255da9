import json
import re
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest
import yaml

from salmoncast.build import build as build_here
from salmoncast.settings import PREFIX, Settings
from tests.servers import Site
from tests.support import EXAMPLES, ROOT


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in paths}


def test_the_wheel_has_every_file_and_works_away_from_the_checkout(tmp_path, monkeypatch):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    assert files(ROOT / "service/salmoncast") <= files(tmp_path / "salmoncast")
    for folder in ("models_stan", "migrations"):
        assert files(ROOT / folder) == files(tmp_path / "salmoncast/_bundled" / folder)

    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    where = [sys.executable, "-c", "from salmoncast.bundled import *; print(STAN_PROGRAMS)"]
    assert subprocess.check_output(where, cwd=tmp_path, text=True).startswith(str(tmp_path))

    def build_there():
        code = "from salmoncast.build import build; print(build())"
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).strip()

    assert build_there() == build_here()
    for name in (
        "models/ensemble/learned.json",
        "fitting/cycles.py",
        "_bundled/models_stan/index_bayes.stan",
    ):
        changed = tmp_path / "salmoncast" / name
        original = changed.read_bytes()
        changed.write_bytes(original + b" ")
        assert build_there() != build_here()
        changed.write_bytes(original)
    with closing(Site(tmp_path)) as site:
        options = "--model", "sibling_bayes", "--ages", "1.3,1.4", "--json", "--report", "report.html"
        done = site.run("forecast", EXAMPLES / "taku_returns.csv", *options)
        assert done.returncode == 0, done.stderr
        assert json.loads(done.stdout)["median"] == pytest.approx(24_440, rel=0.015)
        assert "Usage" in site.run("serve", "--help").stdout

        api = site.serve("--demo")
        assert api.get("/v1/forecasts/taku-2014?wait=120").json()["status"] == "succeeded"
        report = "/v1/forecasts/taku-2014/report"
        paths = "/", "/docs", "/openapi.json", "/metrics", report, f"{report}?format=docx"
        assert [api.get(path).status_code for path in paths] == [200] * len(paths)


def test_the_lock_file_holds_only_pins():
    assert all(
        re.fullmatch(r'[\w.-]+==[\w.]+(; python_version < "3\.15")?', line)
        for line in (ROOT / "requirements.lock").read_text().splitlines()
    )


def test_the_image_and_compose_file_agree_with_the_code_and_have_no_default_password():
    dockerfile, compose = (ROOT / "Dockerfile").read_text(), (ROOT / "docker-compose.yml").read_text()
    assert "\nUSER salmoncast" in dockerfile
    for line in re.findall("^COPY (?!--from)(.*) ", dockerfile, re.MULTILINE):
        assert all(
            (ROOT / name).exists() and f"!{name}\n" in (ROOT / ".dockerignore").read_text()
            for name in line.split()
        )
    assert set(yaml.safe_load(compose)["services"]) == {"api", "worker", "postgres", "redis"}
    assert set(re.findall(r"\$\{\w+PASSWORD(..)", compose)) == {":?"}


def test_every_setting_is_in_the_manual_and_reaches_composes_containers():
    names = {PREFIX + name.upper() for name in Settings.model_fields}
    assert names == set(
        re.findall(r"^\| `(SALMONCAST_\w+)` ", (ROOT / "docs/operations.md").read_text(), re.M)
    )
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    for service in ("api", "worker"):  # the image's compiled programs are in the cache that it names
        assert set(services[service]["environment"]) == names - {"SALMONCAST_STAN_CACHE"} | {"PGPASSWORD"}
    assert services["worker"]["healthcheck"]["test"] == ["CMD", "salmoncast", "worker", "--check"]
    assert "\nVOLUME /data\n" in (ROOT / "Dockerfile").read_text()
