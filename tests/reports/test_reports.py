import codecs
import csv
import io
import re
from html import unescape
from xml.etree import ElementTree

import openpyxl
import pytest

from salmoncast.examples.requests import FORECASTS, TAKU_2014
from tests.conftest import add_taku
from tests.reports.reading import number, word_lines
from tests.support import finished, id_of, refusal


def headings(html):
    return re.findall("<h2>([^<]*)", html)


def visible(html):
    return unescape(re.sub("<style.*?</style>|<[^>]+>", " ", html, flags=re.S))


def test_the_taku_report_opens_with_a_plain_sentence_and_needs_nothing_else(demo):
    html = demo.get("/v1/forecasts/taku-2014/report").text
    lead = re.search('class="lead">([^<]*)', html)[1]
    assert re.fullmatch(
        r"The 2014 run for Taku River Chinook is forecast at 24,\d00 fish of ages 1.3 and 1.4, .*",
        lead,
    )
    above = demo.get("/v1/forecasts/taku-2014").json()["result"]["probabilities"][2]["above"]
    assert f"Directed fishing: the chance of 33,900 or more is {above:.0%}" in html
    assert {
        "The odds of meeting the escapement goal",
        "The forecast by age",
        "Diagnostics",
        "Provenance",
    } <= set(headings(html))
    assert not re.search("https?://|<script|<link|<img", html)


@pytest.mark.parametrize(
    ("example", "heading"),
    [
        ("in_season", "The forecast through the season"),
        ("troll_index_with_its_table", "The forecast for each value of the indicator"),
        ("the_default_model", "Members and weights"),
    ],
)
def test_each_kind_of_forecast_shows_its_own_part_without_field_names(demo, example, heading):
    html = demo.get(f"/v1/forecasts/{finished(demo, FORECASTS[example])['id']}/report").text
    assert heading in headings(html)
    assert re.findall(r"\w+_\w+|[{}`@]", visible(html)) == []


def test_an_in_season_forecast_plots_its_count_against_earlier_seasons(demo):
    job = finished(demo, FORECASTS["in_season"])
    plot = demo.get(f"/v1/forecasts/{job['id']}/plots/timing.svg").text
    assert "Earlier seasons" in plot and f"{job['result']['year']} so far" in plot


def test_a_memo_says_its_job_and_whether_it_was_issued(demo):
    stock = add_taku(demo)
    job = finished(demo, {"stock": id_of(stock), "model": {"name": "naive"}})
    path = f"/v1/forecasts/{job['id']}/report"
    assert f"Job {job['id']} · Not issued" in demo.get(path).text
    demo.put(f"{stock}/issued/2014", json={"forecast": job["id"], "note": "To the panel"}).raise_for_status()
    reply = demo.get(path, params={"format": "docx"})
    assert "wordprocessingml" in reply.headers["content-type"]
    assert reply.headers["content-disposition"].endswith('.docx"')
    assert re.search(r"Issued on \w+ \d+, \d{4}: To the panel", word_lines(reply.content)[1])


def test_a_total_stands_beside_the_sum_of_its_table_under_its_regions_name(demo):
    result = demo.get("/v1/regional-forecasts/simulated-total?wait=60").json()["result"]
    lines = word_lines(demo.get("/v1/regional-forecasts/simulated-total/report?format=docx").content)
    added = sum(stock["point"] for stock in result["stocks"])
    assert lines[0].startswith("Simulated Bay: ")
    for row, size in (("Sum of the stocks' forecasts", added), ("Forecast of the total", result["point"])):
        assert number(lines[lines.index(row) + 1]) == pytest.approx(size, rel=0.005)
    assert any(f"{result['point'] / added - 1:.0%} above that sum. A stock can" in line for line in lines)


def test_a_batch_has_one_table_of_all_its_stocks(demo):
    stock = add_taku(demo)
    demo.put(stock, json={"name": "Rivière Éternité"})
    request = {"stocks": [id_of(stock), "sandbox", "nowhere"], "model": {"name": "naive"}}
    batch = demo.post("/v1/batches?wait=60", json=request).json()
    path, points = f"/v1/batches/{batch['id']}", [one["point"] for one in batch["forecasts"]]
    content = demo.get(f"{path}/export").content
    assert content.startswith(codecs.BOM_UTF8)
    *made, refused = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert [float(row["point"]) for row in made] == points and "Rivière Éternité" in {
        row["name"] for row in made
    }
    assert (refused["stock"], refused["status"], refused["point"]) == ("nowhere", "refused", "")
    heading, *rows = openpyxl.load_workbook(
        io.BytesIO(demo.get(f"{path}/export?format=xlsx").content)
    ).active.values
    assert [row[heading.index("point")] for row in rows] == pytest.approx([*points, None])
    page = visible(demo.get(f"{path}/report").text)
    assert "for 2 of the 3 stocks" in page and refused["error"] in page


def test_a_comparison_has_a_report_and_tables(demo):
    job = finished(
        demo, {"stock": "taku", "models": [{"name": "naive"}, {"name": "ensemble"}]}, "comparisons"
    )
    path = f"/v1/comparisons/{job['id']}"
    rows = list(csv.DictReader(io.StringIO(demo.get(f"{path}/export").text)))
    assert [float(row["point"]) for row in rows] == [
        one["forecast"]["point"] for one in job["result"]["models"]
    ]
    assert "Each model's forecast for 2014" in visible(demo.get(f"{path}/report").text)


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("forecasts/taku-2014/export", "stock,year,quantity,name,threshold,value"),
        ("forecasts/taku-2014/export?table=parts", "stock,year,part,point,median,lower_50,upper_50"),
        (
            "hindcasts/taku-jackknife/export",
            "stock,model,window,year,point,median,observed,percentile,lower_80",
        ),
        ("hindcasts/taku-jackknife/export?table=scores", "stock,model,window,rank,part,n,mpe,mape"),
    ],
)
def test_released_columns_keep_their_places(demo, table, columns):
    assert demo.get(f"/v1/{table}").text.startswith(columns)


def test_every_plot_is_served_alone(demo):
    plots = demo.get("/v1/hindcasts/taku-jackknife/plots").json()["items"]
    assert [plot["name"] for plot in plots] == ["ranking", "forecasts", "errors", "calibration"]
    for plot in plots:
        assert ElementTree.fromstring(demo.get(plot["svg"]).content).tag.endswith("svg")
        assert demo.get(plot["png"]).content.startswith(b"\x89PNG")
    assert "ranking" in refusal(demo.get("/v1/hindcasts/taku-jackknife/plots/ages.svg"), 404)


def test_users_text_stays_text(demo):
    stock, nasty = add_taku(demo), "=1+1 <script>$\\frac$"
    demo.put(stock, json={"name": nasty})
    demo.put(f"{stock}/targets", json={"targets": [{"name": nasty, "threshold": 20_000}]})
    job = finished(demo, TAKU_2014 | {"stock": id_of(stock), "model": {"name": "sibling_linear"}})
    path = f"/v1/forecasts/{job['id']}"
    html = demo.get(f"{path}/report").text
    assert "<script" not in html and html.count("&lt;script&gt;$\\frac$") == 5
    first = next(csv.DictReader(io.StringIO(demo.get(f"{path}/export").text)))
    assert (first["stock"], float(first["value"])) == (f"'{nasty}", job["result"]["point"])
    cell = openpyxl.load_workbook(io.BytesIO(demo.get(f"{path}/export?format=xlsx").content))["forecast"][
        "A2"
    ]
    assert (cell.value, cell.data_type) == (nasty, "s")


def test_reports_of_several_stocks_count_those_issued_and_those_not_named(api):
    stocks = [id_of(add_taku(api)) for _ in range(3)]
    request = {"stocks": stocks, "model": {"name": "naive"}}
    batch = api.post("/v1/batches?wait=120", json=request).json()
    first = batch["forecasts"][0]
    api.put(f"/v1/stocks/{first['stock']}/issued/2014", json={"forecast": first["id"]}).raise_for_status()
    assert "1 forecast issued" in api.get(f"/v1/batches/{batch['id']}/report").text
    total = finished(api, request, "regional-forecasts")
    assert "A river and 2 other stocks" in api.get(f"/v1/regional-forecasts/{total['id']}/report").text
