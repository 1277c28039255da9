"""Records the reference's example replies from real calls to a demo server.

python -m tests.api.reference.record_replies
"""

import contextlib
import json
import re
import sqlite3
import tempfile
from pathlib import Path

from salmoncast.api.http.problems import MEDIA_TYPE
from salmoncast.api.reference.openapi import REPLIES
from salmoncast.examples.requests import DEMO_BATCH, DEMO_FORECAST
from salmoncast.store import keys
from salmoncast.store.database import Database
from tests.api.reference.calls import OPERATIONS, WITH_EXAMPLES, example_calls, json_replies
from tests.servers import Site
from tests.support import EXAMPLES

READABLE_CHARACTERS = 4000
"""A reply that is longer with two records in each list gets one."""
MOST_PLAIN_ITEMS, DIGITS = 4, 6


def trimmed(value, most_records):
    if isinstance(value, dict):
        return {key: trimmed(one, most_records) for key, one in value.items() if key != "$defs"}
    if isinstance(value, list):
        most = most_records if value and isinstance(value[0], dict) else MOST_PLAIN_ITEMS
        return [trimmed(one, most_records) for one in value[:most]]
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) and value % 1 else value


class Recorder:
    """Keeps the first reply of each operation and status, and the first problem of each code."""

    def __init__(self):
        self.replies, self.problems = {}, {}

    def listen(self, api):
        api.event_hooks["response"].append(self._keep)
        return api

    def missing(self):
        statuses = {str(body["status"]) for body in self.problems.values()}
        return [
            f"{name} {status}"
            for name, status, media_type, _ in json_replies()
            if status not in (statuses if media_type == MEDIA_TYPE else self.replies.get(name, ()))
        ]

    def _keep(self, response):
        response.read()
        media_type, request = response.headers.get("content-type"), response.request
        if media_type == MEDIA_TYPE:
            self.problems.setdefault(response.json()["code"], response.json())
        elif media_type == "application/json":
            name = next(
                operation["operationId"]
                for path, method, operation in OPERATIONS
                if method == request.method.lower()
                and re.fullmatch(re.sub("{[^}]+}", "[^/]+", path), request.url.path)
            )
            body = trimmed(response.json(), 2)
            body = body if len(json.dumps(body)) <= READABLE_CHARACTERS else trimmed(body, 1)
            self.replies.setdefault(name, {}).setdefault(str(response.status_code), body)


def call_examples(api):
    """Writes come first, so that the lists have something in them."""
    api.put("/v1/stocks/new-river", json={"name": "New River", "species": "chinook"})
    api.post("/v1/stocks/new-river/imports", files={"file": (EXAMPLES / "taku_returns.csv").read_bytes()})
    slip = {"observations": [{"year": 2010, "age": "1.3", "value": 2_500_000}]}
    api.patch("/v1/stocks/new-river/series/returns", json=slip)
    api.get("/v1/stocks/new-river/checks")
    for one in sorted(WITH_EXAMPLES, key=lambda one: one[1] == "get"):
        reply = api.request(**example_calls(*one)[0])
        if reply.is_error:
            raise SystemExit(f"The example of {one[2]['operationId']} failed: {reply.text}")


def queue_and_cancel(api):
    """No worker runs, so each job is still queued when it is answered."""
    for one in WITH_EXAMPLES:
        if "202" in one[2]["responses"]:
            queued = api.request(**example_calls(*one)[0] | {"params": {}})
            api.post(f"{queued.headers['location']}/cancel")


def call_wrongly(api):
    """The last calls leave the site unusable."""
    as_json = {"Content-Type": "application/json"}
    api.get("/v1/stocks/takoo")
    api.post("/v1/forecasts", json={"stock": "taku", "levels": [80]})
    api.post("/v1/forecasts", json={"stock": "taku", "model": {"name": "spawner_recruit"}})
    api.post("/v1/import-previews", files={"file": b"year,1.2,1.3\n2020,5,6\n2021,7,8\n"})
    api.post("/v1/forecasts", content=b'{"stock": "\xff"}', headers=as_json)
    api.put("/v1/stocks/sandbox", content=b" " * 11_000_000, headers=as_json)
    api.delete("/v1/stocks/sandbox/series/returns", headers={"If-Match": '"99"'})
    api.delete(f"/v1/forecasts/{DEMO_FORECAST}")
    api.get("/v1/events?cursor=99999")
    while api.post("/v1/forecasts", json={"stock": "taku"}).is_success:
        pass
    api.get("/v1/stocks", headers={"Origin": "https://example.org"})
    with contextlib.closing(Database(api.site.database_url)) as database, database.write() as connection:
        tokens = [keys.create(connection, role, role)[1] for role in ("reader", "analyst")]
    api.get("/v1/stocks")
    for token in tokens:
        api.delete("/v1/stocks/sandbox", headers={"Authorization": f"Bearer {token}"})
    with contextlib.closing(sqlite3.connect(api.site.folder / "salmoncast.db")) as rival:
        rival.execute("BEGIN IMMEDIATE")
        api.put(
            "/v1/stocks/sandbox", json={"name": "Locked"}, headers={"Authorization": f"Bearer {tokens[1]}"}
        )


def main():
    recorder = Recorder()
    with tempfile.TemporaryDirectory() as folder:
        with contextlib.closing(Site(Path(folder))) as site:
            api = site.serve("--demo")
            api.get(f"/v1/batches/{DEMO_BATCH}?wait=120")
            call_examples(recorder.listen(api))
        with contextlib.closing(Site(Path(folder), workers=0, max_queued_jobs=20)) as site:
            api = recorder.listen(site.serve())
            queue_and_cancel(api)
            call_wrongly(api)
    recorded = {"problems": recorder.problems, "replies": dict(sorted(recorder.replies.items()))}
    REPLIES.write_text(json.dumps(recorded, indent=1) + "\n", encoding="utf-8")
    if missing := recorder.missing():
        raise SystemExit(f"No call gave these replies. Add one for each: {', '.join(missing)}")


if __name__ == "__main__":
    main()
