import numpy as np
import pytest

from salmoncast.fitting.cycles import strong_cycle


@pytest.mark.parametrize("lines", [[30, 1], [20, 1, 1], [100, 10, 1, 1], [1, 1, 50, 1, 1]])
def test_a_strong_cycle_is_found_through_noise_and_gaps(lines):
    values = np.resize(lines, 30) * np.random.default_rng(1).lognormal(8, 0.4, 30)
    values[[7, 20]] = np.nan
    assert strong_cycle(values) == len(lines)


def test_noise_and_drift_are_seldom_taken_for_a_cycle():
    noise = np.random.default_rng(2).normal(0, 0.7, (500, 24))
    series = np.exp(8 + np.vstack([noise, noise.cumsum(axis=1) / 2]))
    assert sum(strong_cycle(values) > 1 for values in series) <= 5
