"""Loads the example stocks, and queues the jobs that the OpenAPI examples name."""

from collections.abc import Callable
from pathlib import Path

from salmoncast.domain.fishery.management import EscapementGoal, Target, Targets
from salmoncast.examples import reference_points, requests, simulated
from salmoncast.jobs.prepare import prepare, prepare_batch
from salmoncast.jobs.refresh import put_method
from salmoncast.jobs.requests import (
    BatchRequest,
    ComparisonRequest,
    ForecastRequest,
    HindcastRequest,
    JobRequest,
    ReferencePointRequest,
    RegionalForecastRequest,
    StockMethod,
)
from salmoncast.jobs.submit import store_batch
from salmoncast.store.database import Database
from salmoncast.store.stock import series, stocks
from salmoncast.store.stock.stocks import StockDetails
from salmoncast.store.work import batches, jobs
from salmoncast.tables import ReadOptions, read_table

DATA = Path(__file__).with_name("data")

# Bernard and Jones (2014): a goal of 19,000 to 36,000 large fish, and a base catch of 6,400.
TAKU_TARGETS = Targets(
    targets=[
        Target(name="Lower escapement goal", threshold=19_000),
        Target(name="Base catch and lower goal", threshold=25_400),
        Target(name="Directed fishing", threshold=33_900),
    ],
    escapement_goal=EscapementGoal(lower=19_000, upper=36_000),
    ages=["1.3", "1.4"],
)
SOCKEYE_TARGETS = Targets.model_validate(
    {
        "escapement_goal": {"lower": 300_000, "upper": 600_000},
        "rule": [
            {"name": "Closed", "from": 0, "harvest_rate": 0},
            {"name": "Surplus only", "from": 400_000, "escapement": 400_000},
            {"name": "Full fishery", "from": 1_000_000, "harvest_rate": 0.6},
        ],
    }
)


def _published(file: str, *names: str) -> simulated.Data:
    data = read_table((DATA / file).read_bytes(), ReadOptions()).series
    return {name: data[name] for name in names}


_STOCKS: dict[str, tuple[StockDetails, Targets, Callable[[], simulated.Data]]] = {
    "taku": (
        StockDetails(name="Taku River Chinook", species="chinook", region="southeast-alaska"),
        TAKU_TARGETS,
        lambda: _published("taku_returns.csv", "returns"),
    ),
    "seak-troll": (
        StockDetails(name="Southeast Alaska troll fishery", species="chinook"),
        Targets(),
        lambda: _published("seak_troll_index.csv", "abundance_index", "preseason_index", "pts"),
    ),
    "simulated-sockeye": (
        StockDetails(name="Simulated sockeye", species="sockeye", region="simulated-bay"),
        SOCKEYE_TARGETS,
        lambda: simulated.sockeye(2, 1e6),
    ),
    "simulated-pink": (
        StockDetails(name="Simulated pink salmon", species="pink", region="simulated-bay"),
        Targets(),
        lambda: simulated.stock(3, 2e6, {"0.1": 1.0}, 0),
    ),
    "simulated-chinook": (
        StockDetails(name="Simulated Chinook", species="chinook", region="simulated-bay"),
        Targets(),
        lambda: simulated.chinook(4, 2e5),
    ),
    "sandbox": (
        StockDetails(name="Sandbox (simulated)", species="sockeye"),
        Targets(),
        lambda: simulated.stock(5, 6e5, {"1.2": 0.4, "1.3": 0.6}, 1),
    ),
}


def load_demo(database: Database) -> None:
    """Add what is missing. A stock that already has an example's id is left as it is, and gets no job."""
    with database.write() as connection:
        # This lock also makes processes that start together take turns.
        shared = series.lock_or_create(connection, "covariate", "simulated_sst")
        if not shared.revision:
            series.write(
                connection,
                shared,
                {shared.name: series.Edit(simulated.annual(simulated.sea_temperature()))},
                "demo",
                None,
            )
        added = [stock for stock in _STOCKS if series.find(connection, "stock", stock) is None]
        for stock in added:
            details, targets, data = _STOCKS[stock]
            stocks.put(connection, stock, details)
            stocks.put_targets(connection, stock, targets)
            edits = {name: series.Edit(rows) for name, rows in data().items()}
            series.write(connection, series.get(connection, "stock", stock), edits, "demo", None)
        wanted: dict[str, JobRequest] = {}
        if "taku" in added:
            put_method(connection, "taku", StockMethod.model_validate(requests.TAKU_METHOD))
            wanted[requests.DEMO_FORECAST] = ForecastRequest.model_validate(requests.TAKU_2014)
            wanted[requests.DEMO_HINDCAST] = HindcastRequest.model_validate(
                requests.HINDCASTS["taku_jackknife"]
            )
            wanted[requests.DEMO_COMPARISON] = ComparisonRequest.model_validate(
                requests.COMPARISONS["three_models"]
            )
        if "simulated-sockeye" in added:
            fit = reference_points.REQUESTS["brood_table"]
            wanted[reference_points.DEMO_FIT] = ReferencePointRequest.model_validate(fit)
        if set(added) == set(_STOCKS) and not batches.exists(connection, requests.DEMO_BATCH):
            wanted[requests.DEMO_TOTAL] = RegionalForecastRequest.model_validate(requests.REGION)
            batch = BatchRequest.model_validate(requests.REGION)
            store_batch(connection, requests.DEMO_BATCH, batch, prepare_batch(connection, batch), None)
        jobs.create(
            connection, {job_id: prepare(connection, request) for job_id, request in wanted.items()}, None
        )
