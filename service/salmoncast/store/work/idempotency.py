"""Remembers what each `Idempotency-Key` made, so that a repeated POST makes nothing new."""

import hashlib
import json
from typing import Any, NamedTuple

from pydantic_core import to_json
from sqlalchemy import Connection, select

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.model import Options
from salmoncast.store.database import insert_if_absent
from salmoncast.store.schema import batches, idempotency_keys, jobs

_c = idempotency_keys.c
_OF_GIVEN_FIELDS = "given:"
"""Marks a digest of the fields that were sent. One without the mark was stored by version 0.1.0."""


class Attempt(NamedTuple):
    owner: str
    """The API key's id, so that two clients cannot collide; empty without keys."""
    key: str
    request_sha256: str
    request: Options | None = None


def attempt(owner: str, key: str, request: Options) -> Attempt:
    """`request` must be as it was sent, before a stock's method has filled anything in.

    A field that is left out differs from one given at its default, since a method fills in only the first.
    """
    given = json.dumps(request.model_dump(mode="json", exclude_unset=True), sort_keys=True)
    return Attempt(owner, key, _OF_GIVEN_FIELDS + _digest(request, given.encode()), request)


def earlier(connection: Connection, attempt: Attempt) -> str | None:
    """The id of the job or batch that this key made, unless that has been deleted."""
    row = connection.execute(
        select(idempotency_keys).where(_c.owner == attempt.owner, _c.key == attempt.key)
    ).first()
    stored = _stored_request(connection, row.resource_id) if row else None
    if row is None or stored is None:
        return None
    if row.request_sha256 != attempt.request_sha256 and not (
        attempt.request and _matches_unmarked(attempt.request, row.request_sha256, stored)
    ):
        raise InvalidInput(
            "This Idempotency-Key was used for a different request. Send a new key with this one."
        )
    return str(row.resource_id)


def reserve(connection: Connection, attempt: Attempt, resource_id: str) -> str:
    """`resource_id`, or the id that a rival request with the same key got in first."""
    made = {"request_sha256": attempt.request_sha256, "resource_id": resource_id}
    if insert_if_absent(connection, idempotency_keys, owner=attempt.owner, key=attempt.key, **made):
        return resource_id
    mine = _c.owner == attempt.owner, _c.key == attempt.key
    connection.execute(select(_c.key).where(*mine).with_for_update())
    if rival := earlier(connection, attempt):
        return rival
    connection.execute(idempotency_keys.update().where(*mine).values(**made))
    return resource_id


def _stored_request(connection: Connection, resource_id: str) -> dict[str, Any] | None:
    for table in (jobs, batches):
        request: dict[str, Any] | None = connection.scalar(
            select(table.c.request).where(table.c.id == resource_id)
        )
        if request is not None:
            return request
    return None


def _digest(request: Options, body: bytes) -> str:
    return hashlib.sha256(type(request).__name__.encode() + body).hexdigest()


def _matches_unmarked(request: Options, digest: str, stored: dict[str, Any]) -> bool:
    """An unmarked digest covers the fields that differ from their defaults, in the order of `stored`.

    A model's name is a default of its class, so the digest lacks it, and the stored request settles it.
    """
    changed = _ordered_as(request.model_dump(mode="json", exclude_defaults=True), stored)
    return _digest(request, to_json(changed)) == digest and _same_names(
        request.model_dump(mode="json"), stored
    )


def _ordered_as(value: Any, stored: Any) -> Any:
    if isinstance(value, dict) and isinstance(stored, dict):
        return {key: _ordered_as(value[key], stored[key]) for key in stored if key in value} | {
            key: one for key, one in value.items() if key not in stored
        }
    if isinstance(value, list) and isinstance(stored, list) and len(value) == len(stored):
        return list(map(_ordered_as, value, stored))
    return value


def _same_names(value: Any, stored: Any) -> bool:
    """Whether each model, at any depth, has the name of the stored one in its place."""
    if isinstance(value, dict) and isinstance(stored, dict):
        renamed = "name" in stored and value.get("name") != stored["name"]
        return not renamed and all(_same_names(one, stored.get(key)) for key, one in value.items())
    if isinstance(value, list) and isinstance(stored, list):
        return all(map(_same_names, value, stored))
    return True
