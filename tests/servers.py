"""Real processes and servers on loopback, for tests and benchmarks."""

import contextlib
import os
import re
import select
import socket
import subprocess
import sys
import threading
import time
import uuid

import httpx
from sqlalchemy import create_engine, make_url

from tests import forks

POSTGRES = os.environ.get("TEST_POSTGRES_URL", "postgresql+psycopg://postgres@127.0.0.1:5432/test")
MARIADB = os.environ.get("TEST_MARIADB_URL", "mysql+pymysql://root@127.0.0.1:3306/test")
REDIS = os.environ.get("TEST_REDIS_URL", "redis://127.0.0.1:6379/0")
RABBITMQ = os.environ.get("TEST_RABBITMQ_URL", "amqp://guest:guest@127.0.0.1:5672//")
RELAY_SECONDS = 60


def listening(url):
    address = make_url(url)
    with socket.socket() as probe:
        return probe.connect_ex((address.host, address.port)) == 0


def eventually(condition, seconds=60):
    """Poll until `condition` gives something true, and return it."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s"
        time.sleep(0.05)
    return result


def execute(url, *statements):
    """The rows of the last statement, if it has any."""
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    try:
        with engine.connect() as connection:
            results = [
                connection.exec_driver_sql(sql, execution_options={"no_parameters": True})
                for sql in statements
            ]
            return [tuple(row) for row in results[-1]] if results[-1].returns_rows else None
    finally:
        engine.dispose()


@contextlib.contextmanager
def scratch_database(server):
    """A new database on a PostgreSQL or MariaDB server."""
    name = f"salmoncast_test_{uuid.uuid4().hex[:12]}"
    execute(server, f"CREATE DATABASE {name}")
    try:
        yield make_url(server).set(database=name).render_as_string(hide_password=False)
    finally:
        execute(server, f"DROP DATABASE {name}" + " WITH (FORCE)" * server.startswith("postgres"))


class Site:
    """One installation: its settings, and the processes started with them."""

    def __init__(self, folder, database_url=None, forking=False, **settings):
        self.folder, self.forking, self.processes = folder, forking, []
        self.database_url = database_url or f"sqlite:///{folder}/salmoncast.db"
        self.settings = {"database_url": self.database_url, "workers": 1, "shutdown_seconds": 1, **settings}

    def environment(self, **settings):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("SALMONCAST_") or "STAN" in k}
        return inherited | {
            f"SALMONCAST_{name.upper()}": str(value) for name, value in (self.settings | settings).items()
        }

    def run(self, *arguments, **settings):
        stdout, stderr = self._new_log(), self._new_log()
        process = self._launch(arguments, settings, stdout, stderr)
        status = process.wait(120)
        return subprocess.CompletedProcess(process.args, status, stdout.read_text(), stderr.read_text())

    def start(self, *arguments, **settings):
        log = self._new_log()
        process = self._launch(arguments, settings, log, log)
        process.log = log.read_text
        return process

    def _new_log(self):
        log = self.folder / f"{uuid.uuid4().hex}.log"
        log.touch()
        return log

    def _launch(self, arguments, settings, stdout, stderr):
        arguments, environment = list(map(str, arguments)), self.environment(**settings)
        if self.forking and forks.possible(environment):
            process = forks.Fork(arguments, environment, self.folder, stdout, stderr)
        else:
            command = [sys.executable, "-m", "salmoncast", *arguments]
            with stdout.open("a") as out, stderr.open("a") as err:
                process = subprocess.Popen(command, env=environment, cwd=self.folder, stdout=out, stderr=err)
        self.processes.append(process)
        return process

    def serve(self, *arguments, **settings):
        return self.client(self.start("serve", "--port", "0", *arguments, **settings))

    def client(self, process):
        def address():
            assert process.poll() is None, process.log()
            return re.search(r"serving at http://[^:]+:(\d+)", process.log())

        # There is no TLS here, and loading the certificates to verify it would take longer than most tests.
        client = httpx.Client(
            base_url=f"http://127.0.0.1:{eventually(address)[1]}", timeout=130, trust_env=False, verify=False
        )
        client.process, client.site = process, self
        return client

    def close(self):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(15)
            process.kill()


class Cable:
    """A relay to a server, which a test can break and mend. The server itself is not touched.

    Unplugged, it closes every connection. While `silent`, it takes bytes and passes none on, as a broken
    proxy does, and each connection that it has silenced stays so. Either change is complete by the time
    that the assignment returns, however soon it is undone.
    """

    def __init__(self, url):
        self._server, self._plugged_in, self._silent, self._closed = make_url(url), True, False, False
        self._listener = socket.create_server(("127.0.0.1", 0))
        port = self._listener.getsockname()[1]
        self.url = url.replace(f"{self._server.host}:{self._server.port}", f"127.0.0.1:{port}")
        self._peers, self._silenced = {}, set()
        self._turned = threading.Condition()
        threading.Thread(target=self._relay, daemon=True).start()

    @property
    def plugged_in(self):
        return self._plugged_in

    @plugged_in.setter
    def plugged_in(self, plugged_in):
        self._plugged_in = plugged_in
        self._await_turn()

    @property
    def silent(self):
        return self._silent

    @silent.setter
    def silent(self, silent):
        self._silent = silent
        self._await_turn()

    def close(self):
        self._closed = True

    def _await_turn(self):
        """Until a turn that began after this call has ended."""
        with self._turned:
            assert self._turned.wait(RELAY_SECONDS), "the relay has stopped"

    def _relay(self):
        while not self._closed:
            readable = select.select([self._listener, *self._peers], [], [], 0.05)[0]
            with self._turned:
                self._turn(readable)
                self._turned.notify_all()
        self._cut()
        self._listener.close()

    def _turn(self, readable):
        for ready in readable:
            if ready is self._listener:
                self._join(ready.accept()[0])
            elif ready in self._peers and self.plugged_in:
                self._pass_on(ready)
        if self.silent:
            self._silenced |= set(self._peers)
        if not self.plugged_in:
            self._cut()

    def _cut(self):
        while self._peers:
            self._peers.popitem()[0].close()

    def _join(self, near):
        far = socket.create_connection((self._server.host, self._server.port))
        for end in (near, far):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._peers |= {near: far, far: near}

    def _pass_on(self, end):
        silenced = self.silent or end in self._silenced
        with contextlib.suppress(OSError):
            if data := end.recv(65536):
                if not silenced:
                    self._peers[end].sendall(data)
                return
        other = self._peers.pop(end)
        end.close()
        if silenced:  # the other end is not told
            self._silenced.add(other)
        else:
            self._peers.pop(other, None)
            other.close()
