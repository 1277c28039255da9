"""Puts the application together."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial

from anyio import CapacityLimiter
from fastapi import FastAPI
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from prometheus_client import CollectorRegistry

from salmoncast.api import front_page
from salmoncast.api.http import problems
from salmoncast.api.http.access import OPEN_PATHS, Access
from salmoncast.api.http.body_limits import BodyLimits
from salmoncast.api.http.cross_origin import allow_origins
from salmoncast.api.http.database_reads import Reader
from salmoncast.api.http.methods_and_queries import HeadAsGet, list_allowed_methods, strict
from salmoncast.api.http.request_log import RequestLog
from salmoncast.api.http.roles import role_of
from salmoncast.api.http.root_path import RootPath
from salmoncast.api.reference import openapi
from salmoncast.api.routes import ROUTERS, health
from salmoncast.api.shared import issue_files
from salmoncast.api.shared.follow_ups import AwaitFollowUps
from salmoncast.api.shared.job_watcher import Watcher
from salmoncast.api.shared.parameters import Service
from salmoncast.build import VERSION
from salmoncast.jobs.executor import Executor
from salmoncast.settings import Settings
from salmoncast.store.database import Database


def create_app(settings: Settings, database: Database) -> FastAPI:
    """`database` must be migrated."""
    reader = Reader(database)
    watcher = Watcher(reader)
    executor = Executor(settings, database, watcher.nudge)
    service = Service(settings, database, reader, executor, watcher, CollectorRegistry(), CapacityLimiter(2))

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        watching = asyncio.create_task(watcher.run())
        executor.start()
        filing = asyncio.create_task(issue_files.make_missing(service))
        try:
            yield
        finally:
            filing.cancel()
            await asyncio.to_thread(executor.stop)
            watching.cancel()

    app: FastAPI = FastAPIOffline(
        title="Salmoncast",
        version=VERSION,
        lifespan=lifespan,
        redoc_url=None,
        static_url="/docs-assets",
        redirect_slashes=False,
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
    )
    app.state.service = service
    _add_routes(app)
    problems.install(app)
    _add_middleware(app, service)
    return app


def _add_routes(app: FastAPI) -> None:
    routes = [
        one for router in (*ROUTERS, health.router) for one in router.routes if isinstance(one, APIRoute)
    ]
    for route in routes:
        if route.path not in OPEN_PATHS:
            route.openapi_extra = {"x-role": role_of(route)}
    list_allowed_methods(app, routes)
    app.openapi = cache(partial(openapi.document, routes))  # type: ignore[method-assign]
    document = openapi.route(app.openapi)  # it comes before FastAPI's own, which would hold up every request
    app.router.routes[:0] = [*map(strict, routes), document, front_page.page(), front_page.files()]


def _add_middleware(app: FastAPI, service: Service) -> None:
    """A request passes through these from the last to the first."""
    settings = service.settings
    app.add_middleware(AwaitFollowUps, service=service)
    app.add_middleware(HeadAsGet)
    app.add_middleware(BodyLimits)
    app.add_middleware(Access, reader=service.reader, trusted_origins=settings.cors_origins)
    app.add_middleware(RequestLog, registry=service.metrics)
    if settings.cors_origins:
        allow_origins(app, settings.cors_origins)
    if settings.root_path:
        app.add_middleware(RootPath, root_path=settings.root_path)


if __name__ == "__main__":
    print(json.dumps(create_app(Settings(), Database("sqlite:///unused.db")).openapi(), indent=1))
