"""Runs one job at a time in a child process, which can be killed."""

import contextlib
import logging
import math
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import psutil
from sqlalchemy import Connection

from salmoncast.jobs.workers import messages, processes
from salmoncast.jobs.workers.leases import RENEWAL_SECONDS, Hold
from salmoncast.jobs.workers.messages import Order, Stage
from salmoncast.settings import Settings
from salmoncast.store.database import Database
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.work import queue
from salmoncast.store.work.jobs import JobError

log = logging.getLogger(__name__)
WATCH_SECONDS = 0.1
RETRY_SECONDS = 0.5
STALL_SECONDS = 120
"""How long a child may take to start, read and store, counting only time in which the database works."""
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
_APART_FROM_CTRL_C = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)  # only Windows has it, or needs it


class Child:
    """It stays up between jobs, since starting takes longer than most of them do."""

    def __init__(self, settings: Settings) -> None:
        self._scratch = tempfile.mkdtemp(prefix="salmoncast-worker-")
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-m", "salmoncast.jobs.workers.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {processes.MARK: self._scratch},
            creationflags=_APART_FROM_CTRL_C,
        )
        self._process = psutil.Process(self._popen.pid)
        self._process.create_time()  # psutil remembers it, and cannot ask once the child has gone
        self._inbox: SimpleQueue[Stage | float | DatabaseFault] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.send(settings)

    @property
    def alive(self) -> bool:
        return self._popen.poll() is None

    def send(self, message: object) -> None:
        assert self._popen.stdin
        with contextlib.suppress(OSError):  # it has died, as `receive` will say
            messages.send(self._popen.stdin, message)

    def receive(self, seconds: float) -> Stage | float | DatabaseFault | None:
        try:
            return self._inbox.get(timeout=seconds)
        except Empty:
            return None

    def kill(self) -> None:
        assert self._popen.stdin
        processes.kill_family(self._process, self._scratch)
        self._popen.kill()
        self._popen.wait()
        with contextlib.suppress(OSError):
            self._popen.stdin.close()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _listen(self) -> None:
        assert self._popen.stdout
        with self._popen.stdout as pipe:
            for message in messages.received(pipe):
                self._inbox.put(message)
        self._inbox.put(Stage.GONE)


class _Interruption(NamedTuple):
    why: str
    record: Callable[[Connection], Any] | None


class Runner:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._child: Child | None = None
        self._stop_by = math.inf

    def begin_shutdown(self) -> None:
        """A job that is running gets `shutdown_seconds`, and then goes back on the queue."""
        self._stop_by = min(self._stop_by, time.monotonic() + self._settings.shutdown_seconds)

    def warm_up(self) -> Child:
        if self._child and not self._child.alive:
            self.close()
        self._child = self._child or Child(self._settings)
        return self._child

    def run(self, hold: Hold, cores: int) -> None:
        """See the job through, on up to this many cores."""
        log.info("job started", extra={"job_id": hold.held.job_id})
        try:
            child = self.warm_up()
            child.send(Order(*hold.held, cores))
            interruption = self._supervise(child, hold)
        except BaseException:
            self.close()
            raise
        if interruption:
            self.close()
            log.warning("job stopped: %s", interruption.why, extra={"job_id": hold.held.job_id})
            if interruption.record:
                self._record(interruption.record)

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.kill()

    def _supervise(self, child: Child, hold: Hold) -> _Interruption | None:
        """None once the child has stored the job's end. Nothing here waits on the database."""
        computing, deadline = False, math.inf
        renewals, stalled_renewals = 0, 0
        while True:
            message = child.receive(WATCH_SECONDS)
            if message is Stage.DONE:
                return None
            if message is Stage.GONE:
                return self._crash(hold, "its worker died")
            if isinstance(message, Stage):
                computing = message is Stage.COMPUTING
                deadline = time.monotonic() + self._settings.job_seconds if computing else math.inf
            elif isinstance(message, DatabaseFault):
                self._database.faults.note(message)
                stalled_renewals = 0
            elif message is not None:
                hold.progress = message
            latest = hold.renewals
            stalled_renewals += 0 if computing else latest - renewals
            renewals = latest
            if hold.lost and computing:  # a job that has just been stored has no lease either
                return _Interruption("it was cancelled, or its lease ran out", None)
            if time.monotonic() > deadline:
                return self._overrun(hold)
            if time.monotonic() > self._stop_by:
                return _Interruption("shutdown", partial(queue.give_back, held=hold.held))
            if stalled_renewals * RENEWAL_SECONDS > STALL_SECONDS:
                return self._crash(hold, "its worker stalled")

    def _crash(self, hold: Hold, why: str) -> _Interruption:
        if self._stop_by < math.inf:  # a service manager signals the children along with their parent
            return _Interruption("shutdown", partial(queue.give_back, held=hold.held))
        return _Interruption(
            why, partial(queue.crashed, held=hold.held, most_attempts=self._settings.job_attempts)
        )

    def _overrun(self, hold: Hold) -> _Interruption:
        detail = (
            f"The job ran past the limit of {self._settings.job_seconds:g} seconds. "
            "Ask for fewer draws, years or models."
        )
        error = JobError(code="time_limit", detail=detail)
        return _Interruption("time limit", partial(queue.finish, held=hold.held, error=error))

    def _record(self, record: Callable[[Connection], Any]) -> None:
        """Outlast an outage, so that a job which overran during one is not run again."""
        while True:
            try:
                with self._database.write() as connection:
                    record(connection)
                return
            except DatabaseFault as fault:
                if not fault.passes or time.monotonic() > self._stop_by:
                    return  # its lease will run out, and another worker will take it
            time.sleep(RETRY_SECONDS)
