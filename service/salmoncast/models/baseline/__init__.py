"""Means, regressions and time series: the forecasts that any other has to beat."""
