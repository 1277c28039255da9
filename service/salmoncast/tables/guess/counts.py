"""Which columns count the run, its spawners and its harvest, and what the other columns are called."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.series import COUNTS, HARVEST, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.cells import same
from salmoncast.tables.meaning.arithmetic import adds_up, is_whole, typical_ratio
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.headings import is_sample_size, series_in
from salmoncast.tables.spelling.titles import is_species_word, species_called
from salmoncast.tables.spelling.words import (
    COUNT_WORDS,
    FISHERIES,
    NARROWING,
    NEUTRAL,
    NOT_FISH,
    SUBGROUPS,
    counts_named,
    key,
    slug,
    tokens,
    words,
)  # fmt: skip

_HALVES = (
    (("wild", "natural", "natural origin", "nor"), ("hatchery", "hatchery origin", "hor")),
    (("male", "males"), ("female", "females")),
)
_BY_YEAR = re.compile(r"\b(?:(brood)|return|run|calendar) (?:year|yr)\b")
"""It says what a count is filed by, and not what it counts."""
_MULTI_SEA_WINTER = re.compile(r"\b(?:msw|multi ?-?sea ?-?winter)\b")
_SEA_WINTERS = re.compile(rf"\b[1-5] ?sw\b|\bgrilse\b|{_MULTI_SEA_WINTER.pattern}")
LARGEST_LOG = 20
"""No logarithm of a count is larger."""
FAR_FEWER = 10
_PLAIN_RUN = frozenset({"adult", "adults", "abundance", "fish"})


def count_in(text: str, species: str | None, narrow: bool = True) -> str | None:
    """The count series that a heading names, in other words than the usual: `n_spawn`, `runsize_obs`."""
    said = _BY_YEAR.sub(
        lambda kind: "brood" if kind[1] and "spawn" not in text.lower() else "", " ".join(tokens(text))
    )
    found = [word for word in said.split() if not word.startswith("000")]
    named = {COUNT_WORDS[word] for word in found if word in COUNT_WORDS}
    rest = [word for word in found if word not in COUNT_WORDS and word not in NEUTRAL]
    rest = [word for word in rest if not (is_species_word(word) and species in (None, species_called(word)))]
    if named == {RETURNS, RECRUITS} or ("brood" in rest and named == {RETURNS}):
        named = {RECRUITS}
    if not named and NEUTRAL.issuperset(found) and _PLAIN_RUN.intersection(found):
        return RETURNS
    allowed = NARROWING if narrow else frozenset()
    return named.pop() if len(named) == 1 and allowed.issuperset(rest) else None


def is_recruits(column: Column) -> bool:
    return bool(re.search("rec(?!on|re)|brood", key(column.text)))


def find_counts(meaning: Meaning) -> Meaning:
    if meaning.purpose == "covariate" or meaning.is_forecastr:
        return meaning
    for step in (
        _selected_column,
        _unusual_headings,
        _totals_of_parts,
        _spawners_by_sum,
        _harvest_parts,
        _halves,
    ):
        meaning = step(meaning)
    return meaning


def _numeric_others(meaning: Meaning) -> list[Column]:
    return [column for column in meaning.having("other") if meaning.table.is_numeric(column.index)]


def _selected_column(meaning: Meaning) -> Meaning:
    """Where each stock has a column, `select` names the column."""
    if len(meaning.wanted) != 1 or meaning.is_wide:
        return meaning
    others = _numeric_others(meaning)
    chosen = next((column for column in others if same(column.text, meaning.wanted[0])), None)
    if chosen is None:
        return meaning
    rest = [*others, *meaning.having("total")]
    meaning = meaning.changed(column.ignored("`select` names another column") for column in rest)
    return replace(meaning.changed([chosen.as_series(None)]), wanted=(), stock=chosen.text)


def _unusual_headings(meaning: Meaning) -> Meaning:
    """One column may take a series that no usual heading has. Of two, neither is likelier."""
    for narrow in (False, True):
        found = {c: count_in(c.text, meaning.species, narrow) for c in _numeric_others(meaning)}
        for series in (SPAWNERS, HARVEST, RETURNS, RECRUITS):
            rivals = [column for column, named in found.items() if named == series]
            if len(rivals) > 1:
                rivals = [column for column in rivals if _says_total(column)]
            if len(rivals) != 1 or _is_taken(meaning, series):
                continue
            if narrow and len(_parts_of(meaning, series)) > 1 and not _says_total(rivals[0]):
                continue
            column = rivals[0].as_series(RETURNS if series == RECRUITS else series)
            if (
                narrow or column.unit or not counts_named(column.text)
            ):  # its heading says more than the series
                column = replace(column, also=own_name(column))
            meaning = meaning.changed([column]).warn(
                f"Series {series!r} was taken from {rivals[0].label}. If that is wrong, use `columns`."
            )
    return meaning


def _says_total(column: Column) -> bool:
    return bool({"total", "subtotal", "tot"} & set(tokens(column.text)))


def _is_taken(meaning: Meaning, series: str) -> bool:
    if series in (SPAWNERS, HARVEST):
        return bool(meaning.holding(series))
    runs = [c for c in meaning.having("value", "total") if c.series in (None, RETURNS) and not c.mark]
    if any(meaning.row_ages):  # a count by age may stand beside its year's total
        return any(
            column.given or not _says_total(column) for column in runs if not is_sample_size(column.text)
        )
    same_kind = (c for c in runs if c.given or is_recruits(c) == (series == RECRUITS))
    return any(not is_sample_size(column.text) for column in same_kind)


def _parts_of(meaning: Meaning, series: str) -> list[Column]:
    """Columns such as `Sport catch` or `Wild escapement`."""

    def is_part(column: Column) -> bool:
        found = set(tokens(f"{column.heading.over} {column.text}"))
        named = counts_named(column.text) or counts_named(column.heading.over)
        by_fishery = series == HARVEST and not named and FISHERIES & found
        foreign = meaning.species and any(
            is_species_word(w) and species_called(w) != meaning.species for w in found
        )
        return bool(named == {series} or by_fishery) and not (NOT_FISH & found or foreign)

    return [column for column in _numeric_others(meaning) if is_part(column)]


def _totals_of_parts(meaning: Meaning) -> Meaning:
    """A bare `Total` that adds up catches, or escapements, is not the run."""
    for total in [c for c in meaning.having("total") if not c.given]:
        for series in (HARVEST, SPAWNERS):
            aged = [column for column in meaning.holding(series) if column.mark]
            parts = aged or _parts_of(meaning, series)
            under_title = counts_named(total.heading.over) == {series} and not meaning.is_wide
            if not (
                under_title
                or (len(parts) > 1 and adds_up(meaning.numbers(total), [*map(meaning.numbers, parts)]))
            ):
                continue
            if meaning.holding(series):
                meaning = meaning.changed([total.ignored(f"it is the total of the {series}")])
            else:
                note = f"The total in {total.label} is of the {series}, not of the run, and was read as such."
                meaning = meaning.changed([total.as_series(series)]).warn(note)
    return meaning


def _spawners_by_sum(meaning: Meaning) -> Meaning:
    """An escapement is the whole one if its parts add up to it, or it and the catch to the run."""
    if meaning.holding(SPAWNERS) or meaning.options.series:
        return meaning
    named = [
        column
        for column in _numeric_others(meaning)
        if SPAWNERS in counts_named(column.text)
        and not (NOT_FISH - {"year", "yr"}) & set(tokens(column.text))
    ]
    runs = [c for c in meaning.having("value", "total") if c.series in (None, RETURNS) and not c.mark]
    catches = [meaning.numbers(column) for column in meaning.holding(HARVEST) if not column.mark]
    for column in named:
        own, parts = meaning.numbers(column), [meaning.numbers(c) for c in named if c is not column]
        if len(parts) > 1 and adds_up(own, parts):
            why = "the other escapements add up to it"
        elif catches and any(adds_up(meaning.numbers(run), [own, *catches]) for run in runs):
            why = "with the catch it adds up to the run"
        else:
            continue
        note = f"Series {SPAWNERS!r} was taken from {column.label}, since {why}."
        return meaning.changed([replace(column.as_series(SPAWNERS), also=own_name(column))]).warn(note)
    return meaning


def add_sea_ages(meaning: Meaning) -> Meaning:
    """Multi-sea-winter fish have no one age, so they and the grilse beside them can only be added up."""
    if meaning.purpose == "covariate":
        return meaning
    blocks = defaultdict(list)
    for column in meaning.having("value", "other"):
        text = " ".join(tokens(column.text))
        rest = _SEA_WINTERS.sub("", text).strip()
        if rest != text and not column.given and meaning.table.is_numeric(column.index):
            bare = (NEUTRAL | {"small", "large"}).issuperset(rest.split())
            if (
                series := (series_in(column.heading.over) or RETURNS)
                if bare
                else count_in(rest, meaning.species)
            ):
                blocks[series].append(replace(column, mark=None, series=None))
    for series, columns in blocks.items():
        if len(columns) < 2 or not any(_MULTI_SEA_WINTER.search(words(column.text)) for column in columns):
            continue
        named = (None, RETURNS) if series == RETURNS else (series,)
        stated = [c for c in meaning.having("value", "total") if c.series in named and not c.mark]
        if any(c.series or adds_up(meaning.numbers(c), [*map(meaning.numbers, columns)]) for c in stated):
            meaning = meaning.changed(column.as_series(own_name(column)) for column in columns)
        elif older := [column for column in columns if re.search("[2-5] ?sw", words(column.text))]:
            meaning.ask(
                f"The fish of {older[0].label} may be among the multi-sea-winter fish too. Which is to "
                "be left out?",
                *((column, "ignore") for column in (*older, *columns[-1:])),
            )
        else:
            meaning = meaning.changed(column.as_part_of(series) for column in columns)
    return meaning


def refuse_logarithms(meaning: Meaning) -> Meaning:
    """Small fractions beside spawners in the hundreds are not numbers of fish."""
    spawners = [meaning.numbers(column) for column in meaning.holding(SPAWNERS) if not column.age]
    if not spawners or meaning.options.unit or meaning.options.measure or any(meaning.row_ages):
        return meaning
    for column in (*meaning.holding(RETURNS), *meaning.holding(RECRUITS)):
        numbers = meaning.numbers(column)
        if column.age or column.unit or column.given or is_whole(numbers):
            continue
        if (
            max(filter(None, numbers)) < LARGEST_LOG
            and (typical_ratio(spawners[0], numbers) or 0) > FAR_FEWER
        ):
            meaning.ask(
                f"The numbers in {column.label} are small fractions, far under the spawners beside them. "
                "They may be logarithms, or in another unit such as thousands, which a `mapping` can give "
                "each column.",
                (column, "ignore"),
                (column, RETURNS),
            )
    return meaning


def _harvest_parts(meaning: Meaning) -> Meaning:
    """Without a run or a total harvest, the catches of the fisheries are added up to give one."""
    stated = [
        c
        for c in meaning.having("value", "total")
        if c.series in (None, RETURNS) and not _is_aside(meaning, c)
    ]
    if stated or meaning.options.series:
        return meaning
    for series in (SPAWNERS, HARVEST):
        parts = _parts_of(meaning, series)
        by_name = all(SUBGROUPS.intersection(tokens(f"{c.heading.over} {c.text}")) for c in parts)
        beside_spawners = series == HARVEST and bool(meaning.holding(SPAWNERS))
        if meaning.holding(series) or not parts or not ((by_name and len(parts) > 1) or beside_spawners):
            continue
        whole = _whole_among(meaning, parts)
        meaning = meaning.changed(c.as_part_of(series) for c in ([whole] if whole else parts))
        if whole or len(parts) == 1:
            meaning = meaning.warn(f"Series {series!r} was taken from {(whole or parts[0]).label}.")
    return meaning


def _halves(meaning: Meaning) -> Meaning:
    """Where nothing else is counted, `Wild` and `Hatchery`, or `Males` and `Females`, make up the run."""
    if any(column.series in (None, *COUNTS) for column in meaning.having("value", "total")):
        return meaning
    named = {
        column: " ".join(w for w in tokens(column.text) if w not in NEUTRAL and COUNT_WORDS.get(w) != RETURNS)
        for column in _numeric_others(meaning)
    }
    for pair in _HALVES:
        found = [[column for column, name in named.items() if name in half] for half in pair]
        if all(len(columns) == 1 for columns in found):
            return meaning.changed(column.as_part_of(RETURNS) for (column,) in found)
    return meaning


def _is_aside(meaning: Meaning, column: Column) -> bool:
    return is_sample_size(column.text) and not column.given and len(meaning.having("value")) > 1


def _whole_among(meaning: Meaning, parts: Sequence[Column]) -> Column | None:
    """The one that is the sum of the rest. Any smaller subtotal among them is a question."""
    for column in parts:
        others = [meaning.numbers(other) for other in parts if other is not column]
        if len(others) > 1 and adds_up(meaning.numbers(column), others):
            return column
    if len(parts) > 1 and (totals := [column for column in parts if _says_total(column)]):
        series = next(iter(counts_named(totals[0].text)), HARVEST)
        meaning.ask(
            f"{a_few(column.text for column in parts)} cannot be added up, since some are totals of others.",
            *((column, series) for column in totals),
            *((column, "ignore") for column in totals),
        )
    return None


def own_name(column: Column) -> str:
    """The name of a series that is no count, and must not be taken for one."""
    name = slug(column.text)
    return f"{name}_{column.index + 1}" if name in (RETURNS, SPAWNERS, HARVEST, RECRUITS) else name
