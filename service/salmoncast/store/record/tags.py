"""ETags: a writer says which state it read, and is refused if somebody has changed that since."""

import hashlib
from collections.abc import Collection, Iterable

from pydantic_core import to_json
from sqlalchemy import Connection

from salmoncast.domain.errors import StaleRevision
from salmoncast.domain.wording.words import worded
from salmoncast.store.stock import methods, series, stocks

_FOR_PEOPLE = (
    "Somebody changed this after the page read it, so nothing was done. Reload it to see their change."
)
Owner = tuple[series.Kind, str]


def tag(*state: object) -> str:
    return f'"{hashlib.sha256(to_json(state)).hexdigest()[:16]}"'


def of_stock(connection: Connection, stock_id: str) -> str:
    """Of its details and all its series. Like the others, it differs for a stock that was made again."""
    return tag(series.get(connection, "stock", stock_id).id, stocks.get(connection, stock_id))


def of_targets(connection: Connection, stock_id: str) -> str:
    return tag(series.get(connection, "stock", stock_id).id, stocks.targets(connection, stock_id))


def of_method(connection: Connection, stock_id: str) -> str | None:
    stored = methods.find(connection, stock_id)
    return stored and tag(series.get(connection, "stock", stock_id).id, stored.method)


def of_data(connection: Connection, owners: Iterable[Owner]) -> str:
    """Of all that an import writes to, which need not exist yet. For one stock, it is that stock's."""
    each = [_of_owner(connection, *owner) for owner in sorted(owners)]
    return each[0] if len(each) == 1 else tag(each)


def require(if_match: str | None, standing: Collection[str | None], what: str) -> None:
    """`standing` holds the tags that name the present state, and only None where there is nothing."""
    if if_match is None:
        return
    good = {_bare(one) for one in standing if one}
    given = {_bare(one) for one in if_match.split(",")}
    if not (good & given or (good and "*" in given)):
        raise StaleRevision(
            worded(
                "Somebody has changed {what} since you read it. Read it again, then repeat the write.",
                _FOR_PEOPLE,
                what=what,
            )
        )


def require_data(connection: Connection, if_match: str | None, owners: Collection[Owner]) -> None:
    """Lock the stocks or the covariate, and check them. A single one's revision serves as a tag too."""
    if if_match is None:
        return
    found = [series.find(connection, *owner, lock=True) for owner in sorted(owners)]
    standing, what = [of_data(connection, owners)], "one of these stocks"
    if len(owners) == 1:
        standing += [str(one.revision) for one in found if one]
        what = "{} {!r}".format(*next(iter(owners)))
    require(if_match, standing if any(found) or if_match.strip() != "*" else [], what)


def require_absent(if_none_match: str | None, exists: bool, what: str) -> None:
    if if_none_match and exists:
        raise StaleRevision(
            worded(
                "Somebody has already stored {what}. Read it, then decide whether to replace it.",
                _FOR_PEOPLE,
                what=what,
            )
        )


def _of_owner(connection: Connection, kind: series.Kind, name: str) -> str:
    dataset = series.find(connection, kind, name)
    if kind == "covariate":
        return f'"{dataset.revision if dataset else 0}"'
    return of_stock(connection, name) if dataset else tag(name)


def _bare(text: str) -> str:
    return text.strip().removeprefix("W/").strip('"')
