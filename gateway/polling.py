"""Keeps the event loop awake for a client that answers at once.

To go to sleep and be woken costs about as much as to match an order. So when a read has come soon after the
last reply, the loop polls for the next one for that long. Slower clients cause no polling.
"""

import asyncio
import os
from collections.abc import Callable
from time import monotonic_ns
from typing import Final

SOON: Final = 100_000  # nanoseconds


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Polling:
    def __init__(self, cores: int, now: Callable[[], int] = monotonic_ns) -> None:
        self._helps = cores > 1  # on one core it would only keep the client waiting
        self._now = now
        self._until = 0
        self._came_soon = False
        self._polling = False

    def on_read(self) -> None:
        self._came_soon = self._helps and self._now() < self._until

    def on_reply(self) -> None:
        self._until = self._now() + SOON
        if self._came_soon and not self._polling:
            self._polling = True
            self._poll()

    def _poll(self) -> None:
        """A loop with a callback waiting looks at its sockets without sleeping."""
        if self._now() < self._until:
            asyncio.get_running_loop().call_soon(self._poll)
        else:
            self._polling = False
