import contextlib

import pytest

from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import migrate


@pytest.fixture
def database(tmp_path):
    with contextlib.closing(Database(f"sqlite:///{tmp_path}/salmoncast.db")) as database:
        migrate(database)
        yield database
