"""The time, as the sessions see it. It is read once for each batch of work."""

import time
from collections.abc import Callable
from typing import Final

from gateway.codec import SECOND, format_second

_MILLISECONDS: Final = [f".{count:03}" for count in range(1000)]


class Clock:
    """SendingTime follows the wall clock. Timers follow a steady one, which nobody can set."""

    def __init__(
        self, wall: Callable[[], int] = time.time_ns, steady: Callable[[], int] = time.monotonic_ns
    ) -> None:
        self._read_wall = wall
        self._read_steady = steady
        self.stale = True
        self.wall = 0
        self.second = -1  # of the wall clock
        self.steady = 0
        self._millisecond = -1
        self._second_text = ""
        self._stamp = ""

    def refresh(self) -> None:
        if not self.stale:
            return
        self.stale = False
        self.steady = self._read_steady()
        self.wall = self._read_wall()
        millisecond = self.wall // 1_000_000
        if millisecond != self._millisecond:
            self._millisecond = millisecond
            if self.wall // SECOND != self.second:
                self.second = self.wall // SECOND
                self._second_text = format_second(self.second)
            self._stamp = self._second_text + _MILLISECONDS[millisecond % 1000]

    def stamp(self) -> str:
        """The same object for as long as the millisecond is the same."""
        self.refresh()
        return self._stamp

    def now(self) -> int:
        self.refresh()
        return self.steady


class Rate:
    """Counts in windows of one second."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._count = 0
        self._window_end = 0

    def add(self) -> int:
        """Count one more, and return how many this window has had."""
        clock = self._clock
        clock.refresh()
        if clock.steady >= self._window_end:
            self._window_end = clock.steady + SECOND
            self._count = 0
        self._count += 1
        return self._count
