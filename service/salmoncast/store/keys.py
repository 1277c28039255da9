"""API keys. Each holds 256 random bits, so a plain hash is enough to keep a stolen table useless."""

import datetime as dt
import hashlib
import secrets
from typing import Literal

from sqlalchemy import Connection, bindparam, func, select

from salmoncast.domain.errors import NotFound
from salmoncast.domain.result import Record
from salmoncast.store.schema import api_keys, now

Access = Literal["read-only", "read-write"]
# Every request runs one of these, and building a statement costs more than running it.
_ANY = select(api_keys.c.id).limit(1)
_ACTIVE = select(api_keys).where(api_keys.c.sha256 == bindparam("sha256"), api_keys.c.revoked_at.is_(None))


class ApiKey(Record):
    id: str
    name: str
    access: Access
    created_at: dt.datetime
    revoked_at: dt.datetime | None


def create(connection: Connection, name: str, access: Access) -> tuple[str, str]:
    """The key's id, and its token, which cannot be had again."""
    key_id = secrets.token_hex(4)
    token = f"sc_{key_id}_{secrets.token_urlsafe(32)}"
    connection.execute(
        api_keys.insert().values(id=key_id, name=name, access=access, sha256=_hash(token), created_at=now())
    )
    return key_id, token


def find(connection: Connection, token: str) -> ApiKey | None:
    """None if the token is unknown or revoked."""
    row = connection.execute(_ACTIVE, {"sha256": _hash(token)}).mappings().first()
    return ApiKey.model_validate(row) if row else None


def any_ever(connection: Connection) -> bool:
    """Revoked keys count: revoking the last one must not open the door."""
    return connection.scalar(_ANY) is not None


def every(connection: Connection) -> list[ApiKey]:
    rows = connection.execute(select(api_keys).order_by(api_keys.c.created_at)).mappings()
    return [ApiKey.model_validate(row) for row in rows]


def revoke(connection: Connection, key_id: str) -> None:
    revoked = (
        api_keys.update()
        .where(api_keys.c.id == key_id)
        .values(revoked_at=func.coalesce(api_keys.c.revoked_at, now()))
    )
    if not connection.execute(revoked).rowcount:
        raise NotFound("There is no key with that id. `salmoncast keys list` shows them.")


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
