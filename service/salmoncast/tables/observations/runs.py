"""Works out the run where a file has none: escapement plus catch, or the recruits of pink salmon."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from salmoncast.domain.series import HARVEST, RECRUITS, RETURNS, SPAWNERS, Observation
from salmoncast.tables.notes import Noted, a_few
from salmoncast.tables.report import Key

PINK_AGE = 2


@dataclass(frozen=True)
class Observed(Noted):
    """Observations by series."""

    series: Mapping[str, Sequence[Observation]]
    blanks: Mapping[str, frozenset[Key]]
    derived: bool = False
    """Whether the returns were worked out from other series."""


def run_of_parts(spawners: Sequence[Observation], harvest: Sequence[Observation]) -> list[Observation]:
    """Where both are known."""
    catches = {row.key: row for row in harvest}
    return [
        Observation(
            row.year, row.value + catch.value, row.age, row.se and catch.se and math.hypot(row.se, catch.se)
        )
        for row in spawners
        if (catch := catches.get(row.key))
    ]


def run_of_pinks(recruits: Sequence[Observation]) -> list[Observation]:
    return [Observation(row.year + PINK_AGE, row.value, se=row.se) for row in recruits]


def was_derived(data: Mapping[str, Sequence[Observation]]) -> bool:
    """Whether all the returns follow from the other series."""
    parts = run_of_parts(data.get(SPAWNERS, ()), data.get(HARVEST, ()))
    derivable = {(row.key, row.value) for row in (*parts, *run_of_pinks(data.get(RECRUITS, ())))}
    return all((row.key, row.value) in derivable for row in data[RETURNS])


def add_pink_run(observed: Observed) -> Observed:
    recruits = observed.series.get(RECRUITS)
    if not recruits or RETURNS in observed.series:
        return observed
    blanks = frozenset((year + PINK_AGE, None, None) for year, _, _ in observed.blanks.get(RECRUITS, ()))
    return _with_run(observed, run_of_pinks(recruits), blanks).warn(
        "Pink salmon all return at two, so each brood's recruits were filed as the run two years later: "
        f"those of {recruits[0].year} in {recruits[0].year + PINK_AGE}."
    )


def add_catch_to_escapement(observed: Observed) -> Observed:
    spawners, harvest = observed.series.get(SPAWNERS), observed.series.get(HARVEST)
    if not spawners or not harvest or RETURNS in observed.series:
        return observed
    if {row.age for row in spawners} != {row.age for row in harvest}:
        return observed.warn(
            "Escapement and catch do not have the same ages, so they were not added up to a run."
        )
    if max(row.value for row in harvest) <= 1 and min(row.value for row in spawners) > 100:
        return observed.warn(
            "The harvest looks like a rate and not a catch, so it was not added to the escapement."
        )
    run = run_of_parts(spawners, harvest)
    if not run:
        return observed
    halves = frozenset({row.key for row in (*spawners, *harvest)} - {row.key for row in run})
    note = (
        f"The file has no run, so `returns` is escapement plus catch: {run[-1].value:,.10g} for "
        f"{run[-1].place}."
    )
    if halves:
        note += (
            f" One of the two is unknown in {a_few(sorted(year for year, _, _ in halves))}, and so is the "
            "run."
        )
    return _with_run(observed, run, halves | observed.blanks.get(SPAWNERS, frozenset())).warn(note)


def _with_run(observed: Observed, run: Sequence[Observation], blanks: frozenset[Key]) -> Observed:
    series = {**observed.series, RETURNS: tuple(run)}
    return replace(observed, series=series, blanks={**observed.blanks, RETURNS: blanks}, derived=True)
