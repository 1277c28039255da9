"""What any forecast must say about the record behind it: its gaps, and how its ages were read."""

import math
from collections.abc import Iterator

import numpy as np

from salmoncast.domain.age import list_ages
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.ragged.lines import single_line
from salmoncast.domain.series import LAPSE_YEARS, RECRUITS, Ints, Mask
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import figure, worded, year_spans

SHORTEST_GAP, LONG_GAP = 3, 10
"""A gap is named from the first length while it is recent, and from the second always. Chosen."""
RECENT_YEARS = 10
NEW_LEVEL = 2.0
"""The factor between the counts before a long gap and after it that shows a change. Chosen."""
FURTHEST_CHECKED = 5
"""The most years ahead at which the benchmark measures the default's intervals."""

YEARS_AHEAD = Kind(
    "years_ahead",
    "The forecast is more than one year past the last count.",
    "The last count is of {last}, {gap} years before the forecast, and the stock may have changed since.",
)
GAP = Kind(
    "gap",
    "Several years in a row have no count.",
    "There is no count for {years}. The years before that gap may say little of the stock as it is now.",
)
_NOT_WHOLE = "{years}, so there is no total for {them}. "
NOT_WHOLE = Kind(
    "year_not_whole",
    "A recent year lacks some of its ages, and its total is passed over.",
    _NOT_WHOLE + "Store the missing ages, or mark a row `confirmed` if no such fish came.",
    _NOT_WHOLE + "Add the missing ages, or confirm a row of that year if no such fish came.",
)
ABSENT_AS_NONE = Kind(
    "absent_as_none",
    "Ages that have no row in some years are read as having had no fish.",
    "An age with no row is taken to have had no fish that year (age {ages}).{latest}",
)
RELABELLED = Kind(
    "relabelled_age",
    "One age stops in the year that another takes its place, and the two are read as one.",
    "Age {old} stops in the year that age {new} takes its place, {year}. They are taken for the same fish, "
    "and are forecast together as age {kept}.",
)
OF_A_BROOD = Kind(
    "recruits_by_brood",
    "Recruits are filed by brood year, so the forecast is of a brood and not of a run.",
    "Recruits are filed by brood year. This forecast is of all the fish that the spawners of {year} will "
    "produce, and not of the run of {year}.",
)
CODES = frozenset(kind.code for kind in (GAP, NOT_WHOLE, ABSENT_AS_NONE, RELABELLED, OF_A_BROOD, YEARS_AHEAD))


def about_record(model: Model, history: History, origin: Origin) -> Iterator[Notice]:
    """`history` may run past `origin`, so long as it reads alike up to there."""
    run, year = history.run, origin.year
    if history.target == RECRUITS:
        yield OF_A_BROOD(year=year)
    for old, new, since, kept in run.relabels:
        if since < year and kept in history.ages:
            yield RELABELLED(old=old, new=new, year=since, kept=kept)
    if run.is_unbroken and year <= run.last_year + 1:
        return
    seen = _seen(history, origin)
    yield from _about_ages(history, seen)
    known = _known_years(history, origin)
    if not len(known):
        return
    for first, last in _gaps(known):
        if last - first + 1 >= LONG_GAP or year - last <= RECENT_YEARS:
            yield GAP(years=year_spans(range(first, last + 1)))
    ahead = year - int(known[-1])
    usual = FURTHEST_CHECKED if _sees_the_year(model) else 1
    if ahead > usual and not (ahead == 2 and _comes_every_other_year(history, origin)):
        yield YEARS_AHEAD(last=int(known[-1]), gap=ahead)


def check_follows_new_level(
    model: Model, history: History, origin: Origin, point: float
) -> InsufficientData | None:
    """Refuses a forecast that goes by the years before a long gap, when the few since are unlike them."""
    if history.run.is_unbroken or _sees_the_year(model):
        return None
    years = history.run.years[_seen(history, origin)]
    since, totals = end_of_long_gap(history, origin), history.totals(years)
    if since is None:
        return None
    old, new = totals[(years < since) & (totals > 0)], totals[(years >= since) & (totals > 0)]
    if not (len(old) and 0 < len(new) < RECENT_YEARS) or (new.max() >= old.min() and new.min() <= old.max()):
        return None
    then, now = float(np.median(old)), float(np.median(new))
    off = math.log(max(point, np.finfo(float).tiny) / now) * math.copysign(1, then - now)
    if off <= math.log(NEW_LEVEL) or abs(math.log(then / now)) <= math.log(NEW_LEVEL):
        return None
    why = (
        "{model} would give {point} for {year}, going by counts of about {then} from before a long gap. "
        "Since the gap ended in {since} they have been about {now}. Use "
    )
    sizes = {"point": figure(point), "then": figure(then), "now": figure(now)}
    return InsufficientData(
        worded(
            why + "a model that follows the new level, such as `naive`.",
            why + "a model that follows the new level, such as the recent average.",
            model=model.named,
            year=origin.year,
            since=since,
            **sizes,
        )
    )


def end_of_long_gap(history: History, origin: Origin) -> int | None:
    """The first year after the latest long gap."""
    gaps = _gaps(_known_years(history, origin))
    return max((last + 1 for first, last in gaps if last - first + 1 >= LONG_GAP), default=None)


def _about_ages(history: History, seen: Mask) -> Iterator[Notice]:
    run = history.run
    recent = run.years[seen & run.counted][-LAPSE_YEARS:]
    passed_over = recent[np.isnan(history.totals(recent))].tolist()
    lacking = [(year, ages) for year in passed_over if (ages := run.lacks(year, history.chosen_ages))]
    if lacking:
        years = "; ".join(f"{year} lacks age {list_ages(ages)}" for year, ages in lacking)
        yield NOT_WHOLE(years=f"The count of {years}", them="those years" if lacking[1:] else "that year")
    implied = [run.ages[column] for column in np.flatnonzero(run.implied[seen].any(axis=0))]
    if empty := [age for age in implied if age in history.ages]:
        last = int(np.flatnonzero(seen & run.counted)[-1])
        none = list_ages(run.ages[column] for column in np.flatnonzero(run.implied[last]))
        latest = f" In {run.years[last]} that goes for age {none}. Check that its counts are all in."
        in_doubt = none and run.years[last] not in run.vouched
        yield ABSENT_AS_NONE(ages=list_ages(empty), latest=latest if in_doubt else "")


def _seen(history: History, origin: Origin) -> Mask:
    years = history.run.years
    return (years < origin.year) & (years >= (origin.first_year or 0))


def _known_years(history: History, origin: Origin) -> Ints:
    """Those with a count, even one that the user left out."""
    counted = history.run.years[_seen(history, origin) & history.run.counted]
    left_out = [year for year in history.left_out if counted.min(initial=origin.year) < year < origin.year]
    return np.union1d(counted, np.array(left_out, int))


def _gaps(years: Ints) -> list[tuple[int, int]]:
    """The first and last year of each."""
    return [(int(years[i]) + 1, int(years[i + 1]) - 1) for i in np.flatnonzero(np.diff(years) > SHORTEST_GAP)]


def _sees_the_year(model: Model) -> bool:
    """Whether it reads something that measures the very year that it forecasts."""
    inputs = model.inputs()
    return bool(inputs.current or inputs.to_date or inputs.one_season)


def _comes_every_other_year(history: History, origin: Origin) -> bool:
    run, seen = history.run, _seen(history, origin)
    line = single_line(run.years[seen], np.nansum(run.values[seen], axis=1), pink=False)
    return history.species == "pink" or line == origin.year % 2
