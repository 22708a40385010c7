"""The statements that set a live market's pace. In `run` they do nothing: its clock moves only when told."""

from exchange.units import parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.pace import REAL_TIME
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values

MAX_SPEED = 1_000_000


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
