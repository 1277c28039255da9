"""xlsx, xls and ods. A small workbook can describe a huge grid, so it is opened in a process with limits."""

import datetime as dt
import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Cell, Grid, clean
from salmoncast.tables.limits import MAX_CELLS, MAX_UNPACKED_BYTES
from salmoncast.tables.report import Format

SECONDS = 30
_DAMAGED = "The workbook is damaged, has a password, or is not a spreadsheet. Save it again as xlsx or CSV."


def workbook_format(content: bytes) -> Format | None:
    """None for anything else, which may be text."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if not content.startswith(b"PK\x03\x04"):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InvalidInput(_DAMAGED) from None
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise TooLarge(
            f"The workbook unpacks to over {MAX_UNPACKED_BYTES // 2**20} MB. Save only the sheet with "
            "the data."
        )
    return "ods" if any(part.filename == "content.xml" for part in parts) else "xlsx"


def read_sheets(content: bytes, chosen: str | None) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones. If all are too much, only `chosen` has cells."""
    try:
        return _read_in_child(content, None)
    except TooLarge:
        sheets, hidden = _read_in_child(content, chosen) if chosen else ([], [])
        if not any(sheet.rows for sheet in sheets):
            raise
        return sheets, hidden


def _read_in_child(content: bytes, only: str | None) -> tuple[list[Grid], list[str]]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_child.py")), str(MAX_CELLS)]
    command += [json.dumps(only)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise TooLarge(
            f"The workbook took over {SECONDS} seconds to open. Save only the sheet with the data."
        ) from None
    if child.returncode:
        if re.search(rb"(?i)memory|limit exceeded", child.stderr):
            raise TooLarge(
                f"The workbook spans over {MAX_CELLS:,} cells. Delete stray cells far from the table."
            )
        raise InvalidInput(_DAMAGED)
    found = json.loads(child.stdout)
    sheets = [Grid(clean(name), [tuple(map(_cell, row)) for row in rows]) for name, rows in found["sheets"]]
    return sheets, [clean(name) for name in found["hidden"]]


def _cell(cell: Any) -> Cell:
    if isinstance(cell, list):
        return dt.date(*cell)
    return clean(cell) if isinstance(cell, str) else float(cell)
