"""Rehearses the statements that the parser cannot check, so that a script with an error changes nothing.

Whether a symbol has makers to appoint, or can be non-firm, depends only on how it is declared. So a spare
market with the same symbols, and no orders, gives the same errors as the real one.
"""

from contextlib import closing

from exchange.records import DECLARED
from intermarket.scenario.script import Script, placed
from intermarket.scenario.stage import Stage
from router.market import Market

_MAY_FAIL = frozenset({"appoint", "suspend", "firm", "non-firm"})
_LISTS = frozenset({"symbol", "class", "strategy"})


def foresee(script: Script, stage: Stage) -> None:
    """Raises InputError. The first statement needs no rehearsal: nothing has run when it fails."""
    if not any(statement.keyword in _MAY_FAIL for statement in script.statements[1:]):
        return
    market = Market(stage.market.home.name, stage.now, all_hours=True)
    market.ledger.records.section(DECLARED).update(stage.market.ledger.records.section(DECLARED))
    with closing(Stage(market, lambda level, text: None)) as spare:
        for listing in stage.market.home.listings.values():
            market.list_symbol(listing.spec)
        for statement in script.statements:
            if statement.keyword in _MAY_FAIL or statement.keyword in _LISTS:
                assert callable(statement.effect)
                with placed(script.source, statement.line):
                    statement.effect(spare)
