import json
import uuid

import pytest

from tests.support import refusal

RETURNS = "Return Year,Age 3,Age 4\n2010,10,100\n2011,11,110\n2012,12,120\n"


@pytest.fixture
def name():
    return f"Creek {uuid.uuid4().hex[:8]}"


@pytest.fixture
def creek(api, name):
    path = f"/v1/stocks/{name.replace(' ', '-')}"
    api.put(path, json={"name": name}).raise_for_status()
    return path


def post(api, path, content, /, mapping=None, headers=None, file="data.csv", **params):
    sent = {"files": {"file": (file, content.encode())}, "data": mapping and {"mapping": json.dumps(mapping)}}
    return api.post(f"{path}/imports", params=params, headers=headers, **sent)


def as_spawners(reply):
    """Its mapping, with the last column corrected."""
    *kept, last = reply["mapping"]["columns"]
    return reply["mapping"] | {"columns": [*kept, {"column": last["column"], "role": "spawners"}]}


def values(api, path):
    return [row["value"] for row in api.get(path).json()["observations"]]


def test_a_file_of_many_stocks_is_stored_whole_or_not_at_all(api, name):
    content = f"Stock,Return Year,Run\n{name} East,2010,5\n{name} West,2010,7\n"
    east, west = (f"{name}-{side}".lower().replace(" ", "-") for side in ("east", "west"))
    assert "West" in refusal(post(api, "/v1", content.replace(",7", ",7x7")), 422)
    tried = post(api, "/v1", content, dry_run=True).json()["stocks"]
    assert [(one["id"], one["created"], one["changes"][0]["added"]) for one in tried] == [
        (east, True, 1),
        (west, True, 1),
    ]
    assert api.get(f"/v1/stocks/{east}").status_code == 404
    post(api, "/v1", content, region="bay-of-imports", species="Coho").raise_for_status()
    stock = api.get(f"/v1/stocks/{west}").json()
    assert (stock["name"], stock["region"], stock["species"]) == (f"{name} West", "bay-of-imports", "coho")
    assert values(api, f"/v1/stocks/{west}/series/returns") == [7]


def test_a_conflict_with_one_stored_stock_stores_none(api, name):
    post(api, "/v1", f"Stock,Return Year,Age 4\n{name} z,2010,5\n").raise_for_status()
    content = f"Stock,Return Year,1.2\n{name} a,2011,5\n{name} z,2011,7\n"
    assert "mixes age notations" in refusal(post(api, "/v1", content), 422)
    assert api.get(f"/v1/stocks/{name.lower().replace(' ', '-')}-a").status_code == 404


def test_a_covariate_is_chosen_from_its_file_and_shared(api):
    path, content = f"/v1/covariates/index-{uuid.uuid4().hex[:8]}", "Year,PDO,SST\n2010,-1.5,9\n"
    question = post(api, path, content).json()
    assert (question["parameter"], question["choices"]) == ("series", ["pdo", "sst"])
    assert post(api, path, content, series="pdo", dry_run=True).json()["changes"][0]["added"] == 1
    assert api.get(path).status_code == 404
    post(api, path, content, series="pdo").raise_for_status()
    assert values(api, path) == [-1.5]
    assert "cannot be a shared covariate" in refusal(
        post(api, "/v1/covariates/returns", "Year,X\n2010,1"), 422
    )


def test_a_blanked_cell_is_listed_as_stale_until_it_is_replaced(api, creek):
    post(api, creek, RETURNS).raise_for_status()
    edited = RETURNS.replace(",120", ",").replace(",11,", ",15,")
    reply = post(api, creek, edited).json()
    assert [(row["year"], row["age"], row["value"]) for row in reply["stale"]] == [(2012, "4", 120)]
    assert [(row["year"], row["value"], row["new_value"]) for row in reply["corrections"]] == [(2011, 11, 15)]
    assert "mode=replace" in reply["warnings"][-1]
    assert post(api, creek, "Return Year,Age 3,Age 4\n2013,1,2", dry_run=True).json()["stale"] == []
    assert post(api, creek, edited, mode="replace").json()["stale"] == []
    assert 120 not in values(api, f"{creek}/series/returns")


def test_an_import_sets_the_measure_and_species_that_the_file_states(api, creek):
    content = "Vole River coho escapement\n" + RETURNS
    assert "from `run` to `escapement`" in " ".join(
        post(api, creek, content, dry_run=True).json()["warnings"]
    )
    assert api.get(creek).json()["measure"] == "run"
    post(api, creek, content).raise_for_status()
    post(api, creek, RETURNS).raise_for_status()
    assert [api.get(creek).json()[field] for field in ("measure", "species")] == ["escapement", "coho"]


def test_the_stocks_species_settles_its_ages(api, creek):
    api.put(creek, json={"name": "A creek", "species": "chum"}).raise_for_status()
    assert post(api, creek, "Return Year,3-ocean\n2010,5").json()["series"][0]["ages"] == ["0.3"]


def test_a_derived_run_updates_a_derived_one_and_spares_a_stated_one(api, creek):
    for catch in (5, 6):
        post(api, creek, f"Year,Escapement,Catch\n2010,100,{catch}").raise_for_status()
        assert values(api, f"{creek}/series/returns") == [100 + catch]
    post(api, creek, "Year,Run\n2010,150").raise_for_status()
    assert (
        "already has returns" in post(api, creek, "Year,Escapement,Catch\n2010,100,7").json()["warnings"][-1]
    )
    assert (values(api, f"{creek}/series/returns"), values(api, f"{creek}/series/harvest")) == ([150], [7])


def test_a_dry_run_checks_the_data_as_it_would_stand(api, creek):
    usual = "Year,Run\n" + "".join(f"{2000 + i},{1000 + 37 * (i * 7 % 11)}\n" for i in range(20))
    assert post(api, creek, usual).json()["checks"] == []
    checks = post(api, creek, "Year,Run\n2020,120000", dry_run=True).json()["checks"]
    assert [(check["code"], check["year"]) for check in checks] == [("outlier", 2020)]
    preview = api.post("/v1/import-previews", files={"file": (usual + "2020,120000").encode()}).json()
    assert preview["checks"] == checks


def test_a_name_has_one_id_and_finds_a_stock_stored_under_the_hyphenated_one(api, name):
    name = f"King's {name}"
    usual, hyphenated = (name.lower().replace("'", mark).replace(" ", "-") for mark in ("", "-"))
    assert api.get("/v1/stock-ids", params={"name": name}).json() == {"id": usual, "exists": False}
    api.put(f"/v1/stocks/{hyphenated}", json={"name": name}).raise_for_status()
    for written in (name, name.replace("'", "")):
        assert api.get("/v1/stock-ids", params={"name": written}).json() == {"id": hyphenated, "exists": True}
        (stored,) = post(api, "/v1", f"Stock,Return Year,Run\n{written},2010,5\n").json()["stocks"]
        assert (stored["id"], stored["created"]) == (hyphenated, False)


def test_a_sent_mapping_is_saved_for_the_next_file_until_it_is_forgotten(api, creek):
    first, later = "Year,Count\n2010,5\n", "Year,Count\n2010,5\n2011,6\n"
    mapping = as_spawners(post(api, creek, first, dry_run=True).json())
    post(api, creek, first, mapping, dry_run=True).raise_for_status()
    assert api.get(f"{creek}/mappings").json()["items"] == []
    assert post(api, creek, first, mapping).json()["mapping_saved"]
    reply = post(api, creek, later).json()
    assert (reply["mapping_source"], "saved from data.csv" in reply["warnings"][0]) == ("saved", True)
    assert values(api, f"{creek}/series/spawners") == [5, 6]
    assert api.get(f"{creek}/series/returns").status_code == 404
    assert post(api, creek, later, guess=True, dry_run=True).json()["mapping_source"] == "guessed"
    (saved,) = api.get(f"{creek}/mappings").json()["items"]
    api.delete(f"{creek}/mappings/{saved['id']}").raise_for_status()
    assert post(api, creek, later, dry_run=True).json()["series"][0]["name"] == "returns"


def test_a_mapping_may_come_as_a_file_and_a_bad_one_is_refused(api, creek):
    def send(mapping):
        return api.post(f"{creek}/imports", files={"file": b"a,b\n2010,5\n", "mapping": ("m.json", mapping)})

    assert "mapping: it is not JSON" in refusal(send(b"{"), 422)
    assert "mapping.range" in refusal(send(b'{"range": "A", "columns": []}'), 422)
    columns = [{"column": "A", "role": "year"}, {"column": "B", "role": "harvest"}]
    send(json.dumps({"range": "A1:B", "columns": columns}).encode()).raise_for_status()
    assert values(api, f"{creek}/series/harvest") == [5]


def test_each_stock_of_a_file_keeps_the_mapping_and_a_new_one_shares_it(api, name):
    first = f"Stock,Year,Count\n{name} a,2010,5\n{name} b,2010,7\n"
    guessed = post(api, "/v1", first, dry_run=True).json()["stocks"][0]
    post(api, "/v1", first, as_spawners(guessed) | {"select": None}).raise_for_status()
    later = post(api, "/v1", first + f"{name} b,2011,8\n{name} c,2011,9\n", species="coho").json()["stocks"]
    assert sorted((one["stock"][-1], one["series"][0]["name"]) for one in later) == [
        (s, "spawners") for s in "abc"
    ]
    strangers = post(api, "/v1", first.replace(name, f"Other {name}"), dry_run=True).json()["stocks"]
    assert {one["mapping_source"] for one in strangers} == {"guessed"}


def test_a_typed_year_is_not_reused_for_other_counts(api, creek):
    mapping = {
        "range": "A1:B",
        "year": 2025,
        "columns": [{"column": "A", "role": "age"}, {"column": "B", "role": "returns"}],
    }
    post(api, creek, "Age,Fish\n4,10\n5,20\n", mapping).raise_for_status()
    assert "the year 2025" in refusal(post(api, creek, "Age,Fish\n4,11\n5,22\n"), 422)


def test_a_stock_is_created_with_its_file_or_not_at_all(api, name):
    path = f"/v1/stocks/{name.replace(' ', '-')}"
    refusal(api.post(f"{path}/imports", params={"name": name}, files={"file": b"Year,Run\n2010,x5"}), 422)
    assert api.get(path).status_code == 404
    for status in (200, 409):
        assert post(api, path, RETURNS, name=name, species="coho").status_code == status
    assert [api.get(path).json()[field] for field in ("name", "species")] == [name, "coho"]


def test_a_dry_run_lists_what_is_added_by_the_files_year_and_says_when_it_is_cut_short(api, creek):
    (added,) = post(api, creek, "Brood Year,1.3\n2010,5\n", dry_run=True).json()["additions"]
    assert (added["file_year"], added["year"], added["value"]) == (2010, 2015, 5)
    rows = "".join(f"{year},1,2,3,4,5,6\n" for year in range(1820, 2020))
    long = post(api, creek, "Return Year,2,3,4,5,6,7\n" + rows, dry_run=True).json()
    assert (len(long["additions"]), long["totals"]["additions"], long["additions"][-1]["year"]) == (
        1000,
        1200,
        2019,
    )


def test_a_dry_run_warns_of_hand_edits_that_it_would_undo(api, creek):
    post(api, creek, RETURNS).raise_for_status()
    edits = [
        {"year": 2010, "age": "3", "value": 15},
        {"year": 2011, "age": "3", "value": None},
        {"year": 2012, "age": "3", "value": 12, "se": 2},
    ]
    api.patch(f"{creek}/series/returns", json={"observations": edits}).raise_for_status()
    reply = post(api, creek, RETURNS.replace("120", "121"), dry_run=True).json()
    codes = [one["code"] for one in reply["cautions"]]
    assert codes == ["overwrites_hand_edit", "fills_blanked_cell", "overwrites_standard_error"]
    assert [(one["value"], one["by_hand"]) for one in reply["corrections"]] == [
        (15, True),
        (12, True),
        (120, False),
    ]
    post(api, creek, RETURNS).raise_for_status()
    assert post(api, creek, RETURNS.replace(",10,", ",9,"), dry_run=True).json()["cautions"] == []


def test_a_dry_run_warns_of_the_wrong_file(api, creek, name):
    def codes(content, **sent):
        return [one["code"] for one in post(api, creek, content, dry_run=True, **sent).json()["cautions"]]

    post(api, creek, RETURNS).raise_for_status()
    assert codes(f"Stock,Return Year,Age 3\n{name} Chinook,2013,5\n") == []
    assert codes("Stock,Return Year,Age 3\nVole River,2013,5\n") == ["another_stock"]
    other = uuid.uuid4().hex
    api.put(f"/v1/stocks/{other}", json={"name": f"{other} River"}).raise_for_status()
    assert codes(RETURNS, file=f"{other}_2026.csv") == ["another_stock"]
    assert codes("Escapement by age\n" + RETURNS, unit="thousands") == ["changes_measure", "replaces_most"]


def test_an_import_is_refused_if_the_data_changed_after_its_dry_run(api, creek):
    seen = {"If-Match": post(api, creek, RETURNS, dry_run=True).headers["ETag"]}
    assert [post(api, creek, RETURNS, headers=seen).status_code for _ in range(2)] == [200, 412]


@pytest.mark.parametrize(("heading", "called"), [("Sea temp", "sea_temp"), ("Value", "buoy_46")])
def test_a_covariate_is_named_after_its_column_or_else_its_file(api, heading, called):
    file = {"file": ("Buoy 46.csv", f"Year,{heading}\n2010,9.5\n".encode())}
    reply = api.post("/v1/import-previews", params={"as_covariate": True}, files=file).json()
    assert reply["series"][0]["name"] == called
