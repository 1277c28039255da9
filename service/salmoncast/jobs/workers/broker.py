"""Celery messages, which only wake workers.

Workers take their jobs from the database, and look there unasked as well. So a message that is lost,
doubled, late or from another version does no harm, and none needs to be read or acknowledged.
"""

import contextlib
import logging
from collections.abc import Callable

from salmoncast.domain.errors import Misconfigured
from salmoncast.settings import Settings

try:
    from celery import Celery
    from kombu.messaging import Consumer
except ImportError:
    raise Misconfigured("SALMONCAST_BROKER_URL is set, so install `salmoncast[celery]`.") from None

log = logging.getLogger(__name__)
TASK = "salmoncast.wake"
QUIET_SECONDS = 60
"""After this long without a message, the connection is made afresh, in case it has gone silent."""
_TRANSPORT = {
    "max_retries": 0,
    "socket_connect_timeout": 3,  # this and the next are Redis's
    "socket_timeout": 5,
    "read_timeout": 5,  # this and the next are RabbitMQ's
    "write_timeout": 5,
}


class Broker:
    def __init__(self, settings: Settings) -> None:
        assert settings.broker_url
        self._queue, self._available = settings.broker_queue, True
        self.app = Celery("salmoncast", broker=settings.broker_url.get_secret_value(), set_as_current=False)
        self.app.conf.update(
            task_default_queue=self._queue,
            task_ignore_result=True,
            task_publish_retry=False,
            broker_connection_timeout=3,
            broker_transport_options=_TRANSPORT,
        )
        try:
            self.app.connection_for_write().get_transport_cls()
        except (KeyError, ValueError, ImportError):
            raise Misconfigured("SALMONCAST_BROKER_URL must be like redis://host/0 or amqp://host.") from None

    def ring(self) -> None:
        """Wake a worker."""
        try:
            self.app.send_task(TASK)
        except Exception as error:  # each transport has errors of its own
            self._note(error)
        else:
            self._note(None)

    def listen(self, wake: Callable[[], None]) -> None:
        """Call `wake` for each message, until the broker fails or has long been quiet."""
        connection = self.app.connection_for_read()
        try:
            queues = [self.app.amqp.queues[self._queue]]
            Consumer(connection.channel(), queues, no_ack=True, on_message=lambda _: wake()).consume()
            self._note(None)
            with contextlib.suppress(TimeoutError):
                while True:
                    connection.drain_events(timeout=QUIET_SECONDS)
        except Exception as error:
            self._note(error)
        finally:
            with contextlib.suppress(Exception):
                connection.release()

    def _note(self, error: Exception | None) -> None:
        """Log the start and the end of an outage, and not each try."""
        if error and self._available:
            log.warning("the broker is unavailable, so workers find jobs by polling alone: %s", error)
        elif not error and not self._available:
            log.info("the broker is back")
        self._available = error is None
