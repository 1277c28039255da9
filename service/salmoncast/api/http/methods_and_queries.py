"""What FastAPI leaves to the application: HEAD, a whole `Allow` header, and unknown query parameters."""

import copy
from collections.abc import Iterator, Sequence

from fastapi import FastAPI, Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.datastructures import QueryParams
from starlette.types import ASGIApp, Receive, Scope, Send

from salmoncast.api.http.problems import problem
from salmoncast.api.http.root_path import own_path
from salmoncast.domain.errors import InvalidInput

METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")


class HeadAsGet:
    """Runs the GET route. The server still sees HEAD, and leaves out the body."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        inner = {**scope, "method": "GET"} if scope.get("method") == "HEAD" else scope
        await self._app(inner, receive, send)
        scope["route"] = inner.get("route")  # for the metrics


def list_allowed_methods(app: FastAPI, routes: Sequence[APIRoute]) -> None:
    """FastAPI would name only the methods of a path's first route. Pages and files take GET alone."""

    async def refuse(request: Request, error: Exception) -> Response:
        path = own_path(request.scope)
        taken = {method for route in routes if route.path_regex.match(path) for method in route.methods or ()}
        if "GET" in taken or not taken:
            taken |= {"GET", "HEAD"}
        allowed = ", ".join(method for method in METHODS if method in taken)
        return problem(405, "method_not_allowed", f"This path takes {allowed}.", {"Allow": allowed})

    app.add_exception_handler(405, refuse)


def strict(route: APIRoute) -> APIRoute:
    """The route, refusing query parameters that it does not take: a misspelt `dry_run` must not be a write.

    Outside /v1 any are let through, since a monitor may add its own.
    """
    if not route.path.startswith("/v1/"):
        return route
    known, guarded = set(_query_names(route.dependant)), copy.copy(route)

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        for name in QueryParams(scope["query_string"]):
            if name not in known:
                takes = f"This route takes {', '.join(sorted(known))}." if known else "This route takes none."
                raise InvalidInput(f"Unknown query parameter {name[:60]!r}. {takes}")
        await route.app(scope, receive, send)

    guarded.app = app
    return guarded


def _query_names(dependant: Dependant) -> Iterator[str]:
    for parameter in dependant.query_params:
        kind = parameter.field_info.annotation
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            yield from (field.alias or name for name, field in kind.model_fields.items())
        else:
            yield parameter.alias
    for dependency in dependant.dependencies:
        yield from _query_names(dependency)
