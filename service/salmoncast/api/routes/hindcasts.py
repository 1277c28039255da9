"""Hindcasts."""

from typing import Annotated

from fastapi import APIRouter, Body, Request, Response
from pydantic import Field

from salmoncast.api.http.roles import ANALYST
from salmoncast.api.shared.job_routes import JobResource, add_job_routes
from salmoncast.api.shared.parameters import Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.evaluation.result import HindcastResult
from salmoncast.examples import requests
from salmoncast.jobs.requests import HindcastRequest
from salmoncast.store.work.jobs import JobSummary


class HindcastJob(JobSummary):
    result: HindcastResult | None = Field(description="Null until the job has succeeded.")


HINDCASTS = JobResource("hindcast", HindcastJob, requests.DEMO_HINDCAST)
router = APIRouter(tags=["Hindcasts"])


@router.post(HINDCASTS.path, dependencies=[ANALYST], **HINDCASTS.creation)
async def create_hindcast(
    http: Request,
    submitter: Submitting,
    request: Annotated[HindcastRequest, Body(openapi_examples=examples(**requests.HINDCASTS))],
    wait: Wait = 0,
) -> Response:
    """Store a job that forecasts past years with each model, then scores and ranks them."""
    return await HINDCASTS.create(http, submitter, request, wait)


add_job_routes(router, HINDCASTS)
add_report_routes(router, HINDCASTS)
