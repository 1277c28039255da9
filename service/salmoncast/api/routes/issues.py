"""Issues, each with the forecast and the files that it keeps."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Response
from fastapi.responses import HTMLResponse
from pydantic import Field

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import READER
from salmoncast.api.shared import issue_files
from salmoncast.api.shared.parameters import Limit, NumberCursor, Page, Running, examples, page
from salmoncast.api.shared.report_routes import AtDesk, download, file_replies
from salmoncast.api.shared.stored_json import JsonText, with_field
from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.series import Identifier
from salmoncast.store.record import issued
from salmoncast.store.record.issued import IssueRecord

router = APIRouter(prefix="/v1/issues", tags=["Issued forecasts"])
IssueId = Annotated[int, Path(ge=1, le=2**31 - 1, openapi_examples=examples(first=1))]


class IssueWithResult(IssueRecord):
    result: ForecastResult = Field(description="The forecast, as it was issued.")


@router.get("", dependencies=[READER], response_model=Page[IssueRecord])
def list_issues(
    service: Running,
    forecast: Annotated[
        Identifier | None, Query(description="Only the issues of this forecast or total.")
    ] = None,
    cursor: NumberCursor = None,
    limit: Limit = 100,
) -> dict[str, Any]:
    """Those of every stock and region, oldest first."""
    with service.database.read() as connection:
        return page(
            issued.page(connection, forecast, int(cursor or 0), limit + 1), limit, lambda issue: issue.id
        )


@router.get("/{id}", dependencies=[READER], response_model=IssueWithResult, responses=declared(404))
def get_issue(service: Running, id: IssueId) -> Response:
    """With all its figures, even if its forecast or its stock has been deleted."""
    with service.database.read() as connection:
        issue = issued.get(connection, id)
        body = with_field(issue, "result", issued.copy_of(connection, id).body)
    return JsonText(body, headers={"ETag": issue.etag})


@router.get(
    "/{id}/report", dependencies=[READER], response_class=HTMLResponse, responses=file_replies("docx", "xlsx")
)
async def get_issue_report(
    service: Running,
    desk: AtDesk,
    id: IssueId,
    format: Annotated[
        Literal["html", "docx", "xlsx"], Query(description="The memo as a page or in Word, or the workbook.")
    ] = "html",
) -> Response:
    """The very file that was issued."""
    return download(await service.slowly(lambda: issue_files.file(desk, id, format)), f"issue-{id}", format)
