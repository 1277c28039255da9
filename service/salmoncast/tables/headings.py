"""What a column's heading means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS
from salmoncast.tables.options import Unit
from salmoncast.tables.sheet import letter

Role = Literal[
    "year", "brood_year", "return_year", "date", "month", "day", "day_of_year",
    "age", "freshwater_age", "ocean_age", "stock", "species", "series",
    "value", "se", "cv", "total", "ignore", "other",
]  # fmt: skip
ROLES: tuple[Role, ...] = get_args(Role)
YEAR_ROLES: tuple[Role, ...] = ("return_year", "brood_year", "year")
DAY_ROLES: tuple[Role, ...] = ("date", "day_of_year", "day", "month")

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
_ERROR = re.compile(r"\b(?:se|s e|sd|std? ?err(?:or)?s?|standard errors?|(cv)s?)\b")
_SHARE = re.compile(
    r"%|\b(?:percent\w*|pct|prop|proportions?|composition|share|fraction)\b|\br ?/ ?s\b|per spawner"
)
_DERIVED = re.compile(
    r"\b(?:yield|cum|cumul\w*|to date|ytd|notes?|comments?|source|goal|lower|upper|rps|unnamed)\b"
)
_UNITS: dict[Unit, re.Pattern[str]] = {
    "millions": re.compile(r"\bmillions?\b|x ?1,?000,?000\b"),
    "thousands": re.compile(r"\bthousands?\b|x ?1,?000\b|\b1?,?000'?s\b|\(0{3}\)"),
    "hundreds": re.compile(r"\bhundreds\b"),
}
_FILLER = re.compile(
    r"\((?:[^)0-9]*|[^)]*000[^)]*)\)|\[[^]]*\]|\*|\b(?:in )?(?:thousands?|millions?|hundreds)\b( of fish)?"
)
_AGE = re.compile(
    r"(?:(?:total|age|class|ageclass|returns?|run|recruits|rec|ret|at|r|a|x|n)[ _.:-]*)*"
    r"(?:[-(]?(?P<freshwater>[0-9])[._,](?P<ocean>[0-9])0?\)?|(?P<gilbert>[0-9] ?\([0-9]\))|(?P<total>[1-9]))"
    r"(?:[ _-]*(?:\+|s|y|yo|yrs?|years?|olds?|returns?|run))*"
)


@dataclass
class Column:
    index: int
    heading: str
    role: Role = "other"
    series: str | None = None
    """The series that a `value` column goes to, where its heading or the user names one."""
    age: str | None = None
    unit: Unit | None = None
    of: "Column | None" = None
    """The values that an `se` or `cv` column belongs to."""
    prelagged: bool = False
    given: bool = False
    """Whether the user said what it holds."""
    why_ignored: str = ""

    @property
    def label(self) -> str:
        return f"column {letter(self.index)}" + (f" ({self.heading})" if self.heading else "")

    def ignore(self, why: str) -> None:
        self.role, self.why_ignored = "ignore", why


def words(heading: str) -> str:
    """Lower case, with spaces for separators and between the words of camelCase."""
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", heading).lower().split())


def key(heading: str) -> str:
    return re.sub(r"[\W_]", "", _FILLER.sub("", heading.lower()))


def slug(heading: str) -> str:
    """A series name; empty if the heading has no Latin letter or digit."""
    return re.sub(r"[^a-z0-9_.-]+", "_", _FILLER.sub("", heading.lower())).strip("_.-")[:64]


def age_in(heading: str) -> str | None:
    """`1.3`, `4` or `5(2)`, if the heading is an age and nothing else."""
    match = _AGE.fullmatch(_FILLER.sub("", heading.lower()).strip()[:60])
    if not match:
        return None
    return match["total"] or (match["gilbert"] or f"{match['freshwater']}.{match['ocean']}").replace(" ", "")


def settle_ages(texts: Sequence[str]) -> dict[str, Age]:
    """Spreadsheets lose the difference between `2.0` and `2`. The ages beside it show which was meant."""
    european = {text for text in texts if "." in text and not text.endswith(".0")}
    if len(european) > 1 and all(text[0] > text[2] for text in european) and max(european) > "5":
        raise InvalidInput(
            f"Ages such as {max(european)} look like Gilbert-Rich ages. Write them as "
            f"{max(european)[0]}({max(european)[2]}), or say what each column holds with `columns`."
        )
    whole = {text for text in texts if text.isdigit()}
    lost_zero = len(european) > len(whole) and whole <= {"1", "2", "3"}
    return {
        text: parse_age(
            f"{text}.0" if text in whole and lost_zero else text if european else text.removesuffix(".0")
        )
        for text in texts
    }


def unit_in(text: str) -> Unit | None:
    return next((unit for unit, pattern in _UNITS.items() if pattern.search(words(text))), None)


def is_share(text: str) -> bool:
    return bool(_SHARE.search(words(text)))


def error_role(text: str) -> Role | None:
    match = _ERROR.search(words(text))
    return match and ("cv" if match[1] else "se")


def series_in(text: str) -> str | None:
    """The series that a title over several columns speaks of, as `Catch by age` does."""
    named = {_SERIES_OF[word] for word in re.findall("[a-z]{3,}", words(text)) if word in _SERIES_OF}
    return named.pop() if len(named) == 1 else None


def interpret(column: Column, heading: str) -> bool:
    """Give the column the meaning of `heading`. Whether it has one."""
    plain = key(heading)
    bare = re.sub(r"^(?:total|estimated|est)|(?:total|estimate|count)$", "", plain)
    if role := error_role(heading):
        rest = (
            re.sub(r"(?i)(?<![a-z])(?:se|sd|cv)(?![a-z])|\(\)", "", heading).replace("()", "").strip(" _.-")
        )
        column.role, column.age, column.series = role, age_in(rest), _SERIES_OF.get(key(rest))
    elif is_share(heading) or _DERIVED.search(words(heading)):
        column.ignore("it holds shares, notes or derived figures")
    elif age := age_in(heading):
        column.role, column.age = "value", age
    elif plain in _ROLE_OF:
        column.role = _ROLE_OF[plain]
    elif series := _SERIES_OF.get(plain) or _SERIES_OF.get(bare):
        column.role, column.series = "value", series
    elif (match := re.fullmatch(r"([a-z ]+?)[ _.]*((?:age)?[ _.]*[0-9].*)", heading.lower())) and (
        key(match[1]) in _SERIES_OF and age_in(match[2])
    ):
        column.role, column.series, column.age = "value", _SERIES_OF[key(match[1])], age_in(match[2])
    return column.role != "other"
