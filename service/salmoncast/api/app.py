"""Puts the application together."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial

from anyio import CapacityLimiter
from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from prometheus_client import CollectorRegistry
from starlette.routing import Mount, Route

from salmoncast.api import front_page
from salmoncast.api.http import problems
from salmoncast.api.http.access import Access
from salmoncast.api.http.body_limits import BodyLimits
from salmoncast.api.http.cross_origin import allow_origins
from salmoncast.api.http.database_reads import Reader
from salmoncast.api.http.request_log import RequestLog
from salmoncast.api.http.root_path import RootPath
from salmoncast.api.http.route_table import RouteTable, routes_of
from salmoncast.api.reference import openapi
from salmoncast.api.routes import ROUTERS, health
from salmoncast.api.shared.job_watcher import Watcher
from salmoncast.api.shared.parameters import Service
from salmoncast.domain.result import VERSION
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
        try:
            yield
        finally:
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
    docs_page = [route for route in app.routes if isinstance(route, Route) and route.path == "/docs"]
    docs_assets = [route for route in app.routes if isinstance(route, Mount)]
    api = list(routes_of([*ROUTERS, health.router]))
    app.openapi = cache(partial(openapi.document, api))  # type: ignore[method-assign]
    table = RouteTable([*api, front_page.page(), *docs_page, openapi.route(app.openapi)])
    app.router.routes[:] = [table, front_page.files(), *docs_assets]


def _add_middleware(app: FastAPI, service: Service) -> None:
    """A request passes through these from the last to the first."""
    settings = service.settings
    app.add_middleware(BodyLimits)
    app.add_middleware(Access, reader=service.reader, trusted_origins=settings.cors_origins)
    app.add_middleware(RequestLog, registry=service.metrics)
    if settings.cors_origins:
        allow_origins(app, settings.cors_origins)
    if settings.root_path:
        app.add_middleware(RootPath, root_path=settings.root_path)


if __name__ == "__main__":
    print(json.dumps(create_app(Settings(), Database("sqlite:///unused.db")).openapi(), indent=1))
