"""Runs one job at a time in a child process, which can be killed. Both executors use it."""

import contextlib
import logging
import math
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from multiprocessing import Pipe
from typing import Any

from sqlalchemy import Connection

from salmoncast.jobs.child import DONE, READY
from salmoncast.settings import Settings
from salmoncast.store import queue
from salmoncast.store.database import UNAVAILABLE, Database
from salmoncast.store.jobs import JobError

log = logging.getLogger(__name__)
HEARTBEAT_SECONDS = 0.3
START_SECONDS = 120
"""How long a new child may take to start on a busy machine."""
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Child:
    """It stays up between jobs, since starting takes longer than most of them do."""

    def __init__(self, settings: Settings) -> None:
        self._scratch = tempfile.mkdtemp(prefix="salmoncast-worker-")
        self.channel, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "salmoncast.jobs.child", str(theirs.fileno()), self._scratch],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                env=os.environ | _ONE_THREAD,
                process_group=0,
            )
        self.channel.send(settings)
        self.ready = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self.channel.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


class Runner:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._child: Child | None = None
        self._stop_by = math.inf

    def begin_shutdown(self) -> None:
        """Take no more jobs. One that is running gets `shutdown_seconds`, and then goes back on the queue."""
        self._stop_by = min(self._stop_by, time.monotonic() + self._settings.shutdown_seconds)

    def warm_up(self) -> Child:
        if self._child and not self._child.alive:
            self.close()
        self._child = self._child or Child(self._settings)
        return self._child

    def run(self, job_id: str | None = None) -> str | None:
        """Claim this job, or the next one, and see it through. Its id; None if there was none to claim."""
        if self._stop_by < math.inf:
            return None
        child = self.warm_up()
        with self._database.write() as connection:
            held = queue.claim(connection, self._settings.lease_seconds, job_id)
        if held is None:
            return None
        log.info("job started", extra={"job_id": held.job_id})
        try:
            interruption = self._supervise(child, held)
        except (EOFError, OSError):
            interruption = "its worker died", lambda c: queue.crashed(c, held, self._settings.job_attempts)
        except BaseException:
            self.close()
            raise
        if interruption:
            why, record = interruption
            self.close()
            log.warning("job stopped: %s", why, extra={"job_id": held.job_id})
            with self._database.write() as connection:
                record(connection)
        return held.job_id

    def close(self) -> None:
        if self._child:
            self._child.kill()
        self._child = None

    def _supervise(self, child: Child, held: queue.Claim) -> tuple[str, Callable[[Connection], Any]] | None:
        """None once the child has stored the job's end; or else why to stop it, and what to record."""
        limit = self._settings.job_seconds
        child.channel.send(tuple(held))
        began = renewed = time.monotonic()
        progress, lost = 0.0, False
        while True:
            message = child.channel.recv() if child.channel.poll(HEARTBEAT_SECONDS / 3) else None
            now = time.monotonic()
            if message == DONE:
                return None
            if message == READY:
                child.ready, began = True, now  # a child's start is not the job's time
            elif message is not None:
                progress = message
            # A job that has just ended has no lease either, so its child got one more turn to say so.
            if lost:
                return "it was cancelled, or its lease ran out", lambda connection: None
            if now - began > (limit if child.ready else limit + START_SECONDS):
                detail = (
                    f"The job ran past the limit of {limit:g} seconds. Ask for fewer draws, years or models."
                )
                error = JobError(code="time_limit", detail=detail)
                return "time limit", partial(queue.finish, held=held, error=error)
            if now > self._stop_by:
                return "shutdown", lambda connection: queue.give_back(connection, held)
            if now - renewed > HEARTBEAT_SECONDS:
                with contextlib.suppress(*UNAVAILABLE), self._database.write() as connection:
                    lost = not queue.renew(connection, held, self._settings.lease_seconds, progress)
                renewed = time.monotonic()
