"""The statements that set and move the clock."""

from datetime import date

from exchange import eastern
from exchange.units import HOUR
from intermarket.scenario.line import Line
from intermarket.scenario.records import iso_time
from intermarket.scenario.statement import Move, Syntax
from intermarket.settings import values

START_USAGE = "start [DATE] TIME"
DEFAULT_DAY = date(2006, 10, 2)
DEFAULT_TIME = 10 * HOUR
END_OF_TIME = eastern.instant(date(values.LAST_YEAR + 1, 1, 1), 0)


def read_moment(line: Line) -> tuple[date | None, int]:
    day = line.read("DATE", values.day) if len(line.words) > 1 else None
    return day, line.read("TIME", values.time_of_day)


def _at(line: Line) -> Move:
    day, time = read_moment(line)
    now = line.scope.now
    target = line.scope.now = eastern.instant(day or eastern.day_of(now), time)
    if target < now:
        hint = "" if line.scope.stage else ". A script sets where it begins with `start`"
        raise ValueError(f"the clock cannot go back: it stands at {iso_time(now)}{hint}")
    return Move(lambda now: max(now, target))


def _wait(line: Line) -> Move:
    length = line.read("DURATION", values.duration)
    line.scope.now += length
    if line.scope.now > END_OF_TIME:
        raise ValueError(f"the clock cannot pass the year {values.LAST_YEAR}")
    return Move(lambda now: now + length)


SYNTAX: dict[str, Syntax] = {"at": Syntax("at [DATE] TIME", _at), "wait": Syntax("wait DURATION", _wait)}
