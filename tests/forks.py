"""Starts `salmoncast` commands as forks of one process that has made their imports.

Imports are most of a server's start, and the suite starts many. A fork is a real process in every other
way. The tests of packaging start theirs from nothing.
"""

import multiprocessing
import os
import subprocess
import sys

_IMPORTS = [
    __name__,
    "pytest",
    "salmoncast.cli",
    "salmoncast.api.server",
    "salmoncast.examples.demo",
    "salmoncast.store.upkeep.migrate",
    "salmoncast.store.postgres",
    "sqlalchemy.dialects.postgresql.psycopg",
]
_READ_BY_THE_INTERPRETER = ("PYTHON", "LANG", "LC_", "TZ")


def _interpreter_settings(environment):
    return {name: value for name, value in environment.items() if name.startswith(_READ_BY_THE_INTERPRETER)}


_AT_THE_START = _interpreter_settings(os.environ)


def possible(environment):
    """Not if a variable that Python reads as it starts has been changed."""
    return sys.platform == "linux" and _interpreter_settings(environment) == _AT_THE_START


class Fork:
    """The part of `subprocess.Popen` that tests use. `stdout` and `stderr` are paths."""

    def __init__(self, arguments, environment, folder, stdout, stderr):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_IMPORTS)
        self.args = arguments
        self._process = context.Process(
            target=_main, args=(arguments, environment, folder, stdout, stderr), daemon=True
        )
        self._process.start()
        self.pid, self.terminate, self.kill = self._process.pid, self._process.terminate, self._process.kill

    @property
    def returncode(self):
        return self._process.exitcode

    def poll(self):
        return self.returncode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.returncode is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.returncode

    def send_signal(self, number):
        os.kill(self.pid, number)


def _main(arguments, environment, folder, stdout, stderr):
    from salmoncast.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for stream, path in enumerate((stdout, stderr), start=1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_APPEND), stream)
    sys.argv = ["salmoncast", *arguments]
    main()
