"""What titles, footnotes and headings state about a whole table."""

import re
from collections.abc import Iterable
from typing import get_args

from salmoncast.domain.measure import Measure
from salmoncast.domain.series import Species
from salmoncast.tables.options import Unit, YearType
from salmoncast.tables.spelling.words import key, words

DASH = "-"
_UNITS: dict[Unit, re.Pattern[str]] = {
    "millions": re.compile(r"\bmillions?\b|x ?1,?000,?000\b"),
    "thousands": re.compile(r"\bthousands?\b|x ?1,?000\b|\b1?,?000'?s\b|\(0{3}\)"),
    "hundreds": re.compile(r"\bhundreds\b"),
}
_STATES_UNIT = re.compile(
    r"(?i)\bin (?:thousands|millions|1?,?000'?s)\b|\b(?:thousands|millions) of (?:fish|salmon|adults)\b"
    r"|[(\[][^)\]]*(?:thousands|millions|000)[^)\]]*[)\]]"
)
_SPECIES: dict[str, Species] = {name: name for name in get_args(Species)}
_NICKNAMES: dict[str, Species] = {"king": "chinook", "red": "sockeye", "silver": "coho"}
_SPECIES_CODES: dict[Species, str] = {
    "chinook": "ck cn chin chnk 410 tshawytscha",
    "sockeye": "sk sx sel ser sock 420 nerka",
    "coho": "co 430 kisutch",
    "pink": "pk pke pko pinks 440 gorbuscha",
    "chum": "cm 450 keta",
    "steelhead": "sh sthd stlhd 540 mykiss",
}
_SPECIES_IN_TITLE = re.compile(
    rf"\b({'|'.join(_SPECIES)}|(?:{'|'.join(_NICKNAMES)})(?= salmon))s?\b"
    r"(?! (?:salmon )?(?:creek|river|lake|bay))"
)
_MEASURES: dict[Measure, re.Pattern[str]] = {
    "terminal_run": re.compile(
        r"\bterminal\b|\bin[ -]?river (?:run|return)"
        r"|river mouth|returns? to (?:the )?river"
    ),
    "run": re.compile(
        r"\btotal run\b|(?:catch|harvest) ?(?:\+|plus) ?escapement"
        r"|escapement ?(?:\+|plus) ?(?:catch|harvest)"
    ),
    "index": re.compile(
        r"\b(?:abundance|escapement|spawner) index\b"
        r"|\bindex (?:of abundance|counts?)\b|\bpeak counts?\b"
    ),
    "escapement": re.compile(r"\b(?:escapements?|spawners?)\b(?![ -](?:goal|recruit))"),
    "harvest": re.compile(r"\b(?:harvests?|catch(?:es)?|landings)\b"),
}
_WHOLE_RUN = re.compile(r"\b(?:returns?|recruits?|brood table|run size)\b")
_SAYS_MISSING = re.compile(
    r"(?i)missing|unknown|unavailable|incomplete|washed out|fill.?value"
    r"|\bno (?!fish|catch|harvest|return)|\bnot "
)
_DEFINED = re.compile(
    r"""(?i)(?:^|[\s(;,#])["'(]?(?P<sign>-?(?:9+(?:\.[09]+)?|8{3,}|0)|-[0-9]|[-\u2013\u2014]+|dash(?:es)?|zeros?"""
    r"""|(?-i:[A-Z][A-Z/]{0,3}))["')]?(?: ?\(.\))? ?"""
    r"""(?:=|:|means?|indicates?|denotes?|represents?|marks?|is|are)"""
    r"(?P<meaning>[^;=]*)"
)
_CODE_AFTER = re.compile(
    r"(?i)(?:missing|no data|fill.?value)[^0-9;]{0,40}?(-?9{2,}(?:\.[09]+)?|-9\.9+)0*(?![0-9])"
)
_LONE_CODE = re.compile(r"-?9+(?:\.9*0*)?")


def unit_in(heading: str) -> Unit | None:
    return next((unit for unit, pattern in _UNITS.items() if pattern.search(words(heading))), None)


def stated_unit(lines: Iterable[str]) -> Unit | None:
    phrases = (_STATES_UNIT.search(line) for line in lines)
    return next((unit for phrase in phrases if phrase and (unit := unit_in(phrase[0]))), None)


def species_called(cell: str) -> Species | None:
    """From a cell of a species column, which may hold a nickname or an agency's code."""
    known = (
        _SPECIES
        | _NICKNAMES
        | {code: name for name, codes in _SPECIES_CODES.items() for code in codes.split()}
    )
    return next((known[word] for word in re.findall("[a-z0-9]+", words(cell)) if word in known), None)


def species_in(lines: Iterable[str]) -> Species | None:
    """The one species that the lines name."""
    named = {species_called(word) for line in lines for word in _SPECIES_IN_TITLE.findall(words(line))}
    return named.pop() if len(named) == 1 else None


def is_species_word(word: str) -> bool:
    return word in _SPECIES or word == "king"


def measure_in(lines: Iterable[str]) -> Measure | None:
    """The one measure that the lines name. `Returns and escapement` names none."""
    text = words(" ; ".join(lines))
    named = [measure for measure, pattern in _MEASURES.items() if pattern.search(text)]
    if named in (["terminal_run", "run"], ["index", "escapement"]) or (
        named[:1] == ["run"] and len(named) != 2
    ):
        return named[0]
    if len(named) != 1 or (named[0] in ("escapement", "harvest") and _WHOLE_RUN.search(text)):
        return None
    return named[0]


def measure_called(abundance: str) -> Measure | None:
    """From ForecastR's `Stock_Abundance`."""
    return "run" if key(abundance) in ("run", "production", "return", "returns") else measure_in([abundance])


def year_type_in(lines: Iterable[str]) -> YearType | None:
    text = words(" ; ".join(lines))
    brood = bool(re.search(r"\bbrood[ -]?(?:years?|table)", text))
    run = bool(re.search(r"\b(?:return|run|calendar)[ -]years?\b|year of return", text))
    return None if brood == run else "brood" if brood else "return"


def speaks_of_ocean_age(text: str) -> bool:
    return bool(
        re.search(
            r"\b(?:ocean|salt ?water|salt|sea|marine)[ -](?:ages?|years|winters)\b|at sea\b", words(text)
        )
    )


def declared_codes(lines: Iterable[str]) -> set[str]:
    """What notes define as standing for no value, as in `9999 = no estimate` or `Missing values are -999`."""
    codes = set()
    for line in lines:
        codes |= (
            {line} if _LONE_CODE.fullmatch(line) and line.count("9") > 1 else set(_CODE_AFTER.findall(line))
        )
        for match in _DEFINED.finditer(line):
            sign = match["sign"].lower()
            if _SAYS_MISSING.search(match["meaning"]) or (sign.count("9") > 2 and "=" in match[0]):
                codes.add(
                    DASH if re.match("dash|[-\u2013\u2014]+$", sign) else "0" if "zero" in sign else sign
                )
    return codes


def says_dash_is_zero(lines: Iterable[str]) -> bool:
    return any(
        re.match("(?i)dash|[-\u2013\u2014]$", match["sign"])
        and re.search(r"(?i)\b(?:zero|0|none|nil|closed|no (?:fish|catch|harvest))", match["meaning"])
        for line in lines
        for match in _DEFINED.finditer(line)
    )
