"""What a heading says that its column holds. The column's cells may yet overrule it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, get_args

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import HARVEST, NAME_PATTERN, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.limits import REMEMBERED
from salmoncast.tables.spelling.ages import AgeMark, age_in
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.words import (
    COUNT_WORDS,
    FISH,
    NOT_FISH,
    key,
    slug,
    tokens,
    without_asides,
    words,
)

Role = Literal[
    "year", "brood_year", "return_year", "date", "month", "day", "day_of_year",
    "age", "freshwater_age", "ocean_age", "stock", "species", "series", "sum_over",
    "value", "age_share", "se", "cv", "total", "ignore", "other",
]  # fmt: skip
ROLES: tuple[Role, ...] = get_args(Role)
YEAR_ROLES: tuple[Role, ...] = ("return_year", "brood_year", "year")
DAY_ROLES: tuple[Role, ...] = ("date", "day_of_year", "day", "month")
TIME_ROLES = (*YEAR_ROLES, *DAY_ROLES)
AGE_ROLES: tuple[Role, ...] = ("age", "freshwater_age", "ocean_age")

DAY_OF_YEAR = re.compile(r"^j ?d(?:ate|ay)?$|julian|ordinal|\bdoy\b|day of (?:the )?y|year ?day")
LONGEST_TIME_HEADING = 5
"""In words. A longer text is a title."""

SHORTEST_MISTYPED = 6
"""A name one letter from a shorter role, as `mouth` is from `month`, may well be meant."""
_MEANT_IGNORE = ("skip", "omit", "drop", "none", "exclude", "unused", "ignored")

_ROLE_NAMES: dict[Role, str] = {
    "year": "year yr years season",
    "brood_year": "broodyear broodyr brood by byr byear brdyr brdyear parentyear spawnyear "
    "spawningyear cohortyear",
    "return_year": "returnyear returnyr runyear runyr ry ryr retyr retyear rtnyr calendaryear calyear "
    "yearofreturn",
    "date": "date sampledate countdate surveydate passagedate datetime mmdd monthday calendardate",
    "month": "month mon mo",
    "day": "day dayofmonth",
    "day_of_year": "doy dayofyear julian julianday juliandate jday yday",
    "age": "age ageclass totalage agegroup europeanage ageeuropean gilbertrichage grage ageatreturn "
    "returnage",
    "freshwater_age": "freshwaterage freshwater fwage fw fwa freshage riverage agefw agefreshwater",
    "ocean_age": "oceanage ocean oage oa swage sw saltwaterage saltwater saltage marineage seaage "
    "agesw ageocean",
    "stock": "stock stockname stockid river rivername system population stream site location district region "
    "subregion area watershed lake hatchery cu cuname project",
    "species": "species stockspecies",
    "series": "series variable name metric indicator covariate",
    "value": "value count counts n number numbers fish numberoffish numfish abundance estimate",
    "se": "se stderr stderror standarderror sd stdev",
    "cv": "cv",
    "total": "total totals all allages sum",
}
_SERIES_NAMES = {
    RETURNS: "returns return ret rtrn run runsize terminalrun adultreturn adultreturns r "
    "recruits recruitment rec broodreturn broodtotal",
    SPAWNERS: "spawners spawner escapement esc escp escape s spawningescapement "
    "parentescapement spawningstock",
    HARVEST: "harvest catch",
}
_ROLE_OF = {name: role for role, names in _ROLE_NAMES.items() for name in names.split()}
_SERIES_OF = {name: series for series, names in _SERIES_NAMES.items() for name in names.split()}
_ERROR = re.compile(r"\b(?:se(?! a(?:k|laska)\b)|s e|sd|std? ?err(?:or)?s?|standard errors?|(cv)s?)\b")
_SHARE_WORD = (
    r"%|(?<![a-z])(?:percent[a-z]*|perc|pct|prop|proportions?|composition|share|fraction|frac)(?![a-z])"
)
_RATIO = re.compile(r"\br ?/ ?s\b|per spawner|\brps\b|\br per s\b|^r s$|(?:returns?|recruits?) ?/ ?spawner")
_DERIVED = re.compile(
    r"\b(?:yield|cum|cumul\w*|to date|ytd|notes?|comments?|source|goal|lower|upper|unnamed)\b"
)
_NAMES_STOCK = re.compile(
    r"stock|stk|\bpop|\bcu\b|^cu ?n|conservation unit|waterbody|^(?:river|stream|system|creek)\b"
)
_SAMPLE = re.compile(r"\b(?:samples?|sampled|samp|aged|scales?|otoliths?|ess)\b|^n$")
_AGE_AMONG_WORDS = re.compile(
    r"(?<![a-z])age[ _.-]*[0-9](?:[._]?[0-9])?\+?(?![0-9])|(?<![0-9.])[0-9]\.[0-9](?![0-9])"
)


@dataclass(frozen=True)
class Sense:
    """What a column holds."""

    role: Role = "other"
    series: str | None = None
    """The series that a `value` column goes to, where its heading or the user names one."""
    mark: AgeMark | None = None
    part: str = ""
    """What narrows the column's ages, such as `hatchery` in `Age 3 hatchery`."""
    given: bool = False
    """Whether the user said what it holds."""
    why_ignored: str = ""


@lru_cache(maxsize=REMEMBERED)
def sense_of(heading: str) -> Sense:
    """By the usual headings alone. Looser ones need the evidence of the cells."""
    plain = key(heading)
    bare = re.sub(r"^(?:total|estimated|est)|(?:total|estimate|count)$", "", plain)
    if role := error_role(heading):
        rest = re.sub(r"(?i)(?<![a-z])(?:se|sd|cv)(?![a-z])", "", heading).replace("()", "").strip(" _.-")
        return Sense(role, _SERIES_OF.get(key(rest)), heading_age(rest))
    if mark := _age_of_share(heading):
        return Sense("age_share", mark=mark)
    if is_derived(heading):
        return Sense("ignore", why_ignored="it holds shares, notes or derived figures")
    if mark := heading_age(heading):
        return Sense("value", mark=mark)
    if plain in _ROLE_OF:
        return Sense(_ROLE_OF[plain])
    if series := _SERIES_OF.get(plain) or _SERIES_OF.get(bare):
        return Sense("value", series)
    match = re.fullmatch(r"([a-z ]+?)[ _.]*((?:age)?[ _.]*[0-9].*)", heading.lower())
    if match and key(match[1]) in _SERIES_OF and (mark := heading_age(match[2])):
        return Sense("value", _SERIES_OF[key(match[1])], mark._replace(named="age" in match[2]))
    return Sense()


@lru_cache(maxsize=REMEMBERED)
def heading_age(heading: str) -> AgeMark | None:
    return age_in(heading) or age_in(without_asides(heading))


def spelt_age(label: str) -> AgeMark | None:
    """An age that is called one, as in `Age 4` or `AgeClass_1.3`."""
    mark = None if is_number(label) else heading_age(label)
    return mark if mark and mark.named else None


def qualified_age(heading: str) -> Sense | None:
    """An age among other words, as in `Wild age 3` or `age4_catch`."""
    text = re.sub(r"(?<=[a-z])(?=Age)", " ", heading).lower()
    match = _AGE_AMONG_WORDS.search(text)
    if not match or not (mark := age_in(match[0])):
        return None
    rest = tokens(f"{text[: match.start()]} {text[match.end() :]}")
    named = {COUNT_WORDS[word].replace(RECRUITS, RETURNS) for word in rest if word in COUNT_WORDS}
    if len(named) > 1 or NOT_FISH.intersection(rest):
        return None
    return Sense("value", next(iter(named), None), mark, " ".join(w for w in rest if w not in COUNT_WORDS))


def year_role(heading: str) -> Role:
    """For a column that is known to hold years, whatever its heading."""
    text = words(heading)
    if re.search(r"brood|cohort|parent|^brd|\bby$", text) and not text.startswith("year"):
        return "brood_year"
    return "return_year" if re.search(r"return|\brun|\bret|\brtn|calendar|catch|harvest", text) else "year"


def time_role_of(heading: str) -> Role | None:
    """For a table that has none of the usual headings for a year or date."""
    found = set(tokens(heading))
    if len(found) > LONGEST_TIME_HEADING:
        return None
    if DAY_OF_YEAR.search(words(heading)):
        return "day_of_year"
    if found & {"year", "yr", "yyyy", "wy", "cohort", "jahr", "anno", "season"} or key(heading) in (
        "année",
        "año",
    ):
        return year_role(heading)
    return "date" if found & {"date", "time", "timestamp", "yyyymm", "yyyymmdd", "yearmonth"} else None


def age_role(heading: str) -> Role | None:
    """For a column of small numbers in a table that has several rows for a year."""
    text = words(heading)
    if not re.search(r"age|year|winter|annul|yrs|^salts?$|^smolt$", text) or NOT_FISH.intersection(
        tokens(text)
    ) - {"year", "yr"}:
        return None
    if re.search(r"fresh|\bfw|smolt|river|stream|lake", text):
        return "freshwater_age"
    if re.search(r"ocean|salt|\bsea\b|marine|\bsw", text):
        return "ocean_age"
    return "age" if re.search(r"\bage|age\b", text) else None


def names_stock(text: str) -> bool:
    return bool(_NAMES_STOCK.search(words(text)))


def is_share(text: str) -> bool:
    return bool(re.search(_SHARE_WORD, words(text)))


def is_derived(text: str) -> bool:
    """Shares, notes, and figures that were worked out from the counts."""
    return is_share(text) or is_ratio(text) or bool(_DERIVED.search(words(text)))


def is_ratio(text: str) -> bool:
    """Recruits per spawner."""
    return bool(_RATIO.search(words(text)))


def is_sample_size(text: str) -> bool:
    return bool(_SAMPLE.search(words(text)))


def error_role(text: str) -> Role | None:
    match = _ERROR.search(words(text))
    return match and ("cv" if match[1] else "se")


def series_in(text: str) -> str | None:
    """The series that a title over several columns speaks of, as `Catch by age` does."""
    named = {_SERIES_OF[word] for word in re.findall("[a-z]{3,}", words(text)) if word in _SERIES_OF}
    return named.pop() if len(named) == 1 else None


def parse_wishes(given: Sequence[str]) -> Mapping[str, Sense]:
    """The `columns` option, by heading in lower case."""
    wishes = {}
    for text in given:
        heading, _, role = (part.strip().lower() for part in text.rpartition("="))
        if not heading or not (age_in(role) or re.fullmatch(NAME_PATTERN, role)):
            raise InvalidInput(
                f"columns: write {text!r} as heading=role, such as `Esc=spawners` or `#C=1.3`."
            )
        if role != slug(heading) and (meant := _mistyped(role)):
            raise InvalidInput(f"columns: {role!r} in {text!r} is no role. Did you mean `{meant}`?")
        if role in ROLES:
            sense = Sense(role, why_ignored="`columns` says so" if role == "ignore" else "")
        else:
            sense = Sense("value", None if age_in(role) else role, age_in(role))
        wishes[heading] = replace(sense, given=True)
    return wishes


def _mistyped(name: str) -> str | None:
    """The role that a name misses by one slip. Any other name is that of a new series."""
    known = (*ROLES, *sorted(FISH))
    if name in known or re.search("[0-9]", name):
        return None
    if name in _MEANT_IGNORE:
        return "ignore"
    long = (role for role in known if len(role) >= SHORTEST_MISTYPED)
    return next((role for role in long if _less_one(role) & _less_one(name)), None)


def _less_one(word: str) -> set[str]:
    """Two words share one of these if a letter is added, dropped, changed or moved."""
    return {word, *(word[:i] + word[i + 1 :] for i in range(len(word)))}


def _age_of_share(heading: str) -> AgeMark | None:
    """As in `Age 3 %`, `prop_age3` or `p1.3`."""
    text = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", heading).lower()
    rest, found = re.subn(rf"{_SHARE_WORD}|^p(?=[ _.]?(?:age)?[0-9])", "", text)
    return age_in(re.sub(r"\( *\)|\bof\b", "", rest).strip(" _.-,")) if found else None
