"""One module for each resource, named as its path is."""

from salmoncast.api.routes import (
    batches,
    covariates,
    forecasts,
    hindcasts,
    imports,
    issued,
    models,
    series,
    stocks,
)

ROUTERS = (
    forecasts.router,
    hindcasts.router,
    stocks.router,
    series.router,
    imports.router,
    covariates.router,
    issued.router,
    batches.router,
    forecasts.regional_router,
    models.router,
)
"""Everything under /v1, in the order of the API page."""
