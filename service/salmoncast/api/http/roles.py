"""What a key may do. Each route declares the least role that it takes, as `dependencies=[ANALYST]`."""

from dataclasses import dataclass

from fastapi import Depends, Request
from fastapi.routing import APIRoute

from salmoncast.domain.errors import SalmoncastError
from salmoncast.store.keys import ROLES, ApiKey, Role


class ReadOnlyKey(SalmoncastError):
    code = "read_only_key"


class NeedsAdmin(SalmoncastError):
    code = "needs_admin"


def key_of(request: Request) -> ApiKey | None:
    """None on a server without keys, where the caller may do everything."""
    return getattr(request.state, "key", None)


@dataclass(frozen=True)
class _Needs:
    role: Role

    async def __call__(self, request: Request) -> None:
        key = key_of(request)
        if key is None or ROLES.index(key.role) >= ROLES.index(self.role):
            return
        if key.role == "reader":
            raise ReadOnlyKey(f"This API key is read-only. Use one with the role {self.role}.")
        raise NeedsAdmin(f"This API key has the role {key.role}. Ask somebody with an admin key to do this.")


READER, ANALYST, ADMIN = (Depends(_Needs(role)) for role in ROLES)


def role_of(route: APIRoute) -> Role:
    """The server does not start with a route that declares none."""
    declared = [one.dependency.role for one in route.dependencies if isinstance(one.dependency, _Needs)]
    if len(declared) != 1:
        raise TypeError(f"Route {route.name} must declare one role, as in `dependencies=[ANALYST]`.")
    return declared[0]
