"""Five years of nightly refreshes: the query for issued forecasts, old and new, and `db prune`.

python -m benchmarks.speed_prune [--postgres] [--stocks N]

The results are stubs without a body, so this measures the queries and not the disk.
"""

import argparse
import datetime as dt
import json
import tempfile
import time
from contextlib import ExitStack, closing

from alembic import command

from benchmarks.timing import seconds
from salmoncast.domain.distribution import StudentT
from salmoncast.store.database import Database
from salmoncast.store.upkeep.migrate import alembic_config, migrate
from salmoncast.store.upkeep.prune import prune
from tests.servers import POSTGRES, scratch_database

NIGHTS = 5 * 365
ISSUED = """SELECT f.stock, f.year, f.point, i.lower, i.upper
            FROM v_forecasts f JOIN v_intervals i USING (forecast_id) WHERE f.issued AND i.level = 0.8"""
_COUNT = "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {})"


def fill(database: Database, stocks: int) -> None:
    """In the last schema with the old view, and with the first forecast of each stock and year issued."""
    statements = [
        f"""INSERT INTO datasets (kind, name, revision) {_COUNT.format(stocks)}
            SELECT 'stock', 's' || i, 1 FROM n""",
        "INSERT INTO stocks (id, dataset_id, name, targets) SELECT name, id, name, '{}' FROM datasets",
        f"""INSERT INTO jobs (id, kind, stock_id, year, request, stocks, status, progress, priority, attempts,
                              created_at, finished_at) {_COUNT.format(NIGHTS)}
            SELECT s.id || '-' || i, 'forecast', s.id, 2015 + i / 365, '{{}}', '{{}}', 'succeeded', 1, 0, 1,
                   '2020-01-01', '2020-01-01' FROM n, stocks s ORDER BY i""",
        """INSERT INTO result_summaries (job_id, model, target, point, point_statistic, mean, median, sd,
                                         warning_count)
           SELECT id, 'naive', 'returns', 1, 'median', 1, 1, 1, 0 FROM jobs""",
        *(
            f"INSERT INTO result_intervals SELECT id, {position}, {level}, 1, 2 FROM jobs"
            for position, level in enumerate((0.5, 0.8, 0.9))
        ),
        """INSERT INTO issued_forecasts (stock_id, year, job_id, issued_at)
           SELECT stock_id, year, id, created_at FROM jobs
           WHERE number IN (SELECT min(number) FROM jobs GROUP BY stock_id, year)""",
        f"""INSERT INTO results (job_id, body, distribution)
            SELECT job_id, '{{"intervals": []}}', '{json.dumps(StudentT(1, 1, 9).to_json())}'
            FROM issued_forecasts""",
        "UPDATE result_summaries SET measure = 'run'",
    ]
    config = alembic_config()
    with database.write() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0004")
        for statement in statements + ([] if database.file else ["ANALYZE"]):
            connection.exec_driver_sql(statement)


def issued(database: Database) -> tuple[set[tuple[object, ...]], float]:
    with database.read() as connection:

        def rows() -> set[tuple[object, ...]]:
            return set(map(tuple, connection.exec_driver_sql(ISSUED)))

        return rows(), seconds(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true")
    parser.add_argument("--stocks", type=int, default=100)
    options = parser.parse_args()
    with ExitStack() as stack:
        if options.postgres:
            url = stack.enter_context(scratch_database(POSTGRES))
        else:
            url = f"sqlite:///{stack.enter_context(tempfile.TemporaryDirectory())}/salmoncast.db"
        database = stack.enter_context(closing(Database(url, silence_seconds=3600)))
        fill(database, options.stocks)
        rows, before = issued(database)
        migrate(database)
        same, after = issued(database)
        print(
            f"{len(rows):,} issued among {options.stocks * NIGHTS:,} forecasts: {1000 * before:.1f} ms on "
            f"the old view, and {1000 * after:.1f} ms now, which is {before / after:.0f} times as fast."
        )
        began = time.perf_counter()
        removed, spared = prune(database, dt.datetime.now(dt.UTC))
        print(
            f"Pruning removed {removed.total():,} and kept {spared:,} in {time.perf_counter() - began:.0f} s."
        )
        assert rows == same == issued(database)[0]


if __name__ == "__main__":
    main()
