"""How fast a live market's clock runs. In `run` the clock moves only when told, so these words do nothing."""

from math import inf
from time import monotonic_ns, time_ns

from exchange.units import DOLLAR, SECOND, parse_price
from intermarket.scenario.clock import END_OF_TIME
from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values

REAL_TIME = DOLLAR  # a speed of 1: speeds have six decimals, as prices do
MAX_SPEED = 1_000_000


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
            now += elapsed * self.speed // REAL_TIME
        # At top speed it would reach the agenda's NEVER within the hour.
        return now if now < END_OF_TIME else END_OF_TIME

    def seconds_until(self, time: int) -> float:
        """On the wall clock, if it is not paused."""
        return inf if time > END_OF_TIME else (time - self.now()) * REAL_TIME / self.speed / SECOND


def _read_speed(text: str) -> int:
    try:
        speed = parse_price(text.lower().removesuffix("x"))
    except ValueError:
        speed = 0
    if not 0 < speed <= MAX_SPEED * REAL_TIME:
        raise ValueError(f"{values.quoted(text)} is not a number above zero and up to {MAX_SPEED:,}")
    return speed


def _speed(line: Line) -> Action:
    speed = line.read("N", _read_speed)

    def act(stage: Stage) -> None:
        if stage.pace is not None:
            stage.pace.set(stage.now)
            stage.pace.speed = speed

    return act


def _pause_or_play(line: Line) -> Action:
    def act(stage: Stage) -> None:
        if stage.pace is not None:
            stage.pace.set(stage.now)
            stage.pace.paused = line.keyword == "pause"

    return act


SYNTAX: dict[str, Syntax] = {
    "speed": Syntax("speed N", _speed),
    "pause": Syntax("pause", _pause_or_play),
    "play": Syntax("play", _pause_or_play),
}
