"""Who may call. Every path is closed unless it is listed here. `roles` says what a key may do."""

import ipaddress
from collections.abc import Collection
from functools import lru_cache, partial
from urllib.parse import urlsplit

from sqlalchemy import Connection
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from salmoncast.api.http.database_reads import Reader
from salmoncast.api.http.problems import as_problem, problem
from salmoncast.api.http.root_path import own_path
from salmoncast.store import keys
from salmoncast.store.faults import DatabaseFault

OPEN_PATHS = frozenset({"/", "/docs", "/openapi.json", "/healthz", "/readyz"})
OPEN_FOLDERS = ("/static/", "/docs-assets/")
"""These hold no data: the front page and the docs ask for a key before they show any."""
MAKE_A_KEY = "Make one on the server with `salmoncast keys create NAME`."


@lru_cache(maxsize=64)
def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


class Access:
    """Runs before the body is read, so a stranger cannot make the server parse anything."""

    def __init__(self, app: ASGIApp, reader: Reader, trusted_origins: Collection[str] = ()) -> None:
        self._app, self._reader, self._trusted_origins = app, reader, trusted_origins

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = None
        if scope["type"] == "http" and not _is_open(own_path(scope)):
            refusal = await self._refusal(Request(scope))
        await (refusal or self._app)(scope, receive, send)

    async def _refusal(self, request: Request) -> Response | None:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        try:
            key, has_keys = await self._reader.read(
                partial(_look_up, token.strip() if scheme.lower() == "bearer" else None)
            )
        except DatabaseFault as error:
            return as_problem(error)
        if not has_keys:
            return _refusal_without_keys(request, self._trusted_origins)
        if key is None:
            why = (
                "This API key is unknown or revoked."
                if token
                else "Send an API key, as `Authorization: Bearer KEY`."
            )
            return problem(401, "unauthorized", f"{why} {MAKE_A_KEY}", {"WWW-Authenticate": "Bearer"})
        if not key.works:
            detail = f"This API key has expired. {MAKE_A_KEY}"
            return problem(401, "unauthorized", detail, {"WWW-Authenticate": "Bearer"})
        request.state.key, request.state.key_id = key, key.id
        return None


def _look_up(token: str | None, connection: Connection) -> tuple[keys.ApiKey | None, bool]:
    """The token's key, and whether the server has ever had one."""
    key = None if token is None else keys.find(connection, token)
    return key, key is not None or keys.any_ever(connection)


def _is_open(path: str) -> bool:
    return path in OPEN_PATHS or path.startswith(OPEN_FOLDERS)


def _refusal_without_keys(request: Request, trusted_origins: Collection[str]) -> Response | None:
    """Only this machine's own programs and pages: not a site that a browser here happens to have open."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    try:
        local_name = is_loopback(urlsplit(f"//{host}").hostname)
    except ValueError:
        local_name = False
    if not (request.client and is_loopback(request.client.host)):
        fault = "from another machine"
    elif not local_name:
        fault = "with a foreign Host header"
    elif origin is not None and origin not in (f"http://{host}", f"https://{host}", *trusted_origins):
        fault = "with a foreign Origin header"
    else:
        return None
    return problem(
        403, "forbidden", f"This server has no API keys, so it refuses requests {fault}. {MAKE_A_KEY}"
    )
