"""Has a released version write a database, and keeps its dump and its replies.

python -m tests.store.released.write CHECKOUT SCHEMA

CHECKOUT is that release, with its own `.venv`. All the data are the demo's, or are made up here.
"""

import contextlib
import json
import re
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.servers import POSTGRES, Site, scratch_database
from tests.support import EXAMPLES, finished

HERE = Path(__file__).parent
LARGE_FISH = ["1.3", "1.4"]


class Release(Site):
    checkout: Path

    def _launch(self, arguments, settings, stdout, stderr):
        command = [self.checkout / ".venv/bin/python", "-m", "salmoncast", *map(str, arguments)]
        with stdout.open("a") as out, stderr.open("a") as err:
            environment = self.environment(**settings)
            self.processes.append(
                subprocess.Popen(command, env=environment, cwd=self.folder, stdout=out, stderr=err)
            )
        return self.processes[-1]


def annual(first_year, values):
    return {"observations": [{"year": first_year + i, "value": value} for i, value in enumerate(values)]}


def fill(site):
    """The keys' tokens by name, and the replies by path."""
    made = (("Director",), ("Dashboard", "--read-only"), ("Former employee",))
    tokens = {one[0]: site.run("keys", "create", *one).stdout.strip() for one in made}
    site.run("keys", "revoke", tokens["Former employee"].split("_")[1])
    api = site.serve()
    api.headers["Authorization"] = f"Bearer {tokens['Director']}"
    api.event_hooks["response"].append(lambda reply: reply.raise_for_status())

    api.put("/v1/stocks/taku", json={"name": "Taku River", "species": "chinook"})
    api.post("/v1/stocks/taku/imports", files={"file": (EXAMPLES / "taku_returns.csv").read_bytes()})
    vouched = {"year": 2013, "age": "1.2", "value": 9000, "se": 900, "confirmed": True}
    api.put(
        "/v1/stocks/taku/targets",
        json={"escapement_goal": {"lower": 19_000, "upper": 36_000}, "ages": LARGE_FISH},
    )
    api.put(
        "/v1/stocks/taku/method",
        json={"model": {"name": "sibling_linear"}, "ages": LARGE_FISH, "first_year": 1995},
    )
    official = finished(api, {"stock": "taku"})["id"]
    api.put("/v1/stocks/taku/issued/2014", json={"forecast": official, "note": "To the panel"})
    finished(api, {"stock": "taku", "ages": ["1.4"], "model": {"name": "naive"}})
    finished(api, {"stock": "taku", "year": 2012})
    api.patch("/v1/stocks/taku/series/returns", json={"observations": [vouched]})

    api.put("/v1/covariates/sst", json=annual(2010, [year * 7 % 5 / 2 for year in range(13)]))
    warm = {"name": "regression", "covariates": [{"series": "sst", "timing": "prelagged"}]}
    for stock, size in (("alder", 900), ("birch", 4000)):
        api.put(
            f"/v1/stocks/{stock}",
            json={"name": f"{stock.title()} Creek", "region": "North Arm", "measure": "escapement"},
        )
        api.put(
            f"/v1/stocks/{stock}/series/returns",
            json=annual(2010, [size + year * 37 % 11 * 60 for year in range(12)]),
        )
    api.put("/v1/stocks/alder/method", json={"model": warm, "refresh": True})
    api.put("/v1/stocks/birch/method", json={"model": {"name": "naive"}})
    batch = api.post("/v1/batches?wait=120", json={"region": "North Arm"}).json()["id"]
    total = finished(api, {"region": "North Arm"}, "regional-forecasts")["id"]
    api.put("/v1/regions/North Arm/issued/2022", json={"forecast": total})
    finished(api, {"stock": "birch", "models": [{"name": "naive"}], "years": [2020, 2021]}, "hindcasts")
    finished(api, {"stock": "birch", "models": [{"name": "naive"}]}, "comparisons")
    site.close()

    api = site.serve(workers=0)
    api.headers["Authorization"] = f"Bearer {tokens['Director']}"
    api.post("/v1/forecasts", json={"stock": "birch", "year": 2020}).raise_for_status()
    paths = ["/v1/stocks", "/v1/regions", "/v1/covariates/sst", "/v1/access", f"/v1/batches/{batch}"]
    paths += [f"/v1/stocks/taku/{part}" for part in ("targets", "method", "revisions", "scorecard", "series")]
    paths += [
        "/v1/stocks/alder/method",
        "/v1/regions/North Arm/scorecard",
        f"/v1/regional-forecasts/{total}/distribution?p=0.1",
    ]
    return tokens, {path: api.get(path).raise_for_status().json() for path in paths}


def dump(site):
    if site.database_url.startswith("sqlite"):
        with contextlib.closing(sqlite3.connect(site.folder / "salmoncast.db")) as connection:
            return "\n".join(connection.iterdump()) + "\n"
    url = site.database_url.replace("+psycopg", "")
    text = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges", url], text=True)
    return re.sub(r"(?m)^(--.*|\\.*|)\n", "", text)


def main():
    Release.checkout, schema = Path(sys.argv[1]).resolve(), sys.argv[2]
    for kind in ("sqlite", "postgres"):
        with contextlib.ExitStack() as stack:
            url = stack.enter_context(scratch_database(POSTGRES)) if kind == "postgres" else None
            site = Release(Path(stack.enter_context(tempfile.TemporaryDirectory())), url)
            with contextlib.closing(site):
                tokens, replies = fill(site)
            (HERE / f"{schema}-{kind}.sql").write_text(dump(site), encoding="utf-8")
            kept = json.dumps({"keys": tokens} | replies, indent=1)
            (HERE / f"{schema}-{kind}.json").write_text(kept + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
