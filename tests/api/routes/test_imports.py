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


def post(api, path, content, **params):
    return api.post(f"{path}/imports", params=params, files={"file": ("data.csv", content.encode())})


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
