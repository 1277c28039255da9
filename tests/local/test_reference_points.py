"""Reference points in Python, in the terminal and in the reports."""

import json

import docx
import pytest
from typer.testing import CliRunner

import salmoncast
from salmoncast.cli import app
from tests.forecasting.reference_points.stocks import simulated


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path, stock = tmp_path_factory.mktemp("stock") / "lake.csv", simulated()
    rows = zip(stock["spawners"], stock["true_recruits"], strict=True)
    path.write_text(
        "Brood year,Spawners,Recruits\n" + "".join(f"{s.year},{s.value:.0f},{r.value:.0f}\n" for s, r in rows)
    )
    return path


@pytest.fixture(scope="module")
def made(file):
    prior = {"median": 90_000, "log_sd": 1}
    return salmoncast.reference_points(
        file, goal=(40_000, 90_000), ar1=False, s_max_prior=prior, exclude_broods=[1980, 1981], species="coho"
    )


def test_the_command_gives_what_python_does(file, made):
    options = "--goal 40000-90000 --no-ar1 --s-max-prior 90000 1 --exclude-broods 1980,1981 --species coho"
    command = ["reference-points", str(file), *options.split()]
    assert json.loads(CliRunner().invoke(app, [*command, "--json"]).stdout) == made.model_dump(mode="json")
    assert CliRunner().invoke(app, command).stdout.splitlines()[:12] == made.summary().splitlines()[:12]


@pytest.mark.slow
def test_the_memo_has_every_part_in_either_format(made, tmp_path):
    made.save(tmp_path / "memo.docx")
    memo = docx.Document(tmp_path / "memo.docx")
    text = "\n".join(paragraph.text for paragraph in memo.paragraphs)
    for words in ("Yield and overfishing", "Residuals", "Priors", "Diagnostics", "by choice: 1980 and 1981"):
        assert words in text
    assert "lower goal of 40,000" in text and "with the bias correction" in text
    assert len(memo.inline_shapes) == 3 and b"Present goal" in made.plot("profiles").image("svg")


def test_the_tables_hold_the_points_and_the_profiles_agree_with_the_odds_at_the_goal(made):
    assert made.records()[0]["median"] == made.points.s_msy.median
    for odds in made.records("goal"):
        rows = [row for row in made.records("profiles") if row["share"] == odds["share"]]
        nearest = min(rows, key=lambda row: abs(row["spawners"] - odds["spawners"]))
        assert nearest["optimal_yield"] == pytest.approx(odds["optimal_yield"], abs=0.06)


def test_an_answer_that_the_data_cannot_support_says_so_before_its_number(file):
    result = salmoncast.reference_points(file, last_brood=1977, draws=400, levels=[])
    assert result.summary().startswith("These numbers cannot be relied on")
    assert not any("return years" in warning for warning in result.warnings)  # the fit needs none
    page = result._repr_html_()
    assert page.index("cannot be relied on") < page.index("largest sustained yield")


def test_a_mistyped_keyword_is_refused(file):
    with pytest.raises(salmoncast.SalmoncastError, match="bias_corection: Unknown field"):
        salmoncast.reference_points(file, bias_corection=False)
