import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from salmoncast.cli import app

HARD_FILES = Path(__file__).parents[1] / "tables" / "hard_files"


@pytest.fixture
def salmoncast_import(tmp_path):
    settings = {"SALMONCAST_DATABASE_URL": f"sqlite:///{tmp_path / 'salmoncast.db'}"}

    def run(*arguments):
        named = [str(HARD_FILES / one) if (HARD_FILES / one).is_file() else one for one in arguments]
        return CliRunner().invoke(app, ["import", *named], env=settings)

    return run


def test_several_files_are_stored_together_or_not_at_all(salmoncast_import):
    files = "stocks_under_other_heading.csv", "escapement_and_catch.csv"
    refused = salmoncast_import(*files, "steelhead_salt_ages.csv")
    assert refused.exit_code == 1
    assert "steelhead_salt_ages.csv" in refused.output and "--freshwater-age" in refused.output
    stocks = json.loads(salmoncast_import(*files, "--json").stdout)["stocks"]
    assert [(one["id"], one["created"]) for one in stocks] == [
        ("upper-vole", True),
        ("lower-vole", True),
        ("escapement_and_catch", True),
    ]
    assert "Stock upper-vole, revision 1" in salmoncast_import(*files).stdout


def test_an_index_needs_to_be_told_where_to_go(salmoncast_import):
    assert "--covariate NAME" in salmoncast_import("pdo.dat").output
    assert "nothing was stored" in salmoncast_import("pdo.dat", "--covariate", "PDO", "--dry-run").stdout
    reply = json.loads(salmoncast_import("pdo.dat", "--covariate", "pdo", "--json").stdout)
    assert (reply["revision"], reply["changes"][0]["added"]) == (1, 16 * 12 - 3)
    assert "Stock Vole (new)" in salmoncast_import("pdo.dat", "--stock", "Vole", "--series", "pdo").stdout
