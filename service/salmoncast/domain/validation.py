"""Turns Pydantic's complaints into sentences that name the field, and never repeat a whole input."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema

from salmoncast.domain.errors import InvalidInput

MOST_FAULTS = 20
M = TypeVar("M", bound=BaseModel)
_PLAINER = {
    "extra_forbidden": "Unknown field; check its spelling",
    "union_tag_not_found": "Give the model's `name`",
}
_COLLECTIONS = frozenset({"list", "tuple", "set", "frozenset", "dict"})
_INNER_SCHEMAS = ("schema", "items_schema", "values_schema", "lax_schema", "strict_schema", "steps")


def _fail_fast(schema: Any) -> None:
    if isinstance(schema, list | tuple):
        for one in schema:
            _fail_fast(one)
    elif isinstance(schema, dict):
        if schema["type"] in _COLLECTIONS:
            schema["fail_fast"] = True
        _fail_fast([schema.get(key) for key in _INNER_SCHEMAS])
        for named in (schema.get("fields"), schema.get("choices")):
            _fail_fast(list(named.values()) if isinstance(named, dict) else named)


class FailsFast(BaseModel):
    """A model whose every list and dict stops at its first bad item.

    Each complaint costs far more than the item did, so a long list of bad items could stall a server.
    """

    @classmethod
    def __get_pydantic_core_schema__(
        cls, source: type[BaseModel], handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        schema = handler(source)
        _fail_fast(handler.resolve_ref_schema(schema))
        return schema


def faults(errors: Sequence[Mapping[str, Any]]) -> list[tuple[str, str]]:
    """Each field, as in `observations[3].value`, with what is wrong with it."""
    found = []
    for error in errors[:MOST_FAULTS]:
        field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in error["loc"])
        message = _PLAINER.get(error["type"], error["msg"]).removeprefix("Value error, ")
        if "\\x00" in message:
            message = "Text cannot hold control characters"
        found.append((field.removeprefix(".")[:200], message[:600].rstrip(".")))
    return found


def describe(found: Sequence[tuple[str, str]]) -> str:
    return " ".join(
        f"{field}: {message}." if field else f"{message[:1].upper()}{message[1:]}."
        for field, message in found
    )


def validated(model: type[M], values: Mapping[str, Any]) -> M:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InvalidInput(describe(faults(error.errors()))) from None
