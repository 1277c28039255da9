"""What tells apart the rows of one year: stocks to choose between, series, or parts to add up."""

import re
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.series import HARVEST, RETURNS
from salmoncast.tables.cells import as_text
from salmoncast.tables.guess.counts import count_in
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.meaning.arithmetic import is_whole, mostly
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.meaning.notation import settle
from salmoncast.tables.meaning.row_labels import plain_name, read_row_labels
from salmoncast.tables.spelling.headings import AGE_ROLES, TIME_ROLES, Role, names_stock, spelt_age
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import species_called
from salmoncast.tables.spelling.words import SUBGROUPS, TOTALS, counts_named, is_total, key, tokens, words

LABEL_ROLES: tuple[Role, ...] = ("stock", "species", "series", "sum_over")
MOST_TRIED = 30
"""Text columns beyond so many are not tried as labels."""
_NAMES_PART = re.compile(
    r"\b(?:sex|gender|gear|origin|fishery|fisheries|fleet|sector|user|rear\w*|mark\w*|clip\w*|bank)\b"
)
_NAMES_PLACE = re.compile(r"district|\barea\b|subarea|\bzone\b|\bport\b|\bsection\b|region")
_NAMES_PERIOD = re.compile(r"week|\bwk\b|period|opening|strat(?:um|a)")
_NAMES_SERIES = re.compile(
    r"param|variable|metric|measure|quantity|indicator|statistic|^(?:data ?)?type$|^index$"
)
_NAMES_CODE = re.compile(r"\b(?:id|code|no|num|number)$|id$")


def find_labels(meaning: Meaning) -> Meaning:
    """A column under any heading is a label if, without it, rows would come twice."""
    if meaning.is_forecastr or meaning.is_export:
        return meaning
    meaning = meaning.changed(
        column.as_role("stock")
        for column in meaning.having("other")
        if names_stock(column.text) and meaning.table.is_text(column.index) and _is_one_name(meaning, column)
    )
    candidates = [column for column in meaning.having("other") if _may_label(meaning, column)][:MOST_TRIED]
    while candidates:
        known = meaning.having(*TIME_ROLES, *AGE_ROLES, *LABEL_ROLES)
        distinct = meaning.groups_by(known)
        if distinct == len(meaning.table.rows):
            break
        gains = {column: meaning.groups_by([*known, column]) - distinct for column in candidates}
        # One row typed twice, once with another method or remark, does not make two stocks.
        candidates = [c for c in candidates if gains[c] > (0 if _promise(meaning, c, 0)[1] else 1)]
        if candidates:
            best = max(candidates, key=lambda column: _promise(meaning, column, gains[column]))
            candidates.remove(best)
            label = best.as_role(_role_of(meaning, best))
            _refuse_periods_as_stocks(meaning, label)
            meaning = meaning.changed([label])
    return _places_as_parts(meaning)


def _refuse_periods_as_stocks(meaning: Meaning, label: Column) -> None:
    """Weeks of a catch are added up unasked. Those of other values may be an index, or part of a season."""
    if label.role == "stock" and _NAMES_PERIOD.search(words(label.text)) and not names_stock(label.text):
        meaning.ask(
            f"Each year has several rows, told apart by {label.label}. They can be added up by year if every "
            "season is complete. For an in-season update, give each row a date instead.",
            (label, "sum_over"),
            (label, "stock"),
        )


def _labels(meaning: Meaning, column: Column) -> set[str]:
    return {as_text(cell) for cell in meaning.table.distinct(column.index) if not is_unknown(cell)}


def _is_one_name(meaning: Meaning, column: Column) -> bool:
    return not meaning.having("stock") and len(_labels(meaning, column)) == 1


def _may_label(meaning: Meaning, column: Column) -> bool:
    """A remark that differs from row to row must not excuse a row that was typed twice."""
    text = words(column.text)
    coded = names_stock(column.text) or any(
        pattern.search(text) for pattern in (_NAMES_CODE, _NAMES_PART, _NAMES_PLACE, _NAMES_PERIOD)
    )
    if meaning.table.is_numeric(column.index) and not (coded and is_whole(meaning.numbers(column))):
        return False
    cells, labels = meaning.table.cells(column.index), _labels(meaning, column)
    repeated = len(labels) <= len(cells) / 2 and cells[0] != ""
    return bool(labels) and (coded or repeated or _role_of(meaning, column) != "stock")


def _promise(meaning: Meaning, column: Column, gain: int) -> tuple[bool, bool, int]:
    """Names before codes, and a heading that means something before one that does not."""
    known = names_stock(column.text) or _role_of(meaning, column) != "stock"
    return not meaning.table.is_numeric(column.index), known, gain


def _role_of(meaning: Meaning, column: Column) -> Role:
    labels = [label for label in _labels(meaning, column) if not is_total(label)]
    text, plain = words(column.text), [c for c in meaning.having("value") if not c.series]
    named = {frozenset(counts_named(label)) for label in _labels(meaning, column)} - {frozenset()}
    if len(named) > 1 or (
        _NAMES_SERIES.search(text) and plain and not meaning.is_wide and not _are_parts(labels)
    ):
        return "series" if not meaning.having("series") and plain else "stock"
    if _NAMES_PART.search(text) or _are_parts(labels):
        return "sum_over"
    if _NAMES_PERIOD.search(text) and _only_harvest(meaning):
        return "sum_over"
    if (
        labels
        and not meaning.having("species")
        and all(len(tokens(x)) < 3 and species_called(x) for x in labels)
    ):
        return "species"
    return "stock"


def _are_parts(labels: Sequence[str]) -> bool:
    """As `Hatchery` and `Wild` are. `N` and `H` alone might be anything."""
    found = [set(tokens(label)) for label in labels]
    return all(one and one <= SUBGROUPS for one in found) and any(
        len(label) > 1 or label in "FM" for label in labels
    )


def _only_harvest(meaning: Meaning) -> bool:
    named = [counts_named(column.text) for column in meaning.having("value", "other")]
    return {HARVEST} in named and all(one <= {HARVEST} for one in named)


def _places_as_parts(meaning: Meaning) -> Meaning:
    """Districts may be stocks, as Bristol Bay's are. Those of a catch, or of named stocks, are parts."""
    places = [c for c in meaning.having("stock") if not c.given and _NAMES_PLACE.search(words(c.text))]
    stocks = [column for column in meaning.having("stock") if column not in places]
    named, groups = any(key(c.text).startswith(("stock", "pop")) for c in stocks), meaning.rows_by(stocks)
    where = meaning.keys(places)
    spread = mostly(len({where[position] for position in rows}) > 1 for rows in groups)
    others = [c for c in meaning.having(*TIME_ROLES, *AGE_ROLES, *LABEL_ROLES) if c not in places]
    if not places or meaning.groups_by(others) == len(meaning.table.rows):
        return meaning
    if (named and (len(groups) == 1 or spread)) or _only_harvest(meaning):
        return meaning.changed(column.as_role("sum_over") for column in places)
    return meaning


def name_labels(meaning: Meaning) -> Meaning:
    """What each label of a `series` column stands for, where that is not just its own name."""
    column = meaning.the("series")
    if column is None or meaning.is_export or meaning.is_dated:
        return meaning
    texts = list(dict.fromkeys(meaning.table.texts(column.index)))[:MAX_COLUMNS]
    labels = {text: plain_name(text) for text in texts if plain_name(text)}
    marks = {} if meaning.having(*AGE_ROLES) else {text: mark for text in texts if (mark := spelt_age(text))}
    if meaning.purpose != "covariate":
        counts = {text: count_in(text, meaning.species, narrow=False) for text in labels}
        counts |= {text: RETURNS for text in labels if marks and key(text) in TOTALS}
        for text, count in counts.items():
            rivals = {plain_name(other) for other in counts if counts[other] == count}
            labels[text] = count if count and len(rivals) == 1 else labels[text]
    if marks:
        ages, warnings = settle(marks.values(), meaning.species, meaning.options)
        labels, meaning = (
            labels | {text: str(ages[mark]) for text, mark in marks.items()},
            meaning.warn(*warnings),
        )
    meaning = meaning.changed([replace(column, labels=labels)])
    return replace(meaning, row_ages=read_row_labels(meaning).row_ages)
