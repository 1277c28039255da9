"""The threads that get stored jobs done. Each slot claims from the database, in its order of priority."""

import contextlib
import socket
import threading
import time
import uuid
from collections.abc import Callable
from functools import partial

from salmoncast import stan
from salmoncast.jobs import refresh
from salmoncast.jobs.workers.leases import RENEWAL_SECONDS, ROUND_SECONDS, Leases, Recovery
from salmoncast.jobs.workers.loop import Loop
from salmoncast.jobs.workers.runner import Runner
from salmoncast.settings import Settings
from salmoncast.store.database import BRIEF_SECONDS, Database
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.work import queue, workers

POLL_SECONDS = 0.25
"""How soon a job that another process stored is noticed, if no broker tells of it."""
REFRESH_SECONDS = 0.5
RECONNECT_SECONDS = 1.0
REPORTS_IN_A_LEASE = 3
TIDY_SECONDS = 3.0
"""How long a stopping executor waits for the database to hear that it has stopped."""


class Executor:
    """Every executor also queues refreshes and recovers dead workers' jobs, so any one process will do."""

    def __init__(
        self,
        settings: Settings,
        database: Database,
        on_finish: Callable[[str], None] = lambda job_id: None,
        *,
        is_worker: bool = False,
    ) -> None:
        """With a broker, only a `salmoncast worker` runs jobs. Without one, a server does too."""
        self._settings, self._on_finish = settings, on_finish
        self._database = database.allowing(BRIEF_SECONDS)
        self._leases = Leases(settings, self._database)
        slots = settings.workers if is_worker or not settings.broker_url else 0
        self._runners = [Runner(settings, self._database) for _ in range(slots)]
        self._id = uuid.uuid4().hex
        self._stopping = False
        self._slots = [Loop(partial(self._work, runner), POLL_SECONDS) for runner in self._runners]
        self._reporter = Loop(self._report, settings.lease_seconds / REPORTS_IN_A_LEASE)
        self._housekeeping = [
            Loop(partial(self._recover, Recovery(settings, self._database)), ROUND_SECONDS),
            Loop(self._refresh, REFRESH_SECONDS),
        ]
        if self._slots:
            self._housekeeping += [self._reporter, Loop(self._leases.renew, RENEWAL_SECONDS)]
        self._to_wake = self._slots
        if settings.broker_url:
            from salmoncast.jobs.workers.broker import Broker  # Celery is an extra

            broker = Broker(settings)
            if self._slots:
                self._housekeeping.append(Loop(partial(broker.listen, self.wake), RECONNECT_SECONDS))
            else:
                self._to_wake = [Loop(broker.ring, None)]
                self._housekeeping += self._to_wake

    def start(self) -> None:
        for runner in self._runners:
            runner.warm_up()
        for loop in (*self._slots, *self._housekeeping):
            loop.start()

    def wake(self) -> None:
        """Say that a job has been stored."""
        for loop in self._to_wake:
            loop.wake()

    def begin_shutdown(self) -> None:
        """Take no more jobs. It takes no lock, so a signal handler may call it."""
        self._stopping = True
        for runner in self._runners:
            runner.begin_shutdown()

    def stop(self) -> None:
        """Return in bounded time, even if the database or the broker does not answer."""
        self.begin_shutdown()
        deadline = time.monotonic() + self._settings.shutdown_seconds + TIDY_SECONDS
        for slot in self._slots:
            slot.stop()
            slot.join(max(deadline - time.monotonic(), 0))
        for loop in self._housekeeping:
            loop.stop()
        for runner in self._runners:
            runner.close()
        if self._slots:
            leaving = threading.Thread(target=self._leave, daemon=True)
            leaving.start()
            leaving.join(TIDY_SECONDS)

    def _work(self, runner: Runner) -> None:
        with self._database.read() as connection:
            waiting = queue.any_queued(connection)
        while waiting and not self._stopping and (taken := self._leases.take()):
            hold, more = taken
            # A job may use the cores of slots that are idle and have nothing to take.
            sharing = len(self._runners) if more else len(self._leases)
            try:
                runner.run(hold, cores=max(stan.usable_cores() // sharing, 1))
            finally:
                self._leases.release(hold)
            self._on_finish(hold.held.job_id)

    def _recover(self, recovery: Recovery) -> None:
        if not self._stopping and recovery.round():
            self.wake()

    def _refresh(self) -> None:
        if not self._stopping and refresh.queue_due(self._database, self._settings.max_queued_jobs):
            self.wake()

    def _report(self) -> None:
        with self._database.write() as connection:
            workers.report(
                connection, self._id, socket.gethostname(), len(self._runners), self._settings.lease_seconds
            )

    def _leave(self) -> None:
        self._reporter.join(TIDY_SECONDS)
        with contextlib.suppress(DatabaseFault), self._database.write() as connection:
            workers.leave(connection, self._id)
