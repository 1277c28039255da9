import pytest

from tests.support import unavailable
from tests.web.browser import BROWSER, DATABASE, User, browser_path, launched


@pytest.fixture(scope="module")
def browser():
    if not browser_path():
        unavailable(f"needs {BROWSER} on the PATH")
    with launched() as started:
        yield started


@pytest.fixture
def demo(demo_server):
    return demo_server(DATABASE)


@pytest.fixture
def new_user(browser):
    """Makes users, any of whose faults fails the test."""
    users = []

    def make(home, **options):
        users.append(User(browser, home, **options))
        return users[-1]

    yield make
    for one in users:
        one.context.close()
    assert not [fault for one in users for fault in one.faults]


@pytest.fixture(scope="module")
def regular(browser, demo_server):
    """One user of the demo for a file's tests, so that the page is loaded once."""
    return User(browser, f"{demo_server(DATABASE).base_url}/")


@pytest.fixture
def user(regular):
    regular.start_afresh()
    yield regular
    regular.page.unroute_all(behavior="ignoreErrors")
    assert not regular.faults
