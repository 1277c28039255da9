"""A stock's method as a file: the JSON that the API gives for it, and that the workbench saves."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.options import Method

MethodSource = str | os.PathLike[str] | Mapping[str, Any]
_FOR_THE_SERVER = frozenset({"refresh"})


def with_method(options: Mapping[str, Any], several: bool) -> dict[str, Any]:
    """What the options leave out is taken from their `method`. `several` is for verbs with `models`."""
    given = dict(options)
    if (source := given.pop("method", None)) is None:
        return given
    if "model" in given:
        raise InvalidInput("method: it holds a model already, so leave `model` out.")
    fields = {name: value for name, value in _content(source).items() if name not in _FOR_THE_SERVER}
    try:
        validated(Method, fields)
    except InvalidInput as error:
        raise InvalidInput(f"method: this is not a stock's method. {error}") from None
    if several:
        others = given.pop("models", [])
        others = [others] if isinstance(others, str | Mapping) else others
        fields["models"] = [fields.pop("model", {"name": "ensemble"}), *others]
    return fields | given


def _content(source: MethodSource) -> Mapping[str, Any]:
    if isinstance(source, Mapping):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput("method: give the path of a method's file, or its fields as a dict.")
    try:
        content = json.loads(Path(source).read_bytes())
    except OSError as error:
        raise InvalidInput(f"method: {source} cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"method: {source} is not valid JSON: {error}.") from None
    if not isinstance(content, dict):
        raise InvalidInput(f"method: {source} must hold one JSON object, with a `model`.")
    return content
