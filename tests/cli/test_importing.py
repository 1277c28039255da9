import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import salmoncast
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


def test_a_refused_file_leaves_a_draft_that_is_finished_used_and_remembered(salmoncast_import, tmp_path):
    data, mapping = tmp_path / "vole.csv", tmp_path / "vole.json"
    data.write_text("Year,1.2\n2010,5\n")
    assert f"A draft is in {mapping}" in salmoncast_import(str(data), "--write-mapping", str(mapping)).output
    mapping.write_text(mapping.read_text().replace('"year"', '"brood_year"'))
    assert "The mapping is saved" in salmoncast_import(str(data), "--mapping", str(mapping)).stdout
    data.write_text("Year,1.2\n2010,5\n2011,6\n")
    (stock,) = json.loads(salmoncast_import(str(data), "--json").stdout)["stocks"]
    assert [(row["year"], row["value"]) for row in stock["additions"]] == [(2015, 6)]


def test_forecast_names_the_columns_that_might_count_fish_and_takes_a_mapping(tmp_path):
    data, mapping = tmp_path / "vole.csv", tmp_path / "vole.json"
    data.write_text("Year,Weir\n" + "".join(f"{2000 + i},{500 + i % 2}\n" for i in range(10)))
    with pytest.raises(salmoncast.SalmoncastError, match=r"column B \(Weir\) counts the fish"):
        salmoncast.forecast(data, write_mapping=mapping)
    mapping.write_text(
        mapping.read_text().replace('"value", "series": "weir"', '"returns", "unit": "thousands"')
    )
    run = CliRunner().invoke(
        app, ["forecast", str(data), "--mapping", str(mapping), "--model", "naive", "--json"]
    )
    assert 500_000 <= json.loads(run.stdout)["point"] <= 501_000
