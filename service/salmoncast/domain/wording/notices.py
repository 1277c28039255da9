"""Warnings as data: a kind with its values. They are put into words only when a result is made.

A kind is declared beside the code that raises it. `make openapi` lists them all in docs/notices.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

from salmoncast.domain.age import Age
from salmoncast.domain.wording.words import FIELD, Worded, for_programs, worded

FEWEST_MERGED = 3


class Who(str):
    """The start of a sentence, which knows the age that it is about."""

    age: Age | None = None

    @classmethod
    def of(cls, age: Age) -> Self:
        who = cls(f"Age {age}")
        who.age = age
        return who


@dataclass(frozen=True, eq=False)
class Kind:
    """One kind of warning. Call it with the template's values, which must be hashable, to get a notice.

    The value `who` or `age` says which age the notice is about.
    """

    code: str
    """Programs branch on it, so it never changes."""
    meaning: str
    """For the manual."""
    text: str
    """A template for `words.worded`. It may name the API's fields, in backticks."""
    plain: str | None = None
    """The same for a page or a memo. It is needed wherever `text` names a field."""

    def __call__(self, **values: object) -> "Notice":
        return Notice(self, tuple(values.items()))

    def variant(self, text: str, plain: str | None = None) -> "Kind":
        """The same code in other words."""
        return replace(self, text=text, plain=plain)


def frame(text: str, plain: str | None = None) -> Kind:
    """Says whose warning the value `notice` is, and keeps its code."""
    return Kind("", "", text, plain)


class Notice(NamedTuple):
    kind: Kind
    values: tuple[tuple[str, Any], ...]

    @property
    def code(self) -> str:
        return self.kind.code or self._inner.code

    @property
    def age(self) -> Age | None:
        values = dict(self.values)
        own: Age | None = values.get("age") or getattr(values.get("who"), "age", None)
        return own or (None if self.kind.code else self._inner.age)

    @property
    def fields(self) -> list[str]:
        """The options of a request that its advice names."""
        if not self.kind.code:
            return self._inner.fields
        named = FIELD.findall(self.kind.text + dict(self.values).get("text", ""))
        return [name for name in dict.fromkeys(named) if name.isidentifier()]

    @property
    def plain(self) -> str:
        return self.wording.plain

    @property
    def wording(self) -> Worded:
        return worded(self.kind.text, self.kind.plain, **dict(self.values))

    def __str__(self) -> str:
        return _message(self)

    @property
    def _inner(self) -> "Notice":
        inner: Notice = dict(self.values)["notice"]
        return inner


def merged(notices: Sequence[Notice]) -> list[Notice]:
    """What is said of three or more ages is said once, so that it does not bury the rest."""
    alike: dict[Notice, list[Notice]] = {}
    for notice in dict.fromkeys(notices):
        if notice.values and notice.values[0][0] == "who" and notice.age:
            alike.setdefault(Notice(notice.kind, notice.values[1:]), []).append(notice)
    once: dict[Notice, Notice] = {}
    for claim, group in alike.items():
        if len(group) >= FEWEST_MERGED:
            who = f"Each of ages {', '.join(str(notice.age) for notice in group)}"
            once |= dict.fromkeys(group, claim.kind(who=who, **dict(claim.values)))
    return list(dict.fromkeys(once.get(notice, notice) for notice in notices))


@lru_cache(maxsize=4096)  # a hindcast's models and windows repeat one another
def _message(notice: Notice) -> str:
    return for_programs(notice.kind.text, dict(notice.values))
