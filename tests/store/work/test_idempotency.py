import contextlib
import json
import uuid

import pytest

from salmoncast.domain.errors import InvalidInput
from salmoncast.jobs import requests
from salmoncast.store.database import Database
from salmoncast.store.schema import idempotency_keys
from salmoncast.store.upkeep.migrate import migrate
from salmoncast.store.work import batches, idempotency
from tests.support import ROOT, refusal

RELEASED = json.loads((ROOT / "tests/store/released/idempotency_keys.json").read_text())
"""Request bodies, with the digest and the request that version 0.1.0 stored for each."""


@pytest.fixture(scope="module")
def retry(tmp_path_factory):
    """What the key of a released request gives for a body."""

    def earlier(number, body):
        request = getattr(requests, RELEASED[number]["type"]).model_validate(body)
        with database.read() as connection:
            return idempotency.earlier(connection, idempotency.attempt("", str(number), request))

    with contextlib.closing(Database(f"sqlite:///{tmp_path_factory.mktemp('keys')}/keys.db")) as database:
        migrate(database)
        with database.write() as connection:
            for number, one in enumerate(RELEASED):
                batches.create(connection, f"made-{number}", one["stored"], [], None)
                key = {"key": str(number), "request_sha256": one["digest"], "resource_id": f"made-{number}"}
                connection.execute(idempotency_keys.insert().values(owner="", **key))
        yield earlier


@pytest.mark.parametrize("number", range(len(RELEASED)))
def test_a_released_key_replays_its_own_request_only(retry, number):
    body = RELEASED[number]["body"]
    assert retry(number, body) == f"made-{number}"
    with pytest.raises(InvalidInput, match="different request"):
        retry(number, body | {"seed": 99})


@pytest.mark.parametrize(
    ("number", "model"),
    [
        (0, {"name": "naive"}),
        (1, {"name": "arima"}),
        (3, {"name": "inverse_variance", "members": [{"name": "sibling_linear"}, {"name": "arima"}]}),
    ],
)
def test_a_released_key_refuses_another_model(retry, number, model):
    with pytest.raises(InvalidInput, match="different request"):
        retry(number, RELEASED[number]["body"] | {"model": model})


@pytest.mark.parametrize(
    ("path", "first", "second"),
    [
        ("forecasts", {"model": {"name": "naive"}}, {"model": {"name": "arima"}}),
        ("forecasts", {}, {"model": {"name": "ensemble"}}),
        ("hindcasts", {"models": [{"name": "naive"}]}, {"models": [{"name": "sibling_linear"}]}),
    ],
)
def test_a_key_replays_the_same_fields_in_any_order_and_no_other_model(demo, path, first, second):
    def post(body):
        return demo.post(f"/v1/{path}", json=body, headers={"Idempotency-Key": key})

    key, stock = str(uuid.uuid4()), {"stock": "simulated-sockeye"}
    assert post(stock | first).json()["id"] == post(first | stock).json()["id"]
    assert "different request" in refusal(post(stock | second), 422)
