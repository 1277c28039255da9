"""What a runner and its child say to each other, over the child's standard input and output."""

import contextlib
import pickle
from collections.abc import Iterator
from enum import Enum, auto
from typing import IO, Any, NamedTuple


class Order(NamedTuple):
    """From the runner, whose first message is its settings."""

    job_id: str
    lease: str
    cores: int


class Stage(Enum):
    """From the child. It also sends the job's progress, from 0 to 1, and faults that it waits out."""

    COMPUTING = auto()
    """The time limit starts afresh."""
    WAITING = auto()
    """For the database, to give it the job or to take the result. The time limit does not run."""
    DONE = auto()
    GONE = auto()
    """Not sent: it stands for the closing of the pipe."""


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def received(pipe: IO[bytes]) -> Iterator[Any]:
    """Each message, until the other end is closed or dies."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)
