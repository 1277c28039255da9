import contextlib
import datetime as dt

import numpy as np
import pytest
from sqlalchemy import event

from salmoncast.domain.age import parse_age
from salmoncast.domain.series import Observation
from salmoncast.store.database import Database
from salmoncast.store.stock import series, stocks
from salmoncast.store.stock.series import Edit
from salmoncast.store.upkeep.migrate import migrate

DAYS = [dt.date(2000, 1, 1) + dt.timedelta(day) for day in range(2500)]


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, new_site):
    with contextlib.closing(Database(new_site(request.param).database_url)) as database:
        migrate(database)
        with database.write() as connection:
            stocks.put(connection, "a", stocks.StockDetails(name="A"))
        yield database


def write(database, **edits):
    with database.write() as connection:
        return series.write(connection, series.lock_or_create(connection, "stock", "a"), edits, "api", None)


def read(database, name, revision=None):
    with database.read() as connection:
        return series.read_one(connection, series.get(connection, "stock", "a").at(revision), name)


def test_rows_come_back_exactly_in_every_revision_and_are_not_sent_one_by_one(database):
    rng, sent = np.random.default_rng(1), []
    weir = [Observation(day.year, rng.lognormal(0, 9), date=day) for day in DAYS]
    returns = [
        Observation(2000, 0.1 + 0.2, parse_age("1.2"), se=0.0, confirmed=True),
        Observation(2000, 5.0, parse_age("1.3")),
        Observation(2001, 1e15),
    ]

    @event.listens_for(database.engine, "before_cursor_execute")
    def count(connection, cursor, statement, parameters, context, many):
        sent.append(len(parameters) if many else 1)

    write(database, weir=Edit(weir), returns=Edit(returns))
    assert sum(sent) < len(weir) / 50

    changed = [
        row._replace(value=-1.0) if 1200 < i < 1500 or i % 7 == 0 else row for i, row in enumerate(weir)
    ]
    (change,) = write(database, weir=Edit(changed[:2400], replace=True))
    corrected = sum(row.value == -1 for row in changed[:2400])
    assert (change.added, change.corrected, change.removed, change.count) == (0, corrected, 100, 2400)
    assert read(database, "weir") == changed[:2400]
    assert (read(database, "weir", 1), read(database, "returns")) == (weir, returns)


def test_a_value_stays_confirmed_until_it_changes_or_is_unconfirmed(database):
    rows = [Observation(year, 5.0) for year in (2000, 2001, 2002)]
    write(database, returns=Edit([row._replace(confirmed=True) for row in rows]))
    write(database, returns=Edit([rows[0], rows[1]._replace(value=6.0), rows[2]], unconfirm={rows[2].key}))
    assert [row.confirmed for row in read(database, "returns")] == [True, False, False]
