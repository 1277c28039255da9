"""Mappings that are kept with a stock or a covariate, for its next file."""

import hashlib
import json

from sqlalchemy import Connection

from salmoncast.jobs.importing.names import Directory, stem_of
from salmoncast.jobs.importing.schemas import ImportOptions, SavedMapping
from salmoncast.store.stock import mappings, series
from salmoncast.store.stock.mappings import StoredMapping
from salmoncast.store.stock.series import Dataset, Kind
from salmoncast.tables import Mapping, Reading, Saved, SavedByStock


def listed(connection: Connection, dataset: Dataset) -> list[SavedMapping]:
    return [SavedMapping.model_validate(one._asdict()) for one in mappings.of(connection, dataset)]


def for_one(connection: Connection, kind: Kind, name: str) -> list[Saved]:
    dataset = series.find(connection, kind, name)
    return [_saved(one) for one in mappings.of(connection, dataset)] if dataset else []


def for_many(
    stored: dict[str, list[StoredMapping]], directory: Directory, file_name: str | None
) -> SavedByStock:
    def id_of(name: str | None) -> str | None:
        stock = directory.find(name or stem_of(file_name))
        return stock.id if stock else None

    return SavedByStock({stock_id: list(map(_saved, found)) for stock_id, found in stored.items()}, id_of)


def keep(connection: Connection, dataset: Dataset, reading: Reading, options: ImportOptions) -> bool:
    """Whether its mapping is saved, or in a dry run would be."""
    wanted = reading.report.mapping_source == "sent" if options.save_mapping is None else options.save_mapping
    for mapping in (reading.report.mapping, *reading.joined) if wanted and not options.dry_run else ():
        mappings.put(connection, dataset, _id_of(mapping), mapping.model_dump(mode="json"), reading.file_name)
    return wanted


def _saved(stored: StoredMapping) -> Saved:
    source = f" from {stored.file_name}" if stored.file_name else ""
    return Saved(
        Mapping.model_validate(stored.mapping), f"the mapping saved{source} on {stored.saved_at:%Y-%m-%d}"
    )


def _id_of(mapping: Mapping) -> str:
    """A mapping replaces that of the same table, which has the same headings apart from any years."""
    years = {one.source for one in mapping.columns if one.year}
    headings = sorted(text.casefold() for source, text in mapping.headings.items() if source not in years)
    return hashlib.sha256(json.dumps([mapping.sheet, mapping.title, headings]).encode()).hexdigest()[:12]
