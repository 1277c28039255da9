"""Settles the decimal mark, and asks where a stray one would make numbers a thousand times too small."""

import math
from collections.abc import Sequence
from contextlib import suppress
from statistics import median
from typing import NamedTuple

from salmoncast.domain.errors import Ambiguous
from salmoncast.tables.cells import Cell, at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.options import DecimalMark
from salmoncast.tables.shape.table import Row
from salmoncast.tables.spelling.numbers import (
    GROUP_DIGITS,
    decimal_mark,
    decimals_in,
    parse_number,
    reads_either_way,
    usual_mark,
    without_percent,
)

HALFWAY = math.sqrt(10**GROUP_DIGITS)
"""A number this many times under its column's median is nearer to it when read with a thousands separator."""
FEWEST_NEIGHBOURS = 3
"""Fewer numbers than this do not show how large a column's usually are."""


class _Fraction(NamedTuple):
    """A cell that is written with the decimal mark."""

    column: Column
    row: Row
    decimals: str
    doubtful: bool
    """Whether the mark could as well separate thousands."""


def settle_decimal(meaning: Meaning) -> DecimalMark:
    if meaning.options.decimal:
        return meaning.options.decimal
    table, columns = meaning.table, meaning.having("value", "total", "se", "cv", "age_share")
    if all(table.is_plain(column.index) for column in columns):
        return "point"
    cells = [_cells(meaning, column) for column in columns]
    decimal = decimal_mark((cell for written in cells for cell in written), table.delimiter)
    fractions = [
        _Fraction(column, row, decimals, reads_either_way(cell))
        for column, written in zip(columns, cells, strict=True)
        for row, cell in zip(table.rows, written, strict=True)
        if not table.is_plain(column.index) and (decimals := decimals_in(cell, decimal))
    ]
    doubtful = [fraction for fraction in fractions if fraction.doubtful]
    sure = [fraction for fraction in fractions if not fraction.doubtful]
    # One long fraction may itself be a slip. Two show that the file really has so many decimals.
    has_long_fractions = sum(len(fraction.decimals) >= GROUP_DIGITS for fraction in sure) > 1
    if doubtful and not has_long_fractions and not meaning.is_export:
        _refuse_weak_evidence(meaning, decimal, sure, doubtful)
        _refuse_out_of_scale(meaning, decimal, doubtful)
    return decimal


def _cells(meaning: Meaning, column: Column) -> list[Cell]:
    return [without_percent(cell) for cell in meaning.table.cells(column.index)]


def _refuse_weak_evidence(
    meaning: Meaning, decimal: DecimalMark, sure: Sequence[_Fraction], doubtful: Sequence[_Fraction]
) -> None:
    """A mistyped `34,56`, or a column from another source, must not make a decimal of every `12,345`."""
    if not sure or decimal == usual_mark(meaning.table.delimiter):
        return
    # A program that writes three decimals drops the last zeros of every number, or of none.
    keeps_zeros = any(fraction.decimals.endswith("0") for fraction in doubtful)
    may_be_slips = len(sure) < len(doubtful) and (keeps_zeros or (decimal == "comma" and len(sure) == 1))
    settled = {fraction.column.index for fraction in sure}
    unsettled = [f for f in doubtful if decimal == "comma" and f.column.index not in settled]
    if may_be_slips or unsettled:
        other = (unsettled or doubtful)[0]
        example = at(other.row.cells, other.column.index)
        fault = f"has a decimal {decimal}, but in numbers such as {example} that mark may separate thousands"
        raise _question(meaning, sure[0], fault)


def _refuse_out_of_scale(meaning: Meaning, decimal: DecimalMark, doubtful: Sequence[_Fraction]) -> None:
    """Such as `23.456` in a column of tens of thousands."""
    first_in_column = {fraction.column.index: fraction for fraction in reversed(doubtful)}
    for _, first in sorted(first_in_column.items()):
        suspects, others = _sizes(_cells(meaning, first.column), decimal)
        if len(others) < FEWEST_NEIGHBOURS:
            continue
        if decimal == usual_mark(meaning.table.delimiter) and any(size % 1 for size in others):
            continue  # rounding to significant figures gives 1.234 beside 850.2
        if max(suspects) < min(others) and max(suspects) * HALFWAY < median(others):
            fault = f"is far smaller than the rest of its column, unless its {decimal} separates thousands"
            raise _question(meaning, first, fault)


def _sizes(cells: Sequence[Cell], decimal: DecimalMark) -> tuple[list[float], list[float]]:
    """Of the doubtful numbers, and of the others that are not zero."""
    suspects: list[float] = []
    others: list[float] = []
    for cell in cells:
        with suppress(ValueError):
            if size := abs(parse_number(cell, decimal)):
                (suspects if decimals_in(cell, decimal) and reads_either_way(cell) else others).append(size)
    return suspects, others


def _question(meaning: Meaning, cell: _Fraction, fault: str) -> Ambiguous:
    return Ambiguous(
        f"{meaning.table.fault(cell.row, cell.column.heading, fault)} Correct it, or if it is right, "
        "set `decimal` to `point` or `comma`.",
        "decimal",
        ["point", "comma"],
    )
