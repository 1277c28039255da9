"""Reads each record's cell strictly, with its standard error and its unit."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import COUNTS, LARGEST_VALUE
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.cells import as_text, at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.options import FISH_PER, DecimalMark
from salmoncast.tables.records.missing import signs_for_unknown
from salmoncast.tables.records.record import CellRecord, CellRecords
from salmoncast.tables.records.separators import settle_decimal
from salmoncast.tables.spelling.numbers import (
    is_dash,
    is_error,
    is_excuse,
    is_number,
    is_unknown,
    lacks_value,
    nines_in,
    parse_number,
    without_percent,
)
from salmoncast.tables.spelling.titles import stated_unit
from salmoncast.tables.spelling.words import FISH

NO_RESULT = "#NO-RESULT!"
LARGEST_CV = 3
"""Above this, a coefficient of variation is a percentage that lacks its sign."""


def read_values(records: CellRecords) -> CellRecords:
    meaning = records.meaning
    decimal, signs = settle_decimal(meaning), signs_for_unknown(meaning)
    plain = {
        column.index
        for column in meaning.having("value", "total", "age_share")
        if meaning.table.is_plain(column.index)
    }
    read = [
        record.with_value(
            float(cell)  # type: ignore[arg-type]
            if (cell := record.cell) and record.column.index in plain
            else _value(meaning, record, decimal, signs)
        )
        for record in records.records
    ]
    unknown = [
        record
        for record in read
        if record.value is None and record.cell != "" and record.kind != "brood_total"
    ]
    return replace(records, records=tuple(read), decimal=decimal).warn(*_unknown_notes(unknown))


def _value(
    meaning: Meaning, record: CellRecord, decimal: DecimalMark, signs: Collection[str]
) -> float | None:
    """A dash is zero for now."""
    cell = without_percent(record.cell) if record.kind == "share" else record.cell
    try:
        value = parse_number(cell, decimal)
    except ValueError as error:
        text = as_text(cell)
        if is_dash(cell):
            return 0.0
        # A brood's total is never stored, so a word in its place does no harm.
        if (
            lacks_value(cell)
            or text.lower() in signs
            or (record.kind == "brood_total" and not is_number(cell))
        ):
            return None
        fault = meaning.table.fault(record.row, record.column.heading, str(error))
        if is_number(cell) or len(text) > 40:
            raise InvalidInput(fault) from None
        raise Ambiguous(
            f"{fault} Correct it, or if it stands for an unknown value, add it to `missing`.",
            "missing",
            [text],
        ) from None
    if abs(value) > LARGEST_VALUE:
        raise InvalidInput(
            meaning.table.fault(record.row, record.column.heading, f"is larger than {LARGEST_VALUE:g}")
        )
    return value


def _unknown_notes(unknown: Sequence[CellRecord]) -> list[str]:
    notes = []
    if found := [record for record in unknown if record.cell == NO_RESULT]:
        notes.append(
            f"A formula has no stored result, and was read as unknown, in {number_of(len(found), 'cell')}: "
            f"{_addresses(found)}. Open the workbook in a spreadsheet program, and save it again."
        )
    if found := [record for record in unknown if is_error(record.cell) and record.cell != NO_RESULT]:
        notes.append(
            f"A formula's error ({a_few(record.cell for record in found)}) was read as unknown in "
            f"{number_of(len(found), 'cell')}: {_addresses(found)}."
        )
    if found := [
        r for r in unknown if not is_unknown(r.cell) and (is_excuse(r.cell) or not lacks_value(r.cell))
    ]:
        notes.append(
            f"Text ({a_few(repr(record.cell) for record in found)}) was read as unknown in "
            f"{number_of(len(found), 'cell')}: {_addresses(found)}."
        )
    return notes


def _addresses(records: Sequence[CellRecord]) -> str:
    return "; ".join(record.address for record in records[:4]) + ("; and more" if len(records) > 4 else "")


def finish_values(records: CellRecords) -> CellRecords:
    """Once the codes are out: refuse negative counts, add standard errors, and turn thousands into fish."""
    meaning, errors = records.meaning, defaultdict(list)
    for column in sorted(meaning.having("se", "cv"), key=lambda column: column.role):  # a stated SE wins
        errors[column.of].append(column)
    finished = []
    for record in records.records:
        if record.value is not None:
            if record.value < 0 and record.series in COUNTS:
                _refuse_negative(meaning, record)
            factor = _factor(meaning, record) if record.column.unit else 1
            if factor > 1 or record.column.index in errors:
                se = _standard_error(meaning, record, errors, records.decimal)
                value = round(record.value * factor, 6) if factor > 1 else record.value
                record = record.with_value(value, se and se * factor)
        finished.append(record)
    return replace(records, records=tuple(finished)).warn(*_unheeded_unit(meaning))


def _unheeded_unit(meaning: Meaning) -> list[str]:
    counts = [column for column in meaning.having("value") if column.series in FISH and not column.unit]
    titled = stated_unit([*meaning.table.titles, *(column.text for column in counts)])
    if not (counts and titled) or meaning.is_dated or meaning.purpose == "covariate":
        return []
    return [
        f"The file speaks of {titled}, but the mapping gives {counts[0].label} no `unit`, so it was "
        "read as fish."
    ]


def _refuse_negative(meaning: Meaning, record: CellRecord) -> None:
    fault = meaning.table.fault(record.row, record.column.heading, "is negative, which a count cannot be")
    question = f"{fault} Correct it, or if it stands for an unknown value, add it to `missing`."
    raise Ambiguous(question, "missing", [f"{record.value:.12g}"])


def _factor(meaning: Meaning, record: CellRecord) -> int:
    """A column's unit is that of its own series, or of the counts among those that its rows name."""
    column = record.column
    own = record.series == column.series or record.series in FISH or record.date or column.age
    return FISH_PER[column.unit] if column.unit and own and record.series != column.also else 1


def _standard_error(
    meaning: Meaning, record: CellRecord, errors: Mapping[int | None, Sequence[Column]], decimal: DecimalMark
) -> float | None:
    se = None
    for error in errors.get(record.column.index, ()):
        cell = at(record.row.cells, error.index)
        if lacks_value(cell):
            continue
        percent = error.role == "cv" and (error.percent or "%" in as_text(cell))
        spread = meaning.table.parse(
            record.row, error.heading, lambda c: parse_number(without_percent(c), decimal)
        )
        if spread < 0 and nines_in(spread):
            continue
        if spread < 0 or (error.role == "cv" and spread > LARGEST_CV and not percent):
            fault = "is negative, or is a percentage without its sign"
            raise InvalidInput(meaning.table.fault(record.row, error.heading, fault))
        se = spread if error.role == "se" else abs(record.value or 0) * spread / (100 if percent else 1)
    return se
