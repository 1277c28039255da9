"""How many cores a posterior may use. The answer for a seed is the same on any number."""

import os
from contextvars import ContextVar

import psutil

cores: ContextVar[int | None] = ContextVar("cores", default=None)
"""A worker sets it for each job. Unset, as in the Python interface, every core is used."""


def usable_cores() -> int:
    affinity = getattr(psutil.Process(), "cpu_affinity", None)  # macOS has none
    return len(affinity()) if affinity else os.cpu_count() or 1


def allowed_cores() -> int:
    return cores.get() or usable_cores()
