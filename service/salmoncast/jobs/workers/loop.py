"""A thread that repeats one step, and that no error ends."""

import logging
import threading
import time
from collections.abc import Callable

from salmoncast.store.faults import DatabaseFault

log = logging.getLogger(__name__)
AFTER_A_FAULT_SECONDS = 1.0


class Loop(threading.Thread):
    def __init__(self, step: Callable[[], None], pause_seconds: float | None) -> None:
        """Without a pause, the step is repeated only when the loop is woken."""
        super().__init__(daemon=True)
        self._step, self._pause_seconds = step, pause_seconds
        self._alarm, self._ending = threading.Event(), False

    def wake(self) -> None:
        self._alarm.set()

    def stop(self) -> None:
        """End after the step in hand."""
        self._ending = True
        self.wake()

    def run(self) -> None:
        while not self._ending:
            try:
                self._step()
            except DatabaseFault as fault:  # it has been logged
                if not fault.passes:
                    time.sleep(AFTER_A_FAULT_SECONDS)
            except Exception:
                log.exception("a background step failed")
                time.sleep(AFTER_A_FAULT_SECONDS)
            self._alarm.wait(self._pause_seconds)
            self._alarm.clear()
