"""Plays a script on a live market."""

import asyncio
from pathlib import Path
from time import monotonic

from exchange.units import SECOND
from intermarket.scenario.declarations import scope_of
from intermarket.scenario.replay import read_recordings
from intermarket.scenario.runner import Audience, Failure, act, verdict
from intermarket.scenario.script import Script, parse
from intermarket.scenario.statement import Expectation, Move
from intermarket.server.live import Live
from intermarket.server.log import log

# How many seconds an `expect` waits for what a FIX client or a link has yet to bring.
PATIENCE = 2.0
_POLL = 0.005


class LoggedFailures(Audience):
    def on_failure(self, failure: Failure) -> None:
        place = f"{failure.source}:{failure.statement.line}"
        log.error("expect failed", place=place, statement=failure.statement.text, instead=failure.instead)


def parse_live(live: Live, text: str, source: str, folder: Path | None, remote: bool) -> Script:
    live.catch_up()
    scope = scope_of(live.stage)
    scope.folder, scope.remote, scope.live = folder, remote, True
    return parse(text, source, scope)


async def play_live(live: Live, script: Script, audience: Audience) -> list[Failure]:
    """Statements with no wait between them happen at one instant, as they do in `run`."""
    stage = live.stage
    failures: list[Failure] = []
    try:
        read_recordings(script.statements)
        for statement in script.statements:
            effect = statement.effect
            if isinstance(effect, Expectation):
                instead = await _check(live, effect, 0 if failures else PATIENCE)
                failures += verdict(script, statement, instead, audience)
                continue
            audience.on_statement(statement)
            if isinstance(effect, Move):
                await live.wait_until(effect.target(stage.now))
                continue
            act(effect, script.source, statement.line, stage)
            # Reading a recording takes a while, and none of it should be missed meanwhile.
            if script.sets_clock and live.pace.now() - stage.now > SECOND // 4:
                live.pace.set(stage.now)
    finally:
        if live.failure is None:
            live.publish()
    return failures


async def _check(live: Live, expectation: Expectation, patience: float) -> str:
    deadline = monotonic() + patience
    while (instead := expectation.check(live.stage)) and expectation.may_come_true and monotonic() < deadline:
        live.publish()
        await asyncio.sleep(_POLL)
        live.catch_up()
    return instead
