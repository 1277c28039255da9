"""Every error `code`, with its status, cause and fix. The API page and docs/errors.md show this table."""

from typing import NamedTuple


class ErrorCode(NamedTuple):
    status: int | None
    """None for one that only a job has."""
    in_jobs: bool
    cause: str
    fix: str


CODES = {
    "bad_request": ErrorCode(
        400,
        False,
        "The body cannot be decoded, as with a broken file upload or text that is not UTF-8.",
        "Send JSON in UTF-8, or a file as `multipart/form-data` in the field `file`.",
    ),
    "unauthorized": ErrorCode(
        401,
        False,
        "The server has API keys, and the request has none, or an unknown, expired or revoked one.",
        "Send `Authorization: Bearer KEY`. `salmoncast keys create NAME` makes a key.",
    ),
    "forbidden": ErrorCode(
        403,
        False,
        "The server has no API keys, and the request is from another machine or another site's page.",
        "Make a key on the server, and send it.",
    ),
    "read_only_key": ErrorCode(
        403,
        False,
        "A reader's key was used to store data or to start a job.",
        "Use an analyst's or an admin's key.",
    ),
    "needs_admin": ErrorCode(
        403,
        False,
        "An analyst's key was used to issue, to withdraw, to delete a stock or to rename a region.",
        "Use an admin's key.",
    ),
    "not_found": ErrorCode(
        404,
        True,
        "There is no such path, stock, series, revision or job.",
        "Check the spelling. Letter case counts in a stock's id.",
    ),
    "method_not_allowed": ErrorCode(
        405, False, "The path does not take this HTTP method.", "Use one that the `Allow` header lists."
    ),
    "conflict": ErrorCode(
        409,
        False,
        "What is stored forbids it: the job has no result or has ended, a forecast is issued, or another "
        "request made the same change at that moment.",
        "Do what `detail` says: wait for the job, withdraw the issued forecast, or send the request again.",
    ),
    "cursor_ahead": ErrorCode(
        409,
        False,
        "A poller's cursor is past what the database holds, as after a backup is restored.",
        "Poll again from cursor 0, and skip what you already have.",
    ),
    "stale_revision": ErrorCode(
        412,
        False,
        "Somebody has changed it since you read the `ETag` in `If-Match`, or has made it despite "
        "`If-None-Match`.",
        "Read it again, and repeat the write with the new `ETag`.",
    ),
    "too_large": ErrorCode(
        413,
        False,
        "The body is over 10 MB, or a file has too many rows, columns or cells.",
        "Split the file, or send the rows in parts with PATCH.",
    ),
    "invalid_input": ErrorCode(
        422,
        True,
        "A field, row, option or query parameter is wrong or unknown, or an `Idempotency-Key` was used for "
        "a different request.",
        "Correct what `detail` names. `errors` lists the fields, up to the first bad item of each list.",
    ),
    "ambiguous": ErrorCode(
        422,
        False,
        "A file can be read in more than one way.",
        "Send it again with the query parameter in `parameter` set to one of `choices`.",
    ),
    "insufficient_data": ErrorCode(
        422,
        True,
        "The data are valid, but the model needs a series, an age or more years than are stored.",
        "Store what `detail` names, or choose another model. A comparison shows which models the data allow.",
    ),
    "model_failure": ErrorCode(
        422,
        True,
        "The fit broke down, or gave no usable forecast.",
        "Look at the stock's data checks, then try fewer covariates or a simpler model.",
    ),
    "queue_full": ErrorCode(
        429,
        False,
        "As many jobs are queued as `SALMONCAST_MAX_QUEUED_JOBS` allows.",
        "Wait the seconds in `Retry-After`. If it lasts, check that a worker is running.",
    ),
    "internal_error": ErrorCode(
        500,
        True,
        "There is a fault in Salmoncast.",
        "Report it, with the lines that the log holds under the id in `detail`.",
    ),
    "database_unavailable": ErrorCode(
        503,
        False,
        "The database cannot be reached, has stayed locked, undid a write in a deadlock, or takes no writes.",
        "Wait the seconds in `Retry-After`. Repeat a POST with the same `Idempotency-Key`.",
    ),
    "still_working": ErrorCode(
        503,
        False,
        "The reply needs a further fit of the model, which no worker has finished.",
        "Wait the seconds in `Retry-After`. If it lasts, check that a worker is running.",
    ),
    "database_full": ErrorCode(
        503,
        False,
        "The database's disk is full. Running jobs hold their results until there is room.",
        "Have its operator free some space, then send the request again.",
    ),
    "database_fault": ErrorCode(
        500,
        True,
        "The database lacks a table, denies Salmoncast's account or is damaged. Trying again will not help.",
        "Pass `detail` to whoever runs the server.",
    ),
    "misconfigured": ErrorCode(
        503,
        True,
        "A setting or the installation is at fault, such as a Stan engine that cannot run.",
        "Pass `detail` to whoever runs the server.",
    ),
    "time_limit": ErrorCode(
        None,
        True,
        "The job ran for longer than `SALMONCAST_JOB_SECONDS`.",
        "Ask for fewer draws, years or models, or raise the limit.",
    ),
    "crashed": ErrorCode(
        None,
        True,
        "The job's worker died in every try, most often for lack of memory.",
        "Ask for fewer draws, years or models, or give the worker more memory.",
    ),
}


def table() -> str:
    """In Markdown."""
    lines = ["| Code | Status | Ends jobs | Cause | Fix |", "|---|---|---|---|---|"]
    for code, (status, in_jobs, cause, fix) in CODES.items():
        lines.append(f"| `{code}` | {status or 'none'} | {'yes' if in_jobs else 'no'} | {cause} | {fix} |")
    return "\n".join(lines)
