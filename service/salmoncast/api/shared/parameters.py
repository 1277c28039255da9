"""What routes share: the running service, parameter types and the list envelope."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Generic, Literal, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Header, Path, Query, Request
from fastapi.openapi.models import Example
from prometheus_client import CollectorRegistry
from pydantic import AfterValidator, Field
from sqlalchemy import Connection

from salmoncast.api.http.database_reads import Reader
from salmoncast.api.http.roles import key_of
from salmoncast.api.shared.job_watcher import Watcher
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import NAME_PATTERN
from salmoncast.jobs.executor import Executor
from salmoncast.jobs.submit import Submitter
from salmoncast.settings import Settings
from salmoncast.store.database import Database
from salmoncast.store.events import LOCAL_USER, Actor

T = TypeVar("T")


@dataclass(frozen=True)
class Service:
    settings: Settings
    database: Database
    reader: Reader
    executor: Executor
    watcher: Watcher
    metrics: CollectorRegistry
    slow_lane: CapacityLimiter

    async def read(self, query: Callable[[Connection], T]) -> T:
        """For a short read. A long one belongs in a `def` route, where it holds up no other."""
        return await self.reader.read(query)

    async def slowly(self, work: Callable[[], T]) -> T:
        """Reading files and drawing take turns, so that they leave threads and memory for the rest."""
        return await to_thread.run_sync(work, limiter=self.slow_lane)


async def _service(request: Request) -> Service:
    """With the caller as the actor of every write."""
    service: Service = request.app.state.service
    key = key_of(request)
    return replace(service, database=service.database.used_by(Actor(key.name, key.id) if key else LOCAL_USER))


async def _author(request: Request) -> str | None:
    return getattr(request.state, "key_id", None)


Running = Annotated[Service, Depends(_service)]
Author = Annotated[str | None, Depends(_author)]


async def _submitter(
    service: Running,
    author: Author,
    idempotency_key: Annotated[
        str | None,
        Header(
            pattern=r"^[ -~]{1,255}$",
            description="Repeat a request with the same key to get the same job back.",
        ),
    ] = None,
) -> Submitter:
    return Submitter(service.database, service.settings.max_queued_jobs, author, idempotency_key)


Submitting = Annotated[Submitter, Depends(_submitter)]


def examples(**values: Any) -> dict[str, Example]:
    """Each must succeed as it stands against the demo data."""
    return {
        name: Example(summary=name.replace("_", " ").capitalize(), value=value)
        for name, value in values.items()
    }


def name_in_path(example: str | None = None) -> Any:
    """Routes that delete get no example, so that trying one out loses nothing."""
    return Path(pattern=NAME_PATTERN, openapi_examples=examples(demo=example) if example else None)


AnyId = Annotated[str, name_in_path()]
Taku = Annotated[str, name_in_path("taku")]
Sandbox = Annotated[str, name_in_path("sandbox")]
Lowered = AfterValidator(str.lower)
Wait = Annotated[
    float,
    Query(
        ge=0,
        le=120,
        description="Seconds to wait for the end before answering; default 0.",
        openapi_examples=examples(wait=60),
    ),
]
IfMatch = Annotated[
    str | None,
    Header(max_length=200, description="The `ETag` that you read. The write is refused if that has changed."),
]
IfNoneMatch = Annotated[
    Literal["*"] | None, Header(description="With `*`, the write is refused if there already is one.")
]
Stamp = Annotated[
    str | None,
    Query(
        pattern=r"^[0-9]{1,18}$",
        description="The `stamp` that came with the cursor. It shows up a restored database.",
    ),
]
Limit = Annotated[int, Query(ge=1, le=1000, description="The most items on a page.")]
NameCursor = Annotated[str | None, Query(pattern=NAME_PATTERN, description="The `next` of the page before.")]
NumberCursor = Annotated[
    str | None, Query(pattern=r"^[0-9]{1,18}$", description="The `next` of the page before.")
]


class Page(Record, Generic[T]):
    items: list[T] = Field(description="Those on this page.")
    next: str | None = Field(
        default=None, description="Pass it as `cursor` for the next page; null on the last."
    )

    @classmethod
    def model_parametrized_name(cls, params: tuple[Any, ...]) -> str:
        return f"{getattr(params[0], '__name__', 'Any')}{cls.__name__}"


class Feed(Page[T], Generic[T]):
    cursor: str = Field(description="Keep it for the next poll. Unlike `next`, it is never null.")
    stamp: str = Field(description="Keep it with the cursor, and send the two together.")


def page(found: Sequence[T], limit: int, cursor: Callable[[T], object]) -> dict[str, Any]:
    """`found` was asked for with one more than `limit`, to learn whether a page follows."""
    return {"items": found[:limit], "next": str(cursor(found[limit - 1])) if len(found) > limit else None}
