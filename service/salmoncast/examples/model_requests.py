"""For each model, a forecast request that succeeds on the demo data."""

from typing import Any

_SST = {"series": "simulated_sst", "timing": "first_ocean_year"}
_LAST_YEARS_SST = {"series": "simulated_sst", "timing": "return_year", "offset": -1}
_ON_SIBLINGS = {"name": "regression", "terms": [{"of": "sibling", "log": True}, {"of": "series", **_SST}]}

_STOCKS_AND_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "ensemble": ("simulated-sockeye", {"covariates": [_SST]}),
    "sibling_linear": ("taku", {}),
    "sibling_power": ("taku", {"predictor": "pooled", "common_years": True}),
    "sibling_bayes": ("taku", {"measurement_error": True}),
    "sibling_ratio": ("taku", {}),
    "sibling_dynamic": ("simulated-sockeye", {}),
    "spawner_recruit": ("simulated-sockeye", {}),
    "spawner_recruit_bayes": ("simulated-pink", {"covariates": [_SST]}),
    "external": ("seak-troll", {"series": "preseason_index", "target": "abundance_index"}),
    "index_regression": ("seak-troll", {"value": 63}),
    "index_bayes": ("seak-troll", {"value": 63}),
    "naive": ("simulated-pink", {"years": 3, "cycle": 2}),
    "return_rate": ("simulated-chinook", {"years": 10}),
    "regression": ("simulated-pink", {"covariates": [_LAST_YEARS_SST]}),
    "arima": ("simulated-sockeye", {}),
    "ets": ("simulated-sockeye", {}),
    "inverse_variance": ("simulated-sockeye", {}),
    "per_age": (
        "simulated-sockeye",
        {"models": {"1.3": _ON_SIBLINGS}, "otherwise": {"name": "naive", "statistic": "median"}},
    ),
    "best_of": (
        "simulated-pink",
        {
            "candidates": [{"name": "naive", "cycle": 2}],
            "subsets": {
                "model": {"name": "regression", "terms": [{"of": "spawners", "log": True}]},
                "terms": [{"of": "series", **_LAST_YEARS_SST}, {"of": "odd_year"}],
                "sizes": [0, 1, 2],
            },
            "years": 10,
            "keep": 3,
        },
    ),
    "inseason": ("simulated-sockeye", {"series": "weir"}),
}

MODEL_REQUESTS: dict[str, dict[str, Any]] = {
    name: {"stock": stock, "model": {"name": name, **options}}
    for name, (stock, options) in _STOCKS_AND_OPTIONS.items()
}
"""By the model's name."""
