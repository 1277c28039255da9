"""Requests for reference points that succeed on the demo data. The OpenAPI page shows them."""

from typing import Any

DEMO_FIT = "simulated-curve"
"""The id of the job that the demo makes from the first request."""

REQUESTS: dict[str, dict[str, Any]] = {
    "brood_table": {"stock": "simulated-sockeye"},
    "state_space_with_a_prior": {
        "stock": "simulated-sockeye",
        "model": "state_space",
        "s_max_prior": {"median": 600_000, "log_sd": 0.8},
    },
    "pink_of_odd_years": {"stock": "simulated-pink", "line": "odd", "bias_correction": False},
}
