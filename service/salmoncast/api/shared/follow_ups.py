"""The server fits no model. A request that needs a fit waits here for a worker, and is then run again."""

import time
from typing import Annotated, Literal

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from salmoncast.api.http.problems import as_problem
from salmoncast.api.shared.parameters import Service
from salmoncast.domain.errors import QueueFull, SalmoncastError
from salmoncast.jobs import follow_ups
from salmoncast.jobs.follow_ups import Pending, StillWorking
from salmoncast.store.faults import DatabaseFault
from salmoncast.store.work import jobs, workers

MOST_SECONDS = 55.0
"""Under the minute after which many proxies give up."""
LOOK_SECONDS = 3.0
"""How often it is checked that any worker is alive."""
Delay = Literal["busy", "no_worker"]


async def delay_of(service: Service, pending: Pending, deadline: float) -> Delay | None:
    """Queue the follow-up and wait for its end. None once it has ended, or else why it has not."""
    try:
        await run_in_threadpool(follow_ups.queue, service.database, pending, service.settings.max_queued_jobs)
    except QueueFull:
        return "busy"
    service.executor.wake()
    while True:
        await service.watcher.wait(pending.job_id, LOOK_SECONDS)
        if not await service.read(lambda connection: jobs.unfinished(connection, [pending.job_id])):
            return None
        if service.watcher.closing or time.monotonic() > deadline:
            return "busy"
        if not (await service.read(workers.live))[0]:
            return "no_worker"


async def _delay(request: Request) -> Delay | None:
    return getattr(request.state, "delay", None)


Delayed = Annotated[Delay | None, Depends(_delay)]
"""Set on a request's last run, so that a route which can do without its follow-up does."""


class AwaitFollowUps:
    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app, self._service = app, service

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        deadline, state = time.monotonic() + MOST_SECONDS, scope.setdefault("state", {})
        heard: list[Message] = []
        again: list[Message] = []

        async def replay() -> Message:
            if again:
                return again.pop(0)
            heard.append(await receive())
            return heard[-1]

        while True:
            try:
                return await self._app(scope, replay, send)
            except Pending as pending:
                again[:] = heard
                try:
                    if delay := state.get("delay"):
                        raise StillWorking(_WHY[delay]) from None
                    state["delay"] = await delay_of(self._service, pending, deadline)
                except (SalmoncastError, DatabaseFault) as error:
                    return await as_problem(error)(scope, receive, send)


_WHY = {
    "busy": "This needs a further fit of the model, which is not yet finished. Try again shortly.",
    "no_worker": "This needs a further fit of the model, and no worker is running. Start one, and try again.",
}
