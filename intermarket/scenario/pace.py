"""How fast a live market's clock runs."""

from math import inf
from time import monotonic_ns, time_ns
from typing import Final

from exchange.units import DOLLAR, SECOND
from intermarket.scenario.clock import END_OF_TIME

REAL_TIME: Final = DOLLAR  # a speed of 1: speeds have six decimals, as prices do


class Pace:
    """The time that a live market should have reached."""

    def __init__(self, start: int) -> None:
        self.paused = False
        self.speed = REAL_TIME
        self.set(start)

    def set(self, now: int) -> None:
        self._base = now
        self._wall_then = time_ns()
        self._steady_then = monotonic_ns()

    def now(self) -> int:
        now = self._base
        if not self.paused:
            # The wall clock counts a suspend and a step forward. The steady one goes on after a step back.
            elapsed = max(time_ns() - self._wall_then, monotonic_ns() - self._steady_then)
            now += elapsed if self.speed == REAL_TIME else elapsed * self.speed // REAL_TIME
        # At top speed it would reach the agenda's NEVER within the hour.
        return now if now < END_OF_TIME else END_OF_TIME

    def seconds_until(self, time: int) -> float:
        """On the wall clock, if it is not paused."""
        return inf if time > END_OF_TIME else (time - self.now()) * REAL_TIME / self.speed / SECOND
