"""Keeps the latest replies about things that can never change."""

from collections import OrderedDict
from collections.abc import Hashable

MOST_BYTES = 16 * 2**20
LARGEST_REPLY = 2**20


class ReplyCache:
    """For the event loop alone. Nothing is ever invalidated, so a key must name one version for good."""

    def __init__(self) -> None:
        self._replies: OrderedDict[Hashable, bytes] = OrderedDict()
        self._bytes = 0

    def get(self, key: Hashable) -> bytes | None:
        if key in self._replies:
            self._replies.move_to_end(key)
        return self._replies.get(key)

    def put(self, key: Hashable, reply: bytes) -> None:
        if len(reply) <= LARGEST_REPLY and key not in self._replies:
            self._replies[key] = reply
            self._bytes += len(reply)
            while self._bytes > MOST_BYTES:
                self._bytes -= len(self._replies.popitem(last=False)[1])
