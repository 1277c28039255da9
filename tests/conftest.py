import contextlib
import uuid

import pytest

from tests.servers import POSTGRES, REDIS, Site, listening, scratch_database
from tests.support import EXAMPLES, unavailable

LONGEST = ("tests/web/", "tests/test_docs.py", "tests/jobs/", "tests/models/test_contract.py")
SLOW_FILES = (
    "tests/jobs/test_broker.py",
    "tests/jobs/test_outages.py",
    "tests/jobs/test_recovery.py",
    "tests/models/ensemble/test_skill.py",
    "tests/store/test_released.py",
    "tests/test_docs.py",
    "tests/web/test_season.py",
    "tests/web/test_shell.py",
    "tests/web/test_story.py",
)
"""They wait on real clocks, or start many servers."""


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses
def pytest_collection_modifyitems(items):
    """The longest files start first, so that no core waits for one of them at the end."""
    for item in items:
        if item.nodeid.startswith(SLOW_FILES):
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: not item.nodeid.startswith(LONGEST))


def second_pass(*kinds):
    return [pytest.param(kind, marks=pytest.mark.slow) for kind in kinds]


def need(url):
    if not listening(url):
        unavailable(f"needs a server at {url.rpartition('@')[2]}")
    return url


def open_site(stack, folder, kind, **settings):
    """`kind` is `sqlite`, `postgres`, or `celery`, which is PostgreSQL with a broker."""
    url = None if kind == "sqlite" else stack.enter_context(scratch_database(need(POSTGRES)))
    if kind == "celery":
        settings = {
            "broker_url": need(REDIS),
            "broker_queue": f"salmoncast-test-{uuid.uuid4().hex}",
        } | settings
        stack.callback(forget_queue, settings["broker_url"], settings["broker_queue"])
    return stack.enter_context(contextlib.closing(Site(folder, url, forking=True, **settings)))


def forget_queue(url, name):
    from kombu import Connection, Exchange, Queue

    with Connection(url) as connection:
        queue = Queue(name, Exchange(name), name, channel=connection.default_channel)
        queue.declare()
        queue.delete()
        queue.exchange.delete()


@pytest.fixture
def new_site(tmp_path):
    with contextlib.ExitStack() as stack:
        yield lambda kind="sqlite", **settings: open_site(stack, tmp_path, kind, **settings)


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    """A client of a running `serve --demo` of each kind, started when first asked for."""
    clients = {}

    def client(kind):
        if kind not in clients:
            site = open_site(stack, tmp_path_factory.mktemp(kind), kind)
            if kind == "celery":
                site.start("worker")
            clients[kind] = site.serve("--demo")
            clients[kind].get("/v1/batches/simulated-batch?wait=120")
        return clients[kind]

    with contextlib.ExitStack() as stack:
        yield client


@pytest.fixture
def demo(demo_server):
    return demo_server("sqlite")


@pytest.fixture(params=["sqlite", *second_pass("postgres")])
def api(request, demo_server):
    return demo_server(request.param)


@pytest.fixture(params=["sqlite", *second_pass("postgres", "celery")])
def any_executor(request, demo_server):
    return demo_server(request.param)


@pytest.fixture
def stock(api):
    """The path of a new stock that holds the Taku's returns."""
    return add_taku(api)


def add_taku(api):
    path = f"/v1/stocks/river-{uuid.uuid4().hex[:8]}"
    assert api.put(path, json={"name": "A river"}).status_code == 201
    api.post(
        f"{path}/imports", files={"file": (EXAMPLES / "taku_returns.csv").read_bytes()}
    ).raise_for_status()
    return path
