"""Chinook Technical Committee (1997)."""

import pytest
from pytest import approx

from salmoncast.domain.errors import InvalidInput
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.index.bayes import IndexBayes
from salmoncast.models.index.external import External
from salmoncast.models.index.regression import IndexRegression
from tests.support import EXAMPLES, read_rows, run, said, troll

TABLE = [row for row in read_rows(EXAMPLES / "seak_troll_index.csv") if row["exact_mode"]]
EXTERNAL = External(series="preseason_index", target="abundance_index")


def jackknife(model):
    return hindcast(troll(), [model], Plan("jackknife", years=range(1987, 1997))).models[0]


@pytest.mark.parametrize(
    ("trend", "printed"),
    [
        ("intercept", {"intercept": 2.9653, "trend": 0.0511, "slope": 1.2515, "sigma": 0.1810}),
        ("none", {"intercept": 3.3351, "slope": 1.5375}),
        ("both", {"trend": 0.0499}),
    ],
)
def test_the_regression_coefficients(trend, printed):
    ours = {p.name: p.estimate for p in run(IndexRegression(trend=trend, value=63), troll()).parameters}
    assert {name: ours[name] for name in printed} == approx(
        printed, abs=2e-4
    )  # PTS is printed to two decimals


@pytest.mark.parametrize(
    ("model", "column", "tolerance", "scores"),
    [
        (EXTERNAL, "preseason_index", 0, (3.3, 10.3)),
        (IndexRegression(), "published_regression", 0.01, (2.9, 8.3)),
        (IndexBayes(draws=400), "exact_mode", 0.002, (2.1, 8.0)),
    ],
)
def test_the_jackknife(model, column, tolerance, scores):
    ours = jackknife(model)
    assert [row.point for row in ours.years] == approx([float(row[column]) for row in TABLE], abs=tolerance)
    assert (ours.scores.mpe, ours.scores.mape) == approx(scores, abs=0.06)


@pytest.mark.parametrize(
    ("pts", "exact"),
    [
        (30, (1.044, 1.047, 0.787, 1.323, 0.461)),
        (63, (1.289, 1.299, 1.094, 1.534, 0.124)),
        (130, (1.570, 1.621, 1.306, 2.074, 0.342)),
    ],
)
def test_the_1997_table_by_quadrature_and_by_stan(pts, exact):
    forecast = run(IndexBayes(value=pts, scenarios=[pts], draws=40_000), troll())
    (row,) = forecast.scenarios
    assert (row.point, row.distribution.median, *row.distribution.interval(0.9), row.discrepancy) == approx(
        exact, abs=0.002
    )
    assert forecast.point == row.point
    assert (forecast.distribution.median, *forecast.distribution.interval(0.9)) == approx(
        exact[1:4], rel=0.01
    )


def test_the_checks_on_preseason_errors():
    checks = run(EXTERNAL, troll()).diagnostics
    assert (checks["preseason_error_mean"], checks["preseason_error_sd"]) == approx(
        (0.025754, 0.115721), abs=1e-6
    )
    names = ("error_autocorrelation", "bias_statistic", "shapiro_wilk")
    assert [checks[f"preseason_{name}"] for name in names] == approx([0.329, 0.776, 0.974], abs=5e-4)
    assert checks["preseason_bias_p_value"] == approx(0.38, abs=0.005)


def test_before_the_season_the_table_comes_with_the_prior_and_says_so():
    forecast = run(IndexBayes(scenarios=[30, 130]), troll())
    assert [row.point for row in forecast.scenarios] == approx([1.044, 1.570], abs=0.002)
    assert "preseason forecast alone" in said(forecast)[0]


def test_one_seasons_value_is_not_hindcast():
    with pytest.raises(InvalidInput, match="one season"):
        jackknife(IndexRegression(value=63))
