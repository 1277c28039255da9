from contextlib import closing

from salmoncast.jobs.importing import files, storing
from salmoncast.jobs.importing.schemas import StockImportOptions
from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import migrate
from tests.support import EXAMPLES


def test_an_import_checks_its_data_only_once_other_writes_can_go_on(tmp_path, monkeypatch):
    checked, options = [], StockImportOptions(name="Taku")
    monkeypatch.setattr(storing, "check_history", lambda history: checked.append(history) or [])
    with closing(Database(f"sqlite:///{tmp_path}/salmoncast.db")) as database:
        migrate(database)
        file = files.SentFile((EXAMPLES / "taku_returns.csv").read_bytes(), "taku.csv", None)
        reading = files.for_stock(database, "taku", file, options)
        with database.write() as connection:
            reply = storing.into_stock(connection, "taku", reading, options, None)
        assert not checked
    assert (reply().revision, len(checked)) == (1, 1)
