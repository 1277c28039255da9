"""Finds a table whose years run across, and which of its labels are ages or series."""

from collections.abc import Sequence
from itertools import pairwise

from salmoncast.tables.cells import Cell, Cells, Grid, as_text, at, filled
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.shape.header import SEARCHED_ROWS, Wishes, wished
from salmoncast.tables.shape.table import SheetTable
from salmoncast.tables.shape.upright import lines_below, turned
from salmoncast.tables.spelling.headings import AGE_ROLES, Role, heading_age, sense_of
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.words import WEIGHTS, counts_named, tokens
from salmoncast.tables.spelling.years import heads_a_year, season_in, without_prefix, year_in

LONGEST_STEP = 5
"""Between the years of neighbouring columns."""


def find_across(grid: Grid, wishes: Wishes) -> SheetTable | None:
    top = next((i for i, row in enumerate(grid.rows[:SEARCHED_ROWS]) if _year_places(row)), None)
    if top is None:
        return None
    header, places = grid.rows[top], _year_places(grid.rows[top])
    data = lines_below(grid, top, places)[1]
    beside = [i for i in range(places[-1] + 1, len(header)) if _labels_rows(i, header, data, wishes)]
    labels = [i for i in (*range(places[0]), *beside) if any(at(row, i) != "" for row in data.values())]
    if not labels:
        return None
    key = _key_column(header, labels, list(data.values()), wishes)
    return turned(grid, top, places, key, [i for i in labels if i != key], wishes)


def _role(index: int, heading: Cell, wishes: Wishes) -> Role:
    text = as_text(heading)
    return (wished(index, [text], wishes) or sense_of(text)).role


def _labels_rows(index: int, header: Cells, data: dict[int, Cells], wishes: Wishes) -> bool:
    """To the right of the years, a column may as well hold totals or notes, so its heading must say."""
    role = _role(index, header[index], wishes)
    has_numbers = any(is_number(at(row, index)) for row in data.values())
    return role in AGE_ROLES or (role in ("stock", "species", "sum_over") and not has_numbers)


def _year_places(row: Cells) -> list[int]:
    """The columns of a row that is mostly years, in order."""
    places = [i for i, cell in enumerate(row[:MAX_COLUMNS]) if cell != "" and heads_a_year(cell)]
    if len(places) < 2 or len(places) <= len(filled(row[places[0] :])) / 2:
        return []
    years = [
        year_in(text) or season_in(text) or 0 for text in (without_prefix(as_text(row[i])) for i in places)
    ]
    steps = sorted(after - before for before, after in pairwise(years))
    in_order = steps[0] > 0 or steps[-1] < 0
    return places if in_order and abs(steps[len(steps) // 2]) <= LONGEST_STEP else []


def _key_column(header: Cells, labels: Sequence[int], data: Sequence[Cells], wishes: Wishes) -> int | None:
    """The column whose labels are ages or series. Stocks are not."""

    def share_named(index: int) -> float:
        texts = [as_text(at(row, index)) for row in data]
        if any(
            WEIGHTS.intersection(tokens(text)) for text in set(texts)
        ):  # numbers of fish, and their weight
            return float(any(sense_of(text).role == "value" for text in set(texts)))
        return sum(bool(heading_age(text) or counts_named(text)) for text in texts) / len(texts)

    def role(index: int) -> str:
        return _role(index, at(header, index), wishes)

    if any(role(index) in ("ocean_age", "freshwater_age") for index in labels):
        return None
    open_to_it = [i for i in labels if role(i) not in ("stock", "species", "sum_over", "ignore")]
    if len(labels) == 1:
        return next(iter(open_to_it), None)
    best = max(
        open_to_it, key=lambda i: (role(i) == "age", share_named(i), role(i) == "series"), default=None
    )
    return best if best is not None and (share_named(best) or role(best) == "series") else None
