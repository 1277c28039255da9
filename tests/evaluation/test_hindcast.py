import numpy as np
import pytest
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.baseline.naive import Naive
from tests.support import annual, by_age

RUNS = History.of({"returns": annual(2000, [100, 80, 125, 100, 50])})


class Fixed(Model):
    name: str = "fixed"
    point: float = 100
    fails_in: int | None = None

    def forecast(self, history, year, rng):
        if year == self.fails_in:
            raise ModelFailure("It broke down.")
        return Forecast(year, self.point, StudentT(self.point, 20))


def test_scores_match_a_worked_example():
    (model,) = hindcast(RUNS, [Fixed()], Plan(levels=[0.8])).models
    centred, z = np.array([20, -25, 0, 50]) - 11.25, np.array([-1, 1.25, 0, -2.5])
    assert model.scores.model_dump(exclude={"crps", "coverage"}) == approx(
        {
            "n": 4, "n_percent": 4,
            "mpe": 26.25, "mape": 36.25, "max_percent_error": 100, "min_percent_error": -20,
            "max_error": 50, "min_error": -25, "mean_error": 11.25, "mae": 23.75, "rmse": (3525 / 4) ** 0.5,
            "mase": 95 / 140, "mean_abs_log_error": np.log(1.25 * 1.25 * 2) / 4, "sum_percent_error": 105,
            "sum_abs_percent_error": 145, "rvf": 1175, "years_best": 4, "years_lowest_rvf": 4,
            "error_autocorrelation": centred[1:] @ centred[:-1] / (centred @ centred),
        }
    )  # fmt: skip
    normal_crps = 20 * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - np.pi**-0.5)
    assert model.scores.crps == approx(normal_crps.mean(), rel=0.002)
    assert model.scores.coverage[0].coverage == 0.75
    assert [row.percentile for row in model.years] == approx(100 * stats.norm.cdf(z))


def test_a_failed_year_is_listed_and_models_are_ranked_on_the_years_all_forecast():
    result = hindcast(RUNS, [Fixed(point=90, fails_in=2004), Fixed(point=100)], Plan(rank_by="mae"))
    spared, whole = result.models
    assert [(row.year, row.reason) for row in spared.skipped] == [(2004, "It broke down.")]
    assert result.common_years == [2001, 2002, 2003]
    assert spared.scores.mae < whole.scores.mae
    assert (spared.rank, whole.rank) == (2, 1)


def test_a_year_that_lacks_a_material_age_is_not_scored():
    counts = {"3": [1] * 9 + [None], "4": [50, 60, 70, 40, 55, 65, 45, None, 50, 60], "5": [30, 35] * 5}
    (model,) = hindcast(
        History.of({"returns": by_age(2000, counts)}), [Naive()], Plan(years=[2007, 2009])
    ).models
    assert [row.year for row in model.years] == [2009]
    assert "lacks age 4" in model.skipped[0].reason
    assert {age.age: age.scores.n for age in model.ages} == {"4": 1, "5": 1}


class Foretold(Model):
    name: str = "foretold"
    points: tuple[float, ...]
    scale: float = 0.3
    df: float = 10

    def forecast(self, history, year, rng):
        point = self.points[year - 2001]
        return Forecast(year, point, StudentT(np.log(point), self.scale, self.df, log=True))


@pytest.mark.parametrize("rank_by", ["mean_abs_log_error", "mape", "mae", "rmse", "crps"])
def test_a_model_that_misses_a_collapse_does_not_rank_first(rank_by):
    collapse = History.of({"returns": annual(2000, [1000, 1000, 1000, 0, 0])})
    blind, alert = Foretold(points=(1000, 1000, 1000, 1000)), Foretold(points=(1100, 900, 2, 2))
    result = hindcast(collapse, [blind, alert], Plan(rank_by=rank_by))
    assert [model.rank for model in result.models] == [2, 1]
    scores = result.models[0].scores
    assert (scores.n, scores.n_percent, scores.mape) == (4, 2, 0)
    assert scores.mean_abs_log_error == approx(2 * np.log(1000) / 4)
    assert "Percent errors cover only the other 2 years" in " ".join(result.warnings)


def test_the_crps_of_a_heavy_tailed_forecast_is_of_the_order_of_the_runs():
    (model,) = hindcast(RUNS, [Foretold(points=(100,) * 4, scale=1, df=1)], Plan(years=[2003])).models
    x = np.linspace(0.01, 10 * 125, 200_000)
    exact = np.trapezoid((stats.cauchy.cdf(np.log(x / 100)) - (x >= 100)) ** 2, x)
    assert model.scores.crps == approx(exact, rel=0.005)
