"""The `restart` statement: a script's market is thrown away, and recovered from a journal in memory."""

from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax


def _restart(line: Line) -> Action:
    if line.scope.live:
        raise ValueError("`restart` is for `intermarket run`: stop a server and start it again")
    return restart


def restart(stage: Stage) -> None:
    from intermarket.config import Config
    from intermarket.journal.recovery import empty_market, recover
    from intermarket.replay import playback

    journal = stage.journal
    assert journal is not None
    playback.suspend(stage)
    if stage.players:
        raise ValueError("`restart` cannot follow an agent")
    journal.commit()
    stored = journal.read()
    assert stored is not None
    stored.now = stage.now
    stage.journal = None
    stage.market = empty_market(stored)
    recover(stage, journal, stored, Config(sections={"home": {"name": stage.market.home.name}}))
    venues = stage.market.venues.values()
    for id, order in stage.orders.items():
        stage.orders[id] = next((venue.orders[id] for venue in venues if id in venue.orders), order)


SYNTAX: dict[str, Syntax] = {"restart": Syntax("restart", _restart)}
