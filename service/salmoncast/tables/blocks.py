"""Sorts out blocks of age columns: counts, their standard errors, and shares that only look like counts."""

from collections.abc import Sequence

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS
from salmoncast.tables.headings import Column, error_role, is_share, series_in, settle_ages, unit_in
from salmoncast.tables.numbers import is_number, parse_number
from salmoncast.tables.table import Table


def sort_blocks(table: Table) -> None:
    taken: dict[str, list[Column]] = {}
    for block in _blocks(table.columns):
        title = " ".join(text for column in block for text in table.header.titles[column.index])
        given = any(column.given for column in block)
        series = block[0].series or series_in(title) or RETURNS
        for column in block:
            column.series, column.unit = series, column.unit or unit_in(title)
        if not given and (role := error_role(title)):
            for column in block:
                column.role = role
        elif not given and (is_share(title) or _holds_shares(table, block)):
            _ignore(block, "it holds shares, not counts")
        elif series not in taken or not _totals(block) & _totals(taken[series]):
            taken[series] = taken.get(series, []) + block
        elif _is_european(block) != _is_european(taken[series]):
            finer, coarser = sorted((block, taken[series]), key=_is_european, reverse=True)
            _ignore(coarser, "it adds up the European ages")
            taken[series] = finer
        elif {column.age for column in block} & {column.age for column in taken[series]}:
            raise InvalidInput(
                f"The ages from {taken[series][0].label} come again from {block[0].label}. Say what the "
                "second set holds, or leave it out, with `columns`."
            )
        else:
            taken[series] += block


def attach_errors(columns: Sequence[Column]) -> None:
    """An error column belongs to the values that it names, or else to the nearest on its left."""
    values = [column for column in columns if column.role in ("value", "total")]
    for column in columns:
        if column.role in ("se", "cv") and column.of is None:
            named = [v for v in values if v.age == column.age and column.series in (None, v.series)]
            beside = [v for v in values if v.index == column.index - 1]
            if column.age or column.series:
                column.of = next(iter(named), None)
            else:
                column.of = next(iter(beside or (values if len(values) == 1 else [])), None)
            if column.of is None:
                column.ignore("it is the error of no column that was read")


def _blocks(columns: Sequence[Column]) -> list[list[Column]]:
    """Runs of age columns. One ends at another kind of column, or where an age comes again."""
    blocks: list[list[Column]] = [[]]
    for column in columns:
        block = blocks[-1]
        if column.role == "value" and column.age:
            if block and (column.series != block[0].series or column.age in [one.age for one in block]):
                blocks.append([])
            blocks[-1].append(column)
        elif column.role not in ("se", "cv"):
            blocks.append([])
    return [block for block in blocks if block]


def _holds_shares(table: Table, block: Sequence[Column]) -> bool:
    sums = []
    for row in table.rows:
        cells = [row.cell(column) for column in block]
        if any(isinstance(cell, str) and cell.endswith("%") for cell in cells):
            return True
        values = []
        for cell in filter(is_number, cells):
            comma = (
                isinstance(cell, str)
                and "," in cell
                and "." not in cell
                and len(cell.rpartition(",")[2]) != 3
            )
            try:
                values.append(parse_number(cell, "comma" if comma else "point") or 0)
            except ValueError:
                return False
        if sum(values):
            sums.append(sum(values))
    adds_up = any(
        sum(abs(total / whole - 1) < 0.02 for total in sums) > 0.7 * len(sums) for whole in (1, 100)
    )
    return len(block) > 1 and len(sums) > 2 and adds_up


def _totals(block: Sequence[Column]) -> set[int]:
    return {age.total for age in settle_ages([column.age or "" for column in block]).values()}


def _is_european(block: Sequence[Column]) -> bool:
    return any(
        age.freshwater is not None for age in settle_ages([column.age or "" for column in block]).values()
    )


def _ignore(block: Sequence[Column], why: str) -> None:
    for column in block:
        column.ignore(why)
