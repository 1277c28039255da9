"""Undoing: a new revision that equals an earlier one."""

from pydantic import Field
from sqlalchemy import Connection, select

from salmoncast.domain.errors import NotFound
from salmoncast.domain.measure import Measure
from salmoncast.domain.results.records import Record
from salmoncast.store import events
from salmoncast.store.schema import revision_details
from salmoncast.store.stock import series, stocks
from salmoncast.store.stock.series import Change, Dataset, Edit


class Restored(Record):
    revision: int = Field(description="The revision afterwards. It is new, unless no value differed.")
    restored: int = Field(description="The revision that it equals.")
    changes: list[Change] = Field(description="For each series that differed.")
    measure: Measure | None = Field(description="The stock's measure afterwards; null for a covariate.")
    warnings: list[str] = Field(description="What could not be put back.")


def restore(connection: Connection, dataset: Dataset, revision: int) -> Restored:
    """Every series, with its errors and confirmations, and a stock's measure. `dataset` must be locked."""
    then = dataset.at(revision)
    own = any(series.has_revision(connection, dataset, one) for one in (revision, revision + 1))
    if revision != dataset.revision and not own:
        raise NotFound(f"Revision {revision} was of an earlier stock {dataset.name!r}, which was deleted.")
    names = {one.name for state in (then, dataset) for one in series.summaries(connection, state)}
    edits = {}
    for name in sorted(name for name in names if series.last_change(connection, dataset, name) > revision):
        rows = series.read(connection, then, [name]).get(name, [])
        edits[name] = Edit(rows, replace=True, unconfirm={row.key for row in rows if not row.confirmed})
    measure, warnings = (
        _restore_details(connection, dataset, revision) if dataset.kind == "stock" else (None, [])
    )
    author = events.journal(connection).actor.key_id
    changes = [
        one
        for one in series.write(connection, dataset, edits, "restore", author, restored=revision)
        if one.any
    ]
    return Restored(
        revision=dataset.revision + bool(changes),
        restored=revision,
        changes=changes,
        measure=measure,
        warnings=warnings,
    )


def _restore_details(connection: Connection, dataset: Dataset, revision: int) -> tuple[Measure, list[str]]:
    """A species goes only if it came with one of the writes that are undone."""
    stock, c = stocks.get(connection, dataset.name), revision_details.c
    since = connection.execute(
        select(revision_details).where(c.dataset_id == dataset.id, c.revision >= revision)
    ).all()
    measure, rule = next(
        ((row.measure, row.age_rule) for row in since if row.revision == revision), (None, None)
    )
    species = None if stock.species in {row.species_gained for row in since} else stock.species
    details = {
        "name": stock.name,
        "region": stock.region,
        "species": species,
        "measure": measure,
        "age_rule": rule,
    }
    stocks.put(connection, stock.id, stocks.StockDetails.model_validate(details))
    if measure or revision == dataset.revision:
        return measure or stock.measure, []
    return stock.measure, [
        f"Version 0.1.0 did not record what the stock counted at revision {revision}, so its measure is "
        f"still {stock.measure.replace('_', ' ')}. Check that this is right."
    ]
