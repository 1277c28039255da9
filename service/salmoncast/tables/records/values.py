"""Reads each record's cell strictly, with its standard error and its unit."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.plurals import number_of
from salmoncast.domain.series import COUNTS, LARGEST_VALUE
from salmoncast.tables.cells import as_text, at
from salmoncast.tables.meaning import Column, Meaning
from salmoncast.tables.notes import listed
from salmoncast.tables.options import FISH_PER, DecimalMark, Unit
from salmoncast.tables.records.missing import signs_for_unknown
from salmoncast.tables.records.record import FISH, CellRecord, CellRecords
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

NO_RESULT = "#NO-RESULT!"
LARGEST_CV = 3
"""Above this, a coefficient of variation is a percentage that lacks its sign."""


def read_values(records: CellRecords) -> CellRecords:
    meaning = records.meaning
    decimal, signs = settle_decimal(meaning), signs_for_unknown(meaning)
    read = [record._replace(value=_value(meaning, record, decimal, signs)) for record in records.records]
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
            f"A formula's error ({listed(record.cell for record in found)}) was read as unknown in "
            f"{number_of(len(found), 'cell')}: {_addresses(found)}."
        )
    if found := [
        r for r in unknown if not is_unknown(r.cell) and (is_excuse(r.cell) or not lacks_value(r.cell))
    ]:
        notes.append(
            f"Text ({listed(repr(record.cell) for record in found)}) was read as unknown in "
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
    titled = stated_unit([*meaning.table.titles, *meaning.table.footnotes])
    units: set[Unit] = set()
    finished = []
    for record in records.records:
        if record.value is not None:
            _refuse_negative(meaning, record)
            unit = _unit(meaning, record, titled)
            if unit != "fish" or record.column.index in errors:
                se, factor = _standard_error(meaning, record, errors, records.decimal), FISH_PER[unit]
                value = round(record.value * factor, 6) if factor > 1 else record.value
                record = record._replace(value=value, se=se and se * factor)
                units.add(unit)
        finished.append(record)
    stated = [] if meaning.options.unit else sorted(units - {"fish"})
    return replace(records, records=tuple(finished)).warn(
        *(f"Counts were read as {unit}, as the file says. If that is wrong, set `unit`." for unit in stated)
    )


def _refuse_negative(meaning: Meaning, record: CellRecord) -> None:
    if record.value and record.value < 0 and record.series in COUNTS:
        fault = meaning.table.fault(record.row, record.column.heading, "is negative, which a count cannot be")
        question = f"{fault} Correct it, or if it stands for an unknown value, add it to `missing`."
        raise Ambiguous(question, "missing", [f"{record.value:.12g}"])


def _unit(meaning: Meaning, record: CellRecord, titled: Unit | None) -> Unit:
    if record.kind == "share" or meaning.purpose == "covariate":
        return "fish"
    own = meaning.options.unit or record.column.unit
    if record.date:
        return own or "fish"
    return (own or titled or "fish") if record.series in FISH or record.column.age else "fish"


def _standard_error(
    meaning: Meaning, record: CellRecord, errors: Mapping[int | None, Sequence[Column]], decimal: DecimalMark
) -> float | None:
    se = None
    for error in errors.get(record.column.index, ()):
        cell = at(record.row.cells, error.index)
        if lacks_value(cell):
            continue
        percent = error.role == "cv" and "%" in as_text(cell) + error.text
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
