"""Small made-up stocks for the tests of the record."""

import uuid

from tests.servers import execute
from tests.support import finished

FIRST_YEAR, COMING = 2010, 2022
NAIVE = {"model": {"name": "naive", "years": 3}}


def rows(values, first_year=FIRST_YEAR, **more):
    return {
        "observations": [{"year": first_year + i, "value": value, **more} for i, value in enumerate(values)]
    }


class Creek:
    """Twelve years of two ages. The last three totals average 4,500."""

    def __init__(self, api, method=NAIVE, **details):
        self.api, self.id = api, f"creek-{uuid.uuid4().hex[:8]}"
        self.path = f"/v1/stocks/{self.id}"
        self.put("", {"name": "A creek", **details})
        young = [900, 1400, 700, 1100, 1600, 800, 1300, 1000, 1200, 1000, 2000, 1500]
        ages = (
            rows(young, age="1.2")["observations"]
            + rows([2 * one for one in young], age="1.3")["observations"]
        )
        self.put("/series/returns", {"observations": ages})
        if method:
            self.put("/method", method)

    def put(self, part, body, **options):
        return self.api.put(self.path + part, json=body, **options).raise_for_status()

    def get(self, part):
        return self.api.get(self.path + part).raise_for_status().json()

    def patch(self, *observations, series="returns"):
        self.api.patch(f"{self.path}/series/{series}", json={"observations": observations}).raise_for_status()

    def add_run(self, year=COMING):
        self.patch({"year": year, "age": "1.2", "value": 1000}, {"year": year, "age": "1.3", "value": 4000})

    def add_weir(self):
        """Half of each run passes in ten days, and five days of the coming season are in."""
        counts = [
            {"date": f"{row['year']}-07-{day:02}", "value": row["value"] * 0.15}
            for row in [*self.get("/series/returns")["observations"][::2], {"year": COMING, "value": 1200}]
            for day in range(1, 6 if row["year"] == COMING else 11)
        ]
        self.put("/series/weir", {"observations": counts})

    def forecast(self, **request):
        return finished(self.api, {"stock": self.id, **request})["id"]

    def issue(self, forecast, **body):
        return self.put(f"/issued/{COMING}", {"forecast": forecast, **body})

    def events(self):
        return self.api.get("/v1/events", params={"stock": self.id}).json()["items"]

    def select(self, columns, view):
        return execute(self.api.site.database_url, f"SELECT {columns} FROM {view} WHERE stock = '{self.id}'")
