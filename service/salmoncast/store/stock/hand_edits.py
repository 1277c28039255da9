"""Which of a series' places were last written directly, in the workbench or through the API."""

from sqlalchemy import Connection, and_, func, select

from salmoncast.domain.age import parse_age
from salmoncast.store.schema import observations, revisions
from salmoncast.store.stock.series import Dataset, Key

BY_HAND = "api"


def places(connection: Connection, dataset: Dataset, name: str) -> set[Key]:
    """Those whose value was typed, and those whose value was taken out and has not come back."""
    c, made = observations.c, revisions.c
    typed = select(made.revision).filter_by(dataset_id=dataset.id, series=name, source=BY_HAND)
    numbers = set(connection.scalars(typed))
    if not numbers:
        return set()
    last = func.max(func.coalesce(c.removed_in, c.added_in))
    query = select(c.year, c.date, c.age, last).where(and_(c.dataset_id == dataset.id, c.series == name))
    rows = connection.execute(query.group_by(c.year, c.date, c.age))
    return {(year, date, age and parse_age(age)) for year, date, age, changed in rows if changed in numbers}
