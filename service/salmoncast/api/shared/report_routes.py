"""A finished job or batch as a memo, as single plots and as spreadsheets."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import Field

from salmoncast.api.http.links import link
from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import READER
from salmoncast.api.shared import issue_files
from salmoncast.api.shared.catch_plans import plan_of
from salmoncast.api.shared.follow_ups import Delayed
from salmoncast.api.shared.job_routes import JobResource
from salmoncast.api.shared.parameters import Page, Running, name_in_path
from salmoncast.api.shared.stored_reports import Desk, batch_report, job_report
from salmoncast.domain.fishery.harvest import HarvestRisk
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import Identifier
from salmoncast.examples.requests import DEMO_BATCH
from salmoncast.reports.plots.drawing import ImageFormat
from salmoncast.reports.report import Report
from salmoncast.store.record import issued
from salmoncast.store.record.issued import FileFormat
from salmoncast.store.work import jobs

_MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}
_INERT = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
_EXAMPLE_PLOTS = {"hindcast": "calibration", "comparison": "forecasts", "reference_point": "profiles"}


async def _desk(service: Running, delay: Delayed) -> Desk:
    return Desk(service.database, service.settings.zone, delay)


AtDesk = Annotated[Desk, Depends(_desk)]


class PlotLinks(Record):
    name: str = Field(description="As in its address.")
    title: str = Field(description="What it shows.")
    svg: str = Field(description="Its address as SVG.")
    png: str = Field(description="Its address as PNG.")


def add_report_routes(router: APIRouter, resource: JobResource) -> None:
    kind, path, JobId = resource.kind, resource.path + "/{id}", resource.id_type
    PlotName = Annotated[str, name_in_path(_EXAMPLE_PLOTS.get(kind, "history"))]

    def report(desk: Desk, id: str) -> Report:
        return job_report(desk, kind, id)

    _add_document_routes(router, path, kind, JobId, report)

    @router.get(
        path + "/plots", dependencies=[READER], name=f"list_{kind}_plots", responses=declared(404, 409)
    )
    async def list_plots(http: Request, service: Running, desk: AtDesk, id: JobId) -> Page[PlotLinks]:  # type: ignore[valid-type]
        """The plots that this result has."""
        plots = await service.slowly(lambda: report(desk, id).plots)
        folder = link(http, f"{resource.path}/{id}/plots")
        links = [
            PlotLinks(name=name, title=plot.title, svg=f"{folder}/{name}.svg", png=f"{folder}/{name}.png")
            for name, plot in plots.items()
        ]
        return Page[PlotLinks](items=links)

    @router.get(
        path + "/plots/{plot}.{format}",
        dependencies=[READER],
        name=f"get_{kind}_plot",
        response_class=Response,
        responses=file_replies("svg", "png"),
    )
    async def get_plot(
        service: Running,
        desk: AtDesk,
        id: JobId,  # type: ignore[valid-type]
        plot: PlotName,
        format: ImageFormat,
    ) -> Response:
        """One of the report's plots."""
        image = await service.slowly(lambda: report(desk, id).plot(plot).image(format))
        return Response(image, headers=_INERT, media_type=_MEDIA_TYPES[format])


def add_batch_report_routes(router: APIRouter) -> None:
    """`router` has the batches' prefix."""
    _add_document_routes(router, "/{id}", "batch", Annotated[str, name_in_path(DEMO_BATCH)], batch_report)


def _add_document_routes(
    router: APIRouter, path: str, kind: str, Id: Any, report: Callable[[Desk, str], Report]
) -> None:
    @router.get(
        path + "/report",
        dependencies=[READER],
        name=f"get_{kind}_report",
        response_class=HTMLResponse,
        responses=file_replies("docx"),
    )
    async def get_report(
        service: Running,
        desk: AtDesk,
        id: Id,
        plan: Annotated[HarvestRisk | None, Depends(plan_of(kind))],
        format: Annotated[
            Literal["html", "docx"], Query(description="A self-contained page, or a Word file to edit.")
        ] = "html",
    ) -> Response:
        """The memo, which says the same in either format. An issued one is served as it was issued.

        With a planned `catch`, it is made afresh.
        """
        desk = desk._replace(plan=plan)

        def write() -> bytes:
            if not plan and (content := _as_issued(desk, kind, id, format)):
                return content
            return report(desk, id).html().encode() if format == "html" else report(desk, id).docx()

        return download(await service.slowly(write), f"{kind}-{id}", format)

    @router.get(
        path + "/export",
        dependencies=[READER],
        name=f"export_{kind}",
        response_class=Response,
        responses=file_replies("csv", "xlsx"),
    )
    async def export(
        service: Running,
        desk: AtDesk,
        id: Id,
        format: Annotated[Literal["csv", "xlsx"], Query(description="One table, or all of them.")] = "csv",
        table: Annotated[
            Identifier | None, Query(description="For CSV, one of the workbook's sheets; default the first.")
        ] = None,
    ) -> Response:
        """A workbook with a sheet for each table, or one table as CSV."""

        def write() -> bytes:
            if format == "csv":
                return report(desk, id).csv(table)
            return _as_issued(desk, kind, id, format) or report(desk, id).xlsx()

        return download(await service.slowly(write), f"{kind}-{id}", format)


def _as_issued(desk: Desk, kind: str, job_id: str, format: FileFormat) -> bytes | None:
    """None for one that was withdrawn, whose memo must now say so. Its issue still has the files."""
    with desk.database.read() as connection:
        job, issue = jobs.find(connection, job_id), issued.of_job(connection, job_id)
    stands = job and job.kind == kind and issue and issue.status != "withdrawn"
    return issue_files.file(desk, issue.id, format) if stands and issue else None


def download(content: bytes, name: str, format: str) -> Response:
    if format == "html":
        return HTMLResponse(content, headers=_INERT)
    attachment = {"Content-Disposition": f'attachment; filename="{name}.{format}"'}
    return Response(content, headers=attachment, media_type=_MEDIA_TYPES[format])


def file_replies(*formats: str) -> dict[int | str, dict[str, Any]]:
    content = {_MEDIA_TYPES[one]: {"schema": {"type": "string", "format": "binary"}} for one in formats}
    return {200: {"content": content}, **declared(404, 409)}
