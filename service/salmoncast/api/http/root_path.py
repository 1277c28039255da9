"""Serves Salmoncast under a proxy's sub-path, whether the proxy passes that on or strips it."""

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send


class RootPath:
    """Gives every request the form that ASGI defines: `path` is whole, and begins with `root_path`."""

    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app, self._root = app, root_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            if scope["path"] == self._root:  # the page's relative addresses need the slash
                await RedirectResponse(f"{self._root}/")(scope, receive, send)
                return
            stripped = not scope["path"].startswith(f"{self._root}/")
            scope["root_path"] = self._root
            scope["path"] = self._root + scope["path"] if stripped else scope["path"]
        await self._app(scope, receive, send)


def own_path(scope: Scope) -> str:
    """The path without the root path. Access rules and routes must both go by this one."""
    path: str = scope["path"]
    return path.removeprefix(scope.get("root_path", ""))
