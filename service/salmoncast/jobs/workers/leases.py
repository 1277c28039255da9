"""Keeps this process's leases, and recovers the jobs of workers that have stopped keeping theirs."""

import logging
import math
import threading
import time
from dataclasses import dataclass, field

from salmoncast.settings import Settings
from salmoncast.store.database import Database
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.work import queue

log = logging.getLogger(__name__)
RENEWAL_SECONDS = 0.25
"""Far shorter than a lease, since a renewal also stores the job's progress and notices a cancellation."""
ROUND_SECONDS = 0.25
"""The pause between two of a `Recovery`'s rounds."""


@dataclass
class Hold:
    """A job in hand, shared by its runner and the thread that renews it."""

    held: queue.Claim
    progress: float = 0.0
    renewals: int = 0
    lost: bool = False
    taken_at: float = field(default_factory=time.monotonic)


class Leases:
    """Renewing has its own thread, so that no runner waits on the database while it times a job."""

    def __init__(self, settings: Settings, database: Database) -> None:
        self._seconds, self._database = settings.lease_seconds, database
        self._holds: dict[str, Hold] = {}
        self._claiming = threading.Lock()

    def __len__(self) -> int:
        return len(self._holds)

    def take(self) -> tuple[Hold, bool] | None:
        """The next job, and whether more are queued behind it."""
        with self._claiming:
            with self._database.write() as connection:
                held = queue.claim(connection, self._seconds, besides=list(self._holds))
                more = queue.any_queued(connection)
            if held is None:
                return None
            hold = self._holds[held.job_id] = Hold(held)
        return hold, more

    def release(self, hold: Hold) -> None:
        del self._holds[hold.held.job_id]

    def renew(self) -> None:
        for hold in list(self._holds.values()):
            if time.monotonic() - hold.taken_at > RENEWAL_SECONDS:
                with self._database.write() as connection:
                    hold.lost = not queue.renew(connection, hold.held, self._seconds, hold.progress)
                hold.renewals += 1


class Recovery:
    """Counts a worker as dead only if it was silent for a whole lease during which it could have spoken.

    The clock alone cannot tell that: every lease runs out during an outage, a long write to SQLite or a
    laptop's sleep. So silence is counted in the rounds in which this process itself was able to write.
    """

    def __init__(self, settings: Settings, database: Database) -> None:
        self._database, self._most_attempts = database, settings.job_attempts
        self._rounds_in_a_lease = math.ceil(settings.lease_seconds / ROUND_SECONDS)
        self._silent_rounds: dict[tuple[queue.Claim, float], int] = {}

    def round(self) -> bool:
        """Whether any job was recovered."""
        with self._database.read() as connection:
            running = [(lease.held, lease.until) for lease in queue.leases(connection)]
        self._silent_rounds = {key: self._silent_rounds.get(key, -1) for key in running}
        if all(rounds < 0 for rounds in self._silent_rounds.values()):  # all renewed: no need for the lock
            self._silent_rounds = dict.fromkeys(running, 0)
            return False
        with self._database.write() as connection:
            leases = queue.leases(connection)
        if any(lease.expired for lease in leases):
            try:
                self._database.check_room()  # a full disk gives the lock, and still takes no renewal
            except DatabaseFault:
                self._silent_rounds = {}
                raise
        self._silent_rounds = {key: rounds + 1 for key, rounds in self._silent_rounds.items()}
        dead = [
            lease.held
            for lease in leases
            if lease.expired
            and self._silent_rounds.get((lease.held, lease.until), 0) >= self._rounds_in_a_lease
        ]
        for held in dead:
            log.warning("job's lease ran out", extra={"job_id": held.job_id})
            with self._database.write() as connection:
                queue.recover(connection, held, self._most_attempts)
        return bool(dead)
