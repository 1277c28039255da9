"""The names of parameters and diagnostics in words. Any other name is shown with spaces."""

from salmoncast.reports.words.stored_text import label_in_words

SIZES = frozenset({"independent_lower_80", "independent_upper_80", "preseason", "totals_point"})
"""The diagnostics that are in the forecast's own unit."""

NOT_CHECKS = frozenset({"sum_of_points", "season_first_day"})
"""The diagnostics that a memo shows in another way."""

_PARAMETERS = {
    "beta": "Density dependence (beta)",
    "const": "Mean of the logarithm",
    "index_lateness": "Effect of late timing on the count",
    "index_sigma": "Scatter of the count",
    "index_slope": "Slope of the count",
    "index_weight": "Weight of this season's count",
    "log_spawners": "Slope on log spawners",
    "pace_sigma": "Scatter of the latest days' pace",
    "preseason_sigma": "Scatter of the preseason forecast",
    "rho": "Carry-over of last year's error (rho)",
    "run": "Run before harvest",
    "share": "Share of the brood",
    "sigma": "Scatter about the fit (sigma)",
    "sigma2": "Variance about the fit",
}
_DIAGNOSTICS = {
    "aicc": "Corrected Akaike information criterion (AICc)",
    "calibration_years": "Past years whose errors set the range",
    "correlation_years": "Years behind the correlation of the stocks' errors",
    "counts_run": "The daily series counts the fish that are forecast",
    "discrepancy": "Probability between this forecast and the preseason one",
    "divergences": "Divergent draws (should be 0)",
    "draws": "Posterior draws",
    "e_bfmi": "Movement between energy levels (E-BFMI; should be over 0.3)",
    "ess_bulk": "Effective sample size",
    "ess_tail": "Effective sample size in the tails",
    "independent_lower_80": "Lower end of the 80% range if the stocks were independent",
    "independent_upper_80": "Upper end of the 80% range if the stocks were independent",
    "indicator": "This season's indicator",
    "log_scale": "Spread of the errors, on the log scale",
    "max_depth_hits": "Draws that reached the limit on tree depth (should be 0)",
    "mean_correlation": "Mean correlation of the stocks' errors",
    "preseason": "Preseason forecast",
    "preseason_bias_p_value": "Test of preseason bias, p-value",
    "preseason_bias_statistic": "Test of preseason bias, likelihood ratio",
    "preseason_error_autocorrelation": "Autocorrelation of preseason log errors",
    "preseason_error_mean": "Mean of preseason log errors",
    "preseason_error_sd": "Standard deviation of preseason log errors",
    "preseason_shapiro_wilk": "Shapiro-Wilk test of preseason log errors",
    "preseason_shapiro_wilk_p_value": "Shapiro-Wilk test, p-value",
    "preseason_years": "Years of preseason forecasts",
    "prior_correlation": "Correlation assumed where the record is short",
    "r_hat": "Agreement of the chains (R-hat; should be under 1.01)",
    "seasons_compared": "Earlier seasons compared",
    "spread_factor": "Factor on the range, from the total's past errors",
    "totals_point": "Forecast from the yearly totals alone",
    "totals_weight": "Weight of that forecast",
    "usual_share": "Share of the season's count that has usually passed",
}
_LAGS = {"ar.L": "Autoregression at lag ", "ma.L": "Moving average at lag "}


def parameter(name: str, title: str | None = None) -> str:
    for prefix, words in _LAGS.items():
        if name.startswith(prefix):
            return words + name.removeprefix(prefix)
    return _PARAMETERS.get(name) or label_in_words(name, title)


def diagnostic(name: str) -> str:
    return _DIAGNOSTICS.get(name) or label_in_words(name)
