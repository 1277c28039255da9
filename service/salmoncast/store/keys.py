"""API keys. Each holds 256 random bits, so a plain hash is enough to keep a stolen table useless."""

import datetime as dt
import hashlib
import secrets
from typing import Literal, get_args

from sqlalchemy import ColumnElement, Connection, ScalarSelect, bindparam, select

from salmoncast.domain.errors import NotFound
from salmoncast.domain.results.records import Record
from salmoncast.store import events
from salmoncast.store.schema import api_keys, now

Role = Literal["reader", "analyst", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
"""Each may do all that the one before it may."""
# Every request runs one of these, and building a statement costs more than running it.
_ANY = select(api_keys.c.id).limit(1)
_UNREVOKED = select(api_keys).where(api_keys.c.sha256 == bindparam("sha256"), api_keys.c.revoked_at.is_(None))


class ApiKey(Record):
    id: str
    name: str
    role: Role
    created_at: dt.datetime
    expires_at: dt.datetime | None
    revoked_at: dt.datetime | None

    @property
    def access(self) -> Literal["read-only", "read-write"]:
        return "read-only" if self.role == "reader" else "read-write"

    @property
    def works(self) -> bool:
        return self.revoked_at is None and (self.expires_at is None or now() < self.expires_at)


def create(
    connection: Connection, name: str, role: Role, expires_at: dt.datetime | None = None
) -> tuple[str, str]:
    """The key's id, and its token, which cannot be had again."""
    until = expires_at and expires_at.astimezone(dt.UTC)
    key = ApiKey(
        id=secrets.token_hex(4), name=name, role=role, created_at=now(), expires_at=until, revoked_at=None
    )
    token = f"sc_{key.id}_{secrets.token_urlsafe(32)}"
    connection.execute(api_keys.insert().values(sha256=_hash(token), **dict(key)))
    events.record(connection, "key.created", None, key)
    return key.id, token


def find(connection: Connection, token: str) -> ApiKey | None:
    """None if the token is unknown or revoked. One that has expired is found."""
    row = connection.execute(_UNREVOKED, {"sha256": _hash(token)}).mappings().first()
    return ApiKey.model_validate(row) if row else None


def name_of(key_id: ColumnElement[str]) -> ScalarSelect[str]:
    """For a query that shows who did something."""
    return select(api_keys.c.name).where(api_keys.c.id == key_id).scalar_subquery()


def any_ever(connection: Connection) -> bool:
    """Revoked keys count: revoking the last one must not open the door."""
    return connection.scalar(_ANY) is not None


def every(connection: Connection) -> list[ApiKey]:
    rows = connection.execute(select(api_keys).order_by(api_keys.c.created_at)).mappings()
    return [ApiKey.model_validate(row) for row in rows]


def revoke(connection: Connection, key_id: str) -> None:
    key = next((key for key in every(connection) if key.id == key_id), None)
    if key is None:
        raise NotFound("There is no key with that id. `salmoncast keys list` shows them.")
    if key.revoked_at is None:
        revoked = key.model_copy(update={"revoked_at": now()})
        connection.execute(
            api_keys.update().where(api_keys.c.id == key_id).values(revoked_at=revoked.revoked_at)
        )
        events.record(connection, "key.revoked", key, revoked)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
