"""An agency's own method in its memo and its tables."""

import numpy as np
import pytest
import statsmodels.api as sm

import salmoncast
from tests.reports.reading import outline_of, text_of
from tests.support import EXAMPLES, taku

YEARS = np.arange(1985, 2014)
SST = dict(zip(YEARS.tolist(), np.random.default_rng(3).normal(8, 1, len(YEARS)).tolist(), strict=True))
SIBLING = {"of": "sibling", "log": True}
WARMTH = {"of": "series", "series": "NSEAK_SST_AMJ", "timing": "return_year", "offset": -2}
ON_BOTH = {"name": "regression", "terms": [SIBLING, WARMTH]}
RANKED = {"name": "best_of", "candidates": [{"name": "naive"}, ON_BOTH], "years": 5}


def forecast(model, **options):
    return salmoncast.forecast(
        EXAMPLES / "taku_returns.csv", model=model, covariates={"NSEAK_SST_AMJ": SST}, **options
    )


@pytest.fixture(scope="module")
def own():
    return forecast(
        {"name": "per_age", "models": {"1.3": RANKED}, "otherwise": {"name": "naive"}}, ages=["1.3", "1.4"]
    )


def test_the_memo_prints_the_equation_and_its_fit_as_statsmodels_gives_them(own):
    run = taku().run
    years, (younger, age) = run.years[1:], run.ages[:2]
    x = np.column_stack([np.log(run.at(years - 1, younger)), [SST[year - 2] for year in years]])
    fit = sm.OLS(np.log(run.at(years, age)), sm.add_constant(x)).fit()
    text = text_of(outline_of(own))
    assert f"Adjusted R² is {fit.rsquared_adj:.3f}." in text and "Fitted on 18 years: 1996 to 2013." in text
    term, *figures = next(line for line in text.splitlines() if line.startswith("NSEAK_SST_AMJ")).split(" | ")
    assert term == "NSEAK_SST_AMJ 2 years before the return year"
    assert list(map(float, figures)) == pytest.approx([fit.params[2], fit.bse[2], fit.pvalues[2]], rel=0.01)
    distances = [row["cooks_distance"] for row in own.records("residuals")]
    assert distances == pytest.approx(fit.get_influence().cooks_distance[0])


def test_the_memo_has_the_table_of_candidates_and_spells_series_as_their_owner_did(own):
    text = text_of(outline_of(own))
    assert "Age | Candidate | Forecast | MAPE | Weight" in text
    for row in own.records("candidates"):
        assert f"| {row['score']:.1f}% | {row['weight']:.0%}" in text
    assert "nseak" not in text and "Nseak" not in text
    assert own.plot("residuals").image("png").startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("odds", "words"), [("model", "are the model's own"), ("record", "this method's record")]
)
def test_the_memo_says_which_kind_of_odds_it_prints(odds, words):
    assert words in text_of(outline_of(forecast("naive", odds=odds)))
