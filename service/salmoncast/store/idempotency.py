"""Remembers what each `Idempotency-Key` made, so that a repeated POST makes nothing new."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from salmoncast.domain.errors import InvalidInput
from salmoncast.store import batches, jobs
from salmoncast.store.database import insert_if_absent
from salmoncast.store.schema import idempotency_keys

_c = idempotency_keys.c


class Attempt(NamedTuple):
    owner: str
    """The API key's id, so that two clients cannot collide; empty without keys."""
    key: str
    request_sha256: str


def earlier(connection: Connection, attempt: Attempt) -> str | None:
    """The id of the job or batch that this key made, unless that has been deleted."""
    row = connection.execute(
        select(idempotency_keys).where(_c.owner == attempt.owner, _c.key == attempt.key)
    ).first()
    if row is None or not (
        jobs.find(connection, row.resource_id) or batches.exists(connection, row.resource_id)
    ):
        return None
    if row.request_sha256 != attempt.request_sha256:
        raise InvalidInput(
            "This Idempotency-Key was used for a different request. Send a new key with this one."
        )
    return str(row.resource_id)


def reserve(connection: Connection, attempt: Attempt, resource_id: str) -> str:
    """`resource_id`, or the id that a rival request with the same key got in first."""
    if insert_if_absent(connection, idempotency_keys, resource_id=resource_id, **attempt._asdict()):
        return resource_id
    mine = _c.owner == attempt.owner, _c.key == attempt.key
    connection.execute(select(_c.key).where(*mine).with_for_update())
    if made := earlier(connection, attempt):
        return made
    connection.execute(
        idempotency_keys.update().where(*mine).values(resource_id=resource_id, **attempt._asdict())
    )
    return resource_id
