"""Writes what was guessed as a mapping, with nothing left for the reading to work out from headings."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from salmoncast.domain.series import HARVEST, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.account import unread_columns
from salmoncast.tables.cells import column_at, letter
from salmoncast.tables.mapping import COUNT_ROLES, Mapping, parse_mapping
from salmoncast.tables.meaning.arithmetic import is_whole
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import Noted
from salmoncast.tables.options import SharedOptions, Unit
from salmoncast.tables.spelling.headings import AGE_ROLES, YEAR_ROLES, is_share
from salmoncast.tables.spelling.titles import stated_unit
from salmoncast.tables.spelling.words import FISH, key, words

_UNKNOWN = "its heading means nothing here; `columns` can give it a role"


@dataclass(frozen=True)
class Proposal(Noted):
    """A mapping, with the reasons for what it leaves out and for what was not plain."""

    mapping: Mapping
    whose: str | None = None
    """Among several stocks, what a refusal calls this one."""


def proposal_of(meaning: Meaning, select: str) -> Proposal:
    meaning = _with_units(_without_rivals(meaning))
    table, frame, options = meaning.table, meaning.table.frame, meaning.options
    entries = [entry for column in meaning.columns if (entry := _entry(meaning, column))]
    entries += [{"column": letter(frame.key), "role": "heading"}] if frame.key is not None else []
    listed = [column_at(entry["column"]) for entry in entries if "column" in entry]
    area = frame.area._replace(left=min(frame.area.left, *listed or [frame.area.left]))
    fields = {name: getattr(options, name) for name in SharedOptions.model_fields} | {
        "sheet": table.sheet,
        "separator": table.delimiter,
        "range": str(area._replace(right=max([area.right, *listed]))),
        "header_rows": frame.header_rows,
        "orientation": "across" if frame.across else "down",
        "columns": entries,
        "select": select[:300] or None,
        "stock": None if meaning.stock == meaning.named_by_rows else meaning.stock,
        "species": meaning.species,
        "measure": options.measure or _measure(meaning),
        "convention": meaning.convention,
        "title": table.name if table.name != table.sheet else None,
        **meaning.fixed,
    }
    if not meaning.having(*AGE_ROLES):
        fields |= {"age_notation": None, "freshwater_age": None}
    ignored = (*unread_columns(meaning, _UNKNOWN), *meaning.ignored)
    return Proposal(parse_mapping(fields), ignored=ignored, warnings=meaning.warnings)


def _without_rivals(meaning: Meaning) -> Meaning:
    """A mapping adds up columns that fill the same places, which a guess must not do by accident."""
    slots = defaultdict(list)
    for column in meaning.having("value"):
        slots[column.slot, column.part].append(column)
    for rivals in (columns for columns in slots.values() if len(columns) > 1):
        first, *others = sorted(rivals, key=lambda c: all(value is None for value in meaning.numbers(c)))
        if any(value is not None for value in meaning.numbers(others[0])):
            meaning.ask(
                f"Both {first.label} and {others[0].label} would be series {first.series or 'value'!r}, so "
                "its values would come twice. Which is to be left out?",
                *((column, "ignore") for column in rivals),
            )
        meaning = meaning.changed(column.ignored("") for column in others)
    return meaning


def _with_units(meaning: Meaning) -> Meaning:
    asked, titled = meaning.options.unit, stated_unit([*meaning.table.titles, *meaning.table.footnotes])

    def unit(column: Column) -> Unit | None:
        if meaning.purpose == "covariate" or column.role not in ("value", "total"):
            return None
        if meaning.is_dated:
            return asked or column.unit
        counts = column.series in (None, *FISH) or column.age or meaning.having("series")
        return (asked or column.unit or titled) if counts else None

    meaning = meaning.changed(replace(c, unit=own) for c in meaning.columns if (own := unit(c)) != c.unit)
    stated = [] if asked else sorted({column.unit for column in meaning.columns if column.unit})
    return meaning.warn(
        *(f"Counts were read as {one}, as the file says. If that is wrong, set `unit`." for one in stated)
    )


def _measure(meaning: Meaning) -> str | None:
    """What titles say is of the returns, so it holds only where the table gives them or their parts."""
    series = {column.series for column in meaning.having("value", "total", "age_share")}
    series |= {label for column in meaning.having("series") for label in column.labels.values()}
    stated = (
        RETURNS in series
        or (RECRUITS in series and meaning.species == "pink")
        or (meaning.row_ages and None in series)
        or meaning.having("total")
    )
    summed = meaning.measure == "terminal_run" and {SPAWNERS, HARVEST} <= series
    return meaning.measure if stated or summed else None


def _entry(meaning: Meaning, column: Column) -> dict[str, Any] | None:
    source, role = column.heading.source, _role(meaning, column)
    place = {"row": int(source)} if source.isdigit() else {"column": source}
    if role in ("ignore", "other"):
        # Where the years run across, even a column of remarks keeps its rows apart.
        return place | {"role": "ignore"} if meaning.table.frame.across and "column" in place else None
    entry: dict[str, Any] = place | {"role": role}
    if column.role in ("se", "cv"):
        if column.of is None:
            return None
        percent = column.role == "cv" and "%" in column.text
        return entry | {
            "of": meaning.columns[column.of].heading.source,
            "unit": "percent" if percent else None,
        }
    if column.role not in ("value", "total", "age_share"):
        return entry | {"labels": column.labels if column.role == "series" else {}}
    # Whole percentages of the main ages alone look like numbers of scales, but for their heading.
    percent = (
        column.role == "age_share"
        and any(map(is_share, (column.text, *column.heading.titles)))
        and is_whole(meaning.numbers(column))
    )
    named = bool(column.given or meaning.options.series) and bool(meaning.having("sum_over"))
    return entry | {
        "age": column.age and str(column.age) if column.role != "total" else None,
        "series": None if role in COUNT_ROLES or column.series == RETURNS else column.series,
        "unit": "percent" if percent else column.unit,
        "per": column.repeats_by and f"{column.repeats_by}_year",
        "part": column.part or None,
        "keep_as": column.also if column.also not in ("", column.series) else None,
        "adds_up": named and role == "value",
        "prelagged": column.prelagged,
        **({"year": column.year, "month": column.month} if column.role == "value" else {}),
    }


def _role(meaning: Meaning, column: Column) -> str:
    if column.role == "value":
        series = column.series or (None if meaning.having("series") else RETURNS)
        return series if series in COUNT_ROLES else "value"
    if column.role in YEAR_ROLES and meaning.is_dated and re.search(r"water|\bwy\b", words(column.text)):
        return "water_year"
    if column.role == "year" and meaning.year_type:
        return f"{meaning.year_type}_year"
    if meaning.is_forecastr and key(column.text) == "forecastingyear" and not column.given:
        return "forecast_year"
    return column.role
