"""Forecasts of the sum of several stocks."""

from typing import Annotated

from fastapi import APIRouter, Body, Request, Response

from salmoncast.api.http.roles import ANALYST
from salmoncast.api.routes.forecasts import ForecastJob
from salmoncast.api.shared.distribution_routes import add_distribution_routes
from salmoncast.api.shared.job_routes import JobResource, add_job_routes
from salmoncast.api.shared.parameters import Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.examples import requests
from salmoncast.jobs.requests import RegionalForecastRequest

TOTALS = JobResource("regional_forecast", ForecastJob, requests.DEMO_TOTAL)
router = APIRouter(tags=["Regional totals"])


@router.post(TOTALS.path, dependencies=[ANALYST], **TOTALS.creation)
async def create_regional_forecast(
    http: Request,
    submitter: Submitting,
    request: Annotated[RegionalForecastRequest, Body(openapi_examples=examples(region=requests.REGION))],
    wait: Wait = 0,
) -> Response:
    """Forecast the sum of several stocks, carrying the correlation of their past errors."""
    return await TOTALS.create(http, submitter, request, wait)


add_job_routes(router, TOTALS)
add_distribution_routes(router, TOTALS)
add_report_routes(router, TOTALS)
