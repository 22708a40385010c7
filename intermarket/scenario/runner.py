"""Plays a script in a fresh market, on a virtual clock."""

import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from exchange import eastern
from exchange.events import Row
from intermarket.config import Config
from intermarket.scenario.clock import DEFAULT_DAY, DEFAULT_TIME
from intermarket.scenario.scope import Scope
from intermarket.scenario.script import Script, parse, placed
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Expectation, Move, Statement
from router.market import Market


class Failure(NamedTuple):
    source: str
    statement: Statement
    instead: str

    def __str__(self) -> str:
        instead = self.instead.replace("\n", "\n  ")
        return f"{self.source}:{self.statement.line}: {self.statement.text}\n  {instead}"


class Audience:
    """Told of a run as it goes. This one ignores it."""

    def on_start(self, stage: Stage) -> None:
        """The market has been made, and nothing is declared yet."""

    def on_statement(self, statement: Statement) -> None:
        """An action or a move of the clock is about to happen."""

    def on_expect(self, statement: Statement, holds: bool) -> None:
        pass

    def on_failure(self, failure: Failure) -> None:
        pass

    def on_events(self, rows: list[Row]) -> None:
        pass

    def on_note(self, level: str, text: str) -> None:
        pass


def run_script(text: str, path: Path, config: Config, audience: Audience) -> list[Failure]:
    """`path` names the script in errors, and is where its files are looked for."""
    scope = Scope(config.home, eastern.instant(DEFAULT_DAY, DEFAULT_TIME), path.parent)
    declarations = config.declarations(scope)
    script = parse(text, str(path), scope)
    if not script.statements:
        audience.on_note("warning", f"{path} holds no statement")
    with closing(Stage(Market(config.home, script.start), audience.on_note)) as stage:
        stage.witness.keep_only(script.expected)
        stage.listeners.append(audience.on_events)
        keywords = {statement.keyword for statement in script.statements}
        if "restart" in keywords:
            _keep_journal(stage)
        elif keywords & {"replay", "agent"} and sys.stderr.isatty():
            from intermarket.replay.progress import show_progress

            show_progress(stage, scope.now)
        audience.on_start(stage)
        begin(stage, declarations)
        return play(script, stage, audience)


def _keep_journal(stage: Stage) -> None:
    from intermarket.journal.journal import Journal
    from intermarket.journal.recovery import start_journal

    start_journal(stage, Journal(None), Config())


def begin(stage: Stage, declarations: Iterable[Action]) -> None:
    """Give a new market its `start` event, and what its configuration declares."""
    home = stage.market.home.name
    stage.market.ledger.notice(home, "start", (home,))
    for declare in declarations:
        declare(stage)
    stage.drain()


def play(script: Script, stage: Stage, audience: Audience) -> list[Failure]:
    failures: list[Failure] = []
    for statement in script.statements:
        effect = statement.effect
        if isinstance(effect, Expectation):
            failures += verdict(script, statement, effect.check(stage), audience)
            continue
        audience.on_statement(statement)
        if isinstance(effect, Move):
            stage.advance(effect.target(stage.now))
        else:
            act(effect, script.source, statement.line, stage)
        if stage.journal is not None:
            stage.journal.commit()
    return failures


def verdict(script: Script, statement: Statement, instead: str, audience: Audience) -> list[Failure]:
    """Tell the audience how an `expect` came out. Returns its failure, if it has one."""
    audience.on_expect(statement, not instead)
    if not instead:
        return []
    failure = Failure(script.source, statement, instead)
    audience.on_failure(failure)
    return [failure]


def act(action: Action, source: str, line: int, stage: Stage) -> None:
    """Do one thing with all its immediate consequences, those of links with no latency included."""
    with placed(source, line):
        action(stage)
    stage.market.ledger.settle()
    stage.drain()
    stage.advance(stage.now)
