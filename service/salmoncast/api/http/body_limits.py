"""Refuses bodies that are too large, too deep or in too many pieces, before anything parses them."""

import json

import numpy as np
from numpy.typing import NDArray
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from salmoncast.api.http.problems import as_problem
from salmoncast.domain.errors import InvalidInput, SalmoncastError, TooLarge
from salmoncast.domain.series import MOST_OBSERVATIONS
from salmoncast.tables import MAX_BYTES

MAX_BODY_BYTES = MAX_BYTES + 2**16
"""The largest file, with room for the form around it."""
MAX_JSON_DEPTH = 32
MAX_JSON_CONTAINERS = MOST_OBSERVATIONS + 1000
"""Objects and lists in one body: the longest series, with room to spare."""
MAX_JSON_VALUES = 6 * MAX_JSON_CONTAINERS
"""An observation has six fields."""
MAX_JSON_FIELDS = 1000
"""In one object. Each unknown field costs a complaint."""
_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{},'))
_TOO_LARGE = f"The body is over the limit of {MAX_BYTES // 2**20} MB. Send it in parts, with PATCH."


class BodyLimits:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] not in ("POST", "PUT", "PATCH"):
            await self._app(scope, receive, send)
            return
        try:
            body = await _read(Headers(scope=scope), receive)
        except SalmoncastError as error:
            await as_problem(error)(scope, receive, send)
            return
        if body is None:
            return
        pending: list[Message] = [{"type": "http.request", "body": body, "more_body": False}]

        async def replay() -> Message:
            return pending.pop() if pending else await receive()

        await self._app(scope, replay, send)


async def _read(headers: Headers, receive: Receive) -> bytes | None:
    """None if the client left."""
    if int(headers.get("content-length") or 0) > MAX_BODY_BYTES:
        raise TooLarge(_TOO_LARGE)
    body, more = bytearray(), True
    while more:
        message = await receive()
        if message["type"] != "http.request":
            return None
        body += message.get("body", b"")
        more = message.get("more_body", False)
        if len(body) > MAX_BODY_BYTES:
            raise TooLarge(_TOO_LARGE)
    whole, media_type = bytes(body), headers.get("content-type", "").lower()
    if not media_type.startswith("multipart/"):
        _check_json(whole)
    return whole


def _check_json(body: bytes) -> None:
    """Ten megabytes of `[],` or of field names take seconds and hundreds of megabytes to parse."""
    marks = _marks_outside_text(body)
    opens, commas = (marks == ord("[")) | (marks == ord("{")), marks == ord(",")
    if (
        np.count_nonzero(opens) > MAX_JSON_CONTAINERS
        or len(marks) > MAX_JSON_VALUES + 2 * MAX_JSON_CONTAINERS
    ):
        raise InvalidInput(
            "The JSON has more items than any request can hold. The longest list that a route takes is "
            f"a series of {MOST_OBSERVATIONS:,} observations."
        )
    closes = ~(opens | commas)
    depths = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int32)
    if depths.max(initial=0) > MAX_JSON_DEPTH:
        raise InvalidInput(f"The JSON is nested more than {MAX_JSON_DEPTH} deep.")
    # In order of depth, each opening bracket is followed at once by all of its own commas.
    inside = ~closes & (depths > 0)
    by_depth = marks[inside][np.argsort(depths[inside].astype(np.int8), kind="stable")]
    starts = np.flatnonzero(by_depth != ord(","))
    members = np.diff(starts, append=len(by_depth))
    if members[by_depth[starts] == ord("{")].max(initial=0) > MAX_JSON_FIELDS:
        raise InvalidInput(
            f"An object in the JSON has over {MAX_JSON_FIELDS:,} fields, which no request takes. "
            "Send rows as a list."
        )


def _marks_outside_text(body: bytes) -> NDArray[np.uint8]:
    """The brackets and commas that give the JSON its shape."""
    if not (encoding := json.detect_encoding(body)).startswith("utf-8"):  # as the parser will read it
        body = body.decode(encoding, "replace").encode()
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_MARKS), np.uint8)
    quotes = marks == ord('"')
    outside: NDArray[np.uint8] = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    return outside
