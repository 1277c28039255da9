"""The threads that get stored jobs done: workers in this process, or deliveries to Celery's."""

import logging
import threading
from collections.abc import Callable

from salmoncast.jobs.runner import Runner
from salmoncast.settings import Settings
from salmoncast.store import queue
from salmoncast.store.database import UNAVAILABLE, Database

log = logging.getLogger(__name__)
POLL_SECONDS = 0.25
"""How soon a job that another process stored is noticed."""


class Executor:
    """Every executor also recovers the jobs of dead workers, so any live process is enough for that."""

    def __init__(
        self, settings: Settings, database: Database, on_finish: Callable[[str], None] = lambda job_id: None
    ) -> None:
        self._settings, self._database, self._on_finish = settings, database, on_finish
        self._stopping = False
        self._runners: list[Runner] = []
        self._threads: list[tuple[threading.Thread, threading.Event]] = []
        self.broker = None
        if settings.broker_url:
            from salmoncast.jobs.broker import Broker  # Celery is an extra

            self.broker = Broker(settings)

    def start(self) -> None:
        self._repeat(self._recover, idle_seconds=1)
        if broker := self.broker:
            self._repeat(lambda: broker.deliver(self._database), POLL_SECONDS)
            return
        for _ in range(self._settings.workers):
            self._start_worker(Runner(self._settings, self._database))

    def wake(self) -> None:
        """Say that a job has been stored."""
        for _, alarm in self._threads[1:]:  # the first only recovers
            alarm.set()

    def begin_shutdown(self) -> None:
        self._stopping = True
        for runner in self._runners:
            runner.begin_shutdown()

    def stop(self) -> None:
        self.begin_shutdown()
        for thread, alarm in self._threads:
            alarm.set()
            thread.join(self._settings.shutdown_seconds + 10)
        for runner in self._runners:
            runner.close()

    def _start_worker(self, runner: Runner) -> None:
        def step() -> bool:
            with self._database.read() as connection:
                waiting = queue.any_queued(connection)
            while waiting and (job_id := runner.run()):
                self._on_finish(job_id)
            return False

        runner.warm_up()
        self._runners.append(runner)
        self._repeat(step, POLL_SECONDS)

    def _recover(self) -> bool:
        with self._database.read() as connection:
            expired = queue.expired(connection)
        for held in expired:
            log.warning("job's lease ran out", extra={"job_id": held.job_id})
            with self._database.write() as connection:
                queue.recover(connection, held, self._settings.job_attempts)
        return False

    def _repeat(self, step: Callable[[], bool], idle_seconds: float) -> None:
        """Call `step` in a thread until shutdown, with a pause whenever it finds nothing to do."""
        alarm = threading.Event()

        def loop() -> None:
            while not self._stopping:
                alarm.clear()
                try:
                    pause = 0 if step() else idle_seconds
                except UNAVAILABLE as error:
                    log.warning("the database is unavailable: %s", str(error).splitlines()[0])
                    pause = 1
                except Exception:
                    log.exception("a background step failed")
                    pause = 1
                alarm.wait(pause)

        thread = threading.Thread(target=loop, daemon=True)
        thread.start()
        self._threads.append((thread, alarm))
