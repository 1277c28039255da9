"""Ages as they are written. Which notation they are in is settled later, from all of them together."""

import re
from typing import Literal, NamedTuple

_BEFORE = r"(?P<before>(?:(?:total|age|class|ageclass|returns?|run|recruits?|recs?|ret|at|r|a|x|n)[ _.:-]*)*)"
_AFTER = r"(?P<after>(?:[ _-]*(?:\+|plus|s|y|yo|yrs?|years?|olds?|returns?|run|fish))*)"
_AGE = re.compile(
    _BEFORE
    + r"(?:[-(]?(?P<left>[0-9])(?P<mark>[._,])(?P<right>[0-9])0?\)?"
    + r"|(?P<whole>[0-9]) ?(?:\(|sub ?|\[)(?P<subscript>[0-9])[)\]]?"
    + r"|(?P<digits>[0-9]{1,2}))"
    + _AFTER
)
_AT_SEA = r"(?:salts?|saltwater|ocean|sea|marine|sw|oa)"
_OCEAN = re.compile(
    rf"(?:age|x)?[ _.-]*([0-9])[ _.-]*{_AT_SEA}(?:[ _.-]*(?:fish|winters?|years?|age))?"
    rf"|{_AT_SEA}[ _.-]*(?:age)?[ _.-]*([0-9])|(?:age[ -]*)?\.([1-9])"
)
_EXPONENT = re.compile(r"[0-9](?:\.[0-9]+)?e[+-]?0+1?")
_WORDS = {"two": "2", "three": "3", "four": "4", "five": "5", "six": "6", "seven": "7", "one": "1"}
LONGEST = 60


class AgeMark(NamedTuple):
    """`dotted` is `1.3`, `joined` is `1_3` or `13`, `subscript` is `5(2)`, and `single` is `4`."""

    kind: Literal["dotted", "joined", "subscript", "single", "ocean"]
    first: int
    second: int = 0
    open_ended: bool = False
    """As in `5+`."""
    named: bool = False
    """Whether the word `age`, or the like, stands beside it."""

    def __str__(self) -> str:
        forms = {"dotted": "{}.{}", "joined": "{}_{}", "subscript": "{}({})", "ocean": "{}-ocean"}
        return forms.get(self.kind, "{}").format(self.first, self.second) + "+" * self.open_ended


def age_in(text: str) -> AgeMark | None:
    """The age, if the text is one and nothing else."""
    text = re.sub(r"\b[a-z]+\b", lambda word: _WORDS.get(word[0], word[0]), text.lower().strip()[:LONGEST])
    if _EXPONENT.fullmatch(text):
        text = f"{float(text):g}"
    if match := _OCEAN.fullmatch(text):
        return AgeMark("ocean", int(match[1] or match[2] or match[3]), named=True)
    if not (match := _AGE.fullmatch(text)):
        return None
    around = match["before"] + match["after"]
    flags = "+" in around or "plus" in around, not around or bool(re.search("age|old|y", around))
    if match["left"]:
        kind: Literal["joined", "dotted"] = "joined" if match["mark"] == "_" else "dotted"
        return AgeMark(kind, int(match["left"]), int(match["right"]), *flags)
    if match["whole"]:
        return AgeMark("subscript", int(match["whole"]), int(match["subscript"]), *flags)
    digits = match["digits"]
    if len(digits) == 2:
        return AgeMark("joined", int(digits[0]), int(digits[1]), *flags)
    return AgeMark("single", int(digits), 0, *flags) if digits != "0" else None
