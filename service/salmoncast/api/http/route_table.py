"""Finds a request's route, and refuses a method or a query parameter that the route does not take."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fastapi import APIRouter
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.datastructures import QueryParams, URLPath
from starlette.exceptions import HTTPException
from starlette.routing import BaseRoute, Match, NoMatchFound, Route
from starlette.types import Receive, Scope, Send

from salmoncast.api.http.root_path import own_path
from salmoncast.domain.errors import InvalidInput

_METHOD_ORDER = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")


class _Entry(NamedTuple):
    route: Route
    methods: frozenset[str]
    query_names: frozenset[str] | None
    """None where any are let through, as a monitor or a browser may add its own."""


class RouteTable(BaseRoute):
    """All routes as one, so that a path's methods are known together and a lookup tries only a few patterns.

    HEAD runs the GET route, and the server leaves out the body.
    """

    def __init__(self, routes: Iterable[Route]) -> None:
        self.routes = list(routes)
        self._by_resource: dict[tuple[str, ...], list[_Entry]] = defaultdict(list)
        for route in self.routes:
            methods = frozenset(route.methods or ())
            strict = isinstance(route, APIRoute) and route.path.startswith("/v1/")
            names = frozenset(_query_names(route.dependant)) if strict else None  # type: ignore[attr-defined]
            entry = _Entry(route, methods | {"HEAD"} if "GET" in methods else methods, names)
            if "{" in "".join(_resource(route.path)):
                raise ValueError(f"Route {route.path} must begin with two fixed segments.")
            self._by_resource[_resource(route.path)].append(entry)

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        if scope["type"] != "http":
            return Match.NONE, {}
        path, allowed = own_path(scope), set[str]()
        for entry in self._by_resource.get(_resource(path), ()):
            if found := entry.route.path_regex.fullmatch(path):
                if scope["method"] in entry.methods:
                    return Match.FULL, {"path_params": found.groupdict(), "salmoncast.entry": entry}
                allowed |= entry.methods
        return (Match.PARTIAL, {"salmoncast.allowed": allowed}) if allowed else (Match.NONE, {})

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        entry: _Entry | None = scope.get("salmoncast.entry")
        if entry is None:
            allowed = ", ".join(method for method in _METHOD_ORDER if method in scope["salmoncast.allowed"])
            raise HTTPException(405, f"This path takes {allowed}", {"Allow": allowed})
        scope["route"] = entry.route
        if scope["query_string"] and entry.query_names is not None:
            _refuse_unknown_parameters(QueryParams(scope["query_string"]), entry.query_names)
        await entry.route.app(scope, receive, send)

    def url_path_for(self, name: str, /, **path_params: object) -> URLPath:
        """Replies make their addresses with `links.link`."""
        raise NoMatchFound(name, path_params)


def routes_of(routers: Iterable[APIRouter]) -> Iterator[Route]:
    for router in routers:
        for route in router.routes:
            if not isinstance(route, APIRoute):
                raise TypeError("A router must hold its routes itself, and include no other router.")
            route.operation_id = route.unique_id = route.name
            yield route


def _resource(path: str) -> tuple[str, ...]:
    """A path's first two segments, such as `v1` and `stocks`."""
    return tuple(path.split("/", 3)[1:3])


def _query_names(dependant: Dependant) -> Iterator[str]:
    for parameter in dependant.query_params:
        kind = parameter.field_info.annotation
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            yield from (field.alias or name for name, field in kind.model_fields.items())
        else:
            yield parameter.alias
    for dependency in dependant.dependencies:
        yield from _query_names(dependency)


def _refuse_unknown_parameters(given: QueryParams, known: frozenset[str]) -> None:
    """A misspelt `dry_run` must not become a write."""
    for name in given:
        if name not in known:
            takes = f"This route takes {', '.join(sorted(known))}." if known else "This route takes none."
            raise InvalidInput(f"Unknown query parameter {name[:60]!r}. {takes}")
