"""A worker process: `python -m salmoncast.jobs.child FD SCRATCH`, with a socket to its supervisor.

It leads its own process group, and kills that group when the socket closes. So however the supervisor
ends, no sampler outlives it.
"""

import contextlib
import gc
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from salmoncast import logs

READY, DONE = "ready", "done"
"""What it tells its supervisor. Any other message is a job's progress."""


def main(channel: "Connection[Any, Any]") -> None:
    os.nice(10)  # so that on a shared machine, reads are answered first
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(channel, inbox), daemon=True).start()
    settings = inbox.get()
    logs.configure(settings)

    from salmoncast.jobs.work import work  # slow, and the listener must be up first
    from salmoncast.store.database import Database
    from salmoncast.store.queue import Claim

    database, last_told = Database(settings.database_url.get_secret_value()), 0.0

    def tell(share: float) -> None:
        nonlocal last_told
        if time.monotonic() - last_told > 0.1:
            last_told = time.monotonic()
            channel.send(share)

    gc.freeze()
    channel.send(READY)
    while True:
        held = Claim(*inbox.get())
        logs.job_id.set(held.job_id)
        work(database, held, tell)
        channel.send(DONE)


def _listen(channel: "Connection[Any, Any]", inbox: SimpleQueue[Any]) -> None:
    with contextlib.suppress(EOFError, OSError):
        while True:
            inbox.put(channel.recv())
    shutil.rmtree(sys.argv[2], ignore_errors=True)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    tempfile.tempdir = sys.argv[2]
    main(Connection(int(sys.argv[1])))
