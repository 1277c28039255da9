import asyncio
import contextlib
import threading

import pytest
from sqlalchemy import exc, text

from salmoncast.api.http.database_reads import Reader
from salmoncast.domain.errors import NotFound
from salmoncast.store.database import Database


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, new_site):
    with contextlib.closing(Database(new_site(request.param).database_url)) as database:
        yield database


def test_each_of_a_group_gets_its_own_answer_or_error_off_the_event_loop(database):
    def refuse(connection):
        raise NotFound("No such thing.")

    def misread(connection):
        connection.execute(text("SELECT CAST(:word AS INTEGER)"), {"word": object()})

    async def main():
        queries = [refuse, misread, lambda c: c.scalar(text("SELECT 7")), lambda c: threading.get_ident()]
        return await asyncio.gather(*map(Reader(database).read, queries), return_exceptions=True)

    refused, failed, number, thread = asyncio.run(main())
    assert isinstance(refused, NotFound) and isinstance(failed, exc.ProgrammingError)
    assert number == 7 and thread != threading.get_ident()


def test_a_slow_read_holds_up_no_later_one(database):
    begun, released = threading.Event(), threading.Event()

    async def main():
        reader = Reader(database)
        slow = asyncio.create_task(reader.read(lambda c: begun.set() or released.wait(30)))
        await asyncio.to_thread(begun.wait)
        await reader.read(lambda c: released.set())
        return await slow

    assert asyncio.run(main())


def test_equal_reads_share_an_answer_only_within_their_group(database):
    runs = []

    def count(connection):
        runs.append(None)
        return len(runs)

    async def main():
        reader = Reader(database)
        return [*await asyncio.gather(reader.read(count), reader.read(count)), await reader.read(count)]

    assert asyncio.run(main()) == [1, 1, 2]
