"""Files and cells."""

import re
import uuid

from playwright.sync_api import expect

from tests.conftest import add_taku
from tests.support import id_of

DROP = """(zone, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def drop(user, name, text):
    user.main.locator(".drop").evaluate(DROP, [name, text])
    return user.card(name)


def rows_of(api, stock):
    rows = api.get(f"{stock}/series/returns").json()["observations"]
    return {(row["year"], row["age"]): row for row in rows}


def test_a_dropped_file_shows_each_value_that_it_would_change(user, demo):
    stock = add_taku(demo)
    before = rows_of(demo, stock)
    user.open(f"stocks/{id_of(stock)}/import")
    card = drop(user, "fix.csv", "Return year,Age,Returns\n2013,1.3,12345\n2014,1.3,20000\n")
    changed = card.get_by_role("table", name="Stored values that change").get_by_role("row").nth(1)
    expect(changed).to_have_text(
        re.compile(rf"returns, 2013, age 1.3\s*{before[2013, '1.3']['value']:,.0f}\s*12,345")
    )
    assert rows_of(demo, stock) == before

    user.unfold("Change how it is read")
    user.choose("Unit", "Hundreds")
    expect(changed).to_contain_text("1,234,500")
    user.press("Store it")
    expect(card).to_contain_text("Stored in A river")
    assert rows_of(demo, stock)[2014, "1.3"]["value"] == 2_000_000


def test_a_new_stock_cannot_take_the_id_of_another(user, demo):
    stock = add_taku(demo)
    before = demo.get(stock).json()
    user.open("import")
    drop(user, f"{id_of(stock)}.csv", "Return year,Returns\n2001,5\n2002,6\n")
    user.sees("This id belongs to A river")
    user.press("Store it")
    expect(user.field("Id")).to_have_accessible_description(re.compile("Another stock has this id"))
    assert demo.get(stock).json() == before


def test_a_file_that_fails_to_store_leaves_no_empty_stock(user, demo):
    name = f"river-{uuid.uuid4().hex[:8]}"
    user.open("import")
    card = drop(user, f"{name}.csv", "Return year,Returns\n2001,5\n2002,6\n")
    user.page.route(f"**/{name}/imports*", lambda route: route.abort())
    user.press("Store it")
    expect(card.get_by_role("alert")).to_contain_text("cannot be reached")
    assert demo.get(f"/v1/stocks/{name}").status_code == 404


def test_an_edit_keeps_its_standard_error_and_never_overwrites_anothers(user, demo):
    stock = add_taku(demo)
    row = rows_of(demo, stock)[2012, "1.3"]
    user.open(f"stocks/{id_of(stock)}/data")
    user.page.get_by_role("gridcell", name=f"{row['value']:,.0f}", exact=True).click()
    demo.patch(f"{stock}/series/returns", json={"observations": [row | {"value": 15_000}]}).raise_for_status()
    user.fill("Value", "16,000")
    user.press("Save")
    user.sees("Nothing was saved")
    user.sees("It is 15,000 now")
    assert rows_of(demo, stock)[2012, "1.3"]["value"] == 15_000

    user.press("Save")
    expect(user.page.get_by_role("gridcell", name="16,000")).to_be_focused()
    assert rows_of(demo, stock)[2012, "1.3"] == row | {"value": 16_000}


def test_a_brood_year_cell_is_stored_under_its_return_year(user, demo):
    stock = add_taku(demo)
    user.open(f"stocks/{id_of(stock)}/data?by=brood")
    brood = user.page.get_by_role("row", name=re.compile("^2009"))
    expect(brood).to_contain_text("≥")
    brood.get_by_role("gridcell", name="blank").first.click()
    user.fill("Value", "9000")
    user.press("Save")
    expect(brood).to_contain_text("9,000")
    assert rows_of(demo, stock)[2014, "1.3"]["value"] == 9000


def test_users_text_stays_text(user, demo):
    text = "<img src=x onerror=alert(1)> & `a`/b?c#d%"
    stock = add_taku(demo)
    demo.put(stock, json={"name": text, "region": text}).raise_for_status()
    demo.put(f"{stock}/targets", json={"targets": [{"name": text, "threshold": 1}]}).raise_for_status()
    user.open()
    user.fill("Search", id_of(stock))
    user.follow(text)
    user.tab("Forecast")
    user.press("Run the forecast")
    expect(user.card("Odds of reaching each target").get_by_role("rowheader")).to_have_text(text)
    user.follow(text)
    expect(user.card("Scorecard")).to_contain_text("Nothing has been issued")
    user.page.reload()
    expect(user.page.get_by_role("heading", level=1)).to_have_text(text)
    expect(user.main.locator("img")).to_have_count(0)
    demo.delete(stock).raise_for_status()
