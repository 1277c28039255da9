"""Lets a long fit say how far it has come, through callers that know nothing of progress.

A listener may raise, which stops the work.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Progress = Callable[[float], None]
"""Hears the share of the work that is done."""
_listener: ContextVar[Progress] = ContextVar("listener", default=lambda share: None)


def report(share: float) -> None:
    _listener.get()(share)


@contextmanager
def listening(listener: Progress) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """What is reported inside covers this stretch of the work around it."""
    outer = _listener.get()
    with listening(lambda share: outer(start + share * (end - start))):
        yield
    outer(end)


def step(place: int, count: int) -> AbstractContextManager[None]:
    """One of `count` equal stages."""
    return stage(place / count, (place + 1) / count)


def counter(total: int) -> Callable[[float], None]:
    """A function to tell how many more of `total` things are done."""
    listener, done = _listener.get(), 0.0

    def advance(more: float) -> None:
        nonlocal done
        done += more
        listener(done / total)

    return advance
