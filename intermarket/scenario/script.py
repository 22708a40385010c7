"""Parses a script whole, so that one with an error changes nothing."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from exchange import eastern
from intermarket.errors import InputError
from intermarket.scenario import clock
from intermarket.scenario.declarations import KINDS
from intermarket.scenario.language import LANGUAGE, NEVER_TRADE
from intermarket.scenario.line import Line
from intermarket.scenario.replay import recorded_day
from intermarket.scenario.scope import Scope
from intermarket.scenario.statement import Statement
from intermarket.settings import values

_LINE_END = re.compile(r"\r\n|\r|\n")

Words = tuple[int, list[str]]  # a line's number and its words


class Script(NamedTuple):
    source: str
    start: int  # where the clock stands at the first line
    sets_clock: bool  # by `start`, or by naming a time or a recording
    statements: list[Statement]
    expected: set[str]  # the names of the events that its expects ask about


@contextmanager
def placed(source: str, line: int) -> Iterator[None]:
    """Give a ValueError its file and line."""
    try:
        yield
    except ValueError as error:
        raise InputError(source, line, str(error)) from None


def parse(text: str, source: str, scope: Scope) -> Script:
    """A scope with no stage is of a market yet to be made, whose clock the script may set."""
    lines = [
        (number, words)
        for number, line in enumerate(_LINE_END.split(text), 1)
        if (words := line.partition("#")[0].split())
    ]
    sets_clock = scope.stage is None and any(
        words[0].lower() in ("start", "at", "replay") for _, words in lines
    )
    if sets_clock:
        scope.now = _start(lines, source, scope)
    start, statements = scope.now, []
    for number, words in lines:
        if not (sets_clock and words[0].lower() == "start"):
            with placed(source, number):
                statements.append(_statement(number, words, scope))
    return Script(source, start, sets_clock, statements, scope.expected)


def _statement(number: int, words: list[str], scope: Scope) -> Statement:
    keyword = words[0].lower()
    if keyword == "start":
        raise ValueError("this market has started: move its clock with `at` or `wait`")
    if keyword not in LANGUAGE:
        raise values.unknown("statement", words[0], ["start", *LANGUAGE])
    syntax = LANGUAGE[keyword]
    line = Line(words, syntax.usage, scope)
    statement = Statement(number, " ".join(words), syntax.parse(line))
    line.end()
    scope.waited |= statement.may_wait
    scope.traded |= keyword not in NEVER_TRADE
    return statement


def _start(lines: list[Words], source: str, scope: Scope) -> int:
    """Without a date from `start`, the day is that of the first recording."""
    day, time, begun = None, clock.DEFAULT_TIME, False
    for number, words in lines:
        with placed(source, number):
            keyword = words[0].lower()
            if keyword == "start":
                if begun:
                    raise ValueError("`start` comes once, before any action: move the clock with `at`")
                line = Line(words, clock.START_USAGE, scope)
                day, time = clock.read_moment(line)
                line.end()
            elif keyword == "replay" and day is None:
                day = recorded_day(Line(words, LANGUAGE[keyword].usage, scope))
            begun = begun or keyword == "start" or (keyword in LANGUAGE and keyword not in KINDS)
    return eastern.instant(day or clock.DEFAULT_DAY, time)
