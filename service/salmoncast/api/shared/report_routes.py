"""A finished job as a page, as single plots and as spreadsheets."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.job_routes import JobResource
from salmoncast.api.shared.parameters import Page, Running, Service, name_in_path
from salmoncast.domain.management import Targets
from salmoncast.domain.result import ForecastResult, Record
from salmoncast.domain.series import Identifier
from salmoncast.evaluation.result import HindcastResult
from salmoncast.reports.drawing import ImageFormat
from salmoncast.reports.report import Report
from salmoncast.store import jobs, results
from salmoncast.store.jobs import Kind

_MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_INERT = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}


class PlotLinks(Record):
    name: str
    title: str
    svg: str
    png: str


def add_report_routes(router: APIRouter, resource: JobResource) -> None:
    kind, path, JobId = resource.kind, resource.path + "/{id}", resource.id_type
    PlotName = Annotated[str, name_in_path("calibration" if kind == "hindcast" else "history")]

    @router.get(
        path + "/report", name=f"get_{kind}_report", response_class=HTMLResponse, responses=declared(404, 409)
    )
    async def get_report(service: Running, id: JobId) -> HTMLResponse:  # type: ignore[valid-type]
        """One self-contained page that prints well."""
        return HTMLResponse(await service.slowly(lambda: _report(service, kind, id).html()), headers=_INERT)

    @router.get(path + "/plots", name=f"list_{kind}_plots", responses=declared(404, 409))
    async def list_plots(service: Running, id: JobId) -> Page[PlotLinks]:  # type: ignore[valid-type]
        """The plots that this result has."""
        plots, folder = (
            await service.slowly(lambda: _report(service, kind, id).plots),
            f"{resource.path}/{id}/plots",
        )
        links = [
            PlotLinks(name=name, title=plot.title, svg=f"{folder}/{name}.svg", png=f"{folder}/{name}.png")
            for name, plot in plots.items()
        ]
        return Page[PlotLinks](items=links)

    @router.get(
        path + "/plots/{plot}.{format}",
        name=f"get_{kind}_plot",
        response_class=Response,
        responses=_files("svg", "png"),
    )
    async def get_plot(service: Running, id: JobId, plot: PlotName, format: ImageFormat) -> Response:  # type: ignore[valid-type]
        """One of the report's plots."""
        image = await service.slowly(lambda: _report(service, kind, id).image(plot, format))
        return Response(image, headers=_INERT, media_type=_MEDIA_TYPES[format])

    @router.get(
        path + "/export", name=f"export_{kind}", response_class=Response, responses=_files("csv", "xlsx")
    )
    async def export(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        format: Literal["csv", "xlsx"] = "csv",
        table: Annotated[
            Identifier | None, Query(description="For CSV, one of the workbook's sheets; default the first.")
        ] = None,
    ) -> Response:
        """A workbook with a sheet for each table, or one table as CSV."""

        def write() -> bytes:
            report = _report(service, kind, id)
            return report.xlsx() if format == "xlsx" else report.csv(table)

        content = await service.slowly(write)
        attachment = {"Content-Disposition": f'attachment; filename="{kind}-{id}.{format}"'}
        return Response(content, headers=attachment, media_type=_MEDIA_TYPES[format])


def _files(*formats: str) -> dict[int | str, dict[str, Any]]:
    content = {_MEDIA_TYPES[one]: {"schema": {"type": "string", "format": "binary"}} for one in formats}
    return {200: {"content": content}, **declared(404, 409)}


def _report(service: Service, kind: Kind, job_id: str) -> Report:
    with service.database.read() as connection:
        job = jobs.get(connection, kind, job_id)
        body = results.body(connection, job)
        distribution = None if kind == "hindcast" else results.distribution(connection, job)
    first, *others = job.stocks.values()
    if distribution is None:
        return Report.of_hindcast(first.name, HindcastResult.model_validate_json(body))
    name = (
        f"{first.name} and {others[0].name if len(others) == 1 else f'{len(others)} other stocks'}"
        if others
        else first.name
    )
    targets = first.targets if kind == "forecast" else Targets()
    return Report.of_forecast(name, ForecastResult.model_validate_json(body), distribution, targets)
