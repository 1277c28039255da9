"""Forecasts of one stock, and of the sum of several."""

from typing import Annotated

from fastapi import APIRouter, Body, Query, Request, Response
from pydantic import Field

from salmoncast.api.shared.distribution_routes import add_distribution_routes
from salmoncast.api.shared.job_routes import JobResource, add_job_routes, job_json
from salmoncast.api.shared.parameters import Page, Running, Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.domain.result import ForecastResult
from salmoncast.examples import requests
from salmoncast.jobs.requests import ForecastRequest, RegionalForecastRequest
from salmoncast.store import jobs
from salmoncast.store.jobs import JobSummary


class ForecastJob(JobSummary):
    result: ForecastResult | None


class FinishedForecasts(Page[ForecastJob]):
    cursor: str = Field(description="Keep it for the next poll. Unlike `next`, it is never null.")


FORECASTS = JobResource("forecast", ForecastJob, requests.DEMO_FORECAST)
TOTALS = JobResource("regional_forecast", ForecastJob, requests.DEMO_TOTAL)
router, regional_router = APIRouter(tags=["Forecasts"]), APIRouter(tags=["Regional totals"])


@router.post(FORECASTS.path, **FORECASTS.creation)
async def create_forecast(
    http: Request,
    submitter: Submitting,
    request: Annotated[ForecastRequest, Body(openapi_examples=examples(**requests.FORECASTS))],
    wait: Wait = 0,
) -> Response:
    """Store a forecast job. The same request, revision and seed always give the same numbers."""
    return await FORECASTS.create(http, submitter, request, wait)


@regional_router.post(TOTALS.path, **TOTALS.creation)
async def create_regional_forecast(
    http: Request,
    submitter: Submitting,
    request: Annotated[RegionalForecastRequest, Body(openapi_examples=examples(region=requests.REGION))],
    wait: Wait = 0,
) -> Response:
    """Forecast the sum of several stocks, carrying the correlation of their past errors."""
    return await TOTALS.create(http, submitter, request, wait)


@router.get("/v1/finished-forecasts", response_model=FinishedForecasts)
def poll_finished_forecasts(
    service: Running,
    cursor: Annotated[
        str, Query(pattern=r"^[0-9]{1,18}$", description="The `cursor` of the last poll.")
    ] = "0",
    limit: Annotated[int, Query(ge=1, le=200)] = 50,
) -> Response:
    """Forecasts in the order that they ended, well or badly. A poller that keeps its cursor misses none."""
    with service.database.read() as connection:
        found = jobs.finished_after(connection, "forecast", int(cursor), limit + 1)
        items = ",".join(job_json(connection, job) for job in found[:limit])
    last = f'"{found[:limit][-1].finish_order if found else int(cursor)}"'
    body = f'{{"items":[{items}],"next":{last if len(found) > limit else "null"},"cursor":{last}}}'
    return Response(body, media_type="application/json")


for _router, _resource in ((router, FORECASTS), (regional_router, TOTALS)):
    add_job_routes(_router, _resource)
    add_distribution_routes(_router, _resource)
    add_report_routes(_router, _resource)
