"""Forecasts of one stock."""

from typing import Annotated

from fastapi import APIRouter, Body, Query, Request, Response
from fastapi.openapi.models import Example
from pydantic import Field

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import ANALYST, READER
from salmoncast.api.shared.distribution_routes import add_distribution_routes
from salmoncast.api.shared.job_routes import JobResource, add_job_routes
from salmoncast.api.shared.parameters import Feed, Running, Stamp, Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.api.shared.stored_json import JsonText, page_json
from salmoncast.domain.results.result import ForecastResult
from salmoncast.examples import requests
from salmoncast.examples.model_requests import MODEL_REQUESTS
from salmoncast.jobs.requests import ForecastRequest
from salmoncast.store.record.feeds import FINISHED_JOBS
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import JobSummary


class ForecastJob(JobSummary):
    result: ForecastResult | None = Field(description="Null until the job has succeeded.")


class FinishedForecasts(Feed[ForecastJob]):
    """Forecasts, in the order in which they ended."""


FORECASTS = JobResource("forecast", ForecastJob, requests.DEMO_FORECAST)
router = APIRouter(tags=["Forecasts"])
_EXAMPLES = examples(**requests.FORECASTS) | {
    f"model_{name}": Example(summary=f"Model {name}", value=body) for name, body in MODEL_REQUESTS.items()
}


@router.post(FORECASTS.path, dependencies=[ANALYST], **FORECASTS.creation)
async def create_forecast(
    http: Request,
    submitter: Submitting,
    request: Annotated[ForecastRequest, Body(openapi_examples=_EXAMPLES)],
    wait: Wait = 0,
) -> Response:
    """Store a forecast job. The same request, revision and seed always give the same numbers."""
    return await FORECASTS.create(http, submitter, request, wait)


@router.get(
    "/v1/finished-forecasts", dependencies=[READER], response_model=FinishedForecasts, responses=declared(409)
)
def poll_finished_forecasts(
    service: Running,
    cursor: Annotated[
        str, Query(pattern=r"^[0-9]{1,18}$", description="The `cursor` of the last poll.")
    ] = "0",
    stamp: Stamp = None,
    limit: Annotated[int, Query(ge=1, le=200, description="The most forecasts in one reply.")] = 50,
) -> Response:
    """Forecasts in the order that they ended, well or badly. A poller that keeps its cursor misses none."""
    with service.database.read() as connection:
        FINISHED_JOBS.check(connection, int(cursor), stamp)
        found = jobs.finished_after(connection, "forecast", int(cursor), limit + 1)
        shown = found[:limit]
        last = str(shown[-1].finish_order if shown else int(cursor))
        page = FinishedForecasts(
            items=[],
            next=last if len(found) > limit else None,
            cursor=last,
            stamp=FINISHED_JOBS.stamp(connection, int(last)),
        )
        return JsonText(page_json(connection, page, shown))


add_job_routes(router, FORECASTS)
add_distribution_routes(router, FORECASTS)
add_report_routes(router, FORECASTS)
