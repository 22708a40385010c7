"""What a parsed line is: an action, a move of the clock, or an expectation."""

from collections.abc import Callable
from typing import NamedTuple

from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage

# It raises ValueError for what could not be known before the script ran.
Action = Callable[[Stage], None]


class Move(NamedTuple):
    target: Callable[[int], int]  # from the time now


class Expectation(NamedTuple):
    check: Callable[[Stage], str]  # empty if it holds, or else what happened instead
    may_come_true: bool = True  # so that it is worth waiting for on a live market


class Syntax(NamedTuple):
    usage: str
    parse: Callable[[Line], Action | Move | Expectation]


class Statement(NamedTuple):
    line: int
    text: str
    effect: Action | Move | Expectation

    @property
    def keyword(self) -> str:
        return self.text.partition(" ")[0].lower()

    @property
    def may_wait(self) -> bool:
        """Whether a live market goes on while it plays."""
        return isinstance(self.effect, Move | Expectation)
