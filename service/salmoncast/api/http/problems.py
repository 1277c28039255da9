"""Errors as RFC 9457 problems."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from sqlalchemy.exc import IntegrityError
from starlette.exceptions import HTTPException

from salmoncast.api.http.error_codes import CODES
from salmoncast.domain import errors
from salmoncast.domain.wording.validation import describe, explained, own_plain
from salmoncast.store.faults import DatabaseFault

MEDIA_TYPE = "application/problem+json"
MEANINGS = {
    400: "The body cannot be parsed.",
    401: "An API key is needed, or this one is unknown, expired or revoked.",
    403: "The key's role is too low; or there are no keys, and the request is not from this machine.",
    404: "No such stock, series, revision or job.",
    409: "The stored state forbids it, as when a job has no result yet.",
    412: "It has changed since the `ETag` in `If-Match`.",
    413: "The body or file is over a limit.",
    422: "A field, row or option is wrong, or the data are not enough for the model.",
    429: "Too many jobs are queued. See `Retry-After`.",
    503: "The database is away, locked or full, or a worker has yet to finish a fit. See `Retry-After`.",
}


class FieldFault(BaseModel):
    field: str = Field(description="Its place in the request, as in `observations[3].value`.")
    message: str = Field(description="What is wrong with it.")
    bound: dict[str, float] | None = Field(
        default=None, description="The one that a number broke: `above`, `at_least`, `below` or `at_most`."
    )


class Problem(BaseModel):
    """An error, as RFC 9457 has it."""

    type: str = Field(default="about:blank", description="Always `about:blank`. Go by `code`.")
    title: str = Field(description="The name of the HTTP status.")
    status: int = Field(description="The HTTP status.")
    detail: str = Field(description="The cause, and the fix.")
    plain: str | None = Field(default=None, description="The same for a person, where `detail` is not.")
    code: str = Field(description="Stable, and safe to branch on. The top of this page lists every one.")
    errors: list[FieldFault] | None = Field(default=None, description="For a request that is not valid.")
    parameter: str | None = Field(default=None, description="For an ambiguous file, what to set.")
    choices: list[str] | None = Field(default=None, description="The values that `parameter` can take.")


def problem(
    status: int, code: str, detail: str, headers: Mapping[str, str] | None = None, **more: Any
) -> Response:
    printable = detail.encode(errors="backslashreplace").decode()
    body = Problem(title=HTTPStatus(status).phrase, status=status, detail=printable, code=code, **more)
    retry = {"Retry-After": "5"} if status in (429, 503) else {}
    return Response(body.model_dump_json(exclude_none=True), status, {**retry, **(headers or {})}, MEDIA_TYPE)


def declared(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's errors, for its `responses`."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": MEANINGS[status], "content": content} for status in statuses}


def as_problem(error: Exception) -> Response:
    if isinstance(error, errors.SalmoncastError):
        more = (
            {"parameter": error.parameter, "choices": error.choices}
            if isinstance(error, errors.Ambiguous)
            else {}
        )
        status = CODES[error.code].status if error.code in CODES else None
        return problem(status or 422, error.code, str(error), None, plain=own_plain(error), **more)
    if isinstance(error, RequestValidationError):
        found = explained([_without_source(fault) for fault in error.errors()])
        listed = [FieldFault(**fault._asdict()) for fault in found]
        return problem(422, errors.InvalidInput.code, describe(found), errors=listed)
    if isinstance(error, HTTPException):
        detail = (
            "There is nothing at this path. See /docs."
            if error.status_code == 404
            else f"{error.detail.rstrip('.')}."
        )
        return problem(error.status_code, HTTPStatus(error.status_code).name.lower(), detail, error.headers)
    if isinstance(error, IntegrityError):
        return problem(
            409, errors.Conflict.code, "Another request changed this at the same moment. Send it again."
        )
    if isinstance(error, DatabaseFault):
        return problem(503 if error.passes else 500, error.code, error.detail)
    raise error


def install(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        return as_problem(error)

    for kind in (
        errors.SalmoncastError,
        RequestValidationError,
        HTTPException,
        IntegrityError,
        DatabaseFault,
    ):
        app.add_exception_handler(kind, handle)


def _without_source(fault: Mapping[str, Any]) -> dict[str, Any]:
    source, *place = fault["loc"]
    if fault["type"] == "json_invalid":
        return {
            **fault,
            "loc": [],
            "msg": f"The body is not JSON: {fault['ctx']['error']} at character {place[0]}",
        }
    if not place and fault["type"] in ("missing", "model_attributes_type"):
        return {**fault, "loc": [source], "msg": "Send a JSON object, with `Content-Type: application/json`"}
    return {**fault, "loc": place}
