"""Copies of a live SQLite database."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from salmoncast.domain.errors import Misconfigured
from salmoncast.store.database import Database


def backup(database: Database, destination: Path) -> None:
    """Write one consistent, self-contained file. It appears whole or not at all, and replaces nothing."""
    if database.file is None:
        raise Misconfigured("This copies SQLite databases. Back PostgreSQL up with `pg_dump`.")
    if not database.file.is_file():
        raise Misconfigured(f"There is no database at {database.file}. Check SALMONCAST_DATABASE_URL.")
    if destination.exists():
        raise Misconfigured(f"{destination} already exists. Name a new file.")
    try:
        with tempfile.TemporaryDirectory(dir=destination.parent, prefix=".backup-") as scratch:
            copy = Path(scratch, "copy.db")
            with closing(sqlite3.connect(database.file, timeout=30)) as source:
                source.execute("VACUUM INTO ?", (str(copy),))
            with copy.open("r+b") as written:  # Windows flushes only a file that is open for writing
                os.fsync(written.fileno())
            copy.rename(destination)
    except (sqlite3.Error, OSError) as error:
        raise Misconfigured(f"The backup to {destination} failed: {error}") from None
