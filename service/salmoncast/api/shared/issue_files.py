"""An issue's memos and workbook are made once, and those bytes are served ever after."""

import asyncio
import logging
import math
from functools import partial

from salmoncast.api.shared.follow_ups import delay_of
from salmoncast.api.shared.parameters import Service
from salmoncast.api.shared.stored_reports import Desk, forecast_report
from salmoncast.jobs import stored
from salmoncast.jobs.follow_ups import Pending
from salmoncast.reports.report import Report
from salmoncast.reports.subject import long_date
from salmoncast.store.record import issued
from salmoncast.store.record.issued import FileFormat, IssueRecord, Order
from salmoncast.store.schema import now

log = logging.getLogger(__name__)
RETRY_SECONDS = 30


def issue(desk: Desk, order: Order) -> IssueRecord:
    """The files are made before the write begins, since that takes seconds."""
    with desk.database.read() as connection:
        job = issued.check(connection, order)
        if isinstance(job, IssueRecord):
            return job
        answer = stored.answer(connection, job)
    # Busy workers will finish, so the record waits for them. The want of any must not stop an issue.
    desk, at = desk._replace(delay=None if desk.delay == "busy" else desk.delay), now()
    files = _files(forecast_report(desk, job, answer, desk.issued_on(at, order.note)))
    with desk.database.write() as connection:
        return issued.issue(connection, order, at, files)


def file(desk: Desk, issue_id: int, format: FileFormat) -> bytes:
    """Version 0.1.0 kept no files, so its issues get theirs at the first chance, and they say so."""
    with desk.database.read() as connection:
        if content := issued.file(connection, issue_id, format):
            return content
        made, (job, answer) = issued.get(connection, issue_id), stored.of_issue(connection, issue_id)
    status = (
        f"{desk.issued_on(made.issued_at, made.note)} (this copy was made on {long_date(desk.day(now()))})"
    )
    try:
        files = _files(forecast_report(desk._replace(delay=None), job, answer, status))
    except Pending:
        if desk.delay is None:
            raise
        return _files(forecast_report(desk, job, answer, status))[format]  # incomplete, so it is not kept
    with desk.database.write() as connection:
        issued.put_files(connection, issue_id, files)
        return issued.file(connection, issue_id, format) or files[format]


async def make_missing(service: Service) -> None:
    """After an upgrade, so that the next one cannot change them."""
    desk = Desk(service.database, service.settings.zone)
    try:
        for issue_id in await service.read(issued.without_files):
            while True:
                try:
                    await service.slowly(partial(file, desk, issue_id, "html"))
                    break
                except Pending as pending:
                    if await delay_of(service, pending, math.inf):
                        await asyncio.sleep(RETRY_SECONDS)
    except Exception:
        log.exception("earlier issues will get their files when they are first opened")


def _files(report: Report) -> dict[FileFormat, bytes]:
    return {"html": report.html().encode(), "docx": report.docx(), "xlsx": report.xlsx()}
