"""Turns Pydantic's complaints into sentences that name the field, and never repeat a whole input."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema

from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.wording.words import Worded, capital, spaced, worded

MOST_FAULTS = 20
M = TypeVar("M", bound=BaseModel)
_BOUNDS = {"gt": "above", "ge": "at_least", "lt": "below", "le": "at_most"}
_PLAINER = {
    "extra_forbidden": "Unknown field; check its spelling",
    "missing": "This is needed",
    "union_tag_not_found": "Give the model's `name`",
    "union_tag_invalid": "{tag!r} is not one of {expected_tags}",
    "too_short": "Give at least {min_length:of item}",
    "too_long": "Give at most {max_length:of item}",
    "string_too_short": "Write at least {min_length:of character}",
    "string_too_long": "Write at most {max_length:of character}",
    "finite_number": "Must be a finite number",
    "string_type": "Must be text",
}
_BY_TYPE = {
    "int": "Must be a whole number",
    "float": "Must be a number",
    "bool": "Must be true or false",
    "date": "Must be a day of the calendar, such as 2025-07-04",
    "list": "Must be a list",
    "tuple": "Must be a list",
    "set": "Must be a list",
    "dict": "Must be an object with named fields",
    "model": "Must be an object with named fields",
}
"""By the first word of the complaint's type, as in `int_parsing` and `int_from_float`."""
_PATTERNS = {
    r"\x00": "Text cannot hold control characters",
    "^[0-9]{2}-[0-9]{2}$": "Write a month and day, such as 07-04",
    "^[A-Za-z0-9][A-Za-z0-9_.-]": "Use up to 64 letters, digits, dots, dashes and underscores, with no "
    "spaces, and begin with a letter or digit",
}
"""By a part of the pattern that was not matched."""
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


class Fault(NamedTuple):
    field: str
    """As in `observations[3].value`."""
    message: str
    bound: dict[str, float] | None = None
    """The one that a number broke, as in `{"at_most": 0.99}`."""


def explained(errors: Sequence[Mapping[str, Any]]) -> list[Fault]:
    """Each field with what is wrong with it."""
    shown = errors[:MOST_FAULTS]
    # A list whose only item is refused is also called too short, which it is not.
    holders = {tuple(error["loc"][:depth]) for error in shown for depth in range(len(error["loc"]))}
    return [
        _fault(error) for error in shown if error["type"] != "too_short" or tuple(error["loc"]) not in holders
    ]


def _fault(error: Mapping[str, Any]) -> Fault:
    field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in error["loc"])
    field, context = field.removeprefix(".")[:200], error.get("ctx", {})
    for key, rule in _BOUNDS.items():
        if isinstance(limit := context.get(key), int | float):
            return Fault(field, f"Must be {spaced(rule)} {_number(limit)}", {rule: limit})
    return Fault(field, _message(error["type"], error["msg"], context)[:600].rstrip("."))


def _number(limit: float) -> str:
    """A year has no comma."""
    return f"{limit:,.16g}" if abs(limit) >= 10_000 else f"{limit:g}"


def _message(kind: str, given: str, context: Mapping[str, Any]) -> str:
    if kind in _PLAINER:
        return worded(_PLAINER[kind], **context)
    if kind == "string_pattern_mismatch":
        known = (text for part, text in _PATTERNS.items() if part in context["pattern"])
        return next(known, f"Must have the form {context['pattern']}")
    general = re.sub(r"^Input should be", "Must be", given.removeprefix("Value error, "))
    return _BY_TYPE.get(kind.partition("_")[0], general)


def describe(found: Sequence[Fault]) -> str:
    return " ".join(
        f"{field}: {message}." if field else f"{capital(message)}." for field, message, _ in found
    )


def own_plain(error: SalmoncastError) -> str | None:
    """Its words for a person, if it was raised with any."""
    message = error.args[0] if error.args else None
    return message.plain if isinstance(message, Worded) and message.plain != message else None


def validated(model: type[M], values: Mapping[str, Any]) -> M:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InvalidInput(describe(explained(error.errors()))) from None
