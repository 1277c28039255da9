"""The parts of an executor: slots, their child processes, leases, and the broker that wakes them."""
