"""Puts the application together."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

from anyio import CapacityLimiter
from fastapi import Depends, FastAPI, Request
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from prometheus_client import CollectorRegistry

from salmoncast.api import openapi
from salmoncast.api.http import problems
from salmoncast.api.http.access import Access
from salmoncast.api.http.body_limits import BodyLimits
from salmoncast.api.http.request_log import Observing
from salmoncast.api.routes import (
    batches,
    covariates,
    forecasts,
    health,
    hindcasts,
    imports,
    issued,
    models,
    series,
    stocks,
)
from salmoncast.api.shared.job_watcher import Watcher
from salmoncast.api.shared.parameters import Service
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.result import VERSION
from salmoncast.jobs.executor import Executor
from salmoncast.settings import Settings
from salmoncast.store.database import Database

STATIC = Path(__file__).parents[1] / "web"
_PAGE_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
)


def create_app(settings: Settings, database: Database) -> FastAPI:
    """`database` must be migrated."""
    watcher = Watcher(database)
    executor = Executor(settings, database, watcher.nudge)
    service = Service(settings, database, executor, watcher, CollectorRegistry(), CapacityLimiter(2))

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
        generate_unique_id_function=lambda route: route.name,
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
    )
    app.state.service = service
    for router in (
        forecasts.router,
        hindcasts.router,
        stocks.router,
        series.router,
        imports.router,
        covariates.router,
        issued.router,
        batches.router,
        forecasts.regional_router,
        models.router,
    ):
        app.include_router(router, dependencies=[Depends(_refuse_unknown_parameters)])
    app.include_router(health.router)
    app.mount("/static", StaticFiles(directory=STATIC), "static")
    app.add_api_route("/", _front_page, name="front_page", include_in_schema=False)
    app.openapi = partial(openapi.document, app)  # type: ignore[method-assign]
    app.state.query_parameters = openapi.query_parameters(app)
    problems.install(app)
    app.add_middleware(BodyLimits)
    app.add_middleware(Access, database=database)
    app.add_middleware(Observing, registry=service.metrics)
    return app


async def _front_page() -> FileResponse:
    return FileResponse(STATIC / "index.html", headers={"Content-Security-Policy": _PAGE_POLICY})


async def _refuse_unknown_parameters(request: Request) -> None:
    """A misspelt `dry_run` must not become a write."""
    known = request.app.state.query_parameters[request.scope["route"].name]
    for name in request.query_params:
        if name not in known:
            takes = f"This route takes {', '.join(sorted(known))}." if known else "This route takes none."
            raise InvalidInput(f"Unknown query parameter {name[:60]!r}. {takes}")


if __name__ == "__main__":
    print(json.dumps(create_app(Settings(), Database("sqlite:///unused.db")).openapi(), indent=1))
