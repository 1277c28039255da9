"""The account that each stage adds to: what was left out, and what was done to the numbers."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Self

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.wording.words import listed

MOST_LISTED = 6
MOST_CHOICES = 1000


@dataclass(frozen=True, kw_only=True)
class Noted:
    """A stage's value, with the notes of all stages so far."""

    ignored: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def warn(self, *warnings: str) -> Self:
        return replace(self, warnings=self.warnings + warnings)

    def leave_out(self, *ignored: str) -> Self:
        return replace(self, ignored=self.ignored + ignored)

    def after(self, earlier: "Noted") -> Self:
        """With the notes of the stage before put first."""
        return replace(
            self, ignored=earlier.ignored + self.ignored, warnings=earlier.warnings + self.warnings
        )


def a_few(items: Iterable[object], most: int = MOST_LISTED, joiner: str = "and") -> str:
    """`a, b and c`, each once, and cut short where there are many."""
    return listed([text for text in dict.fromkeys(map(str, items)) if text], most, joiner)


def choose(lead: str, parameter: str, choices: Sequence[str]) -> Ambiguous:
    shown = "; ".join(choices[:40]) + (" and more" if len(choices) > 40 else "")
    return Ambiguous(f"{lead} Set `{parameter}` to one of: {shown}.", parameter, choices[:MOST_CHOICES])


@contextmanager
def naming(source: str | None) -> Iterator[None]:
    """Among many stocks or files, a refusal says whose it is."""
    try:
        yield
    except InvalidInput as error:
        if source is None:
            raise
        message = f"{source}: {error}"
        asked = isinstance(error, Ambiguous) and Ambiguous(message, error.parameter, error.choices)
        raise asked or InvalidInput(message) from None
