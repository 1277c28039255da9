"""Delimited text: its encoding, its separator and its cells."""

import codecs
import csv
import io
import re

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import LONGEST_CELL, Cells, Grid, clean
from salmoncast.tables.grid.aligned import split_aligned
from salmoncast.tables.limits import MAX_CELLS, MAX_ROWS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_FOR_FILES = ("punycode", "idna", "unicode-escape", "raw-unicode-escape", "utf-7")
_WINDOWS = ["cp1250", "cp1251", "cp1252", "cp1253", "cp932", "cp949", "gb18030", "cp950"]


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a warning if its encoding had to be guessed."""
    declared = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:2000]
    if not declared and start.count(0) > len(start) / 4:
        declared = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        if declared and codecs.lookup(declared).name in _NOT_FOR_FILES:
            raise LookupError
        return content.decode(declared or "utf-8"), []
    except (UnicodeError, LookupError, ValueError):
        if declared:
            raise InvalidInput(
                f"The file is not text in the encoding {declared!r}. Save it as UTF-8 CSV."
            ) from None
    guess = _code_page(content)
    note = f"The file is not UTF-8, and was read as {guess}. If names look wrong, give `encoding`."
    return content.decode(guess, errors="replace"), [note]


def separators(text: str) -> list[str]:
    """Those that the text has, the likeliest first, and last the space."""
    lines = text[:100_000].splitlines()
    scores = {delimiter: sum(delimiter in line for line in lines) for delimiter in "\t;,|"}
    return [*sorted(filter(scores.__getitem__, scores), key=lambda delimiter: -scores[delimiter]), " "]


def split(text: str, separator: str) -> Grid:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise TooLarge(f"The file has over {MAX_ROWS:,} rows. Split it.")
    if separator == " ":
        return split_aligned(text)
    if text.count(separator) > MAX_CELLS:
        raise TooLarge(f"The file has over {MAX_CELLS:,} cells. Split it.")
    return Grid(None, _split(text, separator), separator)


def _split(text: str, delimiter: str) -> list[Cells]:
    # The last line is ours. If it does not come back as a row, a quote was left open and swallowed the rest.
    source = io.StringIO(text.replace("\0", "") + "\nend", newline="")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    rows: list[Cells] = []
    try:
        rows.extend(tuple(row if _is_clean(row) else map(clean, row)) for row in reader)
    except csv.Error:
        rows.append(())
    if rows[-1] != ("end",):
        raise InvalidInput(
            f"Row {len(rows)} opens a quotation mark and never closes it, or has an enormous cell."
        )
    return rows[:-1]


def _is_clean(row: list[str]) -> bool:
    text = f"|{'|'.join(row)}|"
    spaced = "  " in text or " |" in text or "| " in text
    return (
        text.isascii() and text.isprintable() and not spaced and max(map(len, row), default=0) <= LONGEST_CELL
    )


def _code_page(content: bytes) -> str:
    """Detectors guess badly from a few accented letters, and those are nearly always Western."""
    if not re.search(rb"[\x80-\xff]{3}", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    foreign = b"\n".join(line for line in content[:500_000].splitlines() if not line.isascii())
    best = from_bytes(foreign, cp_isolation=_WINDOWS).best()
    return best.encoding if best else "cp1252"
