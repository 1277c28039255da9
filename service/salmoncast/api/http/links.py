"""Addresses in replies, which must work behind a proxy that serves Salmoncast under a sub-path."""

from starlette.requests import Request


def link(request: Request, path: str) -> str:
    """`path`, such as `/v1/stocks/taku`, as the client must ask for it: for `Location`, or a link."""
    return f"{request.scope.get('root_path', '')}{path}"
