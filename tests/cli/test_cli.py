import inspect
import json
import math
import re
import subprocess
import sys

import docx
import pytest

from salmoncast.build import VERSION
from salmoncast.cli import files, main
from salmoncast.tables import ReadOptions
from tests.reports.reading import write_csv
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
        ([TAKU, "--report", "memo.pdf"], ".html or .docx"),
        ([TAKU, "--report", "nowhere/memo.docx"], "no folder"),
        ([TAKU, "--thresholds", "9,000"], "can be read two ways"),
        ([TAKU, "--thresholds", "19,500"], "can be read two ways"),
        ([TAKU, "--thresholds", "19000,25,400"], "can be read two ways"),
        ([TAKU, "--goal", "19,500"], "can be read two ways"),
        ([TAKU, "--goal", "19,500-36,500"], "can be read two ways"),
        ([TAKU, "--covariate", "missing.csv"], "missing.csv cannot be read"),
        ([TAKU, "--timing", "brood_year"], "no covariate"),
    ],
)
def test_an_error_is_one_sentence_without_a_traceback(salmoncast, arguments, named):
    code, output, error = salmoncast("forecast", *arguments)
    assert (code, output) == (1, "")
    assert error.startswith("Error: ") and named in error


@pytest.mark.parametrize(
    ("given", "sizes"),
    [
        ("19000,25400", [19000, 25400]),
        ("100, 200", [100, 200]),
        ("250,500,1000", [250, 500, 1000]),
        ("5,20", [5, 20]),
    ],
)
def test_a_plain_list_of_thresholds_is_read(salmoncast, given, sizes):
    result = json.loads(salmoncast("forecast", TAKU, "--model", "naive", "--thresholds", given, "--json")[1])
    assert [one["threshold"] for one in result["probabilities"]] == sizes


def test_a_comparison_prints_each_forecast_and_writes_a_word_file(salmoncast, tmp_path):
    models = "--model", "sibling_linear", "--model", "spawner_recruit"
    code, text, _ = salmoncast("compare", TAKU, *models, "--ages", "1.3,1.4", "--report", tmp_path / "a.DOCX")
    assert code == 0 and re.search(r"sibling_linear +24,000", text) and "Left out: spawner_recruit." in text
    assert "models compared" in docx.Document(tmp_path / "a.DOCX").paragraphs[0].text


def test_a_covariate_file_is_used_once_it_has_a_timing(salmoncast, tmp_path):
    heat = {year: (year * 7 % 11) / 5 - 1 for year in range(2000, 2021)}
    returns = [(year + 1, round(1000 * math.exp(heat[year]))) for year in range(2000, 2020)]
    river = write_csv(tmp_path, "year,returns", returns)
    given = "forecast", river, "--covariate", write_csv(tmp_path, "year,value", heat.items(), "Sea temp.csv")
    assert re.search("'sea_temp' was read but not used.*--timing", salmoncast(*given)[1])
    result = json.loads(salmoncast(*given, "--model", "regression", "--timing", "return_year-1", "--json")[1])
    assert result["point"] == pytest.approx(1000 * math.exp(heat[2020]), rel=0.01)


def test_each_file_command_has_an_option_for_every_reading_hint():
    for command in (files.forecast, files.hindcast, files.compare):
        assert set(ReadOptions.model_fields) <= set(inspect.signature(command).parameters)


def test_the_version_is_shown_without_loading_the_models():
    code = "import sys; from salmoncast.cli import app; app(['--version'], standalone_mode=False); "
    code += "print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "salmoncast",
        VERSION,
        "False",
    ]


def test_stan_status_names_the_engine(salmoncast, monkeypatch):
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "embedded")
    assert salmoncast("stan", "status")[1].startswith("Engine: embedded (stanli")
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "jags")
    assert "SALMONCAST_STAN_ENGINE" in salmoncast("stan", "status")[2]
