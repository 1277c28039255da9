"""A harvest rule in Python, in the terminal and in the reports."""

import json

import pytest
from pytest import approx
from typer.testing import CliRunner

import salmoncast
from salmoncast.cli import app
from tests.domain.fishery.test_rule import TIERS
from tests.support import EXAMPLES

TAKU = EXAMPLES / "taku_returns.csv"
LARGE = ["1.3", "1.4"]


@pytest.fixture(scope="module")
def made():
    return salmoncast.forecast(
        TAKU,
        model="sibling_linear",
        rule=TIERS,
        goal=19_000,
        goal_ages=LARGE,
        rule_at=[60_000],
        loss_rate=0.1,
    )


def test_the_command_takes_a_stocks_saved_targets_and_its_options_win(made, tmp_path):
    saved = {"rule": TIERS, "escapement_goal": {"lower": 19_000}, "ages": LARGE, "loss_rate": 0.5}
    (tmp_path / "targets.json").write_text(json.dumps(saved))
    command = ["forecast", str(TAKU), "--model", "sibling_linear", "--rule", str(tmp_path / "targets.json")]
    printed = CliRunner().invoke(app, [*command, "--rule-at", "60000", "--loss-rate", "0.1", "--json"])
    assert json.loads(printed.stdout)["rule"] == made.rule.model_dump(mode="json")


def test_the_summary_first_page_and_tables_give_the_catch_with_what_it_assumes(made):
    for text in (" ".join(made.summary().split()), made._repr_html_()):
        assert f"of ages 1.3 and 1.4, the harvest rule is in the tier “{made.rule.at_point.tier}”" in text
        assert f"fewer than 19,000 spawners is {made.rule.risk:.0%}" in text
        assert "90% of the fish that are not caught" in text
    assert "36,000" in made.summary()
    assert made.records("rule")[0]["catch"] == made.rule.at_point.catch
    assert sum(row["probability"] for row in made.records("rule_tiers")) == approx(1)


def test_the_goals_odds_allow_for_the_same_losses_as_the_rules_risk(made):
    assert made.records("goal")[0]["risk"] == approx(made.rule.risk_without_catch)


def test_the_memo_draws_the_rule_and_keeps_a_tiers_name_as_text(tmp_path):
    tiers = [{"name": "<b>$all$</b>", "from": 0, "catch": 0}]
    salmoncast.forecast(TAKU, model="naive", rule=tiers).save(tmp_path / "memo.html")
    page = (tmp_path / "memo.html").read_text()
    assert "The harvest rule over the forecast" in page and "no escapement goal" in page
    assert "&lt;b&gt;$all$" in page and "<b>" not in page


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("nowhere.json", "cannot be read"),
        ("[{", "not valid JSON"),
        (TIERS[0], "list of tiers"),
        (7, "rule: "),
    ],
)
def test_a_rule_that_cannot_be_read_is_refused(rule, words):
    with pytest.raises(salmoncast.SalmoncastError, match=words):
        salmoncast.forecast(TAKU, rule=rule)
