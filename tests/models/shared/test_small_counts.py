"""Zeros and tiny counts on the log scale."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.history import History
from salmoncast.models.index.external import External
from salmoncast.models.shared.small_counts import floor_of, log_shift
from salmoncast.models.sibling.dynamic import SiblingDynamic
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.power import SiblingPower
from salmoncast.models.sibling.ratio import SiblingRatio
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit
from tests.models.stocks import stock
from tests.support import by_age, run

YOUNG = [400, 650, 300, 900, 500, 700, 350, 800, 450, 600]
OLD = [4300, 6100, 3200, 8800, 5200, 6600, 3900, 7700, 4700, 5800]
SIBLING_MODELS = [SiblingPower(), SiblingDynamic(), SiblingLinear(), SiblingRatio(estimator="mean_ratio")]


def age_four(model, young, old=OLD):
    history = History.of({"returns": by_age(2000, {"3": young}) + by_age(2001, {"4": old})})
    return run(model, history, ages=["4"])


@pytest.mark.parametrize("counts", [OLD, [1e6, 1e3] * 10, [1e6, 1e4, 500, 1e4] * 8, [0.8, 1.3, 1.1, 0.5]])
def test_counts_that_are_not_tiny_for_their_series_are_left_alone(counts):
    assert log_shift(np.array(counts, float)) == 0


def test_the_shift_lifts_the_smallest_count_to_a_tenth_of_the_rest():
    assert [log_shift(np.array([fish, *[5000.0] * 19])) for fish in (0, 1, 499, 500)] == approx(
        [500, 499, 1, 0]
    )


def test_a_table_gets_the_floor_of_each_row():
    table = np.array([[0, 20, 20, np.nan], [0, 0, 0, 0], [np.nan] * 4])
    assert floor_of(table) == approx([2, 1, 1])


@pytest.mark.parametrize("model", SIBLING_MODELS, ids=lambda model: model.name)
def test_more_siblings_never_lower_the_forecast(model):
    points = [age_four(model, [*YOUNG, fish]).point for fish in (0, 1, 2, 10, 30, 50, 100, 300)]
    assert points == sorted(points)
    assert points[1] - points[0] < 15  # one sibling stands for about ten fish


@pytest.mark.parametrize("model", SIBLING_MODELS, ids=lambda model: model.name)
def test_a_past_sibling_count_of_one_is_as_good_as_none(model):
    none, one = (age_four(model, [*YOUNG[:4], fish, *YOUNG[5:], 500]).point for fish in (0, 1))
    assert one == approx(none, rel=0.002)


@pytest.mark.parametrize(
    ("model", "name"), [(SpawnerRecruit(), "spawners"), (External(series="preseason"), "preseason")]
)
def test_one_spawner_or_a_forecast_of_one_fish_is_as_good_as_none(model, name):
    def interval(fish):
        data = stock()
        data[name] = [row._replace(value=fish) if row.year == 2000 else row for row in data[name]]
        return run(model, History.of(data), 2016).distribution.interval(0.8)

    assert interval(1) == approx(interval(0), rel=0.002)
