"""The grid of a series: typing along a row, pasting, rounding and months."""

import re

import pytest
from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.support import id_of
from tests.web.test_data import rows_of

AGES = ["1.2", "1.3", "1.4", "1.5"]
PASTE = """(text) => {
    const event = new Event("paste", {bubbles: true, cancelable: true});
    event.clipboardData = {getData: () => text};
    document.activeElement.dispatchEvent(event);
}"""


def cell(user, year, column):
    return user.page.get_by_role("row", name=re.compile(f"^{year}")).get_by_role("gridcell").nth(column)


def changed(api, stock, before):
    return {key: row["value"] for key, row in rows_of(api, stock).items() if row != before.get(key)}


@pytest.fixture
def taku(user, demo):
    stock = add_taku(demo)
    user.open(f"stocks/{id_of(stock)}/data")
    return stock, rows_of(demo, stock)


@pytest.mark.parametrize("reread", [True, False], ids=["slowly", "before the series is read again"])
def test_typing_along_the_empty_row_fills_that_year(user, demo, taku, reread):
    cell(user, 2014, 0).focus()
    if not reread:
        user.page.route("**/series/returns", lambda to: to.request.method == "GET" or to.continue_())
    for number in range(len(AGES)):
        if number % 2:
            user.page.keyboard.press("Enter")
        user.page.keyboard.type("7")
        expect(user.field("Value")).to_be_focused()
        user.page.keyboard.type(f"00{number}\n")
        expect(user.page.get_by_role("dialog")).to_have_count(0)
        if reread:
            expect(cell(user, 2014, number)).to_contain_text(f"7,00{number}")
        user.page.keyboard.press("ArrowRight")
    assert changed(demo, *taku) == {(2014, age): 7000 + number for number, age in enumerate(AGES)}


@pytest.mark.parametrize(
    ("text", "way", "expected"),
    [
        ("9,100\t\t300\r\n", None, {(2013, "1.3"): 9100, (2013, "1.5"): 300}),
        (
            "1\t2\n3\t4\n",
            "later ones",
            {(2013, "1.3"): 1, (2013, "1.4"): 2, (2014, "1.3"): 3, (2014, "1.4"): 4},
        ),
        ("1\n3", "earlier ones", {(2013, "1.3"): 1, (2012, "1.3"): 3}),
        ("2015\t5\n2016\t6", "holds the return years", {(2015, "1.3"): 5, (2016, "1.3"): 6}),
        ("Year\t1.4\tAge 1.2\tTotal\n2014\t5\t6\t11", None, {(2014, "1.4"): 5, (2014, "1.2"): 6}),
        ("2015\t5", "all values", {(2013, "1.3"): 2015, (2013, "1.4"): 5}),
    ],
)
def test_a_block_is_pasted_as_one_revision(user, demo, taku, text, way, expected):
    stock, before = taku
    revision = demo.get(stock).json()["revision"]
    cell(user, 2013, 1).focus()
    user.page.evaluate(PASTE, text)
    if way:
        expect(user.page.get_by_role("button", name="Save as one revision")).to_be_disabled()
        user.page.get_by_role("radio", name=way).check()
    expect(user.page.get_by_role("table", name="Pasted values").get_by_role("rowheader")).to_have_count(
        len(expected)
    )
    user.press("Save as one revision")
    expect(cell(user, 2013, 1)).to_be_focused()
    assert changed(demo, stock, before) == expected
    assert demo.get(stock).json()["revision"] == revision + 1


def test_a_block_that_does_not_fit_is_refused_also_from_an_open_cell(user, taku):
    for text, reason in {
        "Brood year\t1.2\n2009\t5": "the table by return year",
        "1\t2\t3\t4\t10": "too wide",
        "12\tn/a": "“n/a”, in row 1 under Age 1.3",
    }.items():
        cell(user, 2014, 0).click()
        expect(user.field("Value")).to_be_focused()
        user.page.evaluate(PASTE, text)
        expect(user.page.get_by_role("alert")).to_contain_text(reason)
        expect(user.page.get_by_role("button", name="Save as one revision")).to_be_disabled()
        user.press("Cancel")


def test_two_cells_pasted_into_one_field_are_not_read_as_one_number(user):
    user.open("stocks/taku/forecast")
    user.field("Year to forecast").focus()
    user.page.evaluate(PASTE, "2\n014\n")
    user.press("Run the forecast")
    expect(user.field("Year to forecast")).to_have_accessible_description(re.compile("Write a number"))


def test_a_wide_table_is_rounded_and_shows_its_main_age_and_total(user, demo):
    stock, long = add_taku(demo), 11_310.482736279812
    ages = [f"{fresh}.{ocean}" for fresh in range(4) for ocean in range(1, 6)]
    rows = [{"year": 2020, "age": age, "value": 100 * long if age == "3.4" else long} for age in ages]
    demo.put(f"{stock}/series/returns", json={"observations": rows}).raise_for_status()
    user.open(f"stocks/{id_of(stock)}/data")
    user.page.get_by_role("grid").scroll_into_view_if_needed()
    for text in ("1,131,048", "1,345,947"):
        expect(user.page.get_by_role("gridcell", name=text, exact=True)).to_be_in_viewport(ratio=0.95)
    user.sees("more columns to the left")

    cell(user, 2020, 0).click()
    user.fill("Standard error", "5")
    user.press("Save")
    expect(cell(user, 2020, 0)).to_be_focused()
    assert rows_of(demo, stock)[2020, "0.1"]["value"] == long


def test_a_monthly_index_is_shown_whole_by_year_and_month(user, demo):
    stock = add_taku(demo)
    rows = [
        {"date": f"{year}-{month:02}-15", "value": month / 8}
        for year in (2001, 2002)
        for month in range(1, 12)
    ]
    demo.put(f"{stock}/series/pdo", json={"observations": rows}).raise_for_status()
    user.open(f"stocks/{id_of(stock)}/data?series=pdo")
    expect(user.page.get_by_role("img", name="by month")).to_be_visible()
    expect(cell(user, 2001, 2)).to_have_text("0.375")
    cell(user, 2002, 11).click()
    user.sees("pdo, Dec 2002")
    user.fill("Value", "-1.5")
    user.press("Save")
    expect(cell(user, 2002, 11)).to_have_text("-1.5")
    assert demo.get(f"{stock}/series/pdo").json()["observations"][-1]["date"] == "2002-12-15"
