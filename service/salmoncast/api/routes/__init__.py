"""One module for each resource, named as its path is."""

from salmoncast.api.routes import (
    batches,
    calculators,
    comparisons,
    covariates,
    days,
    events,
    forecasts,
    hindcasts,
    imports,
    issued,
    issues,
    method,
    models,
    overview,
    reference_points,
    regional_forecasts,
    series,
    stocks,
)

ROUTERS = (
    forecasts.router,
    comparisons.router,
    hindcasts.router,
    reference_points.router,
    stocks.router,
    method.router,
    series.router,
    days.router,
    imports.router,
    covariates.router,
    issued.router,
    issues.router,
    events.router,
    batches.router,
    regional_forecasts.router,
    overview.router,
    models.router,
    calculators.router,
)
"""Everything under /v1, in the order of the API page."""
