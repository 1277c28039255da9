"""Whether a table's years are brood years or return years."""

import math
import re
from dataclasses import replace

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import HARVEST, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.guess.counts import LARGEST_LOG, is_recruits
from salmoncast.tables.meaning.arithmetic import Numbers, adds_up, is_ratio_of, pairs
from salmoncast.tables.meaning.bound import file_as_recruits
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.options import YearType
from salmoncast.tables.spelling.headings import YEAR_ROLES, is_ratio
from salmoncast.tables.spelling.titles import year_type_in
from salmoncast.tables.spelling.words import key
from salmoncast.tables.spelling.years import fuller_year, season_in, year_in

SHORTFALL = 0.95
"""A run cannot be less than its escapement, beyond rounding. A brood's return can."""
FEWEST_UNFINISHED = 2
_MAY_BE_RATIO = re.compile("^(?:ln|log)?rp?s?$|productiv|ratio")


def settle_years(meaning: Meaning) -> Meaning:
    brood, run, bare = meaning.the("brood_year"), meaning.the("return_year"), meaning.the("year")
    asked = meaning.options.year_type
    if not brood and not run:
        meaning = replace(meaning, year_type=asked) if asked else _by_evidence(meaning)
        if meaning.year_type == "brood":
            meaning = meaning.changed(replace(c, repeats_by="brood") for c in meaning.columns if c.repeats_by)
        return _file_brood_totals(meaning)
    stated: YearType = "return" if run else "brood"
    if asked and asked != stated and not (brood and run):
        raise InvalidInput(
            f"year_type is `{asked}`, but the file's years are headed as {stated} years. Use `columns` to "
            "overrule it."
        )
    if meaning.is_wide and brood and run:
        if not asked:
            raise _question("A row of ages cannot have both one brood year and one return year.")
        stated = asked
        meaning = meaning.changed(
            [(run if asked == "brood" else brood).ignored("`year_type` names the other year")]
        )
    if bare:
        meaning = meaning.changed([bare.ignored("another column says what kind of year it holds")])
    return _file_brood_totals(replace(meaning, year_type=stated))


def _question(lead: str) -> Ambiguous:
    return Ambiguous(f"{lead} Set `year_type` to `brood` or `return`.", "year_type", ["brood", "return"])


def _by_evidence(meaning: Meaning) -> Meaning:
    """For a column headed only `Year`."""
    totals = [c for c in (*meaning.holding(RETURNS), *meaning.having("total")) if not c.mark]
    spawners = next((c for c in meaning.holding(SPAWNERS) if not c.mark), None)
    by_age = [column for column in meaning.having("value", "age_share") if column.mark]
    if not totals and not by_age:
        return replace(meaning, year_type="return" if meaning.holding(RECRUITS) else None)
    if meaning.row_ages and not any(map(is_recruits, totals)) and not year_type_in(meaning.table.titles):
        return replace(meaning, year_type="return")
    found = spawners and not meaning.holding(RECRUITS) and _by_arithmetic(meaning, totals, spawners)
    if found and (not by_age or found[0] == "brood"):
        return replace(meaning, year_type=found[0]).warn(*found[1:])
    if titled := year_type_in([*meaning.table.titles, *(text for c in by_age for text in c.heading.titles)]):
        return replace(meaning, year_type=titled).warn(
            f"The years were taken as {titled} years, as the title says."
        )
    if spawners and (
        recruits := next(
            (c for c in (*totals[:1], *by_age) if "rec" in key(c.text)[:8] and is_recruits(c)), None
        )
    ):
        note = (
            f"The years were taken as brood years, since {recruits.label} holds recruits, beside their "
            "spawners."
        )
        return replace(meaning, year_type="brood").warn(note)
    if any(column.role == "value" for column in by_age) or (
        totals and _may_be_broods(meaning, totals[0], spawners)
    ):
        raise _question(
            "The file has a column headed only `Year`, which could hold brood years or return years."
        )
    return replace(meaning, year_type="return")


def _by_arithmetic(
    meaning: Meaning, totals: list[Column], spawners: Column
) -> tuple[YearType] | tuple[YearType, str] | None:
    parents = meaning.numbers(spawners)
    catches = [meaning.numbers(column) for column in meaning.holding(HARVEST) if not column.mark]
    ratios = [c for c in meaning.columns if is_ratio(c.text) or _MAY_BE_RATIO.search(key(c.text))]
    for total in totals:
        if catches and not is_recruits(total) and adds_up(meaning.numbers(total), [parents, *catches]):
            return ("return",)
        for ratio in ratios:
            stated = meaning.numbers(ratio)
            if key(ratio.text).startswith(("ln", "log")):
                stated = [None if value is None else math.exp(min(value, LARGEST_LOG)) for value in stated]
            if is_ratio_of(stated, meaning.numbers(total), parents):
                return "brood", (
                    f"The years were taken as brood years, since {ratio.label} is {total.label} over "
                    f"{spawners.label} of the same row."
                )
    return None


def _may_be_broods(meaning: Meaning, total: Column, spawners: Column | None) -> bool:
    if is_recruits(total):
        return True
    if spawners is None or meaning.holding(RECRUITS) or "run" in key(total.text):
        return False
    if key(total.text) in ("return", "totalreturn", "r"):  # beside spawners, the word usually means a brood's
        return True
    returns, parents = meaning.numbers(total), meaning.numbers(spawners)
    short = sum(run < SHORTFALL * escaped for run, escaped in pairs(returns, parents))
    return short > 1 or _unfinished(meaning, returns, parents) >= FEWEST_UNFINISHED


def _unfinished(meaning: Meaning, returns: Numbers, parents: Numbers) -> int:
    """How many of the last years have spawners, and no returns yet."""
    years = [
        year_in(cell) or 0 for column in meaning.having("year") for cell in meaning.table.cells(column.index)
    ]
    last = max((year for year, value in zip(years, returns, strict=True) if value), default=max(years))
    return sum(year > last for year, value in zip(years, parents, strict=True) if value)


def _file_brood_totals(meaning: Meaning) -> Meaning:
    """What a row without ages says of a brood is not the run of that year."""
    brood, run = meaning.the("brood_year"), meaning.the("return_year")
    if brood and run and not meaning.row_ages:
        return _with_both_years(meaning, brood, run)
    if meaning.year_type != "brood":
        return meaning
    meaning = meaning.changed(
        column.ignored("a run is the total of a return year, not of a brood")
        for column in meaning.having("total")
        if "run" in key(column.text)
        and not column.given
        and not meaning.having("age_share")
        and meaning.is_wide
    )
    return file_as_recruits(meaning)


def _with_both_years(meaning: Meaning, brood: Column, run: Column) -> Meaning:
    """Spawners beside a brood's return are its parents, unless with the catch they make up that return."""
    returns, spawners = meaning.holding(RETURNS), meaning.holding(SPAWNERS)
    meaning = meaning.changed(replace(column, repeats_by="brood") for column in meaning.holding(RECRUITS))
    if not returns or not spawners:
        return meaning
    parts = [meaning.numbers(column) for column in (*spawners, *meaning.holding(HARVEST))]
    after_both = spawners[0].index > run.index > brood.index
    is_parents = (
        not after_both
        or is_recruits(returns[0])
        or "parent" in key(spawners[0].text)
        or any(is_ratio(c.text) for c in meaning.columns)
    )
    if adds_up(meaning.numbers(returns[0]), parts) or not (
        is_parents or _may_exceed(meaning, returns[0], spawners[0])
    ):
        return meaning
    return meaning.changed(replace(column, repeats_by="brood") for column in spawners).warn(
        f"The spawners in {spawners[0].label} were filed under {brood.label}, as the parents of that row's "
        "return."
    )


def _may_exceed(meaning: Meaning, total: Column, spawners: Column) -> bool:
    return any(
        run < SHORTFALL * escaped for run, escaped in pairs(meaning.numbers(total), meaning.numbers(spawners))
    )


def settle_season_names(meaning: Meaning) -> Meaning:
    """A span such as `Dec 2009 - Aug 2010` goes by the year that has most of its months."""
    cells = [cell for column in meaning.having(*YEAR_ROLES) for cell in meaning.table.cells(column.index)]
    ends = {fuller_year(cell) for cell in set(cells) if season_in(cell)}
    if meaning.options.season_year or len(ends) != 1 or not (end := ends.pop()):
        return meaning
    return replace(meaning, options=meaning.options.model_copy(update={"season_year": end})).warn(
        f"Each season was filed under the year of its {end}, which has most of its months. If that is wrong, "
        "set `season_year`."
    )
