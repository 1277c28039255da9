"""Reads a file for its destination, with what is stored of that: its species, and its saved mappings."""

from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from salmoncast.jobs.importing import saved
from salmoncast.jobs.importing.names import Directory, with_names
from salmoncast.jobs.importing.schemas import ImportOptions, Preview, PreviewOptions, SheetOptions
from salmoncast.jobs.importing.storing import preview
from salmoncast.store.database import Database
from salmoncast.store.stock import mappings, series, stocks
from salmoncast.tables import (
    Mapping,
    Reading,
    SheetView,
    covariate_name,
    read_covariate,
    read_stocks,
    read_table,
    view_sheet,
)

LONGEST_FILE_NAME = 200


class SentFile(NamedTuple):
    content: bytes
    path: str | None
    mapping: Mapping | None = None

    @property
    def name(self) -> str | None:
        name = PurePath((self.path or "").replace("\\", "/")).name
        return "".join(filter(str.isprintable, name))[:LONGEST_FILE_NAME] or None


def for_stock(database: Database, stock_id: str, file: SentFile, options: ImportOptions) -> Reading:
    """The stock need not exist yet."""
    with database.read() as connection:
        known = stocks.get(connection, stock_id) if series.find(connection, "stock", stock_id) else None
        kept = [] if options.guess else saved.for_one(connection, "stock", stock_id)
    hints = options.for_stock(known)
    return replace(read_table(file.content, hints, file.mapping, kept), file_name=file.name)


def for_stocks(database: Database, file: SentFile, options: ImportOptions) -> list[tuple[str, Reading]]:
    with database.read() as connection:
        directory = Directory(connection)
        stored = {} if options.guess or file.mapping else mappings.of_all_stocks(connection)
    kept = saved.for_many(stored, directory, file.name) if stored else None
    readings = read_stocks(file.content, options, directory.find, file.mapping, kept)
    return with_names([replace(one, file_name=file.name) for one in readings])


def for_covariate(database: Database, name: str, file: SentFile, options: ImportOptions) -> Reading:
    with database.read() as connection:
        kept = [] if options.guess else saved.for_one(connection, "covariate", name)
    return replace(read_covariate(file.content, name, options, file.mapping, kept), file_name=file.name)


def for_nobody(file: SentFile, options: PreviewOptions) -> Preview:
    if not options.as_covariate:
        return preview(read_table(file.content, options, file.mapping))
    shown = preview(read_covariate(file.content, None, options, file.mapping))
    named = shown.series[0].model_copy(update={"name": covariate_name(shown.series[0].name, file.name)})
    return shown.model_copy(update={"series": [named]})


def sheet_of(database: Database, file: SentFile, options: SheetOptions) -> SheetView:
    with database.read() as connection:
        kept = saved.for_one(connection, "stock", options.stock) if options.stock else []
        kept = saved.for_one(connection, "covariate", options.covariate) if options.covariate else kept
    purpose = options.as_covariate or options.covariate
    return view_sheet(file.content, options, file.mapping, kept, "covariate" if purpose else "stock")
