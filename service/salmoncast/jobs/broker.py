"""Celery, as a carrier of job ids. The job row is the truth, so a lost or doubled message does no harm."""

import logging
import time
from queue import SimpleQueue
from typing import Any

from salmoncast.domain.errors import Misconfigured
from salmoncast.jobs.runner import Runner
from salmoncast.settings import Settings
from salmoncast.store import queue
from salmoncast.store.database import UNAVAILABLE, Database

try:
    from celery import Celery, signals
    from kombu.exceptions import OperationalError
except ImportError:
    raise Misconfigured("SALMONCAST_BROKER_URL is set, so install `salmoncast[celery]`.") from None

log = logging.getLogger(__name__)
TASK = "salmoncast.run_job"


class Broker:
    def __init__(self, settings: Settings) -> None:
        assert settings.broker_url
        self._settings = settings
        self._retry_at = 0.0
        self.app = Celery("salmoncast", broker=settings.broker_url.get_secret_value(), set_as_current=False)
        self.app.conf.update(
            task_default_queue=settings.broker_queue,
            task_ignore_result=True,
            task_publish_retry=False,
            task_acks_late=True,  # so that a busy worker holds no job back from an idle one
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_hijack_root_logger=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_connection_timeout=3,
            broker_transport_options={"socket_timeout": 5, "socket_connect_timeout": 3, "max_retries": 0},
        )

    def deliver(self, database: Database) -> bool:
        """Send the ids of queued jobs that are due. Whether there were any."""
        with database.read() as connection:
            ids = queue.due_for_delivery(connection, limit=200)
        if not ids or time.monotonic() < self._retry_at:
            return False
        try:
            for job_id in ids:
                self.app.send_task(TASK, [job_id])
        except (OperationalError, OSError) as error:
            log.warning("the broker is unavailable, so jobs wait in the database: %s", error)
            self._retry_at = time.monotonic() + 1
            return False
        with database.write() as connection:
            queue.delivered(connection, ids, self._settings.lease_seconds)
        return True

    def consume(self, database: Database) -> None:
        """Work until told to stop. Celery's threads only supervise; each job runs in a child process."""
        runners = [Runner(self._settings, database) for _ in range(self._settings.workers)]
        idle: SimpleQueue[Runner] = SimpleQueue()
        for runner in runners:
            runner.warm_up()
            idle.put(runner)

        def run_job(job_id: str) -> None:
            runner = idle.get()
            try:
                runner.run(job_id)
            except UNAVAILABLE:
                log.warning(
                    "the database is unavailable, so the job will be sent again", extra={"job_id": job_id}
                )
            finally:
                idle.put(runner)

        def begin_shutdown(**_: Any) -> None:
            for runner in runners:
                runner.begin_shutdown()

        self.app.task(name=TASK, shared=False)(run_job)
        signals.worker_shutting_down.connect(begin_shutdown, weak=False)
        signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps Celery off our log format
        try:
            self.app.Worker(
                pool_cls="threads",
                concurrency=len(runners),
                quiet=True,
                without_gossip=True,
                without_mingle=True,
                without_heartbeat=True,
                redirect_stdouts=False,
            ).start()
        finally:
            for runner in runners:
                runner.close()
