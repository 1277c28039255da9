import json
import re
import subprocess
import sys
import zipfile

import pytest
import yaml

from salmoncast.stan.cmdstan import VERSION
from tests.support import EXAMPLES, ROOT


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
        assert {"salmoncast/api/static/page.js", "salmoncast/examples/data/taku_returns.csv"} <= set(
            wheel.namelist()
        )

    def python(*arguments):  # the current folder comes first on the path
        return subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    assert python("-c", "from salmoncast.bundled import *; print(STAN_PROGRAMS)").startswith(str(tmp_path))
    options = "--model", "sibling_bayes", "--ages", "1.3,1.4", "--json", "--report", "report.html"
    result = json.loads(python("-m", "salmoncast", "forecast", EXAMPLES / "taku_returns.csv", *options))
    assert result["median"] == pytest.approx(24_440, rel=0.015)
    assert "the latest" in python("-m", "salmoncast", "db", "upgrade")


def test_the_lock_file_holds_only_pins():
    assert all(
        re.fullmatch(r"[\w.-]+==[\w.]+", line)
        for line in (ROOT / "requirements.lock").read_text().splitlines()
    )


def test_the_image_and_compose_file_agree_with_the_code_and_have_no_default_password():
    dockerfile, compose = (ROOT / "Dockerfile").read_text(), (ROOT / "docker-compose.yml").read_text()
    assert f"/.cmdstan/cmdstan-{VERSION}" in dockerfile and "\nUSER salmoncast" in dockerfile
    for line in re.findall("^COPY (?!--from)(.*) ", dockerfile, re.MULTILINE):
        assert all(
            (ROOT / name).exists() and f"!{name}\n" in (ROOT / ".dockerignore").read_text()
            for name in line.split()
        )
    assert set(yaml.safe_load(compose)["services"]) == {"api", "worker", "postgres", "redis"}
    assert set(re.findall(r"\$\{\w+PASSWORD(..)", compose)) == {":?"}
