"""What the commands print."""

import re
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NoReturn

from salmoncast.domain.errors import Ambiguous, SalmoncastError
from salmoncast.domain.wording import words
from salmoncast.reports.formats.columns import aligned

if TYPE_CHECKING:
    from salmoncast.domain.results.result import ForecastResult

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_SINGULAR = {"models": "model", "covariates": "covariate"}


def say(text: str = "", error: bool = False) -> None:
    """Text from a file cannot steer the terminal."""
    print(_CONTROLS.sub("", text), file=sys.stderr if error else sys.stdout, flush=True)


def fail(error: SalmoncastError, flags: Collection[str] = ()) -> NoReturn:
    text = with_flags(str(error), flags)
    if isinstance(error, Ambiguous) and _flag(error.parameter) not in text:
        text += f" On the command line, that is {_flag(error.parameter)}."
    say(f"Error: {text}", error=True)
    sys.exit(1)


def with_flags(text: str, names: Collection[str]) -> str:
    """Errors mark the API's fields. Those that the command has an option for are shown as that option."""
    return words.with_flags(text, flags_of(names))


def flags_of(names: Collection[str]) -> dict[str, str]:
    return {name: _flag(name) for name in names}


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], left: int = 1) -> None:
    """The first `left` columns hold text, and the rest numbers."""
    say("\n".join(aligned(headings, rows, left)))


def show_forecast(stock: str, result: "ForecastResult") -> None:
    from salmoncast.reports.summary import forecast_summary

    say(forecast_summary(stock, result, flags={}))


def _flag(name: str) -> str:
    return "--" + _SINGULAR.get(name, name).replace("_", "-")
