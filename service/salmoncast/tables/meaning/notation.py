"""Settles which notation a set of ages is in, from the ages beside each other and from the species."""

from collections.abc import Collection
from typing import NamedTuple

from salmoncast.domain.age import OLDEST, Age
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import Species
from salmoncast.tables.notes import a_few
from salmoncast.tables.options import AgeNotation, ReadOptions
from salmoncast.tables.spelling.ages import AgeMark


class LifeHistory(NamedTuple):
    """What is common enough to have a column. It only chooses between two readings, and refuses nothing."""

    most_freshwater: int
    most_ocean: int
    usual_total: int
    """A table of the species reaches at least this total age."""


_LIVES: dict[Species | None, LifeHistory] = {
    "chinook": LifeHistory(2, 6, 4),
    "chum": LifeHistory(0, 6, 4),
    "coho": LifeHistory(4, 1, 3),
    "pink": LifeHistory(0, 1, 2),
    "sockeye": LifeHistory(3, 5, 4),
    "steelhead": LifeHistory(5, 5, 4),
    None: LifeHistory(4, 6, 3),
}
GO_TO_SEA_AS_FRY = ("chum", "pink")


class Settled(NamedTuple):
    ages: dict[AgeMark, Age]
    warnings: tuple[str, ...]


def settle(
    marks: Collection[AgeMark], species: Species | None, options: ReadOptions, at_sea: bool = False
) -> Settled:
    """`at_sea` says that a title calls plain numbers ocean ages."""
    paired = sorted({mark for mark in marks if mark.kind in ("dotted", "joined")})
    single = sorted({mark for mark in marks if mark.kind == "single"})
    ocean = sorted({mark for mark in marks if mark.kind == "ocean"})
    if single and not paired and _are_ocean_ages(single, options.age_notation, at_sea):
        single, ocean = [], single + ocean
    ages = {mark: _gilbert_rich(mark) for mark in marks if mark.kind == "subscript"}
    warnings = []
    if ocean:
        winters = freshwater_age(species, options, a_few(mark.first for mark in ocean))
        ages |= {mark: european(winters, mark.first) for mark in ocean}
        warnings.append(ocean_note(winters, species, options))
    if paired and _are_gilbert_rich(paired, species, options.age_notation):
        ages |= {mark: _gilbert_rich(mark) for mark in paired} | {mark: Age(mark.first) for mark in single}
        mark = paired[-1]
        warnings.append(
            f"The ages were read as Gilbert-Rich, so that {mark.first}({mark.second}) is {ages[mark]}. If "
            "they are European, set `age_notation`."
        )
    else:
        ages |= _european_or_total(paired, single)
    if open_ended := sorted(mark for mark in marks if mark.open_ended):
        warnings.append(
            f"Age {a_few(open_ended)} was read as age {a_few(ages[mark] for mark in open_ended)}. Any "
            "older fish in it are filed with that age, and so under the wrong brood or return year."
        )
    return Settled(ages, tuple(warnings))


def european(freshwater: int, ocean: int) -> Age:
    if freshwater + ocean + 1 > OLDEST:
        raise InvalidInput(
            f"Age {freshwater}.{ocean} is over {OLDEST} years. Say what the columns hold with `columns`."
        )
    return Age(freshwater + ocean + 1, freshwater)


def freshwater_age(species: Species | None, options: ReadOptions, ocean_ages: str) -> int:
    if options.freshwater_age is not None:
        return options.freshwater_age
    if species in GO_TO_SEA_AS_FRY:
        return 0
    raise Ambiguous(
        f"The file gives ocean ages ({ocean_ages}), but a brood year needs the freshwater age too. Set "
        "`freshwater_age` to the winters that the fish spend in fresh water after emergence: 0 for fall "
        "Chinook and chum, 1 for yearling smolts, 2 for most wild steelhead.",
        "freshwater_age",
        ["0", "1", "2", "3"],
    )


def ocean_note(winters: int, species: Species | None, options: ReadOptions) -> str:
    why = f"{species} go to sea as fry" if options.freshwater_age is None else "`freshwater_age` says"
    return (
        f"The ages are ocean ages. Their freshwater age is {winters}, as {why}, so ocean age 2 is "
        f"{winters}.2."
    )


def _are_ocean_ages(single: list[AgeMark], asked: AgeNotation | None, at_sea: bool) -> bool:
    """No salmon returns at a total age of 1, so 1, 2 and 3 are likelier to be years at sea."""
    if asked in ("ocean", "total"):
        return asked == "ocean"
    if not at_sea and single[0].first == 1 and single[-1].first < 6:
        raise Ambiguous(
            f"The ages {a_few(single)} look like ocean ages, which need a freshwater age to give a brood "
            "year. Set `age_notation` to `ocean`, or to `total` if they count from the brood year.",
            "age_notation",
            ["ocean", "total"],
        )
    return at_sea


def _are_gilbert_rich(paired: list[AgeMark], species: Species | None, asked: AgeNotation | None) -> bool:
    if not all(1 <= mark.second <= mark.first >= 2 for mark in paired):
        if asked == "gilbert_rich":
            raise InvalidInput(f"age_notation: {a_few(paired)} cannot all be Gilbert-Rich ages.")
        return False
    if asked in ("european", "gilbert_rich"):
        return asked == "gilbert_rich"
    life, oldest = _LIVES[species], paired[-1].first
    as_european = all(m.first <= life.most_freshwater and m.second <= life.most_ocean for m in paired)
    as_gilbert_rich = oldest >= life.usual_total and all(
        m.second - 1 <= life.most_freshwater and m.first - m.second <= life.most_ocean for m in paired
    )
    dotted = all(mark.kind == "dotted" for mark in paired)  # the European mark, unless the ages forbid it
    if as_european != as_gilbert_rich:
        return as_gilbert_rich
    if oldest < 3 or (dotted and (oldest < 4 or paired[0].first < 3) and oldest < 5):
        return False
    first, second = paired[-1][1:3]
    raise Ambiguous(
        f"The ages {a_few(paired)} could be European ({first}.{second}, a fish of {first + second + 1} "
        f"years) or Gilbert-Rich ({first}({second}), a fish of {first}). Set `age_notation` to `european` or "
        "`gilbert_rich`.",
        "age_notation",
        ["european", "gilbert_rich"],
    )


def _gilbert_rich(mark: AgeMark) -> Age:
    if not 1 <= mark.second <= mark.first:
        raise InvalidInput(f"{mark} is not a Gilbert-Rich age: the fish would go to sea after it returns.")
    return Age(mark.first, mark.second - 1)


def _european_or_total(paired: list[AgeMark], single: list[AgeMark]) -> dict[AgeMark, Age]:
    """Spreadsheets turn `2.0` into `2`, and `03` into `3`. The ages beside it show which was meant."""
    joined = [mark for mark in paired if mark.kind == "joined"]
    counted_on = all(
        mark.kind == "joined" and 10 <= 10 * mark.first + mark.second <= OLDEST for mark in paired
    )
    if joined and counted_on and any(mark.first > 6 for mark in single):  # 8, 9, 10, 11
        return {mark: Age(mark.first) for mark in single} | {mark: Age(10 + mark.second) for mark in joined}
    certain = [mark for mark in paired if mark.second]
    ages = {
        mark: european(mark.first, mark.second) if certain or not mark.first else Age(mark.first)
        for mark in paired
    }
    lost_zero = len(certain) > len(single) and all(mark.first <= (5 if joined else 3) for mark in single)
    for mark in single:
        ages[mark] = (
            Age(mark.first)
            if not lost_zero
            else european(0, mark.first)
            if joined
            else european(mark.first, 0)
        )
    return ages
