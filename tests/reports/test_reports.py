import csv
import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest

from salmoncast.examples.requests import FORECASTS, TAKU_2014
from tests.conftest import add_taku
from tests.support import finished, id_of, refusal


def headings(html):
    return re.findall("<h2>([^<]*)", html)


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
def test_each_kind_of_forecast_shows_its_own_part(demo, example, heading):
    assert heading in headings(
        demo.get(f"/v1/forecasts/{finished(demo, FORECASTS[example])['id']}/report").text
    )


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
