import html
import io
import re
import shutil
import subprocess

import docx
import numpy as np
import pytest
from matplotlib.figure import Figure

import salmoncast
from salmoncast.domain.results.result import AdjustmentResult
from salmoncast.reports.outline import Heading, Table
from tests.models.inseason import weir
from tests.reports.reading import number, outline_of, text_of, word_lines, write_csv
from tests.support import EXAMPLES, read_rows, unavailable

TAKU = EXAMPLES / "taku_returns.csv"
LARGE = ["1.3", "1.4"]
COUNTS = [900, 1400, 1100, 700, 1600, 1250, 800, 1500, 1000, 1300, 950, 1200]


@pytest.fixture(scope="module")
def taku():
    return salmoncast.forecast(
        TAKU, model="sibling_power", ages=LARGE, goal=(19_000, 36_000), targets={"Directed fishing": 33_900}
    )


@pytest.fixture(scope="module")
def memo(taku, tmp_path_factory):
    path = tmp_path_factory.mktemp("memo") / "memo.docx"
    taku.save(path)
    return path


@pytest.fixture
def river(tmp_path):
    return write_csv(tmp_path, "year,returns", enumerate(COUNTS, 2010))


def test_the_key_figures_are_the_quantiles_the_mean_and_last_year(taku, memo):
    headings, figures = ([cell.text for cell in row.cells] for row in docx.Document(memo).tables[0].rows)
    shown = dict(zip(headings, map(number, figures), strict=True))
    quantiles = {f"p{100 * q.p:g}": q.value for q in taku.quantiles}
    for name in ("p10", "p25", "p50", "p75", "p90"):
        assert shown[name] == pytest.approx(quantiles[name], abs=50)
    large = [(int(row["year"]), float(row["returns"])) for row in read_rows(TAKU) if row["age"] in LARGE]
    assert shown["Ten-year mean"] == pytest.approx(sum(n for year, n in large if year >= 2004) / 10, abs=50)
    assert shown["Last year (2013)"] == sum(n for year, n in large if year == 2013)


def test_the_word_file_has_real_headings_pictures_and_page_numbers(memo):
    document = docx.Document(memo)
    headings = [one.text for one in document.paragraphs if one.style.name == "Heading 1"]
    assert headings[:5] == [
        "The odds on each goal",
        "Warnings",
        "The forecast by age",
        "Method",
        "Past accuracy",
    ]
    assert len(document.inline_shapes) == 5
    assert ">PAGE<" in document.sections[0].footer._element.xml


def test_word_and_html_say_the_same(taku, memo):
    page = taku._report().html().partition("<article")[2]
    texts = re.findall(r">([^<]+)<", re.sub("<svg.*?</svg>", "", page, flags=re.S))
    assert word_lines(memo.read_bytes()) == [html.unescape(text) for text in texts if text.strip()]


def page_one(memo, folder):
    if not (shutil.which("soffice") and shutil.which("pdftotext")):
        unavailable("needs LibreOffice and pdftotext")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, memo]
    subprocess.run(convert, check=True, capture_output=True, timeout=120)
    return subprocess.check_output(["pdftotext", "-l", "1", folder / f"{memo.stem}.pdf", "-"], text=True)


def test_no_number_of_a_large_run_is_broken_over_two_lines(tmp_path):
    file = tmp_path / "large.csv"
    file.write_text("year,returns\n" + "".join(f"{2000 + i},{40_000 * n}\n" for i, n in enumerate(COUNTS)))
    salmoncast.forecast(file).save(tmp_path / "large.docx")
    cells = [cell.text for cell in docx.Document(tmp_path / "large.docx").tables[0].rows[1].cells]
    assert {len(cell) for cell in cells} == {len("40,000,000")}
    assert set(cells) <= set(page_one(tmp_path / "large.docx", tmp_path).split())


def test_page_one_holds_what_an_agency_publishes(memo, tmp_path):
    first = page_one(memo, tmp_path)
    for part in ("p10", "Ten-year", "Directed fishing", "Share", "Past years and the forecast", "Page 1 of"):
        assert part in first


def test_every_sentence_on_a_goal_says_before_or_after_fishing(taku):
    lines = [line for line in text_of(outline_of(taku)).splitlines() if re.search("19,000|33,900", line)]
    said = [line for line in lines if " | " not in line]
    assert len(said) == 3 and all(re.search("(before|after) fishing", line) for line in said)


def test_past_accuracy_is_that_of_a_hindcast_of_the_same_years(taku):
    table = next(b for b in outline_of(taku).blocks if isinstance(b, Table) and "Error" in b.headings)
    years = [int(row[0]) for row in table.rows]
    past = salmoncast.hindcast(TAKU, models=["sibling_power"], ages=LARGE, years=years).models[0]
    assert [number(row[1]) for row in table.rows] == pytest.approx([y.point for y in past.years], rel=0.005)
    assert f"missed the run by {past.scores.mape:.0f}% on average" in text_of(outline_of(taku))


def test_a_goal_of_some_ages_is_answered_on_those_ages(taku):
    whole = salmoncast.forecast(
        TAKU,
        model="sibling_power",
        goal=(19_000, 36_000),
        goal_ages=LARGE,
        targets={"Directed fishing": 33_900},
    )
    assert whole.point > 1.2 * taku.point
    assert whole.records("harvest_risk") == taku.records("harvest_risk")
    assert whole.records("goal")[0]["meets_goal"] == taku.records("goal")[0]["meets_goal"]
    above = taku.probabilities[0].above
    assert f"is {above:.0%}, and of less {1 - above:.0%}, for ages 1.3 and 1.4" in text_of(outline_of(whole))


def test_a_goal_of_ages_that_the_data_lacks_gets_no_odds(river):
    result = salmoncast.forecast(river, goal=1000, goal_ages=LARGE)
    assert "cannot give the odds of that goal" in result.summary() and "goal" not in result.tables()


def test_an_escapement_is_never_called_a_run_and_has_no_catch_taken_from_it(river):
    result = salmoncast.forecast(river, measure="escapement", goal=1000, thresholds=[1000])
    page = result._report().html()
    assert not re.search(r"\b(runs?|catch)\b", page, re.I) and "Escapement (fish)" in page
    assert f"escapement after fishing reaches 1,000 is {result.probabilities[0].above:.0%}" in page


def test_a_harvest_says_nothing_of_an_escapement_goal(river):
    result = salmoncast.forecast(river, measure="harvest", goal=1000)
    assert "The 2022 harvest" in result.summary() and "cannot give the odds" in result.summary()


def test_a_tiny_stock_has_no_fractions_of_a_fish(tmp_path):
    result = salmoncast.forecast(
        write_csv(tmp_path, "year,returns", enumerate([n // 200 for n in COUNTS], 2010))
    )
    before_the_version = text_of(outline_of(result)).partition("Provenance\n")[0]
    assert not re.search(r"\d\.\d", before_the_version + result.summary())


def test_a_mean_of_fewer_years_and_a_missing_last_year_are_called_so(tmp_path):
    gaps = write_csv(tmp_path, "year,returns", enumerate(COUNTS[:7], 2010))
    table = next(b for b in outline_of(salmoncast.forecast(gaps, year=2018)).blocks if isinstance(b, Table))
    assert dict(zip(table.headings[-2:], table.rows[0][-2:], strict=True)) == {
        "7-year mean": "1,110",
        "Latest (2016)": "800",
    }


@pytest.mark.parametrize("verb", ["forecast", "hindcast", "compare"])
def test_a_slip_is_named_in_the_summary_the_memo_and_the_tables(tmp_path, verb):
    slip = write_csv(tmp_path, "year,returns", enumerate([*COUNTS[:8], 100_000, *COUNTS[9:]], 2010))
    result = getattr(salmoncast, verb)(slip, **({} if verb == "forecast" else {"models": ["naive"]}))
    assert re.search("Data check: .*2018.*100,000", result.summary())
    assert re.search("Data checks\n.*2018.*100,000", text_of(outline_of(result)))
    assert [row["year"] for row in result.records("checks")] == [2018]
    in_a_command = result.summary({"exclude_years": "--exclude-years"})
    assert re.search("Data check: .*2018.*See --exclude-years", in_a_command)
    assert "confirmed" not in in_a_command + text_of(outline_of(result))


def test_every_one_of_many_warnings_is_in_the_memo(river):
    result = salmoncast.forecast(river)
    result.warnings[:] = [f"Caution {n}." for n in range(9)]
    text = text_of(outline_of(result))
    assert (
        text.index("Caution 4.")
        < text.index("\nMethod\n")
        < text.index("Caution 5.")
        < text.index("Caution 8.")
    )


def test_an_adjustment_is_told_beside_its_members():
    result = salmoncast.forecast(TAKU)
    result.adjustments[:] = [
        AdjustmentResult(age="1.3", average=20_000, point=15_000, reason="jacks were few")
    ]
    blocks = outline_of(result).blocks
    table = next(
        i for i, b in enumerate(blocks) if isinstance(b, Table) and "members of the forecast" in b.caption
    )
    assert blocks[table + 1].text == (
        "Age 1.3: the members average 20,000 fish. The forecast is lowered to 15,000 because jacks were few."
    )


def test_the_defaults_members_are_one_table_of_the_ages_that_matter():
    result = salmoncast.forecast(TAKU)
    (table,) = [one for one in outline_of(result).blocks if "members of" in getattr(one, "caption", "")]
    assert table.headings == ["Member", "Age 1.2", "Age 1.3", "Age 1.4"]
    heaviest = max((one for one in result.members if one.age == "1.3"), key=lambda one: one.weight)
    size, weight = next(row for row in table.rows if row[0].lower() == heaviest.name)[2].split()
    assert (number(size), weight) == (pytest.approx(heaviest.point, rel=0.005), f"({heaviest.weight:.0%})")
    assert "1.5" in {row["age"] for row in result.records("members")}


def test_a_point_far_from_the_median_is_explained(tmp_path, taku):
    jumpy = write_csv(tmp_path, "year,returns", enumerate([100, 130, 90, 2000, 80, 120, 60] * 3, 2000))
    result = salmoncast.forecast(jumpy, model={"name": "naive", "years": 7})
    assert result.point > 1.2 * result.median
    assert "The forecast is a mean, which" in text_of(outline_of(result))
    assert "even odds of passing" not in text_of(outline_of(salmoncast.forecast(TAKU)))


def test_a_blend_shows_both_forecasts_and_the_weight(river):
    alone = salmoncast.forecast(river)
    result = salmoncast.forecast(
        river, covariates={"ours": {2020: 990, 2021: 1150, 2022: 2500}}, blend="ours"
    )
    for text in (text_of(outline_of(result)), " ".join(result.summary().split())):
        own, weight = re.search(
            r"own ([\d,]+) fish.*2,500 from “ours”, with a weight of (\d+%)", text
        ).groups()
        assert number(own) == pytest.approx(alone.point, rel=0.005)
        assert weight == f"{result.blend.other_weight:.0%}"


def test_a_hindcast_says_how_many_years_its_percent_scores_cover(tmp_path):
    collapse = write_csv(tmp_path, "year,returns", enumerate([*COUNTS, 0, 900], 2010))
    result = salmoncast.hindcast(collapse, models=["ensemble"], years=range(2019, 2024))
    for text in (result.summary(), text_of(outline_of(result))):
        assert "Percent errors cover 4 of the 5 years" in text


@pytest.mark.parametrize(("goal", "chance"), [(10_000, 1), (35_000, 0.9)], ids=["met", "not yet met"])
def test_the_largest_catch_lies_on_the_curve(goal, chance):
    fish = weir.passage()
    count, catch = (weir.until(daily, weir.day(7, 5)) for daily in weir.fished(fish, 0.3, 0))
    result = salmoncast.forecast(
        {year: run for year, run in weir.runs_of(fish).items() if year < weir.YEAR},
        series="returns",
        covariates={"weir": count, "landed": catch},
        model={"name": "inseason", "series": "weir", "catch": "landed", "prior": {"name": "naive"}},
        goal=goal,
    )
    result.plot("harvest-risk").draw(figure := Figure())
    curve, dot = figure.axes[0].lines
    (x,), (y,) = dot.get_data()
    assert y == pytest.approx(np.interp(x, *curve.get_data())) and y == pytest.approx(chance, abs=0.01)


def test_a_comparison_leads_with_its_plot_and_says_who_was_left_out():
    result = salmoncast.compare(
        TAKU, models=["sibling_linear", "sibling_power", "spawner_recruit"], goal=19_000
    )
    outline = outline_of(result)
    assert outline.blocks[1].name == "forecasts" and not isinstance(outline.blocks[0], Heading)
    text = text_of(outline)
    assert "too close to tell apart" in text and re.search(r"Spawner-recruit curve \| .*spawners", text)
    assert f"Linear sibling regression | {_odds(result, 'sibling_linear'):.0%}" in text


def _odds(comparison, label):
    return next(one for one in comparison.models if one.label == label).forecast.probabilities[0].above


def test_a_name_that_xml_forbids_still_makes_a_word_file(river):
    result = salmoncast.forecast(river, model="naive", name="Rivière \ufffe<b>")
    title = docx.Document(io.BytesIO(result._report().docx())).paragraphs[0].text
    assert title == "Rivière <b>: 2022 run forecast"
