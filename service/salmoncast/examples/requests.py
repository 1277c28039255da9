"""Requests that succeed on the demo data. The OpenAPI page shows them."""

from typing import Any

from salmoncast.examples import simulated

DEMO_FORECAST, DEMO_HINDCAST, DEMO_TOTAL, DEMO_BATCH = (
    "taku-2014",
    "taku-jackknife",
    "simulated-total",
    "simulated-batch",
)
"""The ids of jobs that the demo makes, so that routes on a job have an example."""
DEMO_COMPARISON = "taku-models"
DEMO_TOTAL_YEAR = simulated.LAST_YEAR + 1

_TAKU = {"stock": "taku", "year": 2014, "ages": ["1.3", "1.4"], "first_year": 1995}
_POOLED = {"name": "sibling_power", "predictor": "pooled", "common_years": True}
_SST = {"series": "simulated_sst", "timing": "first_ocean_year"}
_SOCKEYE = {"stock": "simulated-sockeye"}

TAKU_METHOD: dict[str, Any] = {"model": {"name": "sibling_bayes"}, "ages": ["1.3", "1.4"], "first_year": 1995}
"""As Bernard and Jones (2014) published it. The demo stores it as the stock's method."""
TAKU_2014: dict[str, Any] = _TAKU | TAKU_METHOD
REGION = {"region": "simulated-bay"}

FORECASTS: dict[str, dict[str, Any]] = {
    "the_sandbox": {"stock": "sandbox"},
    "taku_by_its_method": {"stock": "taku"},
    "taku_as_published": TAKU_2014,
    "the_default_model": _SOCKEYE,
    "taku_linear": _TAKU | {"model": {"name": "sibling_linear"}, "levels": [0.8, 0.9], "thresholds": [30000]},
    "troll_index_with_its_table": {
        "stock": "seak-troll",
        "year": 1997,
        "model": {"name": "index_bayes", "value": 63, "scenarios": list(range(30, 131, 10))},
    },
    "pink_harvest": {
        "stock": "simulated-pink",
        "model": {"name": "spawner_recruit_bayes", "target": "harvest", "covariates": [_SST]},
    },
    "in_season": _SOCKEYE | {"model": {"name": "inseason", "series": "weir", "date": "07-05", "path": True}},
}

HINDCASTS: dict[str, dict[str, Any]] = {
    "taku_jackknife": {
        "stock": "taku",
        "models": [{"name": "sibling_linear"}, _POOLED],
        "ages": ["1.3", "1.4"],
        "first_year": 1995,
        "scheme": "jackknife",
        "levels": [0.8],
    },
    "the_default_against_a_mean": _SOCKEYE,
    "sixteen_columbia_models": {
        "stock": "simulated-chinook",
        "ages": ["4", "5"],
        "columbia": {"recovery_rate": "recovery_rate", "covariates": [_SST | {"freshwater_age": 0}]},
        "scheme": "window",
        "windows": [12, 16, 20],
    },
}

COMPARISONS: dict[str, dict[str, Any]] = {
    "every_model": {"stock": "taku"},
    "three_models": {"stock": "taku", "models": [{"name": "sibling_linear"}, _POOLED, {"name": "naive"}]},
}
