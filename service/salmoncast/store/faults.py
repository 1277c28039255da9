"""Tells the database's faults apart, by PostgreSQL's SQLSTATE or SQLite's result code, and logs them."""

import logging
import math
import time
from enum import Enum
from typing import NamedTuple

from sqlalchemy import exc

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())  # a command that keeps no log prints the fault itself
REPEAT_SECONDS = 60.0
"""A fault that lasts is logged this often."""


class _Traits(NamedTuple):
    code: str
    passes: bool
    """Whether the same statement can succeed later, with the database's contents as they are."""
    what: str
    fix: str


class Cause(Enum):
    UNREACHABLE = _Traits("database_unavailable", True, "cannot be reached", "Try again shortly.")
    BUSY = _Traits("database_unavailable", True, "is locked, or too busy", "Try again shortly.")
    DEADLOCK = _Traits("database_unavailable", True, "undid one of two writes that clashed", "Try again.")
    READ_ONLY = _Traits(
        "database_unavailable",
        True,
        "takes no writes",
        "Check that it is not a standby, or a read-only file.",
    )
    FULL = _Traits("database_full", True, "has a full disk", "Free some space on it.")
    INCOMPLETE = _Traits(
        "database_fault",
        False,
        "lacks a table or column",
        "Check that every process runs the same version of Salmoncast. If so, restore a backup.",
    )
    FORBIDDEN = _Traits(
        "database_fault", False, "denies Salmoncast's account", "Give it back its rights on the tables."
    )
    DAMAGED = _Traits(
        "database_fault", False, "is damaged, or its disk fails", "Check the disk, and restore a backup."
    )
    OTHER = _Traits("database_fault", False, "refused a statement", "Pass this to whoever runs it.")


_SQLSTATES = {
    "08": Cause.UNREACHABLE,
    "25006": Cause.READ_ONLY,
    "3F000": Cause.INCOMPLETE,
    "40": Cause.DEADLOCK,
    "42501": Cause.FORBIDDEN,
    "42703": Cause.INCOMPLETE,
    "42P01": Cause.INCOMPLETE,
    "53": Cause.BUSY,
    "53100": Cause.FULL,
    "55006": Cause.BUSY,
    "55P03": Cause.BUSY,
    "57": Cause.UNREACHABLE,
    "57014": Cause.BUSY,
    "58": Cause.DAMAGED,
    "XX001": Cause.DAMAGED,
    "XX002": Cause.DAMAGED,
}
"""By whole code, or else by its class, which is the first two characters."""
_SQLITE_CODES = {
    "SQLITE_BUSY": Cause.BUSY,
    "SQLITE_CANTOPEN": Cause.UNREACHABLE,
    "SQLITE_CORRUPT": Cause.DAMAGED,
    "SQLITE_FULL": Cause.FULL,
    "SQLITE_IOERR": Cause.DAMAGED,
    "SQLITE_IOERR_SHMSIZE": Cause.FULL,  # the index of the write-ahead log could not grow
    "SQLITE_IOERR_WRITE": Cause.FULL,  # as a quota or a limit on a file's size shows itself
    "SQLITE_LOCKED": Cause.BUSY,
    "SQLITE_NOTADB": Cause.DAMAGED,
    "SQLITE_PERM": Cause.FORBIDDEN,
    "SQLITE_PROTOCOL": Cause.BUSY,
    "SQLITE_READONLY": Cause.READ_ONLY,
}
"""By extended code, or else by primary code."""
_SQLITE_LACKS = ("no such table", "no such column", "has no column named")
"""These share the code SQLITE_ERROR with faults of other kinds."""


class DatabaseFault(Exception):
    """The database failed, through no fault of the request.

    It is no SalmoncastError, so that nothing takes it for a refusal of the user's data.
    """

    def __init__(self, cause: Cause, reason: str) -> None:
        super().__init__(cause, reason)
        self.cause, self.reason = cause, reason
        self.code, self.passes = cause.value.code, cause.value.passes

    def __str__(self) -> str:
        return f"The database {self.cause.value.what}: {self.reason.rstrip('.')}. {self.cause.value.fix}"

    @property
    def detail(self) -> str:
        """For clients. Why a connection failed is left to the log, since it names hosts and accounts."""
        traits = self.cause.value
        return f"The database {traits.what}. {traits.fix}" if self.cause is Cause.UNREACHABLE else str(self)


def classify(error: Exception) -> DatabaseFault | None:
    """None for an error that is the statement's own doing, such as a duplicate key."""
    if isinstance(error, DatabaseFault):
        return error
    if isinstance(error, exc.TimeoutError):
        return DatabaseFault(Cause.BUSY, "all of this process's connections stayed in use")
    original = error.orig if isinstance(error, exc.DBAPIError) else error
    reason = str(original).partition("\n")[0]
    if type(original).__module__ == "sqlite3":  # a Python that serves PostgreSQL may lack that module
        code = getattr(original, "sqlite_errorname", "")
        cause = _SQLITE_CODES.get(code) or _SQLITE_CODES.get("_".join(code.split("_")[:2]))
        if any(words in reason for words in _SQLITE_LACKS):
            cause = Cause.INCOMPLETE
    elif isinstance(error, exc.DBAPIError):
        code = getattr(original, "sqlstate", None) or ""
        cause = _SQLSTATES.get(code) or _SQLSTATES.get(code[:2])
        lost = not code and isinstance(error, exc.OperationalError | exc.InterfaceError)
        if lost or (error.connection_invalidated and cause is not Cause.FULL):
            cause = Cause.UNREACHABLE
    else:
        return None
    if cause is None and isinstance(error, exc.OperationalError):
        cause = Cause.OTHER
    return cause and DatabaseFault(cause, f"{reason} ({code})" if code else reason)


class FaultLog:
    """The faults that one process has met. Its times are those of `time.monotonic`."""

    def __init__(self) -> None:
        self.room_seen_at = -math.inf
        self._logged_at: dict[Cause, float] = {}
        self._latest: dict[Cause, tuple[float, DatabaseFault]] = {}

    def note(self, fault: DatabaseFault) -> None:
        now = time.monotonic()
        self._latest[fault.cause] = now, DatabaseFault(fault.cause, fault.reason)  # without its traceback
        if now - self._logged_at.get(fault.cause, -math.inf) > REPEAT_SECONDS:
            self._logged_at[fault.cause] = now
            mends_itself = fault.cause in (Cause.UNREACHABLE, Cause.BUSY, Cause.DEADLOCK)
            log.log(logging.WARNING if mends_itself else logging.ERROR, "%s", fault)

    def within(self, seconds: float, cause: Cause) -> DatabaseFault | None:
        """The latest of this cause, if it is no older than this."""
        at, fault = self._latest.get(cause, (-math.inf, None))
        return fault if time.monotonic() - at <= seconds else None
