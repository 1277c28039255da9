"""Age classes, in European (`1.3`), total (`4`) or Gilbert-Rich (`5(2)`) notation."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Literal, NamedTuple

from pydantic import AfterValidator, Field

from salmoncast.domain.errors import InvalidInput

OLDEST = 12
_NOTATION = re.compile(r"([0-9])\.([0-9])|([0-9]{1,2})(?:\(([0-9])\))?")

AgeRule = Literal["sum_plus_one", "sum"]
USUAL_AGE_RULE: AgeRule = "sum_plus_one"
AGE_RULE_HELP = (
    "How many years a European age lies from its brood year. With `sum_plus_one`, as for all salmon, age 2.2 "
    "is five. With `sum` it is four, as some agencies count steelhead, which spawn in spring."
)


class Age(NamedTuple):
    """Years from spawning to return, and winters in fresh water after emergence where known."""

    total: int
    freshwater: int | None = None

    def __str__(self) -> str:
        if self.freshwater is None:
            return str(self.total)
        return f"{self.freshwater}.{self.total - self.freshwater - 1}"

    @property
    def sibling(self) -> "Age":
        """The same brood one year younger, with the same freshwater age."""
        return Age(self.total - 1, self.freshwater)

    def years_from_brood(self, rule: AgeRule = USUAL_AGE_RULE) -> int:
        """A total age says so itself, whatever the rule."""
        return max(self.total - (rule == "sum" and self.freshwater is not None), 1)

    def brood_year(self, return_year: int, rule: AgeRule = USUAL_AGE_RULE) -> int:
        return return_year - self.years_from_brood(rule)

    def overlaps(self, other: "Age") -> bool:
        """Whether one counts fish of the other, as `4` does those of `1.2`."""
        return self.total == other.total and (self.freshwater is None) != (other.freshwater is None)


@lru_cache(maxsize=1024)
def parse_age(text: str) -> Age:
    match = _NOTATION.fullmatch(text.strip())
    if match:
        freshwater, ocean, total, year_at_sea = match.groups()
        if freshwater is not None:
            age = Age(int(freshwater) + int(ocean) + 1, int(freshwater))
        else:
            age = Age(int(total), None if year_at_sea is None else int(year_at_sea) - 1)
        if 1 <= age.total <= OLDEST and 0 <= (age.freshwater or 0) < age.total:
            return age
    raise InvalidInput(
        f"{text[:40]!r} is not an age. Write a European age ('1.3'), a total age from 1 to {OLDEST} "
        "('4') or a Gilbert-Rich age ('5(2)')."
    )


def sorted_ages(ages: Iterable[Age]) -> tuple[Age, ...]:
    """Youngest first."""
    return tuple(sorted(ages, key=lambda age: (age.total, age.freshwater or 0)))


def list_ages(ages: Iterable[Age]) -> str:
    return ", ".join(map(str, ages))


def _canonical(text: str) -> str:
    try:
        return str(parse_age(text))
    except InvalidInput as error:
        raise ValueError(str(error)) from None


AgeText = Annotated[
    str,
    Field(max_length=8, description="European (`1.3`), total (`4`) or Gilbert-Rich (`5(2)`, read as `1.3`)."),
    AfterValidator(_canonical),
]
