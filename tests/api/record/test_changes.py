"""Each change is logged, guarded against a colleague's, and can be undone."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.api.record.creeks import NAIVE, Creek, rows
from tests.servers import execute
from tests.support import refusal

WRONG_FILE = "year,age,escapement\n" + "".join(f"{year},1.3,{year}\n" for year in range(2005, 2015))
GOAL = {"escapement_goal": {"lower": 2000, "upper": None}}


def everything(creek):
    stock = creek.get("")
    held = {
        one["name"]: creek.get(f"/series/{one['name']}")["observations"]
        for one in creek.get("/series")["items"]
    }
    return stock["measure"], stock["species"], held


def test_a_wrong_import_is_undone_whole_and_the_undoing_can_be_undone(api):
    creek = Creek(api)
    creek.patch(
        {"year": 2012, "age": "1.3", "value": 1400, "se": 90, "confirmed": True},
    )
    creek.put("", {"name": "A creek", "measure": "terminal_run"})
    right = everything(creek)
    options = {"year_type": "return", "species": "coho", "series": "returns", "measure": "escapement"}
    api.post(
        f"{creek.path}/imports", params=options, files={"file": ("alsea.csv", WRONG_FILE)}
    ).raise_for_status()
    creek.patch({"year": 2020, "age": "1.2", "value": 2000, "confirmed": True})
    creek.put("/series/stray", rows([1]))
    wrong = everything(creek)
    assert wrong[:2] == ("escapement", "coho")

    assert "changed" in refusal(
        api.post(f"{creek.path}/revisions/2/restore", headers={"If-Match": '"3"'}), 412
    )
    restored = api.post(f"{creek.path}/revisions/2/restore", headers={"If-Match": '"5"'}).json()
    assert (restored["revision"], restored["warnings"], everything(creek)) == (6, [], right)
    assert api.post(f"{creek.path}/revisions/2/restore").json()["revision"] == 6
    api.post(f"{creek.path}/revisions/5/restore")
    assert everything(creek)[::2] == wrong[::2]
    refusal(api.post(f"{creek.path}/revisions/99/restore"), 404)


def test_the_log_has_each_change_once_with_its_values_and_outlives_the_stock(api):
    creek = Creek(api)
    for _ in range(2):
        creek.put("/targets", GOAL)
        creek.put("/method", NAIVE)
        creek.patch({"year": 2021, "age": "1.2", "value": 1550})
    refusal(api.put(creek.path, json={"name": "Refused"}, headers={"If-None-Match": "*"}), 412)
    api.delete(f"/v1/forecasts/{creek.forecast()}")
    api.delete(f"{creek.path}/method")
    api.delete(creek.path)
    log = creek.events()
    assert [one["action"] for one in log] == [
        *("stock.created", "series.changed", "method.changed", "targets.changed", "series.changed"),
        *("job.deleted", "method.deleted", "stock.deleted"),
    ]
    goal, count = log[3:5]
    assert (goal["before"]["escapement_goal"], goal["after"]["escapement_goal"]) == (
        None,
        GOAL["escapement_goal"],
    )
    assert [[row["value"] for row in count[side]["observations"]] for side in ("before", "after")] == [
        [1500],
        [1550],
    ]
    assert sorted(creek.select("id, actor, action", "v_events")) == [
        (one["id"], "local user", one["action"]) for one in log
    ]
    newest = api.get(
        "/v1/events", params={"stock": creek.id, "newest_first": True, "cursor": log[2]["id"]}
    ).json()
    assert newest["items"] == log[1::-1]


def test_a_poller_misses_no_event_among_rival_writers(api):
    creeks, seen = [Creek(api, method=None) for _ in range(4)], []
    page = api.get("/v1/events?newest_first=true&limit=1").json()

    def write(creek):
        for value in range(8):
            creek.patch({"year": 2000, "value": value}, series="busy")

    with ThreadPoolExecutor(len(creeks)) as pool:
        writers, done = [pool.submit(write, creek) for creek in creeks], False
        while not done or page["next"]:
            done = all(writer.done() for writer in writers)
            page = api.get(
                "/v1/events", params={"cursor": page["cursor"], "stamp": page["stamp"], "limit": 5}
            ).json()
            seen += [one["stock"] for one in page["items"]]
    assert sorted(seen) == sorted([creek.id for creek in creeks] * 8)


def test_a_poller_is_told_of_a_restored_backup_even_once_it_has_caught_up(new_site, tmp_path):
    site, restored = new_site(), tmp_path / "restored.db"
    api = site.serve()
    creek = Creek(api)
    execute(site.database_url, f"VACUUM INTO '{restored}'")
    creek.put("/targets", GOAL)
    creek.forecast()
    kept = {feed: api.get(feed).json() for feed in ("/v1/events", "/v1/finished-forecasts")}
    site.close()
    creek.api = api = site.serve(database_url=f"sqlite:///{restored}")
    for feed, page in kept.items():
        assert "ahead of this database" in refusal(api.get(feed, params={"cursor": page["cursor"]}), 409)
    creek.put("/targets", GOAL)
    creek.forecast()
    for feed, page in kept.items():
        assert "restored" in refusal(
            api.get(feed, params={key: page[key] for key in ("cursor", "stamp")}), 409
        )


@pytest.mark.parametrize(
    ("part", "bodies"),
    [
        ("", [{"name": f"Name {i}"} for i in range(4)]),
        ("/targets", [{"escapement_goal": {"lower": i}} for i in range(4)]),
        ("/method", [NAIVE | {"first_year": 2011 + i} for i in range(4)]),
    ],
)
def test_of_colleagues_who_read_the_same_only_one_can_write(api, part, bodies):
    creek = Creek(api)
    read = {"If-Match": api.get(creek.path + part).headers["etag"]}
    with ThreadPoolExecutor(len(bodies)) as pool:
        replies = list(pool.map(lambda body: api.put(creek.path + part, json=body, headers=read), bodies))
    assert sorted(reply.status_code for reply in replies) == [200, 412, 412, 412]
    (won,) = (reply for reply in replies if reply.is_success)
    now = api.get(creek.path + part)
    assert (now.json(), now.headers["etag"]) == (won.json(), won.headers["etag"])


def test_no_etag_matches_a_stock_that_was_deleted_and_made_again(api):
    creek = Creek(api)
    bodies = {"": {"name": "A creek"}, "/targets": {}, "/method": NAIVE, "/series/returns": rows([5])}
    read = {part: api.get(creek.path + part).headers["etag"] for part in bodies}
    returns = creek.get("/series/returns")["observations"]
    api.delete(creek.path)
    for part, body in (bodies | {"/series/returns": {"observations": returns}}).items():
        creek.put(part, body)
    for part, body in bodies.items():
        refusal(api.put(creek.path + part, json=body, headers={"If-Match": read[part]}), 412)
    refusal(api.delete(creek.path, headers={"If-Match": read[""]}), 412)


def test_a_series_keeps_the_spelling_that_it_was_first_given(demo):
    creek = Creek(demo, method=None)
    for name in ("NSEAK_SST", "nseak_sst"):
        creek.put(f"/series/{name}", rows([len(creek.events())]))
    assert [(one["name"], one["title"]) for one in creek.get("/series")["items"]] == [
        ("nseak_sst", "NSEAK_SST"),
        ("returns", None),
    ]
