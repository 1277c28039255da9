"""A file's sheet, its mapping and its preview, in the workbench."""

import os
import re
import uuid

import pytest
from playwright.sync_api import expect

from tests.tables.reading import xlsx
from tests.web.test_data import DROP, drop

WEIR = "Year,Count,SST\n2010,500,9.5\n2011,600,9.1\n"


@pytest.fixture
def creek(demo):
    name = f"creek-{uuid.uuid4().hex[:8]}"
    demo.put(f"/v1/stocks/{name}", json={"name": name}).raise_for_status()
    return name


def values(api, stock, series):
    return [row["value"] for row in api.get(f"/v1/stocks/{stock}/series/{series}").json()["observations"]]


def added(card):
    return card.get_by_role("table", name="Values to be added")


def test_a_corrected_column_is_remembered_and_an_import_can_be_undone(user, demo, creek):
    user.open(f"stocks/{creek}/import")
    card = drop(user, "weir.csv", WEIR)
    user.choose("Role of column B, Count", "Spawners")
    expect(added(card)).to_contain_text("spawners")
    user.press("Store it")
    expect(user.card("Remembered layouts")).to_contain_text("Year, Count, SST")

    later = drop(user, "next.csv", WEIR + "2012,700,9\n")
    expect(later).to_contain_text("remembered from an earlier file")
    expect(added(later).get_by_role("row")).to_have_text([re.compile("spawners"), re.compile(r"2012\s*700")])
    demo.patch(f"/v1/stocks/{creek}/series/spawners", json={"observations": [{"year": 2010, "value": 555}]})
    user.press("Store it")
    expect(later).to_contain_text("changed since this preview")
    expect(later).to_contain_text("where 555 becomes 500")
    user.press("Store it")
    user.press("Undo this import", later)
    expect(later).to_contain_text("The data is back")
    assert values(demo, creek, "spawners") == [555, 600]


def test_a_refused_workbook_dropped_on_the_front_page_is_mapped_by_hand(user, demo, tmp_path):
    name = f"vole-{uuid.uuid4().hex[:8]}"
    user.open()
    user.main.locator("h1", has_text="Stocks").evaluate(DROP, ["empty.csv", "a,b\nc,d\n"])
    expect(user.card("empty.csv").get_by_role("table", name="The sheet")).to_contain_text("c")
    user.press("Leave out empty.csv")

    path = tmp_path / f"{name}.xlsx"
    path.write_bytes(xlsx(Notes=[["Read me"]], Ages=[["by", "J. Doe"], ["k", "n"], [4, 10], [5, 20]]))
    user.add_files(path)
    user.sees("No table was found")
    user.choose("Sheet", "Ages")
    user.choose("Header row", "2: k, n")
    user.choose("Role of column A, k", "Age")
    user.choose("Role of column B, n", "Returns")
    user.fill("Year of all rows", "2025")
    expect(added(user.main)).to_contain_text("returns age 5")
    assert not user.serious_faults()
    user.press("Store it")
    user.sees("Stored in")
    assert values(demo, name, "returns") == [10, 20]
    user.press("Undo this import")
    user.sees("It holds no data again")
    assert demo.get(f"/v1/stocks/{name}/series").json()["items"] == []


def test_a_file_that_was_saved_again_is_asked_for_again(user, demo, creek, tmp_path):
    path = tmp_path / "runs.csv"
    path.write_text("Year,Run\n2010,5\n")
    os.utime(path, (1e9, 1e9))  # a browser notices a new save by its time, to the second
    user.open(f"stocks/{creek}/import")
    user.add_files(path)
    expect(added(user.main)).to_be_visible()
    path.write_text("Year,Run\n2010,5\n2011,66\n")
    user.press("Store it")
    user.sees("has been saved again")
    user.field("Choose it again").set_input_files(path)
    expect(added(user.main)).to_contain_text("66")
    user.press("Store it")
    user.sees("Stored in")
    assert values(demo, creek, "returns") == [5, 66]


def test_a_cut_connection_leaves_a_button_that_works(user):
    user.open("import")
    user.page.route("**/import-previews*", lambda route: route.abort(), times=1)
    card = drop(user, f"{uuid.uuid4().hex}.csv", WEIR)
    user.press("Try again", card)
    expect(added(card)).to_be_visible()


def test_a_covariate_takes_its_columns_name_and_says_when_that_is_taken(user, demo):
    name = f"flow_{uuid.uuid4().hex[:6]}"
    demo.put(f"/v1/covariates/{name}", json={"observations": [{"year": 2001, "value": 1}]}).raise_for_status()
    user.open("import?to=covariate")
    card = drop(user, "ocean.csv", f"Year,PDO,{name}\n2010,1,2\n2011,2,3\n")
    user.press(name, card)
    expect(user.field("Covariate name")).to_have_value(name)
    expect(card).to_contain_text("is taken by a covariate with 1 value")
