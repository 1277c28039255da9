import json
import re
import socket

import pytest

from tests.servers import eventually, execute
from tests.support import EXAMPLES, refusal

OPEN = {"/healthz", "/readyz"}


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


ADMIN_ONLY = {
    "issue_forecast",
    "withdraw_forecast",
    "issue_total",
    "withdraw_total",
    "delete_stock",
    "rename_region",
}


def test_every_route_takes_the_role_that_it_declares_and_no_lower(new_site):
    site = new_site(workers=0)
    asked = (
        ["sync"],
        ["viewer", "--read-only"],
        ["Ana", "--role", "analyst", "--expires", "2999-01-01"],
        ["summer", "--expires", "2020-08-31"],
    )
    writer, reader, analyst, expired = (site.run("keys", "create", *more).stdout.strip() for more in asked)
    api = site.serve()
    paths = api.get("/openapi.json").json()["paths"]
    assert len(paths) > 40
    for template, operations in paths.items():
        path = re.sub("{[^}]+}", "x", template)
        for method, operation in operations.items():
            callers = {}, *map(bearer, ("wrong", expired, reader, analyst, writer))
            statuses = [api.request(method, path, headers=headers).status_code for headers in callers]
            if path in OPEN:
                assert set(statuses) == {200}
                continue
            stores = method != "get" and "calculators" not in path and "previews" not in path
            admin = operation["operationId"] in ADMIN_ONLY
            assert operation["x-role"] == ("admin" if admin else "analyst" if stores else "reader"), path
            assert statuses[:3] == [401] * 3, (method, path)
            assert [status == 403 for status in statuses[3:]] == [stores, admin, False], (method, path)
    assert "expired" in refusal(api.get("/v1/stocks", headers=bearer(expired)), 401)
    api.put("/v1/stocks/b", json={"name": "B"}, headers=bearer(analyst))
    log = api.get("/v1/events", headers=bearer(reader))
    assert [one["action"] for one in log.json()["items"]] == ["key.created"] * 4 + ["stock.created"]
    assert log.json()["items"][-1]["actor"] == "Ana" and analyst[12:] not in log.text

    api.headers.update(bearer(writer))
    api.put("/v1/stocks/a", json={"name": "A"})
    api.put(
        "/v1/stocks/a/series/returns",
        json={"observations": [{"year": year, "value": year} for year in range(2000, 2010)]},
    )
    key_id = site.run("keys", "list").stdout.splitlines()[1].split()[0]
    assert api.get("/v1/stocks/a/revisions").json()["items"][0]["created_by"] == key_id
    assert api.post("/v1/forecasts", json={"stock": "a"}).json()["created_by"] == key_id
    assert writer[12:] not in str(execute(site.database_url, "SELECT * FROM api_keys")) + api.process.log()

    for token in (writer, reader):
        assert site.run("keys", "revoke", token.split("_")[1]).returncode == 0
    assert "revoked" in refusal(api.get("/v1/stocks"), 401)
    assert api.get("/v1/stocks", headers={"Authorization": ""}).status_code == 401


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Host": "127.0.0.1.evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
        {"X-Forwarded-For": "192.0.2.1"},
    ],
)
def test_without_keys_foreign_requests_are_refused(demo, headers):
    assert "keys create" in refusal(demo.get("/v1/stocks", headers=headers), 403)


def test_it_will_not_listen_beyond_loopback_without_a_key(new_site):
    done = new_site().run("serve", "--host", "192.0.2.1")
    assert done.returncode == 1
    assert "salmoncast keys create" in done.stderr and "Traceback" not in done.stderr


def test_a_full_queue_is_refused_and_waiting_clients_starve_nobody(new_site):
    api = new_site(workers=0, max_queued_jobs=1).serve()
    api.put("/v1/stocks/taku", json={"name": "Taku"})
    api.post("/v1/stocks/taku/imports", files={"file": (EXAMPLES / "taku_returns.csv").read_bytes()})
    job = api.post("/v1/forecasts", json={"stock": "taku"}).headers["location"]
    full = api.post("/v1/forecasts", json={"stock": "taku"})
    assert "limit of 1" in refusal(full, 429) and full.headers["retry-after"]

    waiters = [socket.create_connection(("127.0.0.1", api.base_url.port)) for _ in range(150)]
    for waiter in waiters:
        waiter.sendall(f"GET {job}?wait=120 HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    assert api.site.client(api.process).get("/v1/stocks/taku", timeout=30).status_code == 200
    api.process.terminate()
    for waiter in waiters:
        with waiter:
            assert waiter.recv(100).startswith(b"HTTP/1.1 200")
    assert api.process.wait(30) == 0


def test_metrics_and_logs_carry_routes_and_ids(demo):
    job = demo.post("/v1/forecasts?wait=60", json={"stock": "taku"}, headers={"X-Request-ID": "abc-1"}).json()
    metrics = demo.get("/metrics").text
    assert (
        'route="create_forecast",status="201"' in metrics and 'salmoncast_jobs{status="succeeded"}' in metrics
    )

    def lines():
        found = [json.loads(line) for line in demo.process.log().splitlines() if job["id"] in line]
        return len(found) == 3 and {line["message"]: line.get("request_id") for line in found}

    assert eventually(lines) == {"job started": None, "job finished": None, "request": "abc-1"}
