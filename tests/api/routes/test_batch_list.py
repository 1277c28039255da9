"""A batch can be found again."""

import uuid

from tests.conftest import add_taku
from tests.support import id_of


def test_batches_are_listed_newest_first_with_their_counts(api):
    region, stocks = f"Bay {uuid.uuid4()}", [add_taku(api) for _ in range(2)]
    for stock in stocks:
        api.put(stock, json={"name": "A river", "region": region}).raise_for_status()
    bodies = [{"region": region}, {"stocks": [id_of(stocks[0]), "unknown"]}, {"stocks": ["unknown"]}]
    made = [
        api.post("/v1/batches?wait=60", json=body | {"model": {"name": "naive"}}).json() for body in bodies
    ]

    listed, query = [], {"limit": 1}
    for _ in made:
        found = api.get("/v1/batches", params=query).json()
        listed, query = listed + found["items"], query | {"cursor": found["next"]}
    fields = ("id", "status", "year", "stocks", "succeeded", "unsuccessful")
    assert [tuple(one[name] for name in fields) for one in listed] == [
        (made[2]["id"], "finished", None, 1, 0, 1),
        (made[1]["id"], "finished", 2014, 2, 1, 1),
        (made[0]["id"], "finished", 2014, 2, 2, 0),
    ]
    assert api.get("/v1/batches", params={"region": region}).json()["items"] == listed[2:]
    assert api.get("/v1/batches", params={"cursor": "gone"}).status_code == 422
