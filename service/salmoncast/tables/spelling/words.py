"""A heading or title as words, and the field's words for what is counted."""

import re
from functools import lru_cache

from salmoncast.domain.series import COUNTS, HARVEST, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.limits import REMEMBERED

FISH = COUNTS | {RECRUITS}
"""The series that are numbers of fish whatever the options say."""

_FILLER = re.compile(
    r"\((?:[^)0-9]*|[^)]*000[^)]*)\)|\[[^]]*\]|\*|\b(?:in )?(?:thousands?|millions?|hundreds)\b( of fish)?"
)


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


COUNT_WORDS = {
    word: series
    for series, text in {
        RETURNS: "returns return ret rtrn rtn run runs runsize totalrun totrun",
        RECRUITS: "recruits recruit recruitment rec recs recr",
        SPAWNERS: "spawners spawner spawn spawning spwn spwns spwnr spwnrs spawnr escapement escapements esc "
        "escp escape escap escpmt nosaij nosaej",
        HARVEST: "harvest harvests harvested harv catch catches landings",
    }.items()
    for word in text.split()
}
NEUTRAL = vocabulary(
    "total totals tot est estimate estimated estimates n no num number numbers of obs observed actual adult "
    "adults fish salmon count counts size abundance annual final all in the and by reconstructed "
    "thousands millions hundreds s to qty quantity"
)
"""Words that leave a count what it is."""
NARROWING = vocabulary(
    "wild natural nat origin terminal inriver river mouth gross parent parental brood broodyr broodyear"
)
"""Words that make a count a narrower one, which still serves where the file has no other."""
FISHERIES = vocabulary(
    "commercial comm sport recreational subsistence personal troll gillnet seine setnet driftnet net tribal "
    "treaty fsc"
)
WEIGHTS = vocabulary("weight wt lbs pounds kg tons tonnes biomass")
NOT_FISH = WEIGHTS | vocabulary(
    "rate rates er hr goal target forecast forecasts fcst pred predicted projected preseason log ln lag "
    "lagged prev previous index timing cpue per effort smoothed smooth mean avg average ratio date day doy "
    "length len value price flag method type quality code id "
    "year yr min max lcl ucl lci uci lo hi low high lwr upr var variance anom anomaly resid survival temp sst"
)
"""Words which show that a column beside the word `run` or `catch` does not count them."""
SUBGROUPS = (
    vocabulary(
        "f m u female females male males jack jacks grilse adult adults h w n hatchery hatch wild natural "
        "nat hor nor hos nos marked unmarked clipped unclipped unknown unk origin other"
    )
    | FISHERIES
)
"""Names for the parts of one stock's count."""
TOTALS = vocabulary("total totals all allages sum combined both grandtotal pooled")


@lru_cache(maxsize=REMEMBERED)
def words(heading: str) -> str:
    """Lower case, with spaces for separators and between the words of camelCase."""
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", heading).lower().split())


def tokens(heading: str) -> list[str]:
    """Its words and numbers, one by one."""
    return re.findall(r"[a-z]+|[0-9]+", words(re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", heading)))


def without_asides(heading: str) -> str:
    """Without units, footnote marks and remarks in brackets."""
    return _FILLER.sub("", re.sub(r" [a-z]/$", "", heading.lower()))


@lru_cache(maxsize=REMEMBERED)
def key(heading: str) -> str:
    return re.sub(r"[\W_]", "", without_asides(heading))


def slug(heading: str) -> str:
    """A series name; empty if the heading has no Latin letter or digit."""
    return re.sub(r"[^a-z0-9_.-]+", "_", _FILLER.sub("", heading.lower())).strip("_.-")[:64]


def counts_named(text: str) -> set[str]:
    """The count series that a text speaks of."""
    return {COUNT_WORDS[word] for word in tokens(text) if word in COUNT_WORDS}


@lru_cache(maxsize=REMEMBERED)
def is_total(label: str) -> bool:
    found = tokens(label)
    return key(label) in TOTALS or (len(found) > 1 and (found[0] in ("all", "both") or "total" in found))


def dated_name(name: str) -> str:
    """The count series are yearly."""
    return f"daily_{name}" if name in COUNTS else name
