"""The process that runs jobs: `python -m salmoncast.jobs.workers.child`, with pipes to its runner.

When its input closes, it kills all that it started and exits. So however the runner ends, no sampler
outlives it.
"""

import contextlib
import gc
import logging
import os
import shutil
import signal
import sys
import tempfile
import threading
from queue import SimpleQueue
from typing import IO, Any

import psutil

from salmoncast import logs
from salmoncast.jobs.workers import messages, processes

log = logging.getLogger(__name__)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the runner, which gives jobs time to end
    processes.give_way()
    tempfile.tempdir = os.environ[processes.MARK]
    from_runner, to_runner = _take_pipes()
    inbox: SimpleQueue[Any] = SimpleQueue()
    # Jobs stay off the main thread, where the embedded sampler would answer Ctrl-C itself.
    threading.Thread(target=_work, args=(inbox, to_runner), daemon=True).start()
    try:
        for message in messages.received(from_runner):
            inbox.put(message)
    finally:
        _end()


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move them off the standard streams, so that nothing which a library prints or reads can touch them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def _work(inbox: SimpleQueue[Any], to_runner: IO[bytes]) -> None:
    def tell(message: object) -> None:
        with contextlib.suppress(OSError):  # the runner has gone, and the main thread is about to see that
            messages.send(to_runner, message)

    try:
        gc.disable()  # imports make many objects and no garbage
        settings = inbox.get()
        logs.configure(settings)

        from salmoncast.jobs.workers.attempt import attempt  # slow, so the pipe is watched meanwhile
        from salmoncast.store.database import Database

        database = Database(settings.database_url.get_secret_value())
        gc.freeze()
        gc.enable()
        while True:
            attempt(database, inbox.get(), tell)
            tell(messages.Stage.DONE)
    except Exception:
        log.exception("a worker's process failed")
    finally:
        _end()


def _end() -> None:
    scratch = os.environ[processes.MARK]
    try:
        processes.kill_family(psutil.Process(), scratch)
        shutil.rmtree(scratch, ignore_errors=True)
        sys.stderr.flush()
    finally:
        os._exit(0)  # a sampler's threads cannot be asked to stop


if __name__ == "__main__":
    main()
