"""What a write of series leaves behind, so that it can be told and undone."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from sqlalchemy import Connection, select

from salmoncast.domain.series import Observation
from salmoncast.store import events
from salmoncast.store.schema import revision_details, stocks

MOST_ROWS_IN_EVENT = 100
"""On each side. The revisions hold the rest."""


@dataclass
class ChangedRows:
    before: list[dict[str, Any]] = field(default_factory=list)
    after: list[dict[str, Any]] = field(default_factory=list)

    def add(self, series: str, old: Sequence[Observation], new: Sequence[Observation]) -> None:
        """Rows that correct a listed one come first, so that the limit does not part the two."""
        shown = old[: MOST_ROWS_IN_EVENT - len(self.before)]
        self.before += [_fields(series, row) for row in shown]
        listed, stored = {row.key for row in shown}, {row.key for row in old}
        ordered = chain(
            (row for row in new if listed and row.key in listed),
            (row for row in new if row.key not in stored),
        )
        self.after += [_fields(series, row) for row in islice(ordered, MOST_ROWS_IN_EVENT - len(self.after))]


def close_revision(connection: Connection, stock_id: str, revision: int) -> None:
    """Keep the stock's measure as it was before this transaction, since an import may change that too."""
    c = stocks.c
    now = connection.execute(
        select(c.dataset_id, c.measure, c.age_rule, c.species).where(c.id == stock_id)
    ).one()
    earlier = (
        entry["before"]
        for entry in events.journal(connection).entries
        if (entry["action"], entry["stock"]) == ("stock.changed", stock_id)
    )
    before = next(earlier, now._asdict())
    gained = now.species if before["species"] is None else None
    connection.execute(
        revision_details.insert().values(
            dataset_id=now.dataset_id,
            revision=revision,
            measure=before["measure"],
            age_rule=before["age_rule"],
            species_gained=gained,
        )
    )


def _fields(series: str, row: Observation) -> dict[str, Any]:
    return {"series": series, **row._asdict(), "age": row.age and str(row.age)}
