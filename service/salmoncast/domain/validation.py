"""Turns Pydantic's complaints into sentences that name the field, and never repeat a whole input."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from salmoncast.domain.errors import InvalidInput

MOST_FAULTS = 20
M = TypeVar("M", bound=BaseModel)
_PLAINER = {
    "extra_forbidden": "Unknown field; check its spelling",
    "union_tag_not_found": "Give the model's `name`",
}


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
