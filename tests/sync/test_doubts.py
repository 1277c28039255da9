"""A source that is half loaded, has lost a stock, is in mid-day or spells names its own way."""

import datetime as dt
import time
from zoneinfo import ZoneInfo

import pytest

from salmoncast.domain.errors import InvalidInput, Misconfigured
from salmoncast.domain.fishery.management import Targets
from salmoncast.jobs import refresh
from salmoncast.jobs.requests import StockMethod
from salmoncast.store.stock import methods, stocks
from salmoncast.sync import SyncConfig, doubts, sync
from tests.jobs.faults import metric
from tests.servers import eventually, execute

RUNS = "SELECT river AS stock, yr AS year, age, fish AS value FROM runs"
WEIR = {"name": "weir", "query": "SELECT river AS stock, day AS date, fish AS value FROM weir"}
TODAY = dt.date(2024, 7, 20)


class Agency:
    """Two rivers, each with 36 years of four ages, and weir counts for three Julys up to yesterday."""

    def __init__(self, folder, database):
        self.url, self.database = f"sqlite:///{folder}/agency.db", database
        runs = [
            (river, year, f"1.{age}", 900 + 37 * (year * age % 11))
            for river in ("north", "south")
            for year in range(1990, 2026)
            for age in (1, 2, 3, 4)
        ]
        days = [dt.date(year, 7, day) for year in (2022, 2023, 2024) for day in range(1, 20)]
        self.change(
            "CREATE TABLE runs (river, yr, age, fish)",
            f"INSERT INTO runs VALUES {', '.join(map(str, runs))}",
            "CREATE TABLE weir (river, day, fish)",
            f"INSERT INTO weir VALUES {', '.join(str(('north', str(day), 50 + day.day)) for day in days)}",
        )

    def change(self, *statements):
        execute(self.url, *statements)

    def sync(self, series=None, source=None, dry_run=False, allow_removal=False, **top):
        query = {"name": "returns", "query": RUNS} | (series or {})
        config = SyncConfig(source={"url": self.url} | (source or {}), series=[query], **top)
        return sync(self.database, config, dry_run, False, allow_removal)

    def counts(self):
        return dict(execute(self.database.url, "SELECT stock, count(*) FROM v_observations GROUP BY 1"))


@pytest.fixture
def agency(tmp_path, database):
    return Agency(tmp_path, database)


@pytest.fixture
def mid_season(monkeypatch):
    monkeypatch.setattr(doubts, "today", lambda source: TODAY)


@pytest.mark.parametrize(
    ("lost", "why", "left"),
    [
        ("yr >= 2000", "104 of its 144 rows, which is over 10%, and its latest year, 2025", 40),
        ("yr < 1994", "16 of its 144 rows, which is over 10%", 128),
        ("yr = 2025", "its latest year, 2025", 140),
        ("yr = 2025 AND age > '1.2'", "2 of the 4 rows of its latest year, 2025", 142),
    ],
)
def test_a_half_loaded_source_stores_and_queues_nothing_unless_told_to(agency, database, lost, why, left):
    agency.sync()
    with database.write() as connection:
        refresh.put_method(connection, "south", StockMethod(model={"name": "naive"}, refresh=True))
    agency.change(f"DELETE FROM runs WHERE river = 'south' AND {lost}", "UPDATE runs SET fish = fish + 1")
    state = "SELECT (SELECT sum(revision) FROM datasets), (SELECT count(*) FROM jobs), count(*) FROM events"
    before = execute(database.url, state)
    for dry_run in (True, False):
        with pytest.raises(InvalidInput, match=rf"'returns' of stock 'south' would lose {why}\.\n"):
            agency.sync(dry_run=dry_run)
    assert execute(database.url, state) == before
    agency.sync(allow_removal=True)
    assert agency.counts() == {"north": 144, "south": left}


@pytest.mark.parametrize(
    ("change", "settings", "left"),
    [
        ("DELETE FROM runs WHERE yr < 1993", {}, 132),
        ("UPDATE runs SET age = '2.1' WHERE yr = 2025 AND age = '1.1'", {}, 144),
        ("DELETE FROM runs WHERE yr < 1999", {"most_removed": 0.25}, 108),
        ("DELETE FROM runs WHERE yr > 1999", {"most_removed": 1}, 40),
        ("DELETE FROM runs WHERE yr > 1999", {"mode": "merge"}, 144),
    ],
)
def test_corrections_and_removals_within_the_share_pass(agency, change, settings, left):
    agency.sync(settings)
    agency.change(change)
    assert not agency.sync(settings).warnings
    assert agency.counts() == {"north": left, "south": left}


def test_a_season_that_loses_its_latest_day_is_refused(agency):
    agency.sync(WEIR)
    agency.change("DELETE FROM weir WHERE day = '2024-07-19'")
    with pytest.raises(InvalidInput, match="its latest day, 2024-07-19"):
        agency.sync(WEIR)


def test_a_vanished_stock_is_kept_and_warned_of_every_night_until_it_is_ignored(agency):
    agency.sync()
    agency.change("DELETE FROM runs WHERE river = 'south'")
    for _ in range(2):
        (warning,) = agency.sync().warnings
        assert "'returns' has vanished from the source for stock 'south'." in warning
    execute(agency.database.url, "DELETE FROM syncs")  # as in a database that an older version wrote
    assert agency.sync().warnings == [warning]
    assert not agency.sync(ignore=["south"]).warnings
    assert agency.counts() == {"north": 144, "south": 144}


def test_two_syncs_do_not_miss_each_others_stocks(agency):
    for river in ("north", "south", "north"):
        assert not agency.sync({"query": f"{RUNS} WHERE river = '{river}'"}, name=river).warnings


def test_todays_count_is_warned_of_or_left_out_until_its_day_is_over(agency, mid_season, monkeypatch):
    leave_out = {"leave_out_today": True, "time_zone": "America/Juneau"}
    assert not agency.sync(WEIR).warnings
    agency.change(f"INSERT INTO weir VALUES ('north', '{TODAY}', 12), ('south', '{TODAY}', 3)")
    assert "2024-07-20, which is not over" in agency.sync(WEIR, dry_run=True).warnings[0]
    assert not agency.sync(WEIR, {"leave_out_today": False}, dry_run=True).warnings
    report = agency.sync(WEIR, leave_out)
    assert (report.unfinished_values, report.warnings, agency.counts()) == (2, [], {"north": 57})

    agency.sync(WEIR, ignore=["south"])
    assert agency.counts() == {"north": 58}
    agency.sync(WEIR, leave_out)  # taking the warning's advice needs no --allow-removal
    assert agency.counts() == {"north": 57}

    monkeypatch.setattr(doubts, "today", lambda source: TODAY + dt.timedelta(1))
    agency.change("INSERT INTO weir VALUES ('north', '2042-07-01', 5)")
    assert "2042-07-01, which has not begun" in agency.sync(WEIR, leave_out).warnings[0]
    assert agency.counts() == {"north": 58, "south": 1}


def test_today_is_the_sources_day_and_not_the_machines(agency):
    """These zones are 25 hours apart, so the day in the first is always over in the second."""
    behind, ahead = "Pacific/Pago_Pago", "Pacific/Kiritimati"
    day = dt.datetime.now(ZoneInfo(behind)).date()
    agency.change(f"INSERT INTO weir VALUES ('north', '{day}', 12)")
    left_out = [
        agency.sync(WEIR, {"leave_out_today": True, "time_zone": zone}, dry_run=True).unfinished_values
        for zone in (behind, ahead)
    ]
    assert left_out == [1, 0] or dt.datetime.now(ZoneInfo(behind)).date() != day  # midnight has just passed
    with pytest.raises(ValueError, match="needs `time_zone`"):
        agency.sync(WEIR, {"leave_out_today": True})


def test_a_name_that_is_no_id_gets_the_id_that_a_file_would_give_it(agency):
    agency.change("UPDATE runs SET river = 'King Salmon' WHERE river = 'north'")
    assert agency.sync().created == ["king-salmon", "south"]
    assert not agency.sync().created
    assert ("king-salmon", "King Salmon") in execute(agency.database.url, "SELECT stock, name FROM v_stocks")
    for name, fault in (("King/Salmon", "'King Salmon' and 'King/Salmon'"), ("Амур", "'Амур'"), (" ", "''")):
        agency.change(f"UPDATE runs SET river = '{name}' WHERE river <> 'King Salmon'")
        with pytest.raises(InvalidInput, match=fault):
            agency.sync()


def test_a_deleted_stock_comes_back_as_it_was_with_a_warning_or_stays_out(agency, database):
    def settings(connection):
        details = stocks.get(connection, "north").model_dump(exclude={"revision"})
        return details, stocks.targets(connection, "north"), methods.find(connection, "north").method

    agency.sync()
    with database.write() as connection:
        details = stocks.StockDetails(name="North Fork", species="chinook", region="r", measure="escapement")
        stocks.put(connection, "north", details)
        stocks.put_targets(connection, "north", Targets(escapement_goal={"lower": 100, "upper": 900}))
        refresh.put_method(connection, "north", StockMethod(model={"name": "naive"}, ages=["1.3"]))
        before = settings(connection)
        stocks.delete(connection, "north")
    assert not agency.sync(ignore=["north"]).warnings and agency.counts() == {"south": 144}
    assert "'north' was deleted" in agency.sync().warnings[0]
    with database.write() as connection:
        assert settings(connection) == before
        stocks.delete(connection, "north")
    agency.change("DELETE FROM runs WHERE age = '1.3' AND river = 'north'")
    assert "Its method does not" in agency.sync().warnings[0]


def test_a_bare_at_sign_in_a_password_is_named_and_not_shown(agency):
    with pytest.raises(Misconfigured, match="%40") as refusal:
        agency.sync(source={"url": "postgresql://reader:hun@ter2@127.0.0.1/fishery"})
    assert "ter2" not in str(refusal.value)


def test_metrics_show_the_last_good_sync_a_failing_one_and_failed_refreshes(agency, new_site):
    site = new_site(workers=0)
    config = f'[source]\nurl = "{agency.url}"\n[[series]]\nname = "returns"\nquery = "{RUNS}"'
    (site.folder / "nightly.toml").write_text(config)
    api, failing = site.serve(), 'sync_failing{sync="nightly"}'
    agency.sync(dry_run=True)
    assert metric(api, "last_sync_timestamp_seconds") == 0
    began = time.time()
    assert "Created stock north" in site.run("sync", "nightly.toml").stdout
    good = metric(api, "last_sync_timestamp_seconds")
    assert began < good < time.time() and metric(api, failing) == 0

    agency.change("DELETE FROM runs WHERE yr > 1999")
    refused = site.run("sync", "nightly.toml")
    assert refused.returncode == 1 and "--allow-removal" in refused.stderr
    assert metric(api, 'sync_success_timestamp_seconds{sync="nightly"}') == good and metric(api, failing) == 1

    assert metric(api, "failed_refreshes") == 0
    method = {"model": {"name": "inseason", "series": "weir"}, "refresh": True}
    api.put("/v1/stocks/north/method", json=method).raise_for_status()
    assert site.run("sync", "nightly.toml", "--allow-removal").returncode == 0
    assert metric(api, failing) == 0 and eventually(lambda: metric(api, "failed_refreshes")) == 1

    assert site.run("sync", "nightly.toml", "--forget").returncode == 0
    assert "nightly" not in api.get("/metrics").text
