"""A harvest rule as Python and the terminal take it."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from salmoncast.domain.errors import InvalidInput

RuleSource = Sequence[Mapping[str, Any]] | Mapping[str, Any] | str | os.PathLike[str]


def rule_targets(source: RuleSource | None) -> dict[str, Any]:
    """`source` is the tiers or a stock's whole targets, or either of those as JSON or in a JSON file."""
    if source is None:
        return {}
    found = _loaded(source) if isinstance(source, str | os.PathLike) else source
    if not isinstance(found, Mapping):
        return {"rule": found}
    if not found.get("rule"):
        raise InvalidInput(
            "rule: give a list of tiers, or a stock's targets that hold one under the key rule."
        )
    return dict(found)


def _loaded(source: str | os.PathLike[str]) -> Any:
    inline = isinstance(source, str) and source.lstrip().startswith(("[", "{"))
    try:
        return json.loads(str(source) if inline else Path(source).read_bytes())
    except OSError as error:
        raise InvalidInput(f"rule: {source} cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"rule: it is not valid JSON: {error}.") from None
