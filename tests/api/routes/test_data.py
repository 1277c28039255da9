from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import finished, id_of, refusal


def rows(*observations):
    return {"observations": list(observations)}


def test_each_change_is_a_revision_and_old_ones_stay_readable(api, stock):
    path = f"{stock}/series/returns"
    first = api.get(path).json()
    patch = rows(
        {"year": 2013, "age": "5(2)", "value": 7},
        {"year": 2014, "age": "1.2", "value": 8},
        {"year": 1995, "age": "1.5", "value": None},
    )
    change = api.patch(path, json=patch).json()
    assert change == {
        "series": "returns",
        "revision": 2,
        "added": 1,
        "corrected": 1,
        "removed": 1,
        "count": 76,
    }
    assert {"year": 2013, "date": None, "age": "1.3", "value": 7, "se": None} in api.get(path).json()[
        "observations"
    ]
    assert api.patch(path, json=patch).json()["revision"] == 2
    assert api.delete(path).status_code == 204
    refusal(api.get(path), 404)
    assert api.get(path, params={"revision": 1}).json() == first
    assert [(one["revision"], one["source"]) for one in api.get(f"{stock}/revisions").json()["items"]] == [
        (3, "api"),
        (2, "api"),
        (1, "import"),
    ]


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ({"year": 2014, "age": "1.2", "value": -1}, "year 2014, age 1.2 has the negative"),
        ({"year": 2015, "age": "1.3", "value": 1}, "year 2015, age 1.3 appears twice"),
        ({"year": 2014, "age": "4", "value": 1}, "mixes age notations"),
        ({"year": 2014, "age": "1.x", "value": 1}, "observations[1].age"),
        ({"year": 2014, "age": "1.2", "value": True}, "observations[1].value"),
        ({"year": 2014, "value": 1, "vlaue": 2}, "observations[1].vlaue"),
        ({"year": 2013, "value": 1}, "year 2013 has rows by age"),
        ({"value": 1}, "give `year`"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(api, stock, row, named):
    response = api.patch(f"{stock}/series/returns", json=rows({"year": 2015, "age": "1.3", "value": 5}, row))
    assert named in refusal(response, 422)
    assert api.get(stock).json()["revision"] == 1


@pytest.mark.parametrize("method", ["PUT", "PATCH"])
@pytest.mark.parametrize(
    ("first", "second", "named"),
    [
        ({"year": 2015, "age": "1.3"}, {"year": 2015, "age": "5(2)"}, "year 2015, age 1.3"),
        ({"date": "2015-06-01"}, {"year": 2015, "date": "2015-06-01"}, "date 2015-06-01"),
    ],
)
def test_a_row_given_twice_is_refused_however_it_is_spelt(api, stock, method, first, second, named):
    body = rows(first | {"value": 1}, second | {"value": 2})
    assert f"{named} appears twice" in refusal(api.request(method, f"{stock}/series/weir", json=body), 422)


def test_concurrent_writes_lose_nothing(api, stock):
    def add(year):
        return api.patch(f"{stock}/series/smolts", json=rows({"year": year, "value": year})).json()[
            "revision"
        ]

    with ThreadPoolExecutor(12) as pool:
        assert sorted(pool.map(add, range(1900, 1940))) == list(range(2, 42))
    assert [row["year"] for row in api.get(f"{stock}/series/smolts").json()["observations"]] == list(
        range(1900, 1940)
    )


def test_if_match_lets_one_of_several_replacements_through(api, stock):
    path = f"{stock}/series/returns"
    guard = {"If-Match": api.get(path).headers["etag"]}
    with ThreadPoolExecutor(6) as pool:
        statuses = pool.map(
            lambda n: api.put(path, json=rows({"year": 2000, "value": n}), headers=guard).status_code,
            range(6),
        )
    assert sorted(statuses) == [200] + [412] * 5


@pytest.mark.parametrize(
    "observations",
    [
        [
            {"year": 2000, "age": "1.0", "value": 0.1 + 0.2, "se": 1e-9},
            {"year": 2001, "value": 1234.567},
            {"year": 2199, "age": "5", "value": 0},
        ],
        [{"date": "2020-02-29", "value": -1.5, "se": 2}, {"date": "2020-03-01", "value": 1e15}],
    ],
)
def test_an_export_imports_back_unchanged(api, stock, observations):
    path = f"{stock}/series/my.Index"
    api.put(path, json=rows(*observations)).raise_for_status()
    before, exported = api.get(path).json()["observations"], api.get(f"{path}/export").content
    api.delete(path)
    api.post(f"{stock}/imports", files={"file": exported}).raise_for_status()
    assert api.get(path).json()["observations"] == before


def test_an_import_is_all_or_nothing_and_a_dry_run_stores_nothing(api, stock):
    good = "Brood Year,Spawners,1.3\n2010,500,900\n2011,600,800\n"
    reply = api.post(f"{stock}/imports?dry_run=true", files={"file": good.encode()}).json()
    assert [(change["series"], change["added"]) for change in reply["changes"]] == [
        ("spawners", 2),
        ("returns", 2),
    ]
    assert "mixes age" in refusal(
        api.post(f"{stock}/imports", files={"file": good.replace("1.3", "Age 5").encode()}), 422
    )
    assert "dryrun" in refusal(api.post(f"{stock}/imports?dryrun=true", files={"file": good.encode()}), 422)
    assert api.get(stock).json()["revision"] == 1
    ambiguous = api.post(f"{stock}/imports", files={"file": good.replace("Brood ", "").encode()}).json()
    assert (ambiguous["parameter"], ambiguous["choices"]) == ("year_type", ["brood", "return"])


def test_a_forecast_pins_a_shared_covariate_and_a_stocks_own_series_wins(api, stock):
    name = f"sst-{id_of(stock)}"

    def put(path, sign):
        api.put(
            path, json=rows(*({"year": year, "value": (sign * year) % 7} for year in range(1990, 2014)))
        ).raise_for_status()

    request = {
        "stock": id_of(stock),
        "model": {
            "name": "regression",
            "covariates": [{"series": name, "timing": "return_year", "offset": -1}],
        },
    }
    put(f"/v1/covariates/{name}", 1)
    first = finished(api, request)
    put(f"/v1/covariates/{name}", 3)
    assert finished(api, request)["result"]["point"] != first["result"]["point"]
    assert finished(api, first["request"])["result"] == first["result"]
    put(f"{stock}/series/{name}", 1)
    own = finished(api, request)["result"]
    assert (own["point"], own["provenance"]["covariate_revisions"]) == (first["result"]["point"], {})


def test_pages_give_every_stock_once(api):
    seen, cursor = [], None
    while True:
        page = api.get(
            "/v1/stocks",
            params={"limit": 2, "region": "simulated-bay"} | ({"cursor": cursor} if cursor else {}),
        ).json()
        seen += [one["id"] for one in page["items"]]
        if not (cursor := page["next"]):
            break
    assert seen == ["simulated-chinook", "simulated-pink", "simulated-sockeye"]


def test_limits_on_bodies(demo):
    assert "10 MB" in refusal(demo.put("/v1/stocks/x", content=b" " * 11_000_000), 413)
    assert "10 MB" in refusal(demo.put("/v1/stocks/x", content=(b" " * 1_000_000 for _ in range(11))), 413)
    headers = {"Content-Type": "application/json"}
    assert "nested" in refusal(demo.put("/v1/stocks/x", content=b"[" * 100_000, headers=headers), 422)
    assert "not JSON" in refusal(demo.put("/v1/stocks/x", content=b'{"name": ', headers=headers), 422)
    assert "finite" in refusal(
        demo.put(
            "/v1/covariates/x", content=b'{"observations": [{"year": 2000, "value": NaN}]}', headers=headers
        ),
        422,
    )
    assert demo.put("/v1/stocks/brackets", json={"name": '\\"' + "[" * 100}).status_code == 201


def test_the_calculators(demo):
    assert demo.post(
        "/v1/calculators/pts", json={"catch": 1000, "hatchery_share": 0.1, "permits": 30}
    ).json() == {"pts": 30}
    cohorts = [
        {
            "year": year,
            "stock": "a",
            "age": age,
            "cohort": cohort,
            "exploitation_rate": rate,
            "not_vulnerable": small,
        }
        for year, age, cohort, rate, small in [
            (1979, "3", 1000, 0.1, 0.5),
            (1979, "4", 500, 0.2, 0),
            (1980, "4", 250, 0.2, 0),
            (1990, "4", 1500, 0.2, 0),
        ]
    ]
    reply = demo.post(
        "/v1/calculators/abundance-index", json={"cohorts": cohorts, "base_years": [1979, 1980]}
    )
    assert [row["index"] for row in reply.json()["items"]] == pytest.approx([1.5, 0.5, 3])
