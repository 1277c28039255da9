import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.forecasting.regional.summing import forecast_total
from salmoncast.models.baseline.naive import Naive
from tests.support import annual, coverage


def region(seed, correlation):
    rng = np.random.default_rng(seed)
    shocks = correlation**0.5 * rng.normal(0, 1, 36) + (1 - correlation) ** 0.5 * rng.normal(0, 1, (5, 36))
    runs = np.exp(10 + 0.4 * shocks)
    return {f"river-{i}": History.of({"returns": annual(1990, row)}) for i, row in enumerate(runs)}, runs[
        :, -1
    ].sum()


def total(histories):
    return forecast_total(Naive(years=20), histories, Origin(2025), 1)


@pytest.mark.parametrize("correlation", [0.1, 0.8])
def test_the_correlation_of_past_errors_is_recovered(correlation):
    found = [total(region(seed, correlation)[0]).diagnostics["mean_correlation"] for seed in range(10)]
    assert np.mean(found) == approx(correlation, abs=0.12)


def test_the_total_covers_where_independence_would_not():
    pairs = [
        (total(histories), observed) for histories, observed in (region(seed, 0.7) for seed in range(120))
    ]
    independent = [
        f.diagnostics["independent_lower_80"] <= run <= f.diagnostics["independent_upper_80"]
        for f, run in pairs
    ]
    assert coverage(pairs) == approx(0.8, abs=0.08)
    assert np.mean(independent) < 0.68


def test_a_stock_that_cannot_be_forecast_is_named_and_not_left_out():
    histories = region(1, 0.5)[0] | {"new": History.of({"returns": annual(2024, [5])})}
    with pytest.raises(InsufficientData, match="'new'"):
        total(histories)
