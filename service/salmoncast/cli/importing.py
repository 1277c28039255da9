"""`import`: files into the service's database, as stocks or as a shared covariate."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option, echo

from salmoncast.cli import file_options as flags
from salmoncast.cli import terminal
from salmoncast.cli.service import migrated
from salmoncast.cli.terminal import say
from salmoncast.domain.errors import InvalidInput
from salmoncast.settings import Settings

if TYPE_CHECKING:
    from salmoncast.jobs.importing.files import SentFile
    from salmoncast.jobs.importing.schemas import Import, StocksImport, StocksImportOptions
    from salmoncast.store.database import Database
    from salmoncast.tables import Reading

WIDTH = 100


class _Mapped(NamedTuple):
    """The mapping files to read and to write."""

    given: Path | None
    wanted: Path | None
    covariate: bool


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
    mapping: flags.MappingFile = None,
    write_mapping: flags.WriteMapping = None,
    guess: Annotated[
        bool, Option("--guess", help="Guess how to read it, whatever mapping is saved.")
    ] = False,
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
    age_rule: flags.AgeRule = None,
    season_year: flags.SeasonYear = None,
    missing: flags.Missing = None,
    encoding: flags.Encoding = None,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
) -> None:
    """Store every stock of some files, or a shared covariate, in the database. All is stored, or nothing."""
    given = {name: value for name, value in locals().items() if value is not None}
    from salmoncast.domain.wording.validation import validated
    from salmoncast.jobs.importing.schemas import StocksImportOptions

    names = [*StocksImportOptions.model_fields, "mapping", "write_mapping"]
    try:
        options = validated(
            StocksImportOptions,
            {name: given[name] for name in StocksImportOptions.model_fields if name in given},
        )
        if write_mapping and len(files) > 1:
            raise InvalidInput("--write-mapping takes one file.")
        mapped = _Mapped(mapping, write_mapping, covariate is not None)
        if covariate is not None and (stock or region or len(files) > 1):
            raise InvalidInput("--covariate takes one file, and neither --stock nor --region.")
        with migrated(Settings.load()) as database:
            if covariate is None:
                stocks = _into_stocks(database, files, stock and _checked("--stock", stock), options, mapped)
                reply, shown = stocks.model_dump(mode="json"), _by_heading(stocks)
            else:
                name = _checked("--covariate", covariate).lower()
                stored = _into_covariate(database, files[0], name, options, mapped)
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
    database: "Database",
    paths: list[Path],
    stock_id: str | None,
    options: "StocksImportOptions",
    mapped: _Mapped,
) -> "StocksImport":
    from salmoncast.domain.series import RECRUITS
    from salmoncast.jobs.importing import files, names, storing

    named = []
    for path in paths:
        with _reading(path, options, mapped) as file:
            if stock_id:
                found = [(stock_id, files.for_stock(database, stock_id, file, options))]
            else:
                found = files.for_stocks(database, file, options)
        _write_mapping([reading for _, reading in found], path, mapped)
        if not stock_id and all(
            not r.report.stock and r.lacks_counts and RECRUITS not in r.series for _, r in found
        ):
            raise InvalidInput(
                f"{path} names no stock and has no yearly counts. Give --stock ID to store it with a stock, "
                f"or --covariate NAME to share it among all. {found[0][1].lacks_counts}"
            )
        named += found
    with database.write() as connection:
        id_of = (lambda name: stock_id) if stock_id else names.Directory(connection).id_of
        reply = storing.into_stocks(connection, names.by_id(named, id_of), options, None, bool(stock_id))
    return reply()


def _into_covariate(
    database: "Database", path: Path, name: str, options: "StocksImportOptions", mapped: _Mapped
) -> "Import":
    from salmoncast.jobs.importing import files, storing

    with _reading(path, options, mapped) as file:
        reading = files.for_covariate(database, name, file, options)
    _write_mapping([reading], path, mapped)
    with database.write() as connection:
        reply = storing.into_covariate(connection, name, reading, options, None)
    return reply()


def _checked(flag: str, name: str) -> str:
    from salmoncast.domain.series import NAME_PATTERN

    if not re.fullmatch(NAME_PATTERN, name):
        raise InvalidInput(
            f"{flag} takes up to 64 letters, digits, dots, hyphens and underscores, not {name!r}."
        )
    return name


@contextmanager
def _reading(path: Path, options: "StocksImportOptions", mapped: _Mapped) -> Iterator["SentFile"]:
    """Among several files, a refusal says whose it is."""
    from salmoncast.jobs.importing.files import SentFile
    from salmoncast.local import sources
    from salmoncast.tables import naming

    content, mapping = sources.content_of(path, options)[0], sources.mapping_of(mapped.given)
    draft = None if mapping else mapped.wanted
    with naming(str(path)), sources.drafting(draft, content, options, [path], mapped.covariate):
        yield SentFile(content, path.name, mapping)


def _write_mapping(readings: list["Reading"], path: Path, mapped: _Mapped) -> None:
    from salmoncast.local.sources import write_mapping

    if mapped.wanted is None:
        return
    found = [one.report.mapping for one in readings]
    if len(found) > 1:
        found = [one.but(select=None, species=None) for one in found]
    if any(one != found[0] for one in found):
        raise InvalidInput("The file's stocks are read in different ways. Pick one with --select or --sheet.")
    write_mapping(found[0], mapped.wanted, [path])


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
    if stored.mapping_saved and not stored.dry_run:
        lines.append("The mapping is saved, and will be used for the next file with these headings.")
    for line in lines:
        say(fill(with_flags(line), WIDTH, subsequent_indent="  ", break_on_hyphens=False))
    say()
