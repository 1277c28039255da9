"""Reference points: the Ricker curve behind an escapement goal."""

from typing import Annotated

from fastapi import APIRouter, Body, Request, Response
from pydantic import Field

from salmoncast.api.http.roles import ANALYST
from salmoncast.api.shared.job_routes import JobResource, add_job_routes
from salmoncast.api.shared.parameters import Submitting, Wait, examples
from salmoncast.api.shared.report_routes import add_report_routes
from salmoncast.examples import reference_points
from salmoncast.forecasting.reference_points import ReferencePointResult
from salmoncast.jobs.requests import ReferencePointRequest
from salmoncast.store.work.jobs import JobSummary


class ReferencePointJob(JobSummary):
    result: ReferencePointResult | None = Field(description="Null until the job has succeeded.")


REFERENCE_POINTS = JobResource("reference_point", ReferencePointJob, reference_points.DEMO_FIT)
router = APIRouter(tags=["Reference points"])


@router.post(REFERENCE_POINTS.path, dependencies=[ANALYST], **REFERENCE_POINTS.creation)
async def create_reference_points(
    http: Request,
    submitter: Submitting,
    request: Annotated[ReferencePointRequest, Body(openapi_examples=examples(**reference_points.REQUESTS))],
    wait: Wait = 0,
) -> Response:
    """Store a job that fits a Ricker curve, and gives Smsy, the other points and the yield profiles.

    It informs the stock's escapement goal, and never changes it. It takes nothing from the stock's method.
    """
    return await REFERENCE_POINTS.create(http, submitter, request, wait)


add_job_routes(router, REFERENCE_POINTS)
add_report_routes(router, REFERENCE_POINTS)
