"""Lets the pages of listed sites, such as an agency's dashboard, call the API from a browser."""

from collections.abc import Sequence

from fastapi import FastAPI
from starlette.middleware.cors import CORSMiddleware

from salmoncast.api.http.methods_and_queries import METHODS


def allow_origins(app: FastAPI, origins: Sequence[str]) -> None:
    """A listed page still needs an API key. Cookies are never allowed, since no route reads one."""
    app.add_middleware(
        CORSMiddleware,
        allow_origins=origins,
        allow_methods=METHODS,
        allow_headers=(
            "Authorization",
            "Content-Type",
            "Idempotency-Key",
            "If-Match",
            "If-None-Match",
            "X-Request-ID",
        ),
        expose_headers=("Allow", "Content-Disposition", "ETag", "Location", "Retry-After", "X-Request-ID"),
    )
