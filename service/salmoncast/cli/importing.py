"""`import`: files into the service's database, as stocks or as a shared covariate."""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated, TypeVar

from typer import Argument, Option, echo

from salmoncast.cli import file_options as flags
from salmoncast.cli import terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.settings import Settings

if TYPE_CHECKING:
    from salmoncast.jobs.importing.schemas import Import, StocksImport, StocksImportOptions
    from salmoncast.store.database import Database

T = TypeVar("T")
WIDTH = 100


def import_files(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="CSV, TSV, aligned text, xlsx, xls or ods.")
    ],
    stock: Annotated[
        str | None, Option(help="The id of one stock to store into. Default: each stock's name in the file.")
    ] = None,
    covariate: Annotated[
        str | None, Option(help="Store the file as the shared covariate of this name.")
    ] = None,
    region: Annotated[str | None, Option(help="The region to file every stock under.")] = None,
    mode: Annotated[
        str | None,
        Option(help="merge (the default) keeps stored rows that a file lacks, and replace drops them."),
    ] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Say what would change, and store nothing.")] = False,
    as_json: flags.AsJson = False,
    select: flags.Select = None,
    sheet: flags.SheetName = None,
    year_type: flags.YearType = None,
    columns: flags.Columns = None,
    unit: flags.Unit = None,
    series: flags.Series = None,
    species: flags.Species = None,
    measure: flags.Measure = None,
    age_notation: flags.AgeNotation = None,
    freshwater_age: flags.FreshwaterAge = None,
    season_year: flags.SeasonYear = None,
    missing: flags.Missing = None,
    encoding: flags.Encoding = None,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
) -> None:
    """Store every stock of some files, or a shared covariate, in the database. All is stored, or nothing."""
    given = {name: value for name, value in locals().items() if value is not None}
    from salmoncast.domain.validation import validated
    from salmoncast.jobs.importing.schemas import StocksImportOptions

    names = StocksImportOptions.model_fields
    try:
        options = validated(StocksImportOptions, {name: given[name] for name in names if name in given})
        if covariate is not None and (stock or region or len(files) > 1):
            raise InvalidInput("--covariate takes one file, and neither --stock nor --region.")
        with migrated(Settings.load()) as database:
            if covariate is None:
                stocks = _into_stocks(database, files, stock and _checked("--stock", stock), options)
                reply, shown = stocks.model_dump(mode="json"), _by_heading(stocks)
            else:
                name = _checked("--covariate", covariate).lower()
                stored = _into_covariate(database, files[0], name, options)
                reply, shown = stored.model_dump(mode="json"), {f"Covariate {name}": stored}
    except InvalidInput as error:
        terminal.fail(error, names)
    if as_json:
        echo(json.dumps(reply, indent=2))
        return
    for heading, one in shown.items():
        _show(heading, one, partial(terminal.with_flags, names=names))
    if dry_run:
        say("This was a dry run, so nothing was stored.")


def _into_stocks(
    database: "Database", files: list[Path], stock_id: str | None, options: "StocksImportOptions"
) -> "StocksImport":
    from salmoncast.domain.series import COUNTS
    from salmoncast.jobs.importing import names, storing
    from salmoncast.tables import RECRUITS, read_stocks, read_table

    with database.read() as connection:
        species_of = names.Directory(connection).species_of
    named = []
    for path in files:
        if stock_id:
            hints = options.for_species(species_of(stock_id))
            named.append((stock_id, _read(path, partial(read_table, options=hints))))
            continue
        readings = _read(path, partial(read_stocks, options=options, species_of=species_of))
        if not any(one.report.stock or {*COUNTS, RECRUITS} & one.series.keys() for one in readings):
            raise InvalidInput(
                f"{path} names no stock and has no yearly counts. Give --stock ID to store it with a stock, "
                f"or --covariate NAME to share it among all. {readings[0].report.warnings[-1]}"
            )
        named += names.with_names(readings, path.name)
    with database.write() as connection:
        return storing.into_stocks(connection, named, options, None, stock_id)


def _into_covariate(database: "Database", path: Path, name: str, options: "StocksImportOptions") -> "Import":
    from salmoncast.jobs.importing import storing
    from salmoncast.tables import read_covariate

    reading = _read(path, partial(read_covariate, name=name, options=options))
    with database.write() as connection:
        return storing.into_covariate(connection, name, reading, options, None)


def _checked(flag: str, name: str) -> str:
    from salmoncast.domain.series import NAME_PATTERN

    if not re.fullmatch(NAME_PATTERN, name):
        raise InvalidInput(
            f"{flag} takes up to 64 letters, digits, dots, hyphens and underscores, not {name!r}."
        )
    return name


def _read(path: Path, reader: Callable[[bytes], T]) -> T:
    """Among several files, a refusal says whose it is."""
    from salmoncast.local.sources import content_of
    from salmoncast.tables import ReadOptions

    content, _ = content_of(path, ReadOptions())
    try:
        return reader(content)
    except Ambiguous as question:
        raise Ambiguous(f"{path}: {question}", question.parameter, question.choices) from None
    except InvalidInput as error:
        raise InvalidInput(f"{path}: {error}") from None


def _by_heading(reply: "StocksImport") -> dict[str, "Import"]:
    return {f"Stock {one.id}{' (new)' if one.created else ''}": one for one in reply.stocks}


def _show(heading: str, stored: "Import", with_flags: Callable[[str], str]) -> None:
    read = {one.name: one for one in stored.series}
    say(f"{heading}, revision {stored.revision}")
    terminal.table(
        ["Series", "Years", "Ages", "Added", "Corrected", "Removed", "Rows"],
        (
            [
                change.series,
                f"{read[change.series].first_year}-{read[change.series].last_year}",
                len(read[change.series].ages) or "",
                *(f"{count:,}" for count in (change.added, change.corrected, change.removed, change.count)),
            ]
            for change in stored.changes
        ),
        left=2,
    )
    columns = [note for note in stored.ignored if note.startswith("Column")]
    lines = [f"Left out: {note}" for note in columns]
    lines += [f"Warning: {note}" for note in stored.warnings] + [f"Check: {c.message}" for c in stored.checks]
    for line in lines:
        say(fill(with_flags(line), WIDTH, subsequent_indent="  ", break_on_hyphens=False))
    say()
