"""Refuses bodies that are too large or too deeply nested, before anything parses them."""

import re

import numpy as np
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from salmoncast.api.http.problems import as_problem
from salmoncast.domain.errors import InvalidInput, SalmoncastError, TooLarge
from salmoncast.tables import MAX_BYTES

MAX_BODY_BYTES = MAX_BYTES + 2**16
"""The largest file, with room for the form around it."""
MAX_JSON_DEPTH = 32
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
    if not headers.get("content-type", "").startswith("multipart/") and _depth(body) > MAX_JSON_DEPTH:
        raise InvalidInput(f"The JSON is nested more than {MAX_JSON_DEPTH} deep.")
    return bytes(body)


def _depth(body: bytearray) -> int:
    marks = np.frombuffer(re.sub(rb"\\.", b"", body).translate(None, _NOT_MARKS), np.uint8)
    outside = ~np.logical_xor.accumulate(marks == ord('"'))
    steps = np.isin(marks, list(b"[{")).view(np.int8) - np.isin(marks, list(b"]}")).view(np.int8)
    return int(np.cumsum(steps[outside], dtype=np.int32).max(initial=0))


_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{}'))
