import json

import pytest

from salmoncast.cli import main
from tests.support import EXAMPLES, shared_data

TAKU = str(EXAMPLES / "taku_returns.csv")


@pytest.fixture
def salmoncast(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["salmoncast", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


def test_a_forecast_prints_a_summary_or_the_result(salmoncast, tmp_path):
    arguments = "forecast", TAKU, "--model", "sibling_linear", "--ages", "1.3,1.4", "--thresholds", "19000"
    code, summary, _ = salmoncast(*arguments, "--goal", "19000,36000", "--report", tmp_path / "report.html")
    assert code == 0 and "is forecast at 24,000 fish" in summary and "chance of 19,000 or more" in summary
    assert "The escapement goal is 19,000 to 36,000" in (tmp_path / "report.html").read_text()
    assert json.loads(salmoncast(*arguments, "--json")[1])["point"] == pytest.approx(24_040, abs=1)


def test_a_hindcast_prints_the_ranking(salmoncast, tmp_path):
    models = "--model", "sibling_linear", "--model", '{"name": "naive", "years": 1}'
    code, table, _ = salmoncast(
        "hindcast",
        TAKU,
        *models,
        "--ages",
        "1.3,1.4",
        "--scheme",
        "jackknife",
        "--report",
        tmp_path / "r.html",
    )
    assert code == 0 and "naive(years=1)" in table
    assert "Calibration" in (tmp_path / "r.html").read_text()


def test_forecastrs_predictors_are_usable_at_once(salmoncast):
    file = shared_data("field-files", "Atnarko_Ch_Esc_to2020_3_6_ForecastR_RR.csv")
    model = {"name": "return_rate", "source": {"series": "Pred_Hat_Releases", "timing": "prelagged"}}
    result = json.loads(salmoncast("forecast", file, "--model", json.dumps(model), "--json")[1])
    assert (result["year"], len(result["ages"])) == (2021, 4)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["missing.csv"], "missing.csv cannot be read"),
        ([TAKU, "--model", "oracle"], "'sibling_bayes'"),
        ([TAKU, "--model", "{oops"], "not valid JSON"),
        ([TAKU, "--levels", "80"], "levels[0]"),
        ([TAKU, "--first-year", "2012"], "at least 5 years"),
        ([TAKU, "--report", TAKU], "the data file itself"),
    ],
)
def test_an_error_is_one_sentence_without_a_traceback(salmoncast, arguments, named):
    code, output, error = salmoncast("forecast", *arguments)
    assert (code, output) == (1, "")
    assert error.startswith("Error: ") and named in error


def test_stan_status_names_the_engine(salmoncast, monkeypatch):
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "embedded")
    assert salmoncast("stan", "status")[1].startswith("Engine: embedded (stanli")
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "jags")
    assert "SALMONCAST_STAN_ENGINE" in salmoncast("stan", "status")[2]
