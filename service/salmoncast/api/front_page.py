"""Serves the workbench: one page at /, and its files under /static."""

import mimetypes
from pathlib import Path
from typing import Any

from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from salmoncast.api.http.links import link

FOLDER = Path(__file__).parents[1] / "web"
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
_ASK_EACH_TIME = {"Cache-Control": "no-cache"}
"""So that after an upgrade no browser mixes old modules with new ones."""


class _Files(StaticFiles):
    def file_response(self, *arguments: Any, **keywords: Any) -> Response:
        response = super().file_response(*arguments, **keywords)
        response.headers.update(_ASK_EACH_TIME)
        return response


def page() -> Route:
    return Route("/", _page, name="front_page", include_in_schema=False)


def files() -> Mount:
    # Windows' registry may call these plain text, and a browser then refuses to load them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    return Mount("/static", _Files(directory=FOLDER), name="static")


def _page(request: Request) -> Response:
    html, home = (FOLDER / "index.html").read_text(encoding="utf-8"), link(request, "/")
    if home != "/":  # a proxy that strips the sub-path hides whether the browser's address ends in a slash
        html = html.replace("<head>", f'<head>\n<base href="{home}">', 1)
    return HTMLResponse(html, headers={"Content-Security-Policy": _POLICY, **_ASK_EACH_TIME})
