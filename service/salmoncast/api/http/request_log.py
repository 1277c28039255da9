"""Gives each request an id, a log line and its place in the metrics."""

import logging
import re
import secrets
import time
from functools import cache

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from salmoncast import logs
from salmoncast.api.http.methods_and_queries import METHODS
from salmoncast.api.http.problems import problem
from salmoncast.api.http.root_path import own_path

log = logging.getLogger("salmoncast.api")
_REQUEST_ID = re.compile(r"[A-Za-z0-9._-]{1,64}")


class RequestLog:
    def __init__(self, app: ASGIApp, registry: CollectorRegistry) -> None:
        self._app = app
        ProcessCollector(registry=registry)
        count = Counter(
            "salmoncast_http_requests", "Requests answered.", ["method", "route", "status"], registry=registry
        )
        seconds = Histogram(
            "salmoncast_http_request_seconds", "Time to answer, waits included.", ["route"], registry=registry
        )
        self._count, self._seconds = cache(count.labels), cache(seconds.labels)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        given = Headers(scope=scope).get("x-request-id", "")
        request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(16)
        logs.request_id.set(request_id)
        state, began, status = scope.setdefault("state", {}), time.perf_counter(), 0
        is_probe = own_path(scope) in ("/healthz", "/readyz")

        async def stamped(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                stamps = (b"x-request-id", request_id.encode()), (b"x-content-type-options", b"nosniff")
                message["headers"] = [*message.get("headers", ()), *stamps]
            await send(message)

        try:
            await self._app(scope, receive, stamped)
        except Exception:
            log.exception("request raised an unexpected error")
            if not status:
                detail = f"The request hit a fault in Salmoncast. The server's log has it under {request_id}."
                await problem(500, "internal_error", detail)(scope, receive, stamped)
        seconds, route = time.perf_counter() - began, getattr(scope.get("route"), "name", None) or "none"
        self._count(scope["method"] if scope["method"] in METHODS else "other", route, status).inc()
        self._seconds(route).observe(seconds)
        fields = {
            "method": scope["method"],
            "path": scope["path"][:300],
            "status": status,
            "seconds": round(seconds, 4),
        }
        level = logging.DEBUG if is_probe else logging.INFO
        log.log(
            level, "request", extra=fields | {"key_id": state.get("key_id"), "job_id": state.get("job_id")}
        )
