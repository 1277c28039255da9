"""A table with its meaning to long records, one for each cell, in fish and with unknowns marked."""

from salmoncast.tables.meaning.model import Meaning
from salmoncast.tables.records.dated import place_dated
from salmoncast.tables.records.missing import drop_codes, settle_dashes
from salmoncast.tables.records.record import CellRecord, CellRecords
from salmoncast.tables.records.values import finish_values, read_values
from salmoncast.tables.records.yearly import place_yearly

__all__ = ["CellRecord", "CellRecords", "records_of"]


def records_of(meaning: Meaning) -> CellRecords:
    records = place_dated(meaning) if meaning.is_dated else place_yearly(meaning)
    for step in (read_values, drop_codes, settle_dashes, finish_values):
        records = step(records)
    return records
