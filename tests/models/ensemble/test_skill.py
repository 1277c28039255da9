"""The learned constants, and the skill that they give on stocks that they were not learned from."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.learn_ensemble import HeldOut, learn, load_lessons, shape_through
from benchmarks.scoring.cases import Benchmark, log_error
from salmoncast.domain.distribution import Leaning
from salmoncast.models.ensemble.learned import LEARNED
from salmoncast.models.ensemble.spread import TAIL_WEIGHT
from tests.support import shared_data

EVERY = 20
"""Learning again only every twenty years is harder on the model than the benchmark is, and far quicker."""


@pytest.fixture(scope="module")
def lessons():
    shared_data("benchmark-wide")
    return load_lessons(shared_data("benchmark").parent)


def numbers(value):
    if isinstance(value, dict | tuple):
        return [n for part in (value.values() if isinstance(value, dict) else value) for n in numbers(part)]
    return [value]


def test_a_shape_passes_through_the_percentiles_that_it_was_fitted_to():
    shape = shape_through(-1.9, 1.4)
    fitted = Leaning(1, shape.width, shape.lean, TAIL_WEIGHT)
    assert np.log(fitted.quantile([0.1, 0.9])) == approx([-1.9, 1.4], abs=0.002)


def test_the_stored_constants_are_what_the_script_learns(lessons):
    assert numbers(learn(lessons).model_dump()) == approx(numbers(LEARNED.model_dump()), abs=0.003)


def test_held_out_constants_owe_nothing_to_their_region_or_to_later_years(lessons):
    hidden = (lessons.region == "fraser") | (lessons.year >= 2010)
    spoiled = replace(lessons, error=lessons.error + hidden, above_level=lessons.above_level + hidden)
    assert HeldOut(spoiled).model("fraser", 2010) == HeldOut(lessons).model("fraser", 2010)
    assert HeldOut(spoiled).model("fraser", 2011) != HeldOut(lessons).model("fraser", 2011)


def held_out_cases(lessons, name):
    benchmark = Benchmark.load(shared_data(name), HeldOut(lessons, EVERY))
    return benchmark.score(benchmark.rows())


def test_it_keeps_its_skill_with_ages_in_regions_that_it_did_not_learn_from(lessons):
    cases = held_out_cases(lessons, "benchmark")
    assert np.mean([case.error for case in cases]) <= 0.480
    assert np.mean([case.covered(0.8) for case in cases]) == approx(0.8, abs=0.05)


def test_it_keeps_its_skill_without_ages_in_regions_that_it_did_not_learn_from(lessons):
    cases = held_out_cases(lessons, "benchmark-wide")
    assert sum(c.error for c in cases) <= 0.945 * sum(log_error(c.row["smoothed"], c.row) for c in cases)
    assert np.mean([case.covered(0.8) for case in cases]) == approx(0.8, abs=0.05)
