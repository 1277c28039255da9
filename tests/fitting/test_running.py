import numpy as np
import pandas as pd
import pytest
from pytest import approx

from salmoncast.fitting.running import faded_mean, line_mean


@pytest.mark.parametrize("fade", [0.6, 0.97, 1.0])
def test_a_faded_mean_matches_pandas_over_the_longest_series(fade):
    values = np.random.default_rng(1).lognormal(10, 3, 401)
    values[::7] = np.nan
    series = pd.Series(values)
    window = series.ewm(alpha=1 - fade, ignore_na=True) if fade < 1 else series.expanding()
    assert faded_mean(values, fade) == approx(window.mean().shift().to_numpy(), nan_ok=True)


def test_a_line_mean_reads_only_earlier_years_of_the_same_line():
    means = line_mean(np.array([1.0, 10, 3, 30, 5, np.nan, 7]), 2, 1.0)
    assert means == approx([np.nan, np.nan, 1, 10, 2, 20, 3], nan_ok=True)
