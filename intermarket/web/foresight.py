"""Rehearses the statements that the parser cannot check, so that a script with an error changes nothing.

Whether a recording can be read, or a symbol has makers to appoint, depends only on what is declared. So a
spare market with the same symbols, and no orders, gives the same errors as the real one.
"""

from contextlib import closing
from datetime import date

from exchange import eastern
from intermarket.errors import InputError
from intermarket.scenario.script import Script, placed
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Move, Statement
from router.market import Market

_MAY_FAIL = frozenset({"replay", "appoint", "suspend", "firm", "non-firm"})
_LISTS = frozenset({"symbol", "class", "strategy"})


def foresee(script: Script, stage: Stage) -> None:
    """Raises InputError. The first statement needs no rehearsal: nothing has run when it fails."""
    risky = {each.line for each in script.statements[1:] if each.keyword in _MAY_FAIL}
    if not risky:
        return
    days = _days(script, stage.now)
    day = days[min(risky)]
    risky = {line for line in risky if days[line] == day}
    # At midnight, so that next to nothing of a recording plays.
    market = Market(stage.market.home.name, eastern.instant(day, 0), all_hours=True)
    with closing(Stage(market, lambda level, text: None)) as spare:
        for listing in stage.market.home.listings.values():
            market.list_symbol(listing.spec)
        for statement in script.statements:
            if statement.line in risky or statement.keyword in _LISTS:
                with placed(script.source, statement.line):
                    _rehearse(statement, spare)


def _days(script: Script, now: int) -> dict[int, date]:
    """The day on which each line will play."""
    days = {}
    for statement in script.statements:
        if isinstance(statement.effect, Move):
            now = statement.effect.target(now)
        days[statement.line] = eastern.day_of(now)
    return days


def _rehearse(statement: Statement, spare: Stage) -> None:
    assert callable(statement.effect)
    try:
        statement.effect(spare)
    except InputError as error:  # in a file that it names
        raise ValueError(str(error)) from None
