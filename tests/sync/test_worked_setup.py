"""The set-up in docs/database.md, run as it stands on PostgreSQL."""

import datetime as dt
import os
import re
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

import pytest

from salmoncast.examples import simulated
from tests.conftest import need
from tests.servers import POSTGRES, eventually, execute, scratch_database
from tests.support import ROOT, unavailable

PAGE = (ROOT / "docs/database.md").read_text(encoding="utf-8")


def block(fence):
    return "\n".join(re.findall(rf"^```{fence}\n(.*?)^```", PAGE, re.S | re.M))


@pytest.fixture
def fishery():
    """Each count is made in the evening in Alaska, which is the next day in UTC."""
    data = simulated.sockeye(2, 1e6)
    runs = ", ".join(f"('Otter', {row.year}, '{row.age}', {row.value})" for row in data["returns"])
    counts = ", ".join(f"('Otter', '{row.date} 19:00-08', {row.value})" for row in data["weir"])
    with scratch_database(need(POSTGRES)) as url:
        tables = block("sql source")
        execute(url, tables, f"INSERT INTO runs VALUES {runs}", f"INSERT INTO weir_counts VALUES {counts}")
        yield url


def test_a_nightly_count_reaches_the_views_and_the_poller(new_site, fishery):
    if not (shutil.which("bash") and shutil.which("curl")):
        unavailable("needs bash and curl")
    site = new_site("postgres")
    key, api = site.run("keys", "create", "integration").stdout.strip(), site.serve()
    (site.folder / "sync.toml").write_text(block("toml"))
    environment = site.environment() | {
        "FISHERY_DATABASE_URL": fishery,
        "API": f"{api.base_url}/v1",
        "KEY": key,
        "no_proxy": "127.0.0.1",
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }

    def run(*command):
        return subprocess.check_output(command, cwd=site.folder, env=environment, text=True, timeout=240)

    assert "2 of 2 series changed" in run("bash", "-ec", block("sh integrator"))
    execute(fishery, "INSERT INTO weir_counts VALUES ('Otter', '2026-07-06 19:00-08', 30000)")
    assert "to refresh otter" in run("salmoncast", "sync", "sync.toml")

    def dashboard():
        role = f"salmoncast_test_{uuid.uuid4().hex[:12]}"
        grants = block("sql grants").replace("dashboard", role)
        # The role is never committed, so it ends with the connection.
        as_role = "BEGIN", f"CREATE ROLE {role}", grants, f"SET ROLE {role}", block("sql dashboard")
        return [row for row in execute(site.database_url, *as_role) if row[2] == dt.date(2026, 7, 6)]

    ((name, year, _, point, lower, upper, *_),) = eventually(dashboard)
    assert (name, year) == ("Otter Creek", 2026) and lower < point < upper
    assert run(sys.executable, "-c", block("python poller")).endswith(f"otter 2026 {round(point)}\n")
    assert run(sys.executable, "-c", block("python poller")) == ""

    listed = {
        view: re.findall(r"`(\w+)`", columns)
        for view, columns in re.findall(r"^\| `(v_\w+)`(.*)", PAGE, re.M)
    }
    columns = """SELECT table_name, array_agg(column_name::text ORDER BY ordinal_position)
                 FROM information_schema.columns WHERE table_name ~ '^v_' GROUP BY 1"""
    assert listed == dict(execute(site.database_url, columns))
