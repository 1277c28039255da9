"""Serves the application with uvicorn."""

import gc
import socket
from collections.abc import Callable
from types import FrameType

import uvicorn

from salmoncast.api.app import create_app
from salmoncast.api.http.access import is_loopback
from salmoncast.api.shared.parameters import Service
from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings
from salmoncast.store import keys
from salmoncast.store.database import Database


def listen(database: Database, host: str, port: int) -> socket.socket:
    with database.read() as connection:
        if not is_loopback(host) and not any(key.works for key in keys.every(connection)):
            raise Misconfigured(
                f"Salmoncast will not listen on {host} without an API key, since anyone who can reach "
                "it could "
                "read and change everything. Make one with `salmoncast keys create NAME`, then start again."
            )
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise Misconfigured(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Choose another with --port."
        ) from None


def serve(
    settings: Settings, database: Database, listener: socket.socket, on_start: Callable[[], None]
) -> None:
    app = create_app(settings, database)
    service: Service = app.state.service

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            gc.freeze()  # so that no request waits while the imports are searched for garbage
            gc.enable()
            on_start()

        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            # uvicorn would first wait for open requests, and those that wait for jobs would keep it.
            service.executor.begin_shutdown()
            service.watcher.close()
            self.force_exit, self.should_exit = self.should_exit, True

    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        ws="none",
        lifespan="on",
        timeout_keep_alive=30,
        timeout_graceful_shutdown=max(int(settings.shutdown_seconds), 1),
    )
    Server(config).run([listener])
