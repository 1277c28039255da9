"""One error hierarchy. A message names the cause and, where there is one, the fix."""

from collections.abc import Sequence
from typing import ClassVar


class SalmoncastError(Exception):
    """An error that a user can act on. `code` is stable and safe to branch on."""

    code: ClassVar[str] = "error"


class InvalidInput(SalmoncastError):
    """A value, row or option is wrong."""

    code = "invalid_input"


class Ambiguous(InvalidInput):
    """The input can be read in several ways; `parameter` set to one of `choices` settles it."""

    code = "ambiguous"

    def __init__(self, message: str, parameter: str, choices: Sequence[str]) -> None:
        super().__init__(message)
        self.parameter = parameter
        self.choices = list(choices)

    def __reduce__(self) -> tuple[type["Ambiguous"], tuple[str, str, list[str]]]:
        return type(self), (str(self), self.parameter, self.choices)


class InsufficientData(SalmoncastError):
    """The data are valid, but not enough for this model and year."""

    code = "insufficient_data"


class ModelFailure(SalmoncastError):
    """A fit broke down."""

    code = "model_failure"


class TooLarge(SalmoncastError):
    """A body or file is over a stated limit."""

    code = "too_large"


class NotFound(SalmoncastError):
    """No such stock, series, revision or job."""

    code = "not_found"


class Conflict(SalmoncastError):
    """The request is sound, but the stored state forbids it."""

    code = "conflict"


class StaleRevision(SalmoncastError):
    """A guarded write found another revision than the one it expected."""

    code = "stale_revision"


class QueueFull(SalmoncastError):
    """Too many jobs are waiting."""

    code = "queue_full"


class Misconfigured(SalmoncastError):
    """A setting, a config file or the installation needs the operator's attention."""

    code = "misconfigured"
