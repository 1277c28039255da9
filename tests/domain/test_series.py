import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from tests.support import by_age


def test_totals_are_whole_again_once_an_age_has_lapsed():
    run = History.of({"returns": by_age(2000, {"3": [400] * 5, "4": [1000] * 13})}).run
    np.testing.assert_equal(run.total(run.years), [1400] * 5 + [np.nan] * 5 + [1000] * 3)
    asked_for_by_name = run.total(run.years, [parse_age("3"), parse_age("4")])
    assert np.isnan(asked_for_by_name[5:]).all()
