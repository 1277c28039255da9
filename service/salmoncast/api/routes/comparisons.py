"""Comparisons: every model's forecast, beside how each has done."""

from typing import Annotated

from fastapi import APIRouter, Body, Request, Response
from pydantic import Field

from salmoncast.api.http.roles import ANALYST
from salmoncast.api.shared.job_routes import JobResource, add_job_routes
from salmoncast.api.shared.parameters import Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.evaluation.result import ComparisonResult
from salmoncast.examples import requests
from salmoncast.jobs.requests import ComparisonRequest
from salmoncast.store.work.jobs import JobSummary


class ComparisonJob(JobSummary):
    result: ComparisonResult | None = Field(description="Null until the job has succeeded.")


COMPARISONS = JobResource("comparison", ComparisonJob, requests.DEMO_COMPARISON)
router = APIRouter(tags=["Comparisons"])


@router.post(COMPARISONS.path, dependencies=[ANALYST], **COMPARISONS.creation)
async def create_comparison(
    http: Request,
    submitter: Submitting,
    request: Annotated[ComparisonRequest, Body(openapi_examples=examples(**requests.COMPARISONS))],
    wait: Wait = 0,
) -> Response:
    """Store a job that forecasts the coming year with each model, and scores them on up to 15 past years.

    A model that lacks data, or fails, is listed in `left_out` with the reason.
    """
    return await COMPARISONS.create(http, submitter, request, wait)


add_job_routes(router, COMPARISONS)
add_report_routes(router, COMPARISONS)
