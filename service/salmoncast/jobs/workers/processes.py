"""Lowering and ending processes, with calls that Linux, macOS and Windows all have."""

import contextlib
import os
import sys

import psutil

MARK = "SALMONCAST_CHILD_SCRATCH"
"""A variable that holds a child's scratch folder. Every sampler or compiler that it starts inherits it."""
_NICER_BY, _NICEST = 10, 19
_MOST_SWEEPS = 5
"""A process can start another just before it is killed, so the search is made again until it finds none."""
_CLOCK_SLACK_SECONDS = 5


def give_way() -> None:
    """Lower this process's priority, so that on a shared machine reads are answered first."""
    process = psutil.Process()
    with contextlib.suppress(psutil.AccessDenied):
        if sys.platform == "win32":
            process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            process.nice(min(process.nice() + _NICER_BY, _NICEST))


def kill_family(child: psutil.Process, scratch: str) -> None:
    """Kill a child and all that it started, sparing only the caller."""
    for _ in range(_MOST_SWEEPS):
        family = {*_descendants(child), *_marked(scratch, child.create_time()), child}
        living = [process for process in family if process.pid != os.getpid() and _running(process)]
        if not living:
            return
        for process in living:
            with contextlib.suppress(psutil.Error):
                process.kill()


def _descendants(parent: psutil.Process) -> list[psutil.Process]:
    try:
        return parent.children(recursive=True)
    except psutil.Error:
        return []


def _marked(scratch: str, since: float) -> list[psutil.Process]:
    """The samplers of a child that has died are nobody's descendants, but they still bear its mark."""
    found = []
    for pid in psutil.pids():
        with contextlib.suppress(psutil.Error, OSError):
            process = psutil.Process(pid)
            if (
                process.create_time() > since - _CLOCK_SLACK_SECONDS
                and process.environ().get(MARK) == scratch
            ):
                found.append(process)
    return found


def _running(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
